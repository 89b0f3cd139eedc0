"""Integer variables as literals of a builder.

One with few values is a ladder: a literal for each "at least so much". Its steps weigh the same, so
sums of ladders have small counters, and a dearer value falsifies more soft clauses of an objective.
One with many values is a binary number.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

from explorer.building import Builder
from explorer.values.cpmpy_expressions import has_named_values
from explorer.values.integer_names import bit_name, value_name


@dataclass(frozen=True, eq=False)
class Integer:
    """`lowest`, plus the weights of its true literals. A truth value is a ladder of one step."""

    lowest: int
    literals: tuple[int, ...]
    is_ladder: bool = True
    values: tuple[int, ...] = ()  # for an author's ladder, the variable of each value
    name: str | None = None

    @property
    def terms(self) -> list[tuple[int, int]]:
        return [(each, 1 if self.is_ladder else 1 << at) for at, each in enumerate(self.literals)]

    @property
    def domain(self) -> range:
        """Of a ladder."""
        return range(self.lowest, self.lowest + len(self.literals) + 1)


class Integers:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self.true = builder.all_of([])

    def new(
        self, lowest: int, highest: int, name: str | None, own: Callable[[str], int]
    ) -> Integer:
        """With a name it is the author's, and `own` makes its named variables."""
        builder, span = self._builder, highest - lowest
        if not has_named_values(lowest, highest):
            bits = tuple(
                own(bit_name(name, lowest, place)) if name else builder.new_helper()
                for place in range(span.bit_length())
            )
            binary = Integer(lowest, bits, is_ladder=False)
            builder.define(builder.clauses_within(binary.terms, None, span))
            return binary
        steps = tuple(builder.new_helper() for _ in range(span))
        builder.define([lower, -higher] for lower, higher in pairwise(steps))
        if name is None:
            return Integer(lowest, steps)
        values = tuple(own(value_name(name, value)) for value in range(lowest, highest + 1))
        for value, (reached, passed) in zip(
            values, pairwise([self.true, *steps, -self.true]), strict=True
        ):
            builder.define([[-value, reached], [-value, -passed], [value, -reached, passed]])
        builder.define([list(values)])  # implied, but it shows the last value that is left
        return Integer(lowest, steps, values=values, name=name)

    def at_least(self, ladder: Integer, value: int) -> int:
        if value not in ladder.domain[1:]:
            return self.true if value <= ladder.lowest else -self.true
        return ladder.literals[value - ladder.lowest - 1]

    def equal_to(self, ladder: Integer, value: int) -> int:
        if ladder.values and value in ladder.domain:
            return ladder.values[value - ladder.lowest]
        return self.all_of([self.at_least(ladder, value), -self.at_least(ladder, value + 1)])

    def all_of(self, literals: Iterable[int]) -> int:
        kept = set(literals) - {self.true}
        if -self.true in kept or any(-each in kept for each in kept):
            return -self.true
        return self._builder.all_of(sorted(kept))

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-each for each in literals)
