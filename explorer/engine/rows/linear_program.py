"""Linear programs over literals, solved by HiGHS, and the exact bounds that follow from them.

HiGHS computes in floating point, so none of its figures is a bound. But any weights at all on the
rows give one: take each row's weight times its slack off the cost, and choose each variable by what
is left on it. With HiGHS's duals as the weights, and in integers, that is both exact and tight.

After Neumaier and Shcherbina, Mathematical Programming 99, 2004.
"""

from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from explorer.engine import prices
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.rows.highs import Runner, add_rows, new_highs, sound
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.tuning import RELAXATION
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
        self._room = _ROOM // (2 * int(weights.sum()) + 1)
        self._costs = np.zeros(count + 1, np.int64)  # HiGHS declines a program without columns
        np.add.at(self._costs, np.abs(literals) - 1, -np.sign(literals) * weights)
        self._known = np.zeros(count + 1, np.int8)
        # With presolve it could not go on from slice to slice.
        self._highs = highs = new_highs(presolve="off")
        self._runner = Runner()
        highs.addVars(count + 1, np.zeros(count + 1), np.ones(count + 1))
        highs.changeColsCost(count + 1, np.arange(count + 1, dtype=np.int32), 1.0 * self._costs)
        self.rows = Inequalities.counting(Clauses.from_lists([]))
        self._index()

    def add_rows(self, rows: Inequalities) -> None:
        add_rows(self._highs, rows.matrix())
        self.rows = Inequalities.join(self.rows, rows)
        self._index()

    def drop_idle_rows(self, first: int) -> None:
        """Those from this one on that the latest bound did without."""
        is_kept = (self.duals() > 0) | (np.arange(len(self.rows.sides)) < first)
        dropped = np.flatnonzero(~is_kept).astype(np.int32)
        self._highs.deleteRows(len(dropped), dropped)
        self.rows = self.rows.take(is_kept)
        self._index()

    def _index(self) -> None:
        self._matrix = matrix = self.rows.matrix()
        self._sizes = matrix.sums(np.abs(matrix.factors)) + np.abs(matrix.sides)
        self._meter.charge(prices.ROUND + prices.ELEMENT_SORTED * len(matrix.rows) / 2)

    def fix(self, known: Integers) -> None:
        """By variable, from 0: 1 if it is true, -1 if it is false, and 0 if it is free."""
        changed = np.flatnonzero(known != self._known[:-1]).astype(np.int32)
        self._known[:-1], own = known, known[changed]
        self._highs.changeColsBounds(len(changed), changed, 1.0 * (own > 0), 1.0 * (own >= 0))

    def advance(self, enough: float = highspy.kHighsInf, pivots: int | None = None) -> bool:
        """One slice. Returns whether it is solved, or its weight has reached `enough`."""
        highs, size = self._highs, len(self._sizes)
        highs.setOptionValue("objective_bound", float(enough - self._constant))
        highs.setOptionValue("simplex_iteration_limit", pivots or RELAXATION.slice)
        self._runner.run(highs)
        self._status, self._solution = highs.getModelStatus(), highs.getSolution()
        iterations = max(0, highs.getInfo().simplex_iteration_count)
        self._meter.charge(prices.SIMPLEX_ITERATION + prices.SIMPLEX_ROW * size, iterations)
        self._meter.charge(prices.SIMPLEX_CALL + prices.SIMPLEX_ENTRY * len(self._matrix.rows))
        return bool(self._status != _Status.kIterationLimit)

    def solve(self) -> Steps[None]:
        while not self.advance():
            yield None

    def values(self) -> NDArray[np.float64]:
        values = np.minimum(sound(self._solution.col_value, len(self._costs)), 1)
        return np.where(self._known, self._known > 0, values)[:-1]

    def duals(self) -> NDArray[np.float64]:
        return sound(self._solution.row_dual, len(self._sizes))

    def bound(self) -> Bound | None:
        """None if it is proven that the rows cannot hold."""
        if self._status == _Status.kInfeasible:
            ray = sound(self._highs.getDualRay()[2], len(self._sizes))
            if self._bound_by(ray, 0 * self._costs, 0).least > 0:
                return None
        return self._bound_by(self.duals(), self._costs, self._constant)

    def _bound_by(self, duals: NDArray[np.float64], costs: Integers, constant: int) -> Bound:
        matrix = self._matrix
        scale = min(self._room, int(_ROOM / (duals @ self._sizes + 1)))
        weights, scale = (duals * scale).astype(np.int64), max(1, scale)
        reduced = costs * scale
        np.subtract.at(reduced, matrix.columns, matrix.factors * weights[matrix.rows])
        is_true = self._known >= (reduced >= 0)
        least = constant * scale + int(weights @ matrix.sides) + int(reduced @ is_true)
        return Bound(least, reduced[:-1], scale)
