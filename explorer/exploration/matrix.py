"""A whole list at once: which soft clauses vary, and what the solutions cover together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.text.wishes import value_text, words_for
from explorer.values.clauses import Bools, Integers
from explorer.values.costs import Cost, format_cost
from explorer.values.instance import Instance
from explorer.values.solution import Solution
from explorer.values.wishes import Share, amount_at, share_of, wishes_of

_CELLS_AT_ONCE = 1 << 23


def falsifies(solution: Solution, number: int) -> bool:
    byte, bit = divmod(number - 1, 8)
    return bool(solution.packed_falsified[byte] & (0x80 >> bit))


def gives_up(solution: Solution, number: int) -> bool:
    """Whether it falsifies the wish's soft clause, or any of them."""
    amount = amount_at(solution.instance, number)
    return (
        bool(solution.falsified_mask[amount.indices].any())
        if amount
        else falsifies(solution, number)
    )


def _added(counts: Integers, rows: Sequence[bytes]) -> Integers:
    counts, step = counts.copy(), max(1, _CELLS_AT_ONCE // max(1, len(counts)))
    for first in range(0, len(rows) if len(counts) else 0, step):
        packed = rows[first : first + step]
        table = np.frombuffer(b"".join(packed), np.uint8).reshape(len(packed), -1)
        counts += np.unpackbits(table, axis=1, count=len(counts)).sum(axis=0, dtype=np.int32)
    return counts


@dataclass(frozen=True, eq=False)
class Matrix:
    """Its rows are what tells the solutions apart, and its columns the solutions.

    A soft clause is marked where it is falsified, and a variable where it is true.
    A wish per unit or an objective is one row, which varies if its amount does.
    Only the sums are stored; `is_marked` reads one cell.
    """

    instance: Instance
    solutions: tuple[Solution, ...]
    counts: Integers  # by soft clause, from 0: how many of the solutions falsify it
    marks: Integers  # the same for its rows

    @staticmethod
    def empty(instance: Instance) -> Matrix:
        counts, variables = np.zeros(len(instance.soft), np.int32), instance.distinction.variables
        return Matrix(
            instance,
            (),
            counts,
            counts if variables is None else np.zeros(len(variables), np.int32),
        )

    @property
    def has_variables(self) -> bool:
        return self.instance.distinction.variables is not None

    def extended(self, solutions: Sequence[Solution]) -> Matrix:
        if not solutions:
            return self
        marks = counts = _added(self.counts, [each.packed_falsified for each in solutions])
        if self.has_variables:
            marks = _added(self.marks, [each.identity for each in solutions])
        return Matrix(self.instance, (*self.solutions, *solutions), counts, marks)

    def is_marked(self, column: int, number: int) -> bool:
        solution = self.solutions[column]
        return solution.value(number) if self.has_variables else falsifies(solution, number)

    def amount(self, column: int, number: int) -> str:
        """Empty for a row that has none."""
        amount = None if self.has_variables else amount_at(self.instance, number)
        return value_text(amount, self.solutions[column].falsified_mask) if amount else ""

    @cached_property
    def varying(self) -> Integers:
        """The numbers of the rows that are marked in some solutions and not in others."""
        return self._numbers(self._varies)

    @cached_property
    def always(self) -> Integers:
        return self._numbers(self._is_ever_marked & ~self._varies)

    @cached_property
    def never(self) -> Integers:
        return self._numbers(~self._is_ever_marked)

    @cached_property
    def _varies(self) -> Bools:
        varies = (self.marks > 0) & (self.marks < len(self.solutions))
        if self.has_variables:
            return varies
        wishes = wishes_of(self.instance)
        varies = wishes.any(varies)
        for number in wishes.objectives.tolist():  # other terms may add up to the same value
            values = (wishes.amounts[number].of(each.falsified_mask) for each in self.solutions)
            first = next(values, None)
            varies[np.searchsorted(wishes.numbers, number)] = any(each != first for each in values)
        return varies

    @cached_property
    def _is_ever_marked(self) -> Bools:
        marked = self.marks > 0
        return marked if self.has_variables else wishes_of(self.instance).counting(marked)

    def _numbers(self, rows: Bools) -> Integers:
        variables = self.instance.distinction.variables
        return wishes_of(self.instance).numbers_at(rows) if variables is None else variables[rows]

    @property
    def mark(self) -> str:
        return "true" if self.has_variables else words_for(self.instance).falsified

    @property
    def constant_kinds(self) -> tuple[str, str]:
        """What the rows of `always` and of `never` are. An objective may be among the first."""
        if self.instance.meaning.amounts and not self.has_variables:
            return "always at the same cost", "always granted"
        return f"always {self.mark}", f"never {self.mark}"

    def describe(self) -> str:
        count = len(self._varies) - len(self.varying) - len(self.always)
        rows = "variables" if self.has_variables else words_for(self.instance).plural
        always, never = self.constant_kinds
        return (
            f"{rows.capitalize()}: {len(self.varying):,} varying, "
            f"{len(self.always):,} {always}, {count:,} {never.removesuffix(f' {self.mark}')}"
        )

    @cached_property
    def covered_units(self) -> int:
        return self.instance.coverage_units(self._coverers > 0)

    def private(self, member: Solution) -> Share:
        """The wishes of which it covers a part that no other of the solutions does."""
        own = any(each.packed_falsified == member.packed_falsified for each in self.solutions)
        mask: Bools = self.instance.covered(member.falsified_mask) & (self._coverers == own)
        wishes = wishes_of(self.instance)
        units = wishes.summed(np.where(mask, np.abs(self.instance.units), 0))
        return share_of(self.instance, wishes.any(mask), units, "weight", member.falsified_mask)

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
