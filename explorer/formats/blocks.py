"""A text as blocks of whole lines, so that a reader never holds all of it."""

from __future__ import annotations

import os
import re
from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from explorer.formats.limits import MAX_DIGITS, refusal
from explorer.formats.streams import display_name, text_pieces
from explorer.values.errors import InputError

_WORKING_BYTES = 3 << 20
_LONG_LINE = 1 << 20
_LONG_WORD = 10_000
_INITIAL = re.compile(rb"\s*(\S)")


@dataclass
class Block:
    """Lines that each end in LF. `final`: nothing follows them."""

    name: str
    text: bytearray
    first_line: int
    final: bool

    def line_at(self, position: int) -> int:
        return self.first_line + self.text.count(b"\n", 0, position)

    def refusal(self, position: int, cause: str) -> InputError:
        return refusal(self.name, self.line_at(position), cause)

    def blank(self, start: int, end: int) -> None:
        """Wipe part of a line, leaving every position as it was."""
        self.text[start:end] = b" " * (end - start)


def read_blocks(path: str | os.PathLike[str]) -> Generator[Block, None, None]:
    # Once it has freed a buffer this large, glibc keeps the memory of a block's arrays for the
    # next block instead of returning it to the system each time. That halves the reading time.
    bytes(_WORKING_BYTES)
    name, line = display_name(path), 1
    with closing(text_pieces(path)) as pieces:
        pending = bytearray()
        for piece in _with_line_feeds(pieces):
            if end := pending.rfind(b"\n", max(0, len(pending) - _LONG_LINE * 2)) + 1:
                text, pending = pending[:end], pending[end:]
                count = np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n"))
                yield Block(name, text, line, final=False)
                line += int(count)
            elif len(pending) > _LONG_LINE and b"\n" not in piece:
                # What cannot matter in an endless line is not kept.
                if pending.isspace():
                    pending.clear()
                initial = _INITIAL.match(pending)
                if initial and initial[1] in b"cC":
                    continue
                if piece.isspace():
                    piece = b" "
                elif _is_endless_word(piece, in_v_line=bool(initial and initial[1] in b"vV")):
                    cause = f"a word exceeds the limit of {MAX_DIGITS} digits for a number"
                    raise refusal(name, line, cause)
            pending += piece
        if not pending.endswith(b"\n"):
            pending += b"\n"
        yield Block(name, pending, line, final=True)


def _is_endless_word(piece: bytes, in_v_line: bool) -> bool:
    """Only the bits of a v-line may run on without a space."""
    if in_v_line and not piece.translate(None, b"01"):
        return False
    return len(piece) > _LONG_WORD and len(piece.split(None, 1)[0]) == len(piece)


def _with_line_feeds(pieces: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for piece in pieces:
        if after_return:
            piece = piece.removeprefix(b"\n")
        after_return = piece.endswith(b"\r")
        if b"\r" in piece:
            piece = piece.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if piece:
            yield piece


def decode(text: bytes | bytearray) -> str:
    """UTF-8, or else the Windows code page that most other files are in."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode("cp1252", errors="replace")
