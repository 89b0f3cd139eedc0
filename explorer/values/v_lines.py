"""An assignment as the text of a v-line, written with arrays and not number by number."""

from collections.abc import Iterator

import numpy as np

from explorer.values.clauses import Bools
from explorer.values.errors import UsageError
from explorer.values.instance import Instance

_PIECE = 1 << 20  # variables in one piece of text
_SHORT = [(f" -{variable}", f" {variable}") for variable in range(1, 300)]


def v_line_length(instance: Instance) -> int:
    """The number of variables in a v-line."""
    first_helper = instance.meaning.first_helper if instance.meaning.v_names else None
    return first_helper - 1 if first_helper else instance.variable_count


def v_line_pieces(instance: Instance, values: Bools, v_format: str) -> Iterator[str]:
    """The pieces of one v-line, without the line break.

    Without variables the line is `v` and a space, which is not the `v` that ends a list.
    """
    if v_format not in ("literals", "bits"):
        raise UsageError(f"the v-line format is 'literals' or 'bits', not {v_format!r}")
    values, by_name = values[: v_line_length(instance)], instance.meaning.v_names
    if v_format == "bits" or not len(values):
        yield "v "
        yield (values.view(np.uint8) + ord("0")).tobytes().decode()
        return
    if by_name and any(name != f"x{number}" for number, name in instance.names.items()):
        names = map(instance.variable_name, range(1, len(values) + 1))
        signs = (" " if value else " -" for value in values.tolist())
        yield "v" + "".join(map(str.__add__, signs, names))
        return
    if len(values) <= len(_SHORT) and not by_name:  # NumPy would take ten times as long
        yield "v" + "".join(
            [each[value] for each, value in zip(_SHORT, values.tolist(), strict=False)]
        )
        return
    yield "v"
    first = 1
    while first <= len(values):
        digits = len(str(first))
        end = min(10**digits, first + _PIECE, len(values) + 1)
        yield _literals(values[first - 1 : end - 1], first, digits, by_name)
        first = end


def _literals(values: Bools, first: int, digits: int, with_x: bool) -> str:
    """Literals of equally many digits: a row each, whose unwanted minus signs are dropped."""
    rows = np.empty((len(values), digits + 2 + with_x), np.uint8)
    rows[:, 0] = ord(" ")
    rows[:, 1] = ~values * np.uint8(ord("-"))
    if with_x:
        rows[:, 2] = ord("x")
    numbers = np.arange(first, first + len(values), dtype=np.uint32)
    for column in range(digits + 1 + with_x, 1 + with_x, -1):
        rest = numbers // 10
        rows[:, column] = numbers - rest * 10 + ord("0")
        numbers = rest
    return rows.tobytes().translate(None, b"\0").decode()
