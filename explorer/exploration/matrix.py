"""A whole list at once: which soft clauses vary, and what the solutions cover together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.exploration.comparison import Share
from explorer.values.clauses import Bools, Integers
from explorer.values.costs import Cost, format_cost
from explorer.values.instance import Instance
from explorer.values.solution import Solution

_CELLS_AT_ONCE = 1 << 23


def falsifies(solution: Solution, number: int) -> bool:
    byte, bit = divmod(number - 1, 8)
    return bool(solution.packed_falsified[byte] & (0x80 >> bit))


@dataclass(frozen=True, eq=False)
class Matrix:
    """Soft clauses by solutions. Only the sums are stored; `falsifies` reads one cell."""

    instance: Instance
    solutions: tuple[Solution, ...]
    counts: Integers  # by soft clause, from 0: how many of the solutions falsify it

    @staticmethod
    def empty(instance: Instance) -> Matrix:
        return Matrix(instance, (), np.zeros(len(instance.soft), np.int32))

    def extended(self, solutions: Sequence[Solution]) -> Matrix:
        if not solutions:
            return self
        counts = self.counts.copy()
        step = max(1, _CELLS_AT_ONCE // max(1, len(counts)))
        for first in range(0, len(solutions) if len(counts) else 0, step):
            packed = [each.packed_falsified for each in solutions[first : first + step]]
            table = np.frombuffer(b"".join(packed), np.uint8).reshape(len(packed), -1)
            counts += np.unpackbits(table, axis=1, count=len(counts)).sum(axis=0, dtype=np.int32)
        return Matrix(self.instance, (*self.solutions, *solutions), counts)

    def falsifies(self, column: int, number: int) -> bool:
        """Whether `solutions[column]` falsifies the soft clause of this number."""
        return falsifies(self.solutions[column], number)

    @cached_property
    def varying(self) -> Integers:
        """The numbers of the soft clauses that some solutions falsify and others do not."""
        return np.flatnonzero((self.counts > 0) & (self.counts < len(self.solutions))) + 1

    @cached_property
    def always(self) -> Integers:
        """The numbers of those that every solution falsifies."""
        return np.flatnonzero(self.counts == max(1, len(self.solutions))) + 1

    @property
    def never_count(self) -> int:
        return len(self.counts) - len(self.varying) - len(self.always)

    def describe(self) -> str:
        return (
            f"Soft clauses: {len(self.varying):,} varying, {len(self.always):,} always falsified, "
            f"{self.never_count:,} never"
        )

    @cached_property
    def covered_units(self) -> int:
        return self.instance.coverage_units(self._coverers > 0)

    def private(self, member: Solution) -> Share:
        """The soft clauses that it covers, and no other of the solutions does."""
        own = any(each.packed_falsified == member.packed_falsified for each in self.solutions)
        mask: Bools = self.instance.covered(member.falsified_mask) & (self._coverers == own)
        weight = self.instance.amount(self.instance.coverage_units(mask))
        return Share(np.flatnonzero(mask) + 1, weight)

    @cached_property
    def _coverers(self) -> Integers:
        return np.where(self.instance.units < 0, self.counts, len(self.solutions) - self.counts)


@dataclass(frozen=True)
class Coverage:
    """The weight that a list covers, of `total`. Only a diverse set has a bound."""

    covered: Cost
    total: Cost
    upper_bound: Cost | None = None
    proven: bool = False

    def fraction(self, amount: Cost) -> float:
        return float(amount) / float(self.total) if self.total else 1.0

    def describe(self) -> str:
        text = f"coverage {format_cost(self.covered)} of {format_cost(self.total)}"
        if self.upper_bound is None:
            return text
        proof = "proven" if self.proven else "unproven"
        return f"{text}, bound {format_cost(self.upper_bound)}, {proof}"
