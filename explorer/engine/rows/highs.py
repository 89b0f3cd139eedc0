"""HiGHS in a thread of its own.

It keeps one scheduler for each thread that calls it, with the `threads` of the first call, so in
the caller's thread ours and theirs would refuse each other.
"""

import atexit
import threading
import weakref
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from explorer.engine.rows.inequalities import Matrix

_LARGEST = 1 << 61


def new_highs(**options: object) -> Any:
    highs = highspy.Highs()
    for option in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(*option)
    return highs


def add_rows(highs: Any, matrix: Matrix) -> None:
    count, factors = len(matrix.sides), matrix.factors.astype(np.float64)
    ends = matrix.sides.astype(np.float64), np.full(count, highspy.kHighsInf)
    highs.addRows(count, *ends, len(factors), matrix.starts, matrix.columns, factors)


def sound(numbers: Any, count: int) -> NDArray[np.float64]:
    """Whatever HiGHS has answered, as so many numbers that are finite and not negative."""
    array = np.fmin(np.fmax(np.asarray(numbers, np.float64), 0), _LARGEST)
    return array if len(array) == count else np.zeros(count)


class Runner:
    """Each run must be short by its own limits: the caller waits, and so does Ctrl-C."""

    def __init__(self) -> None:
        self._orders: SimpleQueue[tuple[Any, threading.Lock] | None] = SimpleQueue()
        self._busy = threading.Lock()
        threading.Thread(target=_serve, args=(self._orders, self._busy), daemon=True).start()
        weakref.finalize(self, self._orders.put, None)

    def run(self, highs: Any) -> None:
        (done := threading.Lock()).acquire()
        try:
            self._orders.put((highs, done))
            done.acquire()
        except BaseException:
            highs.cancelSolve()
            _running.append(self._busy)
            raise


def _serve(orders: "SimpleQueue[tuple[Any, threading.Lock] | None]", busy: threading.Lock) -> None:
    while order := orders.get():
        with busy, suppress(Exception):  # whoever asked reads what it can, and trusts nothing
            order[0].run()
        order[1].release()


_running: list[threading.Lock] = []  # of runs that nobody waits for any more


@atexit.register
def _wait_for_all() -> None:
    """Python aborts if it exits while HiGHS runs."""
    while _running:
        with suppress(KeyboardInterrupt):
            _running[-1].acquire()  # for good, so that no further run begins
            _running.pop()
