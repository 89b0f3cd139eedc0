"""The columns in which a list shows what each group of wishes costs."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from explorer.values.costs import format_cost
from explorer.values.groups import group_units
from explorer.values.solution import Solution


class GroupColumns(NamedTuple):
    """If some groups have no column, a last one holds them, so the cells add up to the cost."""

    groups: tuple[str, ...] = ()
    rest: int = 0  # groups

    @property
    def titles(self) -> list[str]:
        return [*self.groups, *[f"{self.rest:,} more"] * bool(self.rest)]

    def cells(self, solution: Solution) -> list[str]:
        if not self.groups:
            return []
        instance = solution.instance
        units = group_units(instance, solution.falsified_mask)
        own = [units[group] for group in self.groups]
        own += [solution.units - sum(own)] * bool(self.rest)
        return [format_cost(instance.amount(each)) for each in own]


def group_columns(
    sample: Sequence[Solution], most: int, wanted: Collection[str] = ()
) -> GroupColumns:
    """At most so many. The `wanted` groups get theirs first, then the dearest in the sample."""
    if not sample or not sample[0].instance.meaning.groups or most < 2:
        return GroupColumns()
    costs = [group_units(each.instance, each.falsified_mask) for each in sample]
    groups = list(costs[0])
    if len(groups) <= most:
        return GroupColumns(tuple(groups) if len(groups) > 1 else ())
    dearest = sorted(groups, key=lambda group: -sum(abs(each[group]) for each in costs))
    dearest = sorted(dearest, key=lambda group: group not in wanted)[: most - 1]
    return GroupColumns(tuple(each for each in groups if each in dearest), len(groups) - most + 1)
