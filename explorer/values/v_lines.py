"""An assignment as the text of a v-line, written with arrays and not number by number."""

from collections.abc import Iterator

import numpy as np

from explorer.values.clauses import Bools
from explorer.values.errors import UsageError

_PIECE = 1 << 20  # variables in one piece of text
_SHORT = [(f" -{variable}", f" {variable}") for variable in range(1, 300)]


def v_line_pieces(values: Bools, v_format: str) -> Iterator[str]:
    """The pieces of one v-line, without the line break.

    Without variables the line is `v` and a space, which is not the `v` that ends a list.
    """
    if v_format not in ("literals", "bits"):
        raise UsageError(f"the v-line format is 'literals' or 'bits', not {v_format!r}")
    if v_format == "bits" or not len(values):
        yield "v "
        yield (values.view(np.uint8) + ord("0")).tobytes().decode()
        return
    if len(values) <= len(_SHORT):  # for so few, NumPy would take ten times as long
        yield "v" + "".join(
            [each[value] for each, value in zip(_SHORT, values.tolist(), strict=False)]
        )
        return
    yield "v"
    first = 1
    while first <= len(values):
        digits = len(str(first))
        end = min(10**digits, first + _PIECE, len(values) + 1)
        yield _literals(values[first - 1 : end - 1], first, digits)
        first = end


def _literals(values: Bools, first: int, digits: int) -> str:
    """Literals of equally many digits: a row each, whose unwanted minus signs are dropped."""
    rows = np.empty((len(values), digits + 2), np.uint8)
    rows[:, 0] = ord(" ")
    rows[:, 1] = ~values * np.uint8(ord("-"))
    numbers = np.arange(first, first + len(values), dtype=np.uint32)
    for column in range(digits + 1, 1, -1):
        rest = numbers // 10
        rows[:, column] = numbers - rest * 10 + ord("0")
        numbers = rest
    return rows.tobytes().translate(None, b"\0").decode()
