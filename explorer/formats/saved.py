"""The file of a saved exploration: its version, its instance and its checksum.

What is inside `exploration` belongs to `explorer.exploration.saving`.
"""

import hashlib
import json
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from explorer.formats.limits import MAX_TEXT_BYTES, refusal
from explorer.formats.saved_fields import Field
from explorer.formats.saved_instance import find_instance, instance_hash, whereabouts
from explorer.values.instance import Instance

FORMAT = "maxsat-explorer exploration"
VERSION = 3
SUFFIX = ".exploration.json"

_GLANCE = 4096


@dataclass(frozen=True)
class Saved:
    instance: Instance
    exploration: Field
    edited: bool  # the checksum no longer fits


def is_saved(path: str | os.PathLike[str]) -> bool:
    """Whether the file means to be a saved exploration, sound or not."""
    if not os.path.isfile(path):  # a glance would use up a pipe
        return False
    try:
        with open(path, "rb") as file:
            head = file.read(_GLANCE)
            file.seek(max(0, os.path.getsize(path) - _GLANCE))
            marked = FORMAT.encode() in head + file.read(_GLANCE)
    except OSError:
        return False
    return os.fspath(path).endswith(SUFFIX) or (marked and bool(re.match(rb"\W*\{", head)))


def saved_text(
    instance: Instance, source: Path | None, target: Path, exploration: dict[str, Any]
) -> str:
    """The file for `target`. An instance that has no file of its own, `source`, goes inside."""
    digest = instance_hash(instance)
    reference = {"title": instance.title, "sha256": digest} | whereabouts(instance, source, target)
    document = {
        "format": FORMAT,
        "version": VERSION,
        "instance": reference,
        "checksum": _checksum(digest, exploration),
        "exploration": exploration,
    }
    return json.dumps(document, indent=1) + "\n"


def read_saved(path: Path, instance: Instance | None = None) -> Saved:
    """Read the file and, unless it is given, its instance. Raises `InputError`."""
    document = Field(_parse(path), str(path))
    if not isinstance(document.value, dict) or document["format"].value != FORMAT:
        raise refusal(str(path), None, "this is not a saved exploration")
    version = document["version"].integer(1, 10**9)
    if version > VERSION:
        cause = f"it has format version {version}, and this program reads {VERSION}: upgrade it"
        raise refusal(str(path), None, cause)
    reference, exploration = document["instance"], document["exploration"]
    digest = reference["sha256"].text()
    if instance is None:
        instance = find_instance(reference, path)
    elif instance_hash(instance) != digest:
        raise refusal(str(path), None, f"it was saved for another instance than {instance.title}")
    try:
        edited = document["checksum"].value != _checksum(digest, exploration.value)
    except RecursionError:
        raise exploration.error("is nested too deeply") from None
    if version == 1:
        _upgrade_from_version_1(exploration)
    return Saved(instance, exploration, edited)


def _upgrade_from_version_1(exploration: Field) -> None:
    """There a list had one unproven candidate at most, and no bound."""
    for listing in exploration["lists"].entries():
        candidate = listing["candidate"]
        unproven = [candidate.value] if candidate.present else []
        listing.value.update(unproven=unproven, kept=[], chosen=True, provisional=False)


def _checksum(digest: str, exploration: object) -> str:
    text = json.dumps([digest, exploration], sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _parse(path: Path) -> object:
    line = None
    try:
        if not os.path.isfile(path):
            cause = "this is not a file" if os.path.exists(path) else "there is no such file"
        elif path.stat().st_size > MAX_TEXT_BYTES:
            cause = f"it exceeds the limit of {MAX_TEXT_BYTES >> 30} GiB"
        else:
            return json.loads(path.read_bytes())
    except OSError as error:
        cause = f"cannot be read: {error.strerror or error}"
    except json.JSONDecodeError as error:
        line, cause = error.lineno, f"the saved exploration is damaged or cut off: {error.msg}"
    except (ValueError, RecursionError):
        cause = "the saved exploration is damaged: this is not JSON that it could hold"
    except MemoryError:
        cause = "there is not enough memory to read it"
    raise refusal(str(path), line, cause)
