"""The trade-offs among groups of wishes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from explorer.values.caps import CapConflict
from explorer.values.costs import Cost
from explorer.values.groups import group_units
from explorer.values.shown import Shown
from explorer.values.solution import Solution

Vector = tuple[int, ...]  # a cost in units for each group of a front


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
        return tuple(
            tuple(map(each.instance.amount, vector_of(each, self.groups)))
            for each in self.solutions
        )

    def __bool__(self) -> bool:
        return bool(self.solutions)

    def __repr__(self) -> str:
        count = f"{len(self.solutions):,} point{'s' * (len(self.solutions) != 1)}"
        return (
            f"<Front of {', '.join(self.groups)}: {count}, {'' if self.proven else 'in'}complete>"
        )
