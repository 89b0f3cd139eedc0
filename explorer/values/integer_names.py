"""An integer variable is several Boolean ones, and their names alone say what they stand for.

So its value can be read from any solution, also of a file that was saved and loaded again.
"""

import re

from explorer.values.instance import Instance

_PART = re.compile(r"(.+) = -?[0-9]+|bit [0-9]+ of (.+?)(?: [-+] [0-9]+)?")


def value_name(integer: str, value: int) -> str:
    return f"{integer} = {value}"


def bit_name(integer: str, lowest: int, place: int) -> str:
    """The bits count from the lowest value."""
    offset = f" {'-' if lowest > 0 else '+'} {abs(lowest)}" if lowest else ""
    return f"bit {place} of {integer}{offset}"


def parts_of_integers(instance: Instance) -> dict[str, list[int]]:
    """By the name of each integer, its variables."""
    parts: dict[str, list[int]] = {}
    for variable, name in instance.names.items():
        if match := _PART.fullmatch(name):
            parts.setdefault(match[1] or match[2], []).append(variable)
    return parts
