"""The solutions of a report, and what all its parts must know of them."""

from dataclasses import dataclass
from functools import cached_property

from explorer.text.display import Markup
from explorer.values.findings import Spread
from explorer.values.front import Front
from explorer.values.instance import Instance
from explorer.values.layout import Layout, families_of
from explorer.values.solution import DiverseSet, Solution, table_of
from explorer.values.table import Table

_MOST_PLANS = 500


@dataclass(frozen=True)
class Plans:
    solutions: list[Solution]
    ranks: list[int]
    best_set: DiverseSet | Spread | None
    stepwise: bool
    layout: Layout | None  # the one that was asked for
    front: Front | None = None  # of which `solutions` are some or all
    are_chosen: bool = False  # from the front, by the user

    @property
    def instance(self) -> Instance:
        return self.solutions[0].instance

    @cached_property
    def shown(self) -> list[Solution]:
        return self.solutions[:_MOST_PLANS]

    @cached_property
    def shown_front(self) -> Front | None:
        return None if self.front is None else Front(self.front.groups, tuple(self.shown))

    def reference(self, place: int) -> int:
        """The plan that another is compared with: the first or, on a front, the one before."""
        return 0 if self.front is None else max(0, place - 1)

    def link(self, place: int) -> Markup:
        return Markup(f'<a href="#plan-{place + 1}">{self.names[place]}</a>')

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
        return [table_of(solution, layout) for layout in self.layouts]
