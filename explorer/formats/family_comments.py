"""The comments that keep the families of an instance, with their axes in order.

    c table-family 1 5f0c2a91 "{} on {}"
    c table-axis 0 ["Ann", "Bob"]
    c table-axis 1 ["Sat", "Sun"]

The family's variables run from the given one on. The check covers their names and the axes, so an
edited file loses the table and never shows a wrong one.
"""

import json
import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from math import prod

from explorer.text.plain import printable
from explorer.values.family import Family, are_axes
from explorer.values.instance import Instance

FAMILY_WORDS = {"table-family", "table-axis"}
_TEXT = r'"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*+"'
FAMILY_COMMENT = re.compile(
    rf"c\s+(?i:table-family)\s+(?P<first>[0-9]{{1,12}})\s+(?P<check>[0-9a-f]{{8}})\s+"
    rf"(?P<pattern>{_TEXT})"
    rf"|c\s+(?i:table-axis)\s+(?P<axis>[0-9]{{1,2}})\s+(?P<values>\[{_TEXT}(?:, ?{_TEXT})*+\])"
)
_VALUES_IN_A_LINE = 10  # some solvers read a comment into a buffer of fixed size


def family_lines(instance: Instance) -> Iterator[str]:
    for family in instance.meaning.families:
        check = _check(family.axes, family.first, instance.names)
        yield f"c table-family {family.first} {check} {_json(family.pattern)}"
        for position, axis in enumerate(family.axes):
            for start in range(0, len(axis), _VALUES_IN_A_LINE):
                yield f"c table-axis {position} {_json(axis[start : start + _VALUES_IN_A_LINE])}"


def read_families(
    comments: Sequence[str], names: Mapping[int, str]
) -> tuple[tuple[Family, ...], list[str]]:
    """Those that fit the names, and the patterns of the others."""
    written: list[tuple[re.Match[str], list[re.Match[str]]]] = []
    for match in filter(None, map(FAMILY_COMMENT.fullmatch, comments)):
        if match["first"]:
            written.append((match, []))
        elif written:
            written[-1][1].append(match)
    families, lost = [], []
    for head, lines in written:
        axes = [
            [value for line in own for value in json.loads(line["values"])]
            for _, own in groupby(lines, lambda line: line["axis"])
        ]
        first, pattern = int(head["first"]), json.loads(head["pattern"])
        size = prod(map(len, axes))
        is_named = size <= len(names) and all(first + each in names for each in range(size))
        if are_axes(axes) and is_named and _check(axes, first, names) == head["check"]:
            families.append(Family.in_a_row(pattern, axes, first))
        else:
            lost.append(pattern)
    return tuple(families), lost


def _check(axes: Sequence[Sequence[str]], first: int, names: Mapping[int, str]) -> str:
    own = [printable(names.get(first + each, "")) for each in range(prod(map(len, axes)))]
    return f"{zlib.crc32(json.dumps([axes, own]).encode()):08x}"


def _json(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if text.isprintable() else json.dumps(value)
