"""The statements of an OPB or WBO text, as words. Each ends in `;`, and may span lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from explorer.formats.blocks import Block, decode
from explorer.formats.limits import refusal

NAME = r"[^\W\d](?:[\w.$#']|\[[\w,.]*\]|\([\w,.]*\))*+"
_WORD = re.compile(
    rf"(?:[-+]\s*+)?[.,]?\d[\d.,]*+(?:[eE][-+]?\d++(?!\w))?|(?:~\s*+)?{NAME}|[<>=!]++|@\S++|\S"
)
_SPELLINGS = str.maketrans(
    dict.fromkeys("\u200b\ufeff\x1a", " ") | {"\u2212": "-", "\u2265": ">=", "\u2264": "<="}
)
_COMMENT = ("*", "#", "%", "//", "\\")
# Neither a longer name nor a constraint, as `c + d >= 1;`, may pass for one.
_DIMACS_COMMENT = re.compile(r"[cC](?![\w.\[(]|\s*+(?:[-+:].*)?[<>=]=?[-+.\d\s]*+;)")
_WHOLE_LINE = re.compile(r"([-+\d][^;*]*+);\s*+")
_STAR_AFTER_TERMS = re.compile(r"\A(?=.*?\S\*\S).*\s\*")  # as in `+2*x1 * a remark`
_COEFFICIENT = re.compile(r"[-+]?[\d.,]++\*?")
_SPACE_IN_WORD = re.compile(r"[-+~]\s")


class Statement(NamedTuple):
    text: str  # without its `;` and its comments, but with its line breaks
    line: int

    def words(self) -> list[str]:
        words: list[str] = _WORD.findall(self.text)
        if _SPACE_IN_WORD.search(self.text):
            return ["".join(word.split()) for word in words]
        return words

    def line_of(self, index: int) -> int:
        """Of a word, or else of the last one."""
        *_, word = islice(_WORD.finditer(self.text), index + 1)
        return self.line + self.text.count("\n", 0, word.end())


class Splitter:
    def __init__(self) -> None:
        self._parts: list[str] = []  # of the open statement, one for each line
        self._line = 0

    @property
    def unfinished(self) -> Statement | None:
        return Statement("\n".join(self._parts), self._line) if self._parts else None

    def statements(self, block: Block) -> Iterator[Statement]:
        """Those that end in this block."""
        for number, line in enumerate(_lines(block), block.first_line):
            if not self._parts and (match := _WHOLE_LINE.fullmatch(line)):
                yield Statement(match[1], number)
                continue
            *closed, rest = line.split(";")
            for part, is_closed in (*((each, True) for each in closed), (rest, False)):
                text = part.strip()
                if self._is_comment(text + ";" * is_closed):
                    self._parts += [""] * bool(self._parts)
                    break
                if cause := self._ambiguity(text):
                    raise refusal(block.name, number, cause)
                if text or self._parts:
                    self._line = self._line if self._parts else number
                    self._parts.append(text)
                if is_closed and (statement := self.unfinished):
                    self._parts = []
                    yield statement

    def _is_comment(self, text: str) -> bool:
        return text.startswith(_COMMENT) or (not self._parts and bool(_DIMACS_COMMENT.match(text)))

    def _ambiguity(self, text: str) -> str | None:
        """The words of a comment must not pass for the factors of a product."""
        if "*" in text and _STAR_AFTER_TERMS.search(text):
            return "a '*' inside a statement may multiply or start a comment: give it its own line"
        if self._parts and _DIMACS_COMMENT.match(text):
            before = next(filter(None, reversed(self._parts))).rsplit(None, 1)[-1]
            if not _COEFFICIENT.fullmatch(before):
                return "a 'c' inside a statement may be a variable or a comment: use '*' for those"
        return None


def _lines(block: Block) -> list[str]:
    if block.text.isascii() and b"\x1a" not in block.text:
        return block.text.decode().split("\n")[:-1]
    # A comment's bytes must not decide how the names in other lines are read.
    return [decode(line).translate(_SPELLINGS) for line in block.text.split(b"\n")[:-1]]
