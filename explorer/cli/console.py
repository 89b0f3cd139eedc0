"""Results go to standard output. Progress, warnings and errors go to standard error."""

import contextlib
import errno
import os
import select
import sys
import time
from collections.abc import Iterable
from itertools import chain
from typing import TextIO

from explorer.cli.stopping import Stop
from explorer.text.plain import printable

_PROGRESS_INTERVAL = 0.1  # seconds
_MOST_HELD = 3000  # characters; a pipe that has any room takes so many at once
_STALL = 0.6  # seconds after a signal that a reader who takes nothing is waited for


def is_terminal(stream: TextIO | None) -> bool:
    """On Windows `isatty` is true of NUL too, which has no size."""
    return stream is not None and stream.isatty() and _width(stream) is not None


def _width(stream: TextIO) -> int | None:
    try:
        return os.get_terminal_size(stream.fileno()).columns or 80
    except (OSError, ValueError):
        return None


class Console:
    def __init__(self, stop: Stop) -> None:
        self.stop = stop
        self._on_terminal = is_terminal(sys.stderr)
        self._progress_width = 0
        self._progress_due = 0.0
        self._held: list[str] = []
        self._held_length = 0
        self._poller = None
        if sys.platform == "linux":  # elsewhere `poll` is missing, or wrong about terminals
            with contextlib.suppress(AttributeError, OSError):
                descriptor = sys.stdout.fileno()
                self._poller = select.poll()
                self._poller.register(descriptor, select.POLLOUT)

    def write_soon(self, pieces: Iterable[str]) -> None:
        """Whole lines, which may wait for the next `write`. A call for each short one is slow."""
        pieces = iter(pieces)
        for piece in pieces:
            self._held.append(piece)
            self._held_length += len(piece)
            if self._held_length > _MOST_HELD:
                self.write(pieces)

    def write(self, text: str | Iterable[str] = ()) -> None:
        """Write and flush whole lines, as UTF-8 in every locale. May raise `BrokenPipeError`."""
        if text == () and not self._held:
            return
        if sys.stdout is None:
            raise BrokenPipeError
        held, self._held, self._held_length = "".join(self._held), [], 0
        self.clear_progress()
        while self._poller and not self._poller.poll(50):
            if self.stop.seconds_since_signal > _STALL:
                raise BrokenPipeError
        try:
            self._to_output(chain([held], [text] if isinstance(text, str) else text))
        except OSError as error:
            if (
                sys.platform == "win32" and error.errno == errno.EINVAL
            ):  # its word for a closed pipe
                raise BrokenPipeError from None
            raise

    def _to_output(self, pieces: Iterable[str]) -> None:
        for piece in pieces:
            # Unbuffered output may take only a part, when a signal arrives.
            data = memoryview(piece.encode(errors="backslashreplace"))
            while data:
                data = data[sys.stdout.buffer.write(data) or 0 :]
        sys.stdout.buffer.flush()

    def require_reader(self) -> None:
        """Notice a closed pipe now, and not only when the next result is ready."""
        if self._poller and any(event & select.POLLERR for _, event in self._poller.poll(0)):
            raise BrokenPipeError

    def say(self, message: str) -> None:
        self.clear_progress()
        self._to_error_stream(printable(message) + "\n")

    def warn(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            self.say(f"Warning: {warning}")

    @property
    def wants_progress(self) -> bool:
        return self._on_terminal and time.monotonic() >= self._progress_due

    def progress(self, message: str) -> None:
        """One line that is written over, and only on a terminal."""
        if not self._on_terminal:
            return
        line = printable(message)[: (_width(sys.stderr) or 80) - 1]
        self._to_error_stream(f"\r{line.ljust(self._progress_width)}")
        self._progress_width = len(line)
        self._progress_due = time.monotonic() + _PROGRESS_INTERVAL

    def clear_progress(self) -> None:
        if self._progress_width:
            self._to_error_stream(f"\r{' ' * self._progress_width}\r")
            self._progress_width = 0

    def _to_error_stream(self, text: str) -> None:
        with contextlib.suppress(AttributeError, OSError):  # results matter more than messages
            sys.stderr.write(text)
            sys.stderr.flush()
