"""A family: variables that are told apart by their places on some axes, as nurses, days, shifts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod
from typing import Literal

import numpy as np

from explorer.values.clauses import Integers
from explorer.values.frozen import frozen

MOST_AXES = 30  # NumPy's arrays have a limit

# What the last axis holds: it is like the others, or has the values of integers, or their bits.
FamilyKind = Literal["plain", "values", "bits"]


@frozen(eq=False)
class Family:
    pattern: str
    axes: tuple[tuple[str, ...], ...]
    variables: Integers  # with a dimension for each axis, and 0 where there is no variable
    stem: str = ""  # the `x` of `x[2,3]`, if the family was inferred from such names
    kind: FamilyKind = "plain"
    lowest: int = 0  # what bits count from

    @staticmethod
    def in_a_row(pattern: str, axes: Sequence[Sequence[str]], first: int) -> Family:
        """As a model makes it: numbered from `first` on, with the last axis changing fastest."""
        shape = [len(axis) for axis in axes]
        variables = np.arange(first, first + prod(shape)).reshape(shape)
        return Family(pattern, tuple(map(tuple, axes)), variables)

    @property
    def first(self) -> int:
        return int(self.variables[self.variables > 0].min())

    @property
    def index_count(self) -> int:
        """The number of axes, without that of an integer's values or bits."""
        return len(self.axes) - (self.kind != "plain")

    def number(self, bits: Iterable[object]) -> int:
        """The integer that has these bits, the lowest first."""
        return self.lowest + sum(1 << place for place, bit in enumerate(bits) if bit)

    def places_of(self, variables: Sequence[int]) -> Integers:
        """For each of these variables that it has, a row with its position on each axis."""
        return np.argwhere(np.isin(self.variables, variables))

    def place_name(self, values: Sequence[str]) -> str:
        """`Ann, Monday`, or `x[2,3]`, for values of some of the axes."""
        if not self.stem:
            return ", ".join(values)
        if len(values) == self.index_count and self.kind != "plain":
            return f"{self.stem}[{','.join(values)}]"
        return f"{self.stem}: {', '.join(values)}"


def are_axes(axes: Sequence[Sequence[str]]) -> bool:
    return 0 < len(axes) <= MOST_AXES and all(0 < len(set(axis)) == len(axis) for axis in axes)
