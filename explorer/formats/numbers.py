"""One weight or cost, read exactly."""

import re
from decimal import Decimal

from explorer.formats.limits import MAX_DIGITS
from explorer.text.plain import quoted
from explorer.values.costs import Cost

_NUMBER = re.compile(r"([-+]?)(?=[.,]?\d)(\d*)(?:[.,](\d*))?(?:[eE]([-+]?)(\d+))?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+", re.ASCII)


def parse_amount(word: str, max_digits: int = MAX_DIGITS) -> Cost:
    """Read `3`, `-0.25`, `0,25` or `1e3`, or raise a `ValueError` that gives the cause."""
    if word.isascii() and word.isdigit() and len(word) <= max_digits:
        return int(word)
    if _GROUPED.fullmatch(word):
        raise ValueError(
            f"{quoted(word)} is ambiguous: write thousands without a comma, decimals with a point"
        )
    match = _NUMBER.fullmatch(word)
    if not match:
        raise ValueError(f"{quoted(word)} is not a number")
    sign, whole, fraction, exponent_sign, exponent = match.groups("")
    padded = (whole + fraction).lstrip("0")
    digits = padded.rstrip("0")
    if not digits:
        return 0
    # Twelve digits of an exponent are beyond the limit already.
    shift = int(exponent_sign + (exponent.lstrip("0")[:12] or "0"))
    shift += len(padded) - len(digits) - len(fraction)
    if max(len(digits) + max(shift, 0), -shift) > max_digits:
        raise ValueError(f"{quoted(word)} exceeds the limit of {max_digits} digits for a number")
    if shift < 0:
        return Decimal(f"{sign}{digits}e{shift}")
    return int(sign + digits + "0" * shift)
