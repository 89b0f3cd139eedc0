"""A file or standard input as a stream of UTF-8, however it was compressed and encoded."""

from __future__ import annotations

import codecs
import io
import os
import re
import stat
import sys
from collections.abc import Generator, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO

from explorer.formats import compression
from explorer.formats.limits import MAX_TEXT_BYTES, refusal

STANDARD_INPUT = "-"
PIECE_BYTES = 1 << 17  # small enough for the tokeniser's arrays to stay in the processor's cache

_UNSUPPORTED = {
    rb"7z\xbc\xaf": "a 7z archive; unpack it first",
    rb"Rar!": "a RAR archive; unpack it first",
    rb"\x04\x22\x4d\x18|\x1f\x9d": "compressed with lz4 or compress; unpack it first",
    rb"(?s).{256}\0ustar": "a tar archive; unpack it first",
    rb"%PDF": "a PDF document, not plain text",
    rb"\{\\rtf": "a rich-text document; save it as plain text",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the real file with 'git lfs pull'",
}
_ENCODINGS = {
    rb"\xff\xfe\0\0|\0\0\xfe\xff": "utf-32",
    rb"\xff\xfe|\xfe\xff": "utf-16",
    rb"[\t-~]\0[\t-~]\0": "utf-16-le",
    rb"\0[\t-~]\0[\t-~]": "utf-16-be",
    rb"[\t-~]\0\0\0": "utf-32-le",
    rb"\0\0\0[\t-~]": "utf-32-be",
}
_TOO_LONG = f"the text exceeds the limit of {MAX_TEXT_BYTES >> 30} GiB"
_UNSUSPICIOUS_BYTES = 16 << 20
_UNSUSPICIOUS_RATIO = 40


def display_name(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == STANDARD_INPUT else os.fspath(path)


def text_pieces(path: str | os.PathLike[str]) -> Generator[bytes, None, None]:
    """The text in pieces that end anywhere. Bytes that are not UTF-8 pass unchanged."""
    name = display_name(path)
    try:
        with ExitStack() as stack:
            if path != STANDARD_INPUT:
                file = stack.enter_context(_open(path))
            elif sys.stdin is None:
                raise refusal(name, None, "it is closed")
            else:
                file = sys.stdin.buffer
            total = 0
            for piece in _decoded(_unpacked(file, name), name):
                total += len(piece)
                if total > MAX_TEXT_BYTES:
                    raise refusal(name, None, _TOO_LONG)
                yield piece
    except FileNotFoundError:
        raise refusal(name, None, "there is no such file") from None
    except OSError as error:
        raise refusal(name, None, f"cannot be read: {error.strerror or error}") from None


def _open(path: str | os.PathLike[str]) -> IO[bytes]:
    if os.path.isdir(path):
        raise refusal(os.fspath(path), None, "this is a folder, not a file")
    try:
        return open(path, "rb")
    except ValueError as error:
        raise refusal(os.fspath(path), None, f"not a usable path: {error}") from None


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: file.read(PIECE_BYTES), b"")


def _file_size(file: IO[bytes]) -> int | None:
    try:
        status = os.fstat(file.fileno())
    except OSError:
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) else None


def _unpacked(file: IO[bytes], name: str) -> Iterator[bytes]:
    size = _file_size(file)
    head = file.read(512)
    kind = compression.kind_of(head)
    if kind is None:
        if (size or 0) > MAX_TEXT_BYTES:
            raise refusal(name, None, _TOO_LONG)
        yield from chain([head], _pieces(file))
        return
    if size is None or file.tell() != len(head):  # it may have to be read twice
        packed = head + file.read()
        file, size = io.BytesIO(packed), len(packed)
    stated = compression.stated_size(file, kind)
    if stated > MAX_TEXT_BYTES:
        raise refusal(name, None, _TOO_LONG + " once decompressed")
    file.seek(0)
    total, measured = 0, False
    for piece in compression.unpacked(file, kind, name, PIECE_BYTES):
        total += len(piece)
        if total > max(_UNSUSPICIOUS_BYTES, stated) and not measured:
            ratio = total / file.tell()
            if ratio > _UNSUSPICIOUS_RATIO or ratio * size > MAX_TEXT_BYTES:
                _measure(file, kind, name)
                measured = True
        yield piece


def _measure(file: IO[bytes], kind: str, name: str) -> None:
    """Unpack without keeping anything, so that too long a text is refused before it is stored."""
    position = file.tell()
    file.seek(0)
    total = 0
    for piece in compression.unpacked(file, kind, name, PIECE_BYTES):
        total += len(piece)
        if total > MAX_TEXT_BYTES:
            raise refusal(name, None, _TOO_LONG + " once decompressed")
    file.seek(position)


def _decoded(pieces: Iterator[bytes], name: str) -> Iterator[bytes]:
    head = next(pieces, b"")
    if compression.kind_of(head):
        raise refusal(name, None, "this is compressed twice; unpack it once first")
    for pattern, what in _UNSUPPORTED.items():
        if re.match(pattern, head):
            raise refusal(name, None, f"this is {what}")
    encoding = next((each for pattern, each in _ENCODINGS.items() if re.match(pattern, head)), None)
    if encoding is None:
        yield from chain([head.removeprefix(codecs.BOM_UTF8)], pieces)
        return
    for text in codecs.iterdecode(chain([head], pieces), encoding, errors="replace"):
        yield text.encode()
