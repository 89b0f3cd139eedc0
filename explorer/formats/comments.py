"""Comments: taking them out of a block, and the names that some of them give."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from explorer.formats.blocks import Block, decode
from explorer.formats.family_comments import FAMILY_COMMENT, FAMILY_WORDS
from explorer.formats.sum_comments import SUM_WORDS, SumComment, kind_and_text

# Every word that starts a comment with a meaning.
COMMENT_WORDS = {"var", "varname", "label", "group", "wish", "helper-definitions", "ind", "p"}
COMMENT_WORDS |= SUM_WORDS | FAMILY_WORDS | {"model-title"}

# No-break and other wide spaces, and stray byte-order marks, in UTF-8; Latin-1's no-break space.
WIDE_SPACE = rb"\xc2\xa0|\xe2\x80[\x80-\x8b\xaf]|\xe3\x80\x80|\xef\xbb\xbf|\xa0"
_BLANKS = re.compile(rb"(?:\s|" + WIDE_SPACE + rb")*+")
_CANDIDATE = re.compile(rb"[cC%][^\n]*")
SEPARATOR = r"(?::=|[:=]|-+>|=>)"  # that may stand between a variable and its name
_NAME = re.compile(
    rf"[cC]\s+var(name)?\s+\+?([0-9]{{1,12}})(?:{SEPARATOR}\s*|\s+{SEPARATOR}\s+|\s+)(\S.*)",
    re.IGNORECASE | re.DOTALL,
)
_NUMBERED = re.compile(rf"[cC]\s+([1-9][0-9]{{0,11}})(?:\s*{SEPARATOR})?\s+(\S.*)", re.DOTALL)
_CLAUSE = re.compile(rb"^[ \t]*(?:[hH]|[-+.,\d]+)(?:[ \t]+[-+]?\d+)*[ \t]+0[ \t]*$", re.MULTILINE)
_REMARK = re.compile(
    r"[cC]\s+(?:(label|group|wish)\s+(\S.*)|(helper-definitions)\s*)", re.IGNORECASE | re.DOTALL
)
_TITLE = re.compile(r"c\s+model-title\s+(\S.*)", re.IGNORECASE | re.DOTALL)
_SHOWN = re.compile(r"[cC]\s+(?:ind|p\s+show)((?:\s+[0-9]{1,12})+)\s*", re.IGNORECASE)
_TO_SPACES = bytes.maketrans(b"\t\v\f\x1a", b"    ")  # the last ends a file on DOS


class Remark(NamedTuple):
    """About the next clause."""

    position: int
    kind: str
    text: str


def still_open(remarks: Iterable[Remark]) -> list[Remark]:
    """For the next block's first clause: the last of each kind."""
    return list({each.kind: each._replace(position=-1) for each in remarks}.values())


def first_clause_line(block: Block) -> int | None:
    text = re.sub(WIDE_SPACE, b" ", bytes(block.text))
    return (
        block.first_line + text.count(b"\n", 0, match.start())
        if (match := _CLAUSE.search(text))
        else None
    )


class Comments:
    """`remarks` gather over a block, and all else over the file."""

    def __init__(self) -> None:
        self.names: dict[int, str] = {}
        self.remarks: list[Remark] = []
        self.shown: list[int] = []
        self.numbered: list[tuple[int, str]] = []  # those that may be names too
        self.sums: list[SumComment] = []
        self.families: list[str] = []
        self.title = ""
        self.seen = False
        self.after_end: Block | None = None  # from SATLIB's end mark on

    def strip(self, block: Block) -> None:
        """Leave only words, spaces and line feeds. SATLIB's `%` makes the block the final one."""
        self.remarks = []
        if any(mark in block.text for mark in b"cC%"):
            self._blank_comments(block)
        if not block.text.isascii():
            for match in list(re.finditer(WIDE_SPACE, block.text)):
                block.blank(*match.span())
        if any(space in block.text for space in b"\t\v\f\x1a"):
            block.text = block.text.translate(_TO_SPACES)

    def _blank_comments(self, block: Block) -> None:
        text, line, counted_to = bytes(block.text), block.first_line, 0
        for match in _CANDIDATE.finditer(text):
            start, end = match.span()
            whole_line = _BLANKS.fullmatch(text, text.rfind(b"\n", 0, start) + 1, start)
            if text[start] == ord("%"):
                if whole_line and _BLANKS.fullmatch(text, start + 1, end):
                    rest = block.text[start:]
                    self.after_end = Block(block.name, rest, block.line_at(start), block.final)
                    block.text, block.final = block.text[:start] + b"\n", True
                    return
            elif whole_line:
                comment = decode(match[0])
                if not self._read_name(start, comment) and (found := kind_and_text(comment)):
                    line, counted_to = line + text.count(b"\n", counted_to, start), start
                    self.sums.append(SumComment(line, *found))
                self.seen = True
                block.blank(start, end)
            elif text[start - 1 : start + 2].split() in ([b"c"], [b"C"]):  # after a clause
                block.blank(start, end)

    def _read_name(self, position: int, comment: str) -> bool:
        """Returns whether the comment was of such a kind."""
        if match := _NUMBERED.match(comment):
            self.numbered.append((int(match[1]), match[2].strip()))
        elif match := _NAME.match(comment):
            if not match[1] or int(match[2]) not in self.names:  # `c var` beats `c varname`
                self.names[int(match[2])] = match[3].strip()
        elif match := _REMARK.fullmatch(comment):
            self.remarks.append(
                Remark(position, (match[1] or match[3]).lower(), (match[2] or "").strip())
            )
        elif match := _TITLE.fullmatch(comment):
            self.title = match[1].strip()
        elif match := _SHOWN.fullmatch(comment):
            self.shown += filter(None, map(int, match[1].split()))
        elif match := FAMILY_COMMENT.fullmatch(comment.strip()):
            self.families.append(match[0])
        return bool(match)
