"""A tree on the linear relaxation, for the solution in a box with the least weighted sum.

Each group's loss is a row, whose side is a number in further columns. A search fixes those, so
the relaxation and all that was learnt about branching serve one box after another.
"""

import numpy as np

from explorer.engine.front.search import FrontSearch
from explorer.engine.kernels.pseudo_costs import WISHED
from explorer.engine.kernels.row_search import COMPLETE, DONE
from explorer.engine.portfolio import Steps
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.rows.tree import Tree
from explorer.engine.tuning import ROWS
from explorer.values.front import Vector


class BoxTree:
    """Huge weights are rounded down in the tree, so that it passes over no solution."""

    def __init__(self, search: FrontSearch, form: RowForm) -> None:
        self._search, self._form, self._archive = search, form, search.archive
        losses, width = search.losses, search.archive.width
        totals: list[int] = losses.totals[:width].tolist()
        self._factors = [max(totals) // max(1, total) or 1 for total in totals]
        self._divisors = [-(-total // ROWS.largest_side) or 1 for total in totals]
        self._unit = (self._sum(tuple(totals)) >> 36) + 1
        weights, rows, count = np.zeros(len(form.wishes), np.int64), [], form.count
        self._digits: list[range] = []
        for place, own in enumerate(losses.members[:width]):
            exact = losses.weights[place].astype(object)
            weights[own] = exact * self._factors[place] // self._unit
            coarse = (exact // self._divisors[place]).tolist()
            digits = range(
                count + 1, count + 1 + (totals[place] // self._divisors[place]).bit_length()
            )
            terms = [
                each for each in zip(form.wishes[own].tolist(), coarse, strict=True) if each[1]
            ]
            rows.append((terms + [(each, 1 << n) for n, each in enumerate(digits)], sum(coarse)))
            self._digits.append(digits)
            count += len(digits)
        self._roles = np.zeros(count, np.int32)
        for own in losses.members[:width]:
            self._roles[np.abs(form.wishes[own]) - 1] = WISHED
        relaxed = Inequalities.join(
            form.rows, Inequalities.from_lists([row for row in rows if row[1]])
        )
        self._tree = Tree(relaxed, form.wishes, weights, self._roles, search.meter)
        self._tree.start(Inequalities.join(relaxed, form.units))
        self._total = int(weights.sum())

    def _sum(self, vector: Vector) -> int:
        return sum(factor * loss for factor, loss in zip(self._factors, vector, strict=True))

    def least_in(self, corner: Vector) -> Steps[Vector | None]:
        """No solution beats it. None if the box, which has no point in hand so far, is empty."""
        archive, tree, best = self._archive, self._tree, None
        tree.start_again(
            [
                column if loss // divisor >> place & 1 else -column
                for loss, divisor, digits in zip(corner, self._divisors, self._digits, strict=True)
                for place, column in enumerate(digits)
            ]
        )
        below, seen = self._sum(corner) + 1, archive.arrivals
        while (phase := tree.advance(min(self._total, (below - 1) // self._unit))) != DONE:
            if phase == COMPLETE:
                yield from self._complete()
            yield None
            for vector in archive.since(seen) if archive.arrivals > seen else ():
                if all(map(int.__le__, vector, corner)) and self._sum(vector) < below:
                    best, below = vector, self._sum(vector)
            seen = archive.arrivals
        return best

    def _complete(self) -> Steps[None]:
        oracle = self._search.improvers.rows.wishes.oracle
        if (values := (yield from self._tree.complete(self._form, oracle))) is not None:
            self._search.take_values(values)
