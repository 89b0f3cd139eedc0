"""The first solution among some v-lines, which may be those of another version of the instance."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from explorer.formats.limits import refusal
from explorer.formats.solver_output import Line
from explorer.text.plain import quoted
from explorer.values.instance import Instance
from explorer.values.near import Earlier
from explorer.values.v_lines import v_line_length

_NUMBER = re.compile(r"[0-9]{1,12}")
_NAME = re.compile(r"[^-+~\d].*")
_NUMBERED_NAME = re.compile(r"[xX][0-9]+")


def first_values(lines: Sequence[Line], instance: Instance, file: str) -> Earlier:
    """By number, or by name as in `v x1 -x2`. Raises `InputError`."""
    lines = [line for line in lines if line.text]
    if _are_bits(lines, instance):
        return {number: bit == "1" for number, bit in enumerate(_bits(lines, instance), 1)}
    values = dict[Any, bool]()
    for line in lines:
        words = line.words.replace(",", " ").split()
        is_closed = words[-1:] == ["0"]
        try:
            part = dict(_literals(words[: len(words) - is_closed], instance))
        except ValueError as error:
            raise refusal(file, line.number or None, str(error)) from None
        if not values.keys().isdisjoint(part):  # the next solution starts
            break
        values |= part
        if is_closed:
            break
    return values


def _are_bits(lines: Sequence[Line], instance: Instance) -> bool:
    """Of all lists of literals, only `1 0` looks like bits and means something else."""
    if instance.variable_count == 1 and [line.words for line in lines[:1]] == ["1 0"]:
        return False
    return not any(line.words.strip("01 ") for line in lines)


def _bits(lines: Sequence[Line], instance: Instance) -> str:
    """Lines that follow each other directly are one solution, as long as that fits."""
    bits = ""
    for place, line in enumerate(lines):
        words = line.words.split()
        is_closed = len(words) == 2 and len(words[0]) > 1 and words[1] == "0"
        part = words[0] if is_closed else "".join(words)
        is_next = line.number == lines[0].number + place
        if bits and not (is_next and len(bits) + len(part) <= v_line_length(instance)):
            break
        bits += part
    return bits


def _literals(words: list[str], instance: Instance) -> Iterator[tuple[int | str, bool]]:
    seen = dict[int | str, bool]()
    for word in words:
        name, value = word[word[0] in "-+~" :], word[0] not in "-~"
        if _NUMBER.fullmatch(name) and int(name):
            key: int | str = int(name)
        elif _NAME.fullmatch(name):
            is_ours = name in instance.variables_by_name or not _NUMBERED_NAME.fullmatch(name)
            key = name if is_ours else name.lower()
        else:
            raise ValueError(f"{quoted(word)} is not a literal")
        if seen.setdefault(key, value) != value:
            raise ValueError(f"variable {quoted(name)} is both true and false")
        yield key, value
