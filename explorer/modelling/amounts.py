"""A model's numbers, read exactly, and the error for its mistakes."""

from decimal import Decimal
from numbers import Integral, Rational

from explorer.values.costs import Cost, decimal_places
from explorer.values.errors import InputError

_MOST_DIGITS = 100  # of a weight, as in a file


class ModelError(InputError):
    """A mistake in a model. The message names it."""


def exact(weight: object, usage: str = "wish(formula, weight, label)") -> Cost:
    """A float means the decimal that it prints as: 0.1 is a tenth."""
    try:
        if isinstance(weight, Rational) and not isinstance(weight, Integral):
            amount = Decimal(int(weight.numerator)) / int(weight.denominator)
            if amount.as_integer_ratio() != (weight.numerator, weight.denominator):
                raise ModelError(
                    f"the weight {weight} has no exact decimal form: scale all weights"
                )
        else:
            amount = Decimal(weight) if type(weight) is int else Decimal(str(weight))
    except ArithmeticError:
        raise ModelError(f"a weight must be a number, not {weight!r:.60}: write {usage}") from None
    if not amount.is_finite():
        raise ModelError(f"a weight must be finite, not {weight}: use require for a hard rule")
    after_point = max(-int(amount.as_tuple().exponent), 0)
    if max(amount.adjusted() + 1, 1) + after_point > _MOST_DIGITS:
        raise ModelError(f"a weight may have at most {_MOST_DIGITS} digits")
    return amount if decimal_places(amount) else int(amount)
