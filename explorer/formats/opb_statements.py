"""The statements of an OPB or WBO text, as words. Each ends in `;`, and may span lines."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from explorer.formats.blocks import Block, decode

NAME = r"[^\W\d](?:[\w.$#']|\[[\w,.]*\]|\([\w,.]*\))*+"
_WORD = re.compile(
    rf"(?:[-+]\s*+)?[.,]?\d[\d.,]*+(?:[eE][-+]?\d++(?!\w))?|(?:~\s*+)?{NAME}|[<>=!]++|@\S++|\S"
)
_SPELLINGS = str.maketrans(
    dict.fromkeys("\u200b\ufeff\x1a", " ") | {"\u2212": "-", "\u2265": ">=", "\u2264": "<="}
)
_COMMENT = ("*", "#", "%", "//", "\\")
_DIMACS_COMMENT = re.compile(r"[cC](?!\w*+\s*+(?:[-+:].*)?[<>=][-+=.\d\s]*+;)")  # not `c + d >= 1;`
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
            parts = line.split(";")
            left = len(parts)  # semicolons after the part in hand
            for part in parts:
                left -= 1
                text = part.strip()
                if self._parts:
                    is_comment = text.startswith(_COMMENT)
                    self._parts.append("" if is_comment else text)
                    if is_comment or not left:
                        break
                    yield Statement("\n".join(self._parts), self._line)
                    self._parts = []
                elif not text:
                    if left == len(parts) - 1:  # an empty line, or a comment that starts with `;`
                        break
                elif text.startswith(_COMMENT) or _DIMACS_COMMENT.match(text + ";" * bool(left)):
                    break
                elif left:
                    yield Statement(text, number)
                else:
                    self._parts, self._line = [text], number


def _lines(block: Block) -> list[str]:
    if block.text.isascii() and b"\x1a" not in block.text:
        return block.text.decode().split("\n")[:-1]
    # A comment's bytes must not decide how the names in other lines are read.
    return [decode(line).translate(_SPELLINGS) for line in block.text.split(b"\n")[:-1]]
