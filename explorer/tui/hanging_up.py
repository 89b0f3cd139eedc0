"""A terminal that closes. SIGHUP may never come: it goes to the shell, which need not pass it on.

Textual notices nothing. Its reader spins on the end of the input, and its writer dies of the first
error, after which the application blocks on the writer's queue and cannot even quit.
"""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


def terminal_is_gone() -> bool:
    return not os.isatty(0)


class _Screen(io.FileIO):
    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError:
            return len(data)


@contextmanager
def drawing_that_cannot_fail() -> Iterator[None]:
    """What is drawn on a closed terminal is dropped."""
    original = sys.__stderr__  # where Textual draws, except on Windows
    if sys.platform == "win32" or original is None:
        yield
        return
    screen = io.BufferedWriter(_Screen(original.fileno(), "w", closefd=False))
    with io.TextIOWrapper(screen, original.encoding, original.errors) as forgiving:
        sys.__stderr__ = forgiving  # type: ignore[misc, unused-ignore]
        try:
            yield
        finally:
            sys.__stderr__ = original  # type: ignore[misc, unused-ignore]
