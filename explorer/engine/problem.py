"""An instance as the searches see it.

Every soft clause is a *wish* with a weight of at least 0: the wish to satisfy the clause or,
if its weight is negative, to falsify it. A solution costs `offset` plus the weight of the wishes
that it gives up. All amounts are in units. Sparse variable numbers are closed up.

If variables tell solutions apart, each becomes a further wish of weight 0, and only those wishes
are *telling*. Solutions that count as the same may then differ in cost.
"""

from functools import cached_property
from math import gcd

import numpy as np
from numpy.typing import NDArray

from explorer.engine.tuning import PORTFOLIO, ROWS
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.instance import Instance
from explorer.values.rows import Rows


def distinct(numbers: Integers) -> list[int]:
    """`np.unique` loads masked arrays, which takes longer than solving a small instance."""
    ordered = np.sort(numbers)
    return [*ordered[:1].tolist(), *ordered[1:][ordered[1:] != ordered[:-1]].tolist()]


class Problem:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.hard, self.soft = instance.hard, instance.soft
        self.variable_count = instance.variable_count
        self.units = instance.units
        self.telling = slice(0, None)  # the wishes that tell solutions apart
        if (variables := instance.distinction.variables) is not None:
            self.telling = slice(len(self.soft), None)
            self.soft = Clauses.join(self.soft, Clauses.from_rows(variables[:, None]))
            self.units = np.concatenate([self.units, np.zeros(len(variables), self.units.dtype)])
        self.is_over_variables = variables is not None
        self.size = len(self.hard.literals) + len(self.soft.literals)
        self.is_large = self.size > PORTFOLIO.small_up_to
        self.negative: Bools = self.units < 0
        self.weights: Integers = np.abs(self.units) if self.negative.any() else self.units
        self.offset = int(self.units[self.negative].sum())
        self.beyond = self.offset + instance.total_units + 1  # a cost that no solution reaches
        self.decision_count = (instance.meaning.first_helper or self.variable_count + 1) - 1
        self._originals: Integers | None = None
        self._close_up()

    def _close_up(self) -> None:
        used = np.zeros(self.variable_count + 1, np.bool_)
        used[np.abs(self.hard.literals)] = used[np.abs(self.soft.literals)] = True
        if 2 * np.count_nonzero(used) >= self.variable_count:
            return
        originals = self._originals = np.flatnonzero(used)
        self.variable_count = len(originals)

        self.decision_count = int(np.searchsorted(originals, self.decision_count, "right"))
        self.hard, self.soft = (
            Clauses(self._renumbered(each.literals), each.offsets)
            for each in (self.hard, self.soft)
        )

    def _renumbered(self, literals: Integers) -> Integers:
        if self._originals is None:
            return literals
        variables = np.searchsorted(self._originals, np.abs(literals)) + 1
        return (variables * np.sign(literals)).astype(np.int32)

    @cached_property
    def rows(self) -> Rows | None:
        """The instance's, unless a program has changed the clauses beneath them."""
        rows = self.instance.rows
        if not rows or not rows.belong_to(self.instance.hard):
            return None
        return rows.renumbered(self._renumbered)

    @cached_property
    def plain(self) -> Clauses:
        """The hard clauses that encode no row."""
        if not self.rows:
            return self.hard
        start, stop = self.rows.encoding.start, self.rows.encoding.stop
        return self.hard.take(np.r_[:start, stop : len(self.hard)])

    @property
    def suits_rows(self) -> bool:
        return self.rows is not None and len(self.plain.literals) <= ROWS.up_to

    @property
    def is_numbered_as_instance(self) -> bool:
        return self._originals is None

    def to_instance(self, values: Bools) -> Bools:
        """An assignment in the instance's own numbering."""
        if self._originals is None:
            return values
        spread = np.zeros(self.instance.variable_count, np.bool_)
        spread[self._originals - 1] = values
        return spread

    def from_instance(self, values: Bools) -> Bools:
        return values if self._originals is None else values[self._originals - 1]

    def given_up(self, values: Bools) -> Bools:
        """The wishes that an assignment does not grant."""
        result: Bools = self.soft.satisfied(values) == self.negative
        return result

    def weight_of(self, wishes: Bools) -> int:
        return int(self.weights[wishes].sum())

    def cost(self, given_up: Bools) -> int:
        return self.offset + self.weight_of(given_up)

    @cached_property
    def step(self) -> int:
        """Any two costs differ by a multiple of this."""
        return gcd(*distinct(self.weights)) or 1

    def round_up(self, cost: int) -> int:
        """The least cost from this one on that a solution could have."""
        return min(self.beyond, cost + (self.offset - cost) % self.step)

    def can_limit(self, cost: int) -> bool:
        """Whether a limit at this cost is small enough to encode, though it may not be final."""
        return (cost - self.offset) // self.step * len(self.soft) < PORTFOLIO.sums_up_to

    def relative_weights(self) -> NDArray[np.float64]:
        """For heuristics: roughly in proportion, and 0 only where the weight is."""
        result: NDArray[np.float64] = self.coarse_weights(1 << 40)[0] + 1e-3 * (self.weights > 0)
        return result

    def coarse_weights(self, total: int) -> tuple[Integers, int]:
        """Weights that sum to at most `total`, rounded down, and the units that 1 stands for.

        A lower bound for the coarse weights is thus one for the true weights too.
        """
        scale = self.step * max(1, -(-self.instance.total_units // (self.step * total)))
        return (self.weights // scale).astype(np.int64), scale
