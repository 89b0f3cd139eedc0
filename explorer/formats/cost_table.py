"""The evaluations' tables of best-known costs: a name and a cost on each row."""

from __future__ import annotations

import csv
import os
import re
from pathlib import PurePath

from explorer.formats.blocks import decode, read_blocks
from explorer.formats.compression import ENDING
from explorer.formats.limits import refusal
from explorer.formats.numbers import parse_amount
from explorer.formats.streams import display_name
from explorer.values.costs import Cost

_UNKNOWN = ("", "-", "-1", "n/a", "na", "unknown")
_ENDINGS = re.compile(rf"(\.(wcnf|m?opb|pbo|wbo|mcnf))?({ENDING})?$", re.IGNORECASE)
_LINES_BEFORE_THE_ROWS = 3  # a title, a header, a spreadsheet's `sep=;`


class CostTable:
    """`costs` has None where the table says that no cost is known."""

    def __init__(self, costs: dict[str, Cost | None]) -> None:
        self.costs = costs
        self._stems = {name: _stem(name) for name in costs}

    def rows_for(self, path: PurePath) -> list[str]:
        """The rows that may mean this file. Their names may start with a family and a hyphen.

        If several do, those of a family named like one of the file's folders are preferred.
        """
        stem = _stem(path.name)
        if same := [name for name, each in self._stems.items() if each == stem]:
            return same
        families = {
            name: each[: -len(stem) - 1].lower()
            for name, each in self._stems.items()
            if each.endswith((f"-{stem}", f"/{stem}"))
        }
        folders = {part.lower() for part in path.parent.parts}
        near = [
            name
            for name, family in families.items()
            if folders & {family, family.removesuffix("_wt"), family.rpartition("/")[2]}
        ]
        return near or list(families)


def _stem(name: str) -> str:
    return _ENDINGS.sub("", name, count=1)


def read_cost_table(path: str | os.PathLike[str]) -> CostTable:
    """With or without a header; with commas, semicolons or tabs. A cost of -1 is unknown."""
    name = display_name(path)
    costs: dict[str, Cost | None] = {}
    lines = [
        (number, line)
        for block in read_blocks(path)
        for number, line in enumerate(decode(block.text).split("\n"), block.first_line)
        if line.strip(' \t,;"\xa0') and not line.startswith("#")
    ]
    delimiter = next((mark for mark in "\t;" if lines and mark in lines[-1][1].strip()), ",")
    width = None
    for position, (number, line) in enumerate(lines):
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            if len(cells) < 2:
                raise ValueError("a row needs an instance's name and its cost")
            key, word = cells[0].strip(), cells[1].strip()
            is_header = not costs and word[:1].isalpha() and word.lower() not in _UNKNOWN
            if (is_header or not (word or costs)) and position < _LINES_BEFORE_THE_ROWS:
                width = len(cells) if is_header else None
                continue
            cost = None if word.lower() in _UNKNOWN else parse_amount(word)
            if width is None and len(cells) > 2 and delimiter == "," and cells[2].isdigit():
                raise ValueError("the cost is ambiguous: write it without a comma, or add a header")
        except (ValueError, csv.Error) as error:
            if not costs and position < _LINES_BEFORE_THE_ROWS and delimiter not in line:
                continue
            raise refusal(name, number, str(error)) from None
        known = [each for each in (cost, costs.get(key)) if each is not None]
        costs[key] = min(known, default=None)
    if not costs:
        raise refusal(name, None, "no row has an instance's name and its cost")
    return CostTable(costs)
