"""A solution, and a set of them. Both come only from an evaluation of the original clauses."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, cast

import numpy as np

from explorer.values.caps import Cap, CapConflict
from explorer.values.clauses import Bools
from explorer.values.costs import Cost, format_cost
from explorer.values.cpmpy_expressions import cpmpy_value, is_cpmpy
from explorer.values.distinction import Distinction
from explorer.values.groups import broken_cap, group_costs
from explorer.values.instance import Instance
from explorer.values.kinship import are_comparable
from explorer.values.layout import Layout, family_named
from explorer.values.shown import Shown
from explorer.values.table import Table
from explorer.values.v_lines import v_line_pieces
from explorer.values.wishes import wishes_of

VFormat = Literal["literals", "bits"]
# Packed assignments to start from, the most promising first. They need not be solutions.
Hints = tuple[bytes, ...]

_SMALL = 20_000  # literals


class InfeasibleError(ValueError):
    """An assignment falsifies a hard clause, or else breaks a cap, and then `number` is 0."""

    def __init__(self, number: int, cap: Cap | None = None) -> None:
        super().__init__(
            f"the cap {cap} is broken" if cap else f"hard clause {number} is falsified"
        )
        self.number = number


def pack(bits: Bools) -> bytes:
    return np.packbits(bits).tobytes()


def pack_rows(rows: Bools) -> list[bytes]:
    packed = np.packbits(rows, axis=1)
    data, width = packed.tobytes(), packed.shape[1]
    return [data[row * width : (row + 1) * width] for row in range(len(rows))]


def unpack(packed: bytes, count: int) -> Bools:
    return np.unpackbits(np.frombuffer(packed, np.uint8), count=count).view(np.bool_)


def differing_bits(first: bytes, second: bytes) -> int:
    return (int.from_bytes(first) ^ int.from_bytes(second)).bit_count()


@dataclass(frozen=True, repr=False)
class Solution(Shown):
    """An assignment that satisfies every hard clause.

    `proven` says that its place in the list it came from is proven.
    """

    instance: Instance
    packed_values: bytes
    packed_falsified: bytes
    units: int
    proven: bool = False

    @property
    def cost(self) -> Cost:
        return self.instance.amount(self.units)

    @property
    def falsified(self) -> tuple[int, ...]:
        """The numbers of the falsified soft clauses, counted from 1."""
        return tuple((np.flatnonzero(self.falsified_mask) + 1).tolist())

    @property
    def falsified_count(self) -> int:
        return int.from_bytes(self.packed_falsified).bit_count()

    @property
    def falsified_mask(self) -> Bools:
        return unpack(self.packed_falsified, len(self.instance.soft))

    @property
    def values(self) -> Bools:
        """The value of variable `v` is at index `v - 1`."""
        return unpack(self.packed_values, self.instance.variable_count)

    @property
    def costs(self) -> dict[str, Cost]:
        """The cost by group of wishes. Those without a group form the group `other`."""
        return group_costs(self.instance, self.falsified_mask)

    def value(self, variable: Any) -> Any:
        """The value of a variable, given by number or by name; or of a model's formula or sum.

        Of a dictionary, a list, an array or a series of those, it is the same with their values.
        """
        if isinstance(variable, bool | np.bool_):  # as a comparison of an empty sum is
            return bool(variable)
        if is_cpmpy(variable, "Expression", "NDVarArray"):
            return cpmpy_value(variable, self._truth_of)
        if isinstance(variable, str) or (hasattr(variable, "__index__") and not np.ndim(variable)):
            return self._truth_of(variable)
        if hasattr(variable, "_value_in"):
            return variable._value_in(self._truth_of)
        if isinstance(variable, Mapping):
            return {key: self.value(each) for key, each in variable.items()}
        if hasattr(variable, "iloc"):
            return variable.map(self.value)
        if isinstance(variable, np.ndarray):
            return np.array(self.value(variable.tolist()))
        if isinstance(variable, Iterable):
            return list(map(self.value, variable))
        raise TypeError(
            f"value takes a variable, a formula, a sum or several, not {variable!r:.60}"
        )

    def table(
        self,
        pattern: str | int | None = None,
        *,
        rows: int | None = None,
        columns: int | None = None,
    ) -> Table:
        """The first family of variables as a table, or the one with this pattern.

        `rows` and `columns` are axes by their positions, 0 and 1 unless given.
        """
        return table_of(self, Layout.of(family_named(self.instance, pattern), rows, columns))

    def _truth_of(self, variable: int | str) -> bool:
        number = (
            self.instance.variables_by_name.get(variable, 0)
            if isinstance(variable, str)
            else variable
        )
        if not 1 <= number <= self.instance.variable_count:
            hint = ": they count from 1, and the sum of an empty list is just 0" * (variable == 0)
            raise KeyError(f"{self.instance.title} has no variable {variable!r}{hint}")
        byte, bit = divmod(number - 1, 8)
        return bool(self.packed_values[byte] & (0x80 >> bit))

    @property
    def identity(self) -> bytes:
        """The bits that tell it from others, by the instance's `distinction`."""
        return self._identity_by(self.instance.distinction)

    def _identity_by(self, distinction: Distinction) -> bytes:
        if distinction.variables is None:
            return self.packed_falsified
        if self.__dict__.get("_told_by") is not distinction:  # it is asked for very often
            bits = pack(self.values[distinction.variables - 1])
            self.__dict__.update(_told_by=distinction, _bits=bits)
        return cast(bytes, self.__dict__["_bits"])

    @property
    def identity_mask(self) -> Bools:
        variables = self.instance.distinction.variables
        return self.falsified_mask if variables is None else self.values[variables - 1]

    def told_apart_by(self, distinction: Distinction) -> Solution:
        if distinction is self.instance.distinction:
            return self
        return replace(self, instance=replace(self.instance, distinction=distinction))

    def distance(self, other: Solution) -> int:
        """The number of soft clauses that only one of the two falsifies.

        If it was found over variables: the number of those in which the two differ.
        It warns if those mean something else in the other's instance.
        """
        distinction = self.instance.distinction
        if other.instance is self.instance:
            return differing_bits(self.identity, other.identity)
        if not are_comparable(self.instance, other.instance):
            warnings.warn(
                f"these solutions are of different models, {self.instance.title!r} and "
                f"{other.instance.title!r}, whose {distinction.noun}s do not match: "
                "their distance means nothing",
                stacklevel=2,
            )
        own, theirs = self.identity, other._identity_by(distinction)
        size = max(len(own), len(theirs))  # a variant may have further wishes
        return differing_bits(own.ljust(size, b"\0"), theirs.ljust(size, b"\0"))

    def v_line(self, v_format: VFormat = "literals") -> str:
        """`v 1 -2 3` or `v 101`; for an OPB or WBO file `v x1 -x2 x3`, without helpers."""
        return "".join(v_line_pieces(self.instance, self.values, v_format))

    def __repr__(self) -> str:
        proof = "proven" if self.proven else "unproven"
        word = "given up" if self.instance.meaning.amounts else "falsified"
        return f"<Solution cost {format_cost(self.cost)}, {given_up_count(self)} {word}, {proof}>"


def table_of(solution: Solution, layout: Layout) -> Table:
    """It knows what has moved, if the solution was to stay near an earlier one."""
    return Table(layout, solution.values, solution.instance.meaning.earlier)


def given_up_count(solution: Solution) -> int:
    """A wish per unit counts once, and an objective not at all."""
    if not solution.instance.meaning.amounts:
        return solution.falsified_count
    return wishes_of(solution.instance).given_up_count(solution.falsified_mask)


def evaluate(
    instance: Instance, assignments: Sequence[Bools], proven: bool = False
) -> Iterator[Solution]:
    """Check assignments against the instance's own clauses and caps, or raise `InfeasibleError`."""
    size = len(instance.hard.literals) + len(instance.soft.literals) + instance.variable_count
    if (
        len(assignments) > 8
        and size < _SMALL
        and not instance.caps
        and (all_at_once := _evaluate_many(instance, assignments, proven))
    ):
        yield from all_at_once
        return
    for first in range(0, len(assignments), 8):
        batch = assignments[first : first + 8]
        sliced = np.zeros(instance.variable_count, np.uint8)
        for bit, values in enumerate(batch):
            sliced |= values.view(np.uint8) * np.uint8(1 << bit)
        hard = instance.hard.satisfied_bitwise(sliced)
        soft = instance.soft.satisfied_bitwise(sliced)
        feasible = int(np.bitwise_and.reduce(hard))
        for bit, values in enumerate(batch):
            if not feasible >> bit & 1:
                raise InfeasibleError(int(np.argmin(hard & (1 << bit))) + 1)
            falsified = soft & (1 << bit) == 0
            if cap := broken_cap(instance, falsified):
                raise InfeasibleError(0, cap)
            units = int(instance.units[falsified].sum())
            yield Solution(instance, pack(values), pack(falsified), units, proven)


def _evaluate_many(
    instance: Instance, assignments: Sequence[Bools], proven: bool
) -> list[Solution]:
    """On a small instance, a call to NumPy takes longer than its work. Empty if one fails."""
    values = np.array(assignments)
    if not instance.hard.satisfied_by_each(values).all():
        return []
    falsified = ~instance.soft.satisfied_by_each(values)
    rows = zip(
        pack_rows(values), pack_rows(falsified), (falsified @ instance.units).tolist(), strict=True
    )
    return [Solution(instance, *row, proven) for row in rows]


def coverage_units(instance: Instance, solutions: Sequence[Solution]) -> int:
    """The weight of the soft clauses that at least one of the solutions covers."""
    covered = np.zeros(len(instance.soft), np.bool_)
    for solution in solutions:
        covered |= instance.covered(solution.falsified_mask)
    return instance.coverage_units(covered)


@dataclass(frozen=True)
class DiverseSet(Shown):
    """At most k solutions, cheapest first, and how much of the soft weight they cover together.

    No set of k solutions covers more than `upper_bound`. `proven` says that the coverage meets
    it; a proven set without solutions means that the hard clauses are unsatisfiable.
    `saturated` says that no number of solutions covers more. `provisional` says that the members
    are within the margin of the best solution in hand, but perhaps not of the optimum.
    """

    solutions: tuple[Solution, ...]
    coverage: Cost
    upper_bound: Cost
    total: Cost
    proven: bool
    saturated: bool = False
    provisional: bool = False
    apart: tuple[str, ...] = ()  # for each member, what sets it apart
    conflict: tuple[int, ...] = ()  # a minimal set of assumptions that cannot hold
    cap_conflict: CapConflict | None = None

    def __bool__(self) -> bool:
        return bool(self.solutions)

    @staticmethod
    def none_yet(instance: Instance) -> DiverseSet:
        total = instance.amount(instance.total_units)
        return DiverseSet((), instance.amount(0), total, total, proven=False)
