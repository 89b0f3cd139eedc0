"""The solutions of a report, and what all its parts must know of them."""

from dataclasses import dataclass
from functools import cached_property

from explorer.values.findings import Spread
from explorer.values.instance import Instance
from explorer.values.layout import Layout, families_of
from explorer.values.solution import DiverseSet, Solution
from explorer.values.table import Table

_MOST_PLANS = 500


@dataclass(frozen=True)
class Plans:
    solutions: list[Solution]
    ranks: list[int]
    best_set: DiverseSet | Spread | None
    stepwise: bool
    layout: Layout | None  # the one that was asked for

    @property
    def instance(self) -> Instance:
        return self.solutions[0].instance

    @cached_property
    def shown(self) -> list[Solution]:
        return self.solutions[:_MOST_PLANS]

    @cached_property
    def names(self) -> list[str]:
        """Solutions from several lists may share a rank, and are then numbered in order."""
        is_clear = len(set(self.ranks)) == len(self.ranks)
        numbers = self.ranks if is_clear else range(1, len(self.ranks) + 1)
        return [f"Plan {number:,}" for number in numbers[:_MOST_PLANS]]

    @cached_property
    def layouts(self) -> list[Layout]:
        """One for each family, led by the one that was asked for."""
        asked = [self.layout] if self.layout else []
        taken = [each.family.first for each in asked]
        others = (each for each in families_of(self.instance) if each.first not in taken)
        return asked + [Layout.of(family) for family in others]

    def tables(self, solution: Solution) -> list[Table]:
        values = solution.values
        return [Table(layout, values) for layout in self.layouts]
