"""SIGTERM, Ctrl-C and the time limit, turned into an orderly end."""

import math
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager

# On Windows, Ctrl-Break is the only way in which one program can ask another to stop.
_ENDINGS = {signal.SIGTERM, getattr(signal, "SIGBREAK", signal.SIGTERM)}
_TICK = 0.05  # seconds
_PATIENCE = 1.0  # seconds after which one more signal ends the process on the spot


class Stopped(BaseException):
    """Raised inside `Stop.interruptible`."""


class Stop:
    """A signal is only noted, so that a line is never cut, except where work may be dropped."""

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.signal_number: int | None = None
        self._signalled = 0.0
        self._interruptible = False
        for number in (signal.SIGINT, *_ENDINGS):
            signal.signal(number, self._note)

    @property
    def seconds_since_signal(self) -> float:
        return time.monotonic() - self._signalled if self.signal_number else 0.0

    def remaining(self, time_limit: float) -> float:
        """What start-up has left of a time limit. Always above 0."""
        return max(time_limit - (time.monotonic() - self.started), 1e-6)

    @contextmanager
    def interruptible(self, time_limit: float | None = None) -> Iterator[None]:
        """A signal or the time limit raises `Stopped` here, even in a read that waits."""
        deadline = math.inf if time_limit is None else self.started + time_limit

        def tick(*_: object) -> None:
            if self.signal_number or time.monotonic() >= deadline:
                self._interrupt()

        # A signal that comes just before a system call does not wake it. The next tick does.
        ticking = hasattr(signal, "setitimer")  # Windows has none
        try:
            self._interruptible = True
            tick()
            if ticking:
                signal.signal(signal.SIGALRM, tick)
                signal.setitimer(signal.ITIMER_REAL, _TICK, _TICK)
            yield
        finally:
            self._interruptible = False
            if ticking:
                signal.setitimer(signal.ITIMER_REAL, 0)

    def release(self) -> None:
        """Give the signals back, for a front end that has its own way with them."""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for number in _ENDINGS:
            signal.signal(number, signal.SIG_DFL)
        if self.signal_number:
            raise Stopped

    def _note(self, number: int, _: object) -> None:
        if self.seconds_since_signal > _PATIENCE:
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        if not self.signal_number:
            self.signal_number, self._signalled = number, time.monotonic()
        self._interrupt()

    def _interrupt(self) -> None:
        if self._interruptible:
            self._interruptible = False
            raise Stopped
