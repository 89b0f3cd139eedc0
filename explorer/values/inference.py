"""Families from names such as `x[2,3]`, `x[2][3]`, `x(2, 3)` and `x_2_3`.

A name is taken apart only if there is one way to do it, and a group of names becomes a family only
if each has a place of its own. So a table may be missing, but it is never wrong.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from math import prod
from typing import NamedTuple

import numpy as np

from explorer.values.family import MOST_AXES, Family, FamilyKind

_STEM = r"[^\W\d][\w.]*"
_BRACKETED = re.compile(rf"({_STEM})(?:\[([^][()]+(?:\]\[[^][()]+)*)\]|\(([^][()]+)\))")
_INDEX = re.compile(r"""\s*(?:'([^']+)'|"([^"]+)"|([^'"\s](?:[^'"]*[^'"\s])?))\s*""")
_WHOLE = re.compile(r"[0-9]+")
_NUMBERED = re.compile(r"([^0-9-]*)(-?[0-9]+(?:\.[0-9]+)?)")
_VALUE = re.compile(r"(.+) = (-?[0-9]+)")
_BIT = re.compile(r"bit ([0-9]{1,3}) of (\S+)(?: ([-+]) ([0-9]{1,300}))?")
_LONGEST_NAME = 400
_PLACES_PER_VARIABLE, _ALWAYS_ROOM = 32, 1000  # a table that is emptier shows nothing


class _Form(NamedTuple):
    """What the names of one family share."""

    stem: str
    pattern: str
    kind: FamilyKind = "plain"
    lowest: int = 0


def inferred_families(names: Mapping[int, str]) -> list[Family]:
    """In the order of their first variables."""
    groups: defaultdict[_Form, list[tuple[int, tuple[str, ...]]]] = defaultdict(list)
    for variable, name in sorted(names.items()):
        if len(name) <= _LONGEST_NAME and (parts := _parts(name)):
            groups[parts[0]].append((variable, parts[1]))
    # Where some cells of an array are of another kind, its table would show them as empty.
    forms = Counter(form.pattern for form in groups)
    found = (_family(form, members) for form, members in groups.items() if forms[form.pattern] == 1)
    return [family for family in found if family]


def _parts(name: str) -> tuple[_Form, tuple[str, ...]] | None:
    """The names of an integer's variables are those of `integer_names.py`."""
    if (match := _VALUE.fullmatch(name)) and (array := _indexed(match[1])):
        return array[0]._replace(kind="values"), (*array[1], match[2])
    if (match := _BIT.fullmatch(name)) and (array := _indexed(match[2])):
        lowest = -int(match[3] + match[4]) if match[3] else 0
        return array[0]._replace(kind="bits", lowest=lowest), (*array[1], match[1])
    return _indexed(name)


def _indexed(name: str) -> tuple[_Form, tuple[str, ...]] | None:
    if match := _BRACKETED.fullmatch(name):
        stem, inside = match[1], match[2] or match[3]
        pieces = re.split(r"(,|\]\[)", inside)
        found = [_INDEX.fullmatch(piece) for piece in pieces[::2]]
        if not all(found):
            return None
        pattern = f"{name[: len(stem) + 1]}{{}}{''.join(f'{each}{{}}' for each in pieces[1::2])}"
        indices = tuple(each[1] or each[2] or each[3] for each in found if each)
        return _Form(stem, pattern + name[-1]), indices
    # Between underscores only numbers count, or `is_open` and `is_red` would be a family.
    words = name.split("_")
    count = len(words)
    while count > 1 and _WHOLE.fullmatch(words[count - 1]):
        count -= 1
    if count == len(words) or not re.fullmatch(_STEM, stem := "_".join(words[:count])):
        return None
    return _Form(stem, stem + "_{}" * (len(words) - count)), tuple(words[count:])


def _family(form: _Form, members: list[tuple[int, tuple[str, ...]]]) -> Family | None:
    keys = [key for _, key in members]
    cells = {key if form.kind == "plain" else key[:-1] for key in keys}
    if len(cells) < 2 or len(set(keys)) < len(keys) or len(keys[0]) > MOST_AXES:
        return None
    columns = list(zip(*keys, strict=True))
    axes = tuple(map(_in_order, columns))
    shape = [len(axis) for axis in axes]
    if prod(shape) > max(_ALWAYS_ROOM, _PLACES_PER_VARIABLE * len(keys)):
        return None
    if form.kind == "bits" and axes[-1] != tuple(map(str, range(shape[-1]))):
        return None
    variables = np.zeros(shape, np.int64)
    positions = [{value: position for position, value in enumerate(axis)} for axis in axes]
    places = (list(map(at.get, column)) for at, column in zip(positions, columns, strict=True))
    variables[tuple(map(np.array, places))] = [variable for variable, _ in members]
    return Family(form.pattern, axes, variables, form.stem, form.kind, form.lowest)


def _in_order(values: Iterable[str]) -> tuple[str, ...]:
    """Numbers rise, also after one word as in `n2` and `n10`. Others stay as they first appear."""
    distinct = tuple(dict.fromkeys(values))
    numbers = {each: match for each in distinct if (match := _NUMBERED.fullmatch(each))}
    if len(numbers) < len(distinct) or len({match[1] for match in numbers.values()}) > 1:
        return distinct
    return tuple(sorted(distinct, key=lambda each: Decimal(numbers[each][2])))
