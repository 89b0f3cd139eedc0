"""Exact weights and costs.

Inside the program every amount is a whole number of *units*. An instance whose weights have
two decimal places counts in hundredths. People see amounts in the file's own terms.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import gcd

import numpy as np

from explorer.values.clauses import Integers

Cost = int | Decimal

_SAFE_TOTAL = 1 << 62


def from_units(units: int, decimals: int) -> Cost:
    """An integer where the instance has only whole weights, otherwise an exact `Decimal`."""
    if decimals == 0:
        return units
    while decimals and units % 10 == 0:
        units //= 10
        decimals -= 1
    # Built from text, because arithmetic on decimals rounds to 28 digits.
    return Decimal(f"{units}e-{decimals}")


def to_units(amount: Cost, decimals: int) -> int:
    """The amount in units, rounded down."""
    numerator, denominator = amount.as_integer_ratio()
    return int(numerator * 10**decimals // denominator)


def as_number(value: Fraction) -> Cost | Fraction:
    """An integer or a decimal, where one is exact."""
    rest = value.denominator
    while (common := gcd(rest, 10)) > 1:
        rest //= common
    if rest > 1:
        return value
    places = decimal_places(value)
    return from_units(int(value * 10**places), places)


def as_cost(value: Fraction) -> Cost:
    if isinstance(number := as_number(value), Fraction):
        raise ValueError(f"{value} has no exact decimal form")
    return number


def format_number(value: Cost | Fraction) -> str:
    number = as_number(value) if isinstance(value, Fraction) else value
    return str(number) if isinstance(number, Fraction) else format_cost(number)


def decimal_places(amount: Cost | Fraction) -> int:
    denominator = amount.as_integer_ratio()[1]
    places = 0
    while 10**places % denominator:
        places += 1
    return places


def format_cost(amount: Cost) -> str:
    """Plain digits, never an exponent."""
    return str(amount) if isinstance(amount, int) else format(amount, "f")


def unit_array(units: Sequence[int] | Integers) -> Integers:
    """64-bit integers if no sum of them can overflow, otherwise Python integers."""
    array = units if isinstance(units, np.ndarray) else np.array(units, dtype=object)
    if array.dtype == object:
        fits = np.abs(array).sum() < _SAFE_TOTAL
    else:
        fits = np.abs(array.astype(np.float64)).sum() < _SAFE_TOTAL
    return array.astype(np.int64 if fits else object, copy=False)


def common_units(amounts: Iterable[Cost]) -> tuple[Integers, int]:
    """The amounts in the largest unit that keeps them all whole, and its decimal places."""
    listed = list(amounts)
    decimals = max(map(decimal_places, set(listed)), default=0)
    return unit_array([to_units(amount, decimals) for amount in listed]), decimals
