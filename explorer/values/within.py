"""The margin above the optimum that a question allows."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from math import floor

from explorer.values.errors import UsageError
from explorer.values.frozen import frozen


@frozen
class Within:
    """How far above the optimum a solution may cost: an amount, or a percentage."""

    margin: Decimal
    percent: bool = False

    @staticmethod
    def parse(given: str | float | Decimal) -> Within:
        number = r"(?:\d{1,100}(?:\.\d{0,100})?|\.\d{1,100})(?:[eE][-+]?\d{1,2})?"
        match = re.fullmatch(rf"\s*({number})\s*(%?)\s*", str(given), re.ASCII)
        if not match:
            raise UsageError(f"within takes an amount or a percentage, as 5 or 2.5%, not {given!r}")
        return Within(Decimal(match[1]), bool(match[2]))

    def limit(self, optimum: int, decimals: int) -> int:
        """The highest cost allowed, in units. A percentage is of the optimum's magnitude."""
        scale = Fraction(abs(optimum), 100) if self.percent else Fraction(10**decimals)
        return optimum + floor(Fraction(self.margin) * scale)

    def __str__(self) -> str:
        return f"{self.margin:f}{'%' if self.percent else ''}"


ONLY_OPTIMA = Within(Decimal(0))
