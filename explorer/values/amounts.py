"""Wishes that take several soft clauses, and that people see as one with an amount."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import compress
from typing import Literal

from explorer.values.clauses import Bools
from explorer.values.costs import as_number

AmountKind = Literal["missed", "minimized", "maximized"]


@dataclass(frozen=True)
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

    def of(self, falsified: Bools) -> int | Decimal | Fraction:
        """`falsified` is a mask of all soft clauses."""
        own = falsified[self.first - 1 : self.first - 1 + len(self.steps)].tolist()
        return as_number(sum(compress(self.steps, own), self.start))
