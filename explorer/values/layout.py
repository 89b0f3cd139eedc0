"""An instance's families, and the ways to lay one out: which variables stand in which cell."""

from __future__ import annotations

from functools import cached_property
from itertools import product
from weakref import WeakKeyDictionary

import numpy as np

from explorer.values.clauses import Integers
from explorer.values.errors import UsageError
from explorer.values.family import Family
from explorer.values.frozen import frozen
from explorer.values.inference import inferred_families
from explorer.values.instance import Instance
from explorer.values.meaning import Meaning

TICK = "✓"
_LISTED = 8  # patterns in a message

_families: WeakKeyDictionary[Meaning, tuple[Family, ...]] = WeakKeyDictionary()


def families_of(instance: Instance) -> tuple[Family, ...]:
    """Those that its author made, and then those that the other names suggest."""
    meaning = instance.meaning
    if meaning not in _families:
        taken = {each for family in meaning.families for each in family.variables.ravel().tolist()}
        others = {variable: meaning.names[variable] for variable in meaning.names.keys() - taken}
        _families[meaning] = (*meaning.families, *inferred_families(others))
    return _families[meaning]


def require_families(instance: Instance) -> tuple[Family, ...]:
    if not (families := families_of(instance)):
        raise UsageError(
            f"{instance.title} has no table, as it has no family of variables. Make them with "
            'model.variables("{} on {}", nurses, days), give a CPMpy array a name, or name them '
            "as x[2,3] or x_2_3, which in a WCNF file takes lines such as `c var 1 x[2,3]`"
        )
    return families


def family_of(instance: Instance, variable: int) -> Family | None:
    return next((each for each in families_of(instance) if variable in each.variables), None)


def family_named(instance: Instance, pattern: str | int | None) -> Family:
    """By its pattern, by the stem of its names, or by its position. None is the first."""
    families = require_families(instance)
    if pattern is None or (_is_whole(pattern) and pattern in range(len(families))):
        return families[int(pattern or 0)]
    if isinstance(pattern, str) and pattern:
        for found in (
            [each for each in families if each.pattern == pattern],
            [each for each in families if each.stem and each.pattern == pattern.replace(" ", "")],
            [each for each in families if each.stem == pattern],
        ):
            if found:
                return found[0]
    known = ", ".join(repr(each.pattern) for each in families[:_LISTED])
    more = f" and {len(families) - _LISTED:,} more" * (len(families) > _LISTED)
    raise UsageError(f"there is no family {pattern!r:.60}: give one of {known}{more}")


def _is_whole(given: object) -> bool:
    return isinstance(given, int | np.integer) and not isinstance(given, bool)


@frozen
class Layout:
    """The axes of a family that give the rows and the columns. The others are inside the cells."""

    family: Family
    row_axis: int
    column_axis: int | None  # None if there is just one column

    @staticmethod
    def of(family: Family, rows: int | None = None, columns: int | None = None) -> Layout:
        """An axis that is not given is the first that is left."""
        count = len(family.axes) - (family.kind == "bits")
        for word, axis in (("rows", rows), ("columns", columns)):
            if axis is not None and not (_is_whole(axis) and 0 <= axis < count):
                choices = (f"{at} ({glimpse(family.axes[at])})" for at in range(count))
                raise UsageError(
                    f"{word} must be the position of an axis of {family.pattern!r}, "
                    f"not {axis!r:.60}: give {' or '.join(choices)}"
                )
        left = [axis for axis in range(family.index_count) if axis not in (rows, columns)]
        if rows is None:
            rows = left.pop(0) if left else count - 1
        if rows == columns:
            advice = "leave out columns" if count == 1 else "give two different ones"
            raise UsageError(f"axis {rows} cannot give both the rows and the columns: {advice}")
        if columns is None and left:
            columns = left[0]
        return Layout(family, int(rows), None if columns is None else int(columns))

    def swapped(self) -> Layout:
        """With one column it stays as it is."""
        if self.column_axis is None:
            return self
        return Layout(self.family, self.column_axis, self.row_axis)

    @property
    def is_list(self) -> bool:
        """Whether it only says which values of a single axis are chosen."""
        return len(self.family.axes) == 1

    @property
    def inner_axes(self) -> list[int]:
        outer = (self.row_axis, self.column_axis)
        return [axis for axis in range(len(self.family.axes)) if axis not in outer]

    @property
    def rows(self) -> tuple[str, ...]:
        return self.family.axes[self.row_axis]

    @property
    def columns(self) -> tuple[str, ...]:
        if self.column_axis is None:
            return ("chosen" if self.is_list else "value",)
        return self.family.axes[self.column_axis]

    @cached_property
    def choices(self) -> list[str]:
        """What each variable of a cell shows if it is true."""
        inner = [self.family.axes[axis] for axis in self.inner_axes]
        return [" ".join(values) for values in product(*inner)] if inner else [TICK]

    @cached_property
    def variables(self) -> Integers:
        """By row, column and choice. It is 0 where there is none."""
        outer = [axis for axis in (self.row_axis, self.column_axis) if axis is not None]
        moved = self.family.variables.transpose(*outer, *self.inner_axes)
        return moved.reshape(len(self.rows), len(self.columns), -1)

    def cell_name(self, row: int, column: int) -> str:
        """It is the same when rows and columns are swapped."""
        places = {self.row_axis: self.rows[row]}
        if self.column_axis is not None:
            places[self.column_axis] = self.columns[column]
        return self.family.place_name([places[axis] for axis in sorted(places)])


def layouts_of(instance: Instance, chosen: Layout | None = None) -> list[Layout]:
    """One for each family. The chosen one stands in for the usual one of its family."""
    return [
        chosen if chosen and chosen.family is family else Layout.of(family)
        for family in families_of(instance)
    ]


def glimpse(axis: tuple[str, ...]) -> str:
    return ", ".join(f"{value:.20}" for value in axis[:2]) + ", ..." * (len(axis) > 2)
