"""The names of the files that an exploration writes."""

import contextlib
import os
import re
from pathlib import Path

from explorer.exploration.export import ALL_FORMATS, WCNF
from explorer.formats.compression import ENDING
from explorer.formats.saved import SUFFIX
from explorer.values.errors import UsageError

_ENDINGS = re.compile(rf"(\.([wm]?cnf|m?opb|pbo|wbo|clq|col|dimacs|txt)|{ENDING})+$", re.IGNORECASE)


def suggest(title: str, format: str | None) -> str:
    stem = re.sub(r"[^\w.-]+", "-", _ENDINGS.sub("", title)).strip(".-")[:80] or "instance"
    if format == WCNF:
        return f"{stem}-pinned.wcnf"
    return stem + (f"-solutions{ALL_FORMATS[format]}" if format else SUFFIX)


def target(given: str | os.PathLike[str], instance_file: Path | None) -> Path:
    """The path to write to, which is never the instance's own."""
    if not str(given).strip() or "\0" in str(given):
        raise UsageError("give a file name")
    path = Path(os.path.expanduser(given))
    with contextlib.suppress(OSError):  # one of the two does not exist
        if instance_file and path.samefile(instance_file):
            raise UsageError(f"{path} is the instance itself: choose another name")
    return path
