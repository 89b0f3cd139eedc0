"""The time that a search has had."""

import math
import time

from explorer.values.errors import UsageError


class Stopwatch:
    """Runs from its creation."""

    def __init__(self, limit: float | None = None) -> None:
        if limit is not None and not limit > 0:
            raise UsageError(f"the time limit must be above 0 seconds, not {limit!r}")
        self._limit = math.inf if limit is None else limit
        self._started = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def expired(self) -> bool:
        return self.elapsed >= self._limit
