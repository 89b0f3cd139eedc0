"""A model's numbers, read exactly, and the error and the warning for its mistakes."""

import re
import sys
import warnings
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Number, Rational

import numpy as np

from explorer.values.costs import Cost, as_cost, as_number, decimal_places
from explorer.values.errors import InputError

Exact = int | Fraction

_MOST_DIGITS = 100  # of a number, as in a file
_ROUNDED_FROM = 15  # digits that a float prints with
_NARROW_DIGITS, _WIDE_DIGITS = 6, 11  # of a float32 as it was written, and as a float
_LARGEST_DENOMINATOR = 10_000  # of a fraction that such a float may stand for
_ROUNDING = Fraction(1, 10**15)  # relative; that of a few operations
_STRAY_DIGITS = re.compile(r"-?\d\.\d{0,4}(0{6}|9{6})(?!0*e)")


class ModelError(InputError):
    """A mistake in a model. The message names it."""


def doubt(message: str) -> None:
    """Warn of what may be a mistake, at the author's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("explorer."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def is_number(given: object) -> bool:
    return isinstance(given, int | Number | np.bool_)


def exact(weight: object, usage: str = "wish(formula, weight, label)") -> Cost:
    """A cost. A float means the decimal that it prints as: 0.1 is a tenth."""
    if isinstance(weight, Rational) and not isinstance(weight, Integral):
        try:
            weight = as_cost(Fraction(weight))
        except ValueError as error:
            raise ModelError(f"the weight {error}: scale all weights") from None
    try:
        return _decimal(weight, "a weight", ": use require for a hard rule")
    except ArithmeticError:
        raise ModelError(f"a weight must be a number, not {weight!r:.60}: write {usage}") from None


def factor_of(given: object, place: str) -> Exact:
    """A number in a sum, which may be any fraction."""
    if type(given) is int and abs(given) >> 300 == 0:
        return given
    if isinstance(given, bool | np.bool_):
        return int(given)
    if isinstance(given, Rational) and not isinstance(given, Integral):
        parts = (factor_of(each, place) for each in (given.numerator, given.denominator))
        return Fraction(*parts)
    if isinstance(given, float):
        given = _unwidened(given)
    try:
        amount = _decimal(given, f"in {place}, a number", ": is a value missing from the data?")
    except ArithmeticError:
        raise ModelError(f"in {place}, each must be a number, not {given!r:.60}") from None
    return amount if isinstance(amount, int) else Fraction(amount)


def is_rounded(given: object) -> bool:
    """Whether it is a float with so many digits that a computation must have made them."""
    return isinstance(given, float | np.floating) and _digits(given) >= _ROUNDED_FROM


def unrounded(number: Exact) -> Exact:
    """The simple fraction that a rounded float stands for, if there is one: 50 / 60 is 5/6."""
    near = Fraction(number).limit_denominator(_LARGEST_DENOMINATOR)
    return near if abs(near - number) <= _ROUNDING * (1 + abs(near)) and near else number


def doubt_rounding(number: Exact) -> None:
    """A difference of floats, as 100.3 - 100, is too far from what was meant to be mended."""
    if number.denominator > _LARGEST_DENOMINATOR and _STRAY_DIGITS.match(f"{float(number):.15e}"):
        doubt(
            f"{float(number)} looks like {float(number):.10g} with a float's rounding error, but "
            "counts as it stands. Use round(x, 6), or compute with Decimal or Fraction"
        )


def unrounded_cost(number: Exact) -> Exact:
    """A cost must be a decimal, so 0.1 + 0.2 is 0.3, and 1 / 3 stays as it prints."""
    meant = Fraction(unrounded(number))
    return number if isinstance(as_number(meant), Fraction) else meant


def _unwidened(given: float) -> object:
    """NumPy and pandas hand over the 0.1 of a float32 array as 0.10000000149011612."""
    if given.is_integer() or not abs(given) > 1e-30 or float(narrow := np.float32(given)) != given:
        return given
    return narrow if _digits(narrow) <= _NARROW_DIGITS and _digits(given) >= _WIDE_DIGITS else given


def _digits(number: object) -> int:
    return len(Decimal(str(number)).normalize().as_tuple().digits)


def _decimal(given: object, what: str, advice: str) -> Cost:
    amount = Decimal(given) if type(given) is int else Decimal(str(given))
    if not amount.is_finite():
        raise ModelError(f"{what} must be finite, not {given}{advice}")
    after_point = max(-int(amount.as_tuple().exponent), 0)
    if max(amount.adjusted() + 1, 1) + after_point > _MOST_DIGITS:
        raise ModelError(f"{what} may have at most {_MOST_DIGITS} digits")
    return amount if decimal_places(amount) else int(amount)
