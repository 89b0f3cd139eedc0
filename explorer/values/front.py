"""The trade-offs among groups of wishes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from explorer.values.caps import CapConflict
from explorer.values.clauses import Integers
from explorer.values.costs import Cost
from explorer.values.groups import group_members, group_units
from explorer.values.shown import Shown
from explorer.values.solution import Solution

Vector = tuple[int, ...]  # a cost in units for each group of a front
_AT_ONCE = 1 << 20  # soft clauses, of all the solutions that are unpacked together


def vector_of(solution: Solution, groups: tuple[str, ...]) -> Vector:
    units = group_units(solution.instance, solution.falsified_mask)
    return tuple(units[group] for group in groups)


@dataclass(frozen=True, repr=False)
class Front(Shown):
    """One solution for each vector of group costs that no solution in hand beats, in their order.

    A solution's own `proven` says that none at all beats it, and that none with its vector is
    cheaper in the other groups. The front's says that all are proven and that no point is missing.
    Proven without solutions means that there is no solution.
    """

    groups: tuple[str, ...]
    solutions: tuple[Solution, ...] = ()
    proven: bool = False
    is_full: bool = False  # the search has ended because no more points fit in its memory
    conflict: tuple[int, ...] = ()  # a minimal set of assumptions that cannot hold
    cap_conflict: CapConflict | None = None

    @cached_property
    def points(self) -> tuple[tuple[Cost, ...], ...]:
        """For each solution, the costs of `groups`."""
        pairs = zip(self.solutions, self.vectors.tolist(), strict=True)
        return tuple(tuple(map(each.instance.amount, vector)) for each, vector in pairs)

    @cached_property
    def vectors(self) -> Integers:
        """The points in units, as a row each."""
        if not self.solutions:
            return np.zeros((0, len(self.groups)), np.int64)
        instance, blocks = self.solutions[0].instance, []
        members = [group_members(instance)[group] for group in self.groups]
        size = _AT_ONCE // len(instance.soft) + 1
        for start in range(0, len(self.solutions), size):
            packed = [each.packed_falsified for each in self.solutions[start : start + size]]
            rows = np.frombuffer(b"".join(packed), np.uint8).reshape(len(packed), -1)
            bits = np.unpackbits(rows, axis=1)
            blocks.append(np.stack([bits[:, own] @ instance.units[own] for own in members], 1))
        return np.concatenate(blocks)

    @cached_property
    def heights(self) -> NDArray[np.float64]:
        """The points from 0, the least cost of a group here, to 1; or 0.5 if all are equal."""
        if not self.solutions:
            return self.vectors.astype(np.float64)
        above = self.vectors - self.vectors.min(axis=0)
        spans = above.max(axis=0)
        return np.where(spans > 0, above / np.maximum(spans, 1), 0.5).astype(np.float64)

    def __bool__(self) -> bool:
        return bool(self.solutions)

    def __repr__(self) -> str:
        count = f"{len(self.solutions):,} point{'s' * (len(self.solutions) != 1)}"
        return (
            f"<Front of {', '.join(self.groups)}: {count}, {'' if self.proven else 'in'}complete>"
        )
