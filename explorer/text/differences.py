"""The cells in which two solutions differ."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.text.display import chips
from explorer.text.plain import counted
from explorer.values.clauses import Bools
from explorer.values.layout import Layout, layouts_of
from explorer.values.solution import Solution
from explorer.values.table import EMPTY, Table


class Change(NamedTuple):
    name: str
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.name}: {self.before or EMPTY} → {self.after or EMPTY}"


def differing_cells(a: Table, b: Table) -> Bools:
    """By row and column. Both tables have one layout."""
    return np.asarray((a.truths != b.truths).any(axis=2))


def differing_text(differing: Bools) -> str:
    count = int(differing.sum())
    if not count:
        return "No cell differs."
    return f"{count:,} of {counted(differing.size, 'cell')} differ{'s' * (count == 1)}."


def changes_between(a: Solution, b: Solution, layout: Layout | None = None) -> list[Change]:
    """The cells that differ in any family, and then the variables in sight that are in none."""
    before, after, found = a.values, b.values, []
    others = np.concatenate([[False], before != after])
    for each in layouts_of(a.instance, layout):
        old, new = Table(each, before), Table(each, after)
        found += [
            Change(each.cell_name(row, column), old.cells[row][column], new.cells[row][column])
            for row, column in np.argwhere(differing_cells(old, new)).tolist()
        ]
        others[each.variables] = False
    for variable in a.instance.in_sight(np.flatnonzero(others)).tolist():
        truths = (str(values[variable - 1]).lower() for values in (before, after))
        found.append(Change(a.instance.variable_name(variable), *truths))
    return found


def change_chips(changes: Sequence[Change], most: int, lead: str = "") -> str:
    return chips([str(change) for change in changes[:most]], len(changes), lead) if changes else ""
