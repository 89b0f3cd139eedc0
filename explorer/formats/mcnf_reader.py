"""MCNF: the WCNF of 2022, in which `o2 5 -1 0` is a soft clause of objective 2.

Its first such line may come after millions of hard clauses. So every text without a header is read
here, and a fault that only MCNF excuses is held until the end.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from typing import Any

from explorer.formats.blocks import Block
from explorer.formats.clause_reader import ClauseReader
from explorer.formats.comments import Remark
from explorer.formats.doubts import doubts_about
from explorer.formats.header import Header
from explorer.values.errors import InputError
from explorer.values.instance import Instance

_OBJECTIVE = re.compile(rb"^ *+([oO](?= *\d))(?: *+(\d{1,9}) +(?=[-+.,\d]))?", re.MULTILINE)
_UNCLOSED = re.compile(
    rb"^ *+(?:[hH]|[oO] *+\d++ ++[^ \n]++)(?: ++[-+]?[1-9]\d*+)++(?= *$)", re.MULTILINE
)
_LAST_LINE = re.compile(rb"\s*+\Z")


def objective_name(number: int) -> str:
    return f"objective {number}"


class McnfReader(ClauseReader):
    def __init__(self, name: str, header: Header | None, not_wcnf: InputError | None) -> None:
        super().__init__(name, header)
        self._not_wcnf = not_wcnf
        self._objectives: dict[int, str] = {}
        self._objective_lines = 0
        self._first_unclosed: InputError | None = None
        self._cut_off: InputError | None = None  # if that one is the last clause so far

    @property
    def _is_mcnf(self) -> bool:
        return bool(self._objectives or self.header)

    def feed(self, block: Block, remarks: list[Remark]) -> None:
        if self._cut_off and not block.text.isspace():
            self._cut_off = None
        has_letter = b"o" in block.text or b"O" in block.text
        if not (self._is_mcnf or self._not_wcnf or (has_letter and _OBJECTIVE.search(block.text))):
            try:
                return super().feed(block, remarks)
            except InputError as error:
                if error is not self._irregular or not _UNCLOSED.search(block.text):
                    raise
                self._not_wcnf, self._irregular = error, None
        remarks = self._close_clauses(block, remarks)
        try:
            super().feed(block, sorted(remarks + self._take_objectives(block)))
        except InputError as error:
            raise (not self._is_mcnf and self._not_wcnf) or error from None

    def _close_clauses(self, block: Block, remarks: list[Remark]) -> list[Remark]:
        """Add each missing 0. Returns the remarks at their new positions."""
        if not (ends := [match.end() for match in _UNCLOSED.finditer(block.text)]):
            return remarks
        if not self._first_unclosed:
            self._first_unclosed = block.refusal(ends[0], "no closing 0")
            if _LAST_LINE.match(block.text, ends[0]):
                self._cut_off = block.refusal(ends[0], "the file ends inside a clause")
        block.text = bytearray(_UNCLOSED.sub(rb"\g<0> 0", block.text))
        return [
            each._replace(position=each.position + 2 * bisect_left(ends, each.position))
            for each in remarks
        ]

    def _take_objectives(self, block: Block) -> list[Remark]:
        """Wipe each `o2`, and put the clause that remains in a group."""
        groups = []
        for match in _OBJECTIVE.finditer(bytes(block.text)):
            if not match[2]:
                cause = "a soft clause of MCNF has an objective and a weight, as 'o2 5 -1 0'"
                raise block.refusal(match.start(1), cause)
            number = int(match[2])
            name = self._objectives.setdefault(number, objective_name(number))
            groups.append(Remark(match.start(2), "group", name))
            block.blank(*match.span())
        self._objective_lines += len(groups)
        return groups

    def _check_whole(self) -> None:
        if not self._is_mcnf and self._not_wcnf:
            raise self._not_wcnf
        if self._cut_off and self._objective_lines > 1:  # all other clauses have their 0
            raise self._cut_off
        if self._first_unclosed and self._objective_lines < len(self._soft):
            raise self._first_unclosed  # a line without a letter may be the rest of that clause
        if self.header or not self._objectives:
            super()._check_whole()

    def finish(self, **details: Any) -> Instance:
        instance = super().finish(**details)
        if not self._is_mcnf:
            return instance
        doubts = tuple(doubts_about(instance, self.header, self._name))  # are about WCNF
        warnings = [each for each in instance.warnings if not each.endswith(doubts)]
        if self._cut_off:
            warnings.append(f"{self._cut_off}, or leaves out its closing 0")
        self.header = Header("mcnf", instance.variable_count, len(instance.soft), None, 1)
        places = {name: number for number, name in self._objectives.items()}
        groups = sorted(instance.meaning.groups.items(), key=lambda each: places.get(each[1], 0))
        return instance.changed(groups=dict(groups), warnings=tuple(warnings))
