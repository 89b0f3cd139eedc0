"""Linear programs over literals, solved by HiGHS, and the exact bounds that follow from them.

HiGHS computes in floating point, so none of its figures is a bound. But any weights at all on the
rows give one: take each row's weight times its slack off the cost, and choose each variable by what
is left on it. With HiGHS's duals as the weights, and in integers, that is both exact and tight.

After Neumaier and Shcherbina, Mathematical Programming 99, 2004.
"""

import atexit
import threading
from functools import partial
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from explorer.engine import prices
from explorer.engine.events import Working
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.tuning import PORTFOLIO, RELAXATION
from explorer.values.clauses import Clauses, Integers

_Status = highspy.HighsModelStatus
_ROOM = 1 << 61  # for the sums of a bound


class Bound(NamedTuple):
    """Times `scale`: the least weight, and by variable what being true costs more than false."""

    least: int
    reduced: Integers
    scale: int


class LinearProgram:
    """Minimises the weight of the false literals. The weights must sum to less than 2 ** 53."""

    def __init__(self, count: int, literals: Integers, weights: Integers, meter: Meter) -> None:
        self._meter, self._constant = meter, int(weights[literals > 0].sum())
        self._costs = np.zeros(count + 1, np.int64)  # HiGHS declines a program without columns
        np.add.at(self._costs, np.abs(literals) - 1, -np.sign(literals) * weights)
        self._columns = np.arange(count + 1, dtype=np.int32)
        self._lower, self._upper = np.zeros(count + 1), np.ones(count + 1)
        self.rows, self._sides = Clauses.from_lists([]), np.zeros(0, np.int64)
        self._highs = highs = highspy.Highs()
        # With presolve it could not go on from slice to slice.
        for option in {"output_flag": False, "threads": 1, "presolve": "off"}.items():
            highs.setOptionValue(*option)
        highs.setOptionValue("simplex_iteration_limit", RELAXATION.slice)
        highs.HandleUserInterrupt = True
        highs.addVars(count + 1, self._lower, self._upper)
        highs.changeColsCost(count + 1, self._columns, self._costs.astype(np.float64))

    def add_rows(self, rows: Clauses, at_least: Integers | int = 1) -> None:
        """So many literals of each are true."""
        owners, signs = rows.owners.astype(np.int64), np.sign(rows.literals)
        sides = at_least - np.bincount(owners[signs < 0], minlength=len(rows))
        cells, places = np.unique(owners << 32 | np.abs(rows.literals) - 1, return_inverse=True)
        starts = np.searchsorted(cells >> 32, np.arange(len(rows))).astype(np.int32)
        columns, factors = (cells & 0x7FFFFFFF).astype(np.int32), np.bincount(places, signs)
        ends = sides.astype(np.float64), np.full(len(rows), highspy.kHighsInf)
        self._highs.addRows(len(rows), *ends, len(cells), starts, columns, factors)
        self.rows, self._sides = Clauses.join(self.rows, rows), np.append(self._sides, sides)

    def fix(self, literals: Integers) -> None:
        """These are true, and all other variables are free."""
        self._lower[:], self._upper[:] = 0, 1
        self._lower[literals[literals > 0] - 1] = 1
        self._upper[-literals[literals < 0] - 1] = 0
        self._highs.changeColsBounds(len(self._columns), self._columns, self._lower, self._upper)

    def solve(self) -> Steps[None]:
        highs, price = self._highs, prices.SIMPLEX_ITERATION + prices.SIMPLEX_ROW * len(self.rows)
        while True:
            yield from _run(highs)
            self._meter.charge(
                prices.SIMPLEX_CALL + prices.evaluation(10 * len(self.rows.literals))
            )
            self._meter.charge(price, max(0, highs.getInfo().simplex_iteration_count))
            if highs.getModelStatus() != _Status.kIterationLimit:
                return
            yield None

    def values(self) -> NDArray[np.float64]:
        return _sound(self._highs.getSolution().col_value, len(self._costs)).clip(
            self._lower, self._upper
        )

    def duals(self) -> NDArray[np.float64]:
        return _sound(self._highs.getSolution().row_dual, len(self.rows))

    def bound(self) -> Bound | None:
        """None if it is proven that the rows cannot hold."""
        if self._highs.getModelStatus() == _Status.kInfeasible:
            ray = _sound(self._highs.getDualRay()[2], len(self.rows))
            if self._bound_by(ray, 0 * self._costs, 0).least > 0:
                return None
        return self._bound_by(self.duals(), self._costs, self._constant)

    def _bound_by(self, duals: NDArray[np.float64], costs: Integers, constant: int) -> Bound:
        used = np.flatnonzero(duals)
        rows, sides, duals = self.rows.take(used), self._sides[used], duals[used]
        room = _ROOM // (int(np.abs(costs).sum()) + constant + 1)
        scale = min(room, int(_ROOM / (duals @ (rows.lengths + np.abs(sides)) + 1)))
        weights, scale = (duals * scale).astype(np.int64), max(1, scale)
        reduced = costs * scale
        np.subtract.at(
            reduced, np.abs(rows.literals) - 1, np.sign(rows.literals) * weights[rows.owners]
        )
        is_true = np.where(reduced < 0, self._upper, self._lower) > 0
        least = constant * scale + int(weights @ sides) + int(reduced[is_true].sum())
        return Bound(least, reduced, scale)


def _sound(numbers: Any, count: int) -> NDArray[np.float64]:
    """Whatever HiGHS has answered, as so many numbers that are finite and not negative."""
    array = np.nan_to_num(np.array(numbers, np.float64)).clip(0, _ROOM)
    return array if len(array) == count else np.zeros(count)


def _run(program: Any) -> Steps[None]:
    """HiGHS runs in a thread, while the slices only wait and no other strategy gets a turn.

    It could not pause otherwise. And it keeps one scheduler for each thread that calls it, with the
    `threads` of the first call, so in the caller's thread ours and theirs would refuse each other.
    """
    done = threading.Event()  # after Ctrl-C, `Thread.join` returns while the thread still runs

    def work() -> None:
        try:
            program.run()
        finally:
            done.set()

    thread = threading.Thread(target=work, daemon=True)
    end = partial(_end, program, thread, done)
    atexit.register(end)  # a caller may exit without closing the search
    try:
        thread.start()
        while not done.wait(PORTFOLIO.wait):
            yield Working("solving the linear relaxation")
    finally:
        if thread.ident is not None:
            end()
        atexit.unregister(end)


def _end(program: Any, thread: threading.Thread, done: threading.Event) -> None:
    """Python aborts if it exits while HiGHS runs, so a further Ctrl-C has to wait for this."""
    interrupted = False
    while not done.is_set():
        try:
            program.cancelSolve()
            done.wait()
        except KeyboardInterrupt:
            interrupted = True
    thread.join()
    if interrupted:
        raise KeyboardInterrupt
