"""Wishes that take several soft clauses, and that people see as one with an amount."""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Literal

from explorer.values.clauses import Bools, Integers
from explorer.values.costs import as_number, unit_array
from explorer.values.frozen import frozen

AmountKind = Literal["missed", "minimized", "maximized"]


@frozen
class Amount:
    """A wish per unit, or an objective. Its soft clauses stand together, and share label and group.

    Each adds its step to the amount if it is falsified. For an objective that is the sum's value.
    For a wish per unit it gives how far it is missed: negative if short, and positive if over.
    New weights change what it costs, and not the steps.
    """

    first: int  # the number of its first soft clause
    kind: AmountKind
    steps: tuple[Fraction, ...]
    start: Fraction = Fraction()  # the amount if none is falsified; `convert` may need one

    @property
    def numbers(self) -> range:
        return range(self.first, self.first + len(self.steps))

    @property
    def indices(self) -> slice:
        return slice(self.first - 1, self.first - 1 + len(self.steps))

    @property
    def is_objective(self) -> bool:
        return self.kind != "missed"

    def of(self, falsified: Bools) -> int | Decimal | Fraction:
        """`falsified` is a mask of all soft clauses."""
        whole, scale = self._whole_steps
        return as_number(self.start + Fraction(int(whole[falsified[self.indices]].sum()), scale))

    @cached_property
    def _whole_steps(self) -> tuple[Integers, int]:
        scale = lcm(*(step.denominator for step in self.steps))
        return unit_array([int(step * scale) for step in self.steps]), scale
