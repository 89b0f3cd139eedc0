"""A file or standard input as a stream of UTF-8, however it was compressed and encoded."""

from __future__ import annotations

import codecs
import io
import os
import re
import stat
import sys
import zlib
from collections.abc import Generator, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO, Any

from explorer.formats.limits import MAX_TEXT_BYTES, refusal
from explorer.values.errors import InputError

STANDARD_INPUT = "-"
PIECE_BYTES = 1 << 17  # small enough for the tokeniser's arrays to stay in the processor's cache

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "xz", b"BZh": "bzip2"}
_UNSUPPORTED = {
    rb"PK\x03\x04": "a zip archive or an office document; unpack it, or save it as plain text",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip, xz or bzip2",
    rb"7z\xbc\xaf": "a 7z archive; unpack it first",
    rb"\x1f\x8b|\xfd7zXZ\0|BZh\d1AY": "compressed twice; unpack it once first",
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
    kind = next((kind for magic, kind in _COMPRESSIONS.items() if head.startswith(magic)), None)
    if kind is None:
        if (size or 0) > MAX_TEXT_BYTES:
            raise refusal(name, None, _TOO_LONG)
        yield from chain([head], _pieces(file))
        return
    if size is None or file.tell() != len(head):  # it may have to be read twice
        packed = head + file.read()
        file, size = io.BytesIO(packed), len(packed)
    file.seek(0)
    total, measured = 0, False
    for piece in _decompressed(file, kind, name):
        total += len(piece)
        if total > _UNSUSPICIOUS_BYTES and not measured:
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
    for piece in _decompressed(file, kind, name):
        total += len(piece)
        if total > MAX_TEXT_BYTES:
            raise refusal(name, None, _TOO_LONG + " once decompressed")
    file.seek(position)


def compression_module(kind: str) -> Any:
    """Imported late: each takes time, and Python can be built without it."""
    try:
        return __import__({"gzip": "gzip", "xz": "lzma", "bzip2": "bz2"}[kind])
    except ImportError:
        raise InputError(f"this Python was built without support for {kind}") from None


def _decompressed(file: IO[bytes], kind: str, name: str) -> Iterator[bytes]:
    module = compression_module(kind)
    try:
        with module.open(file) as unpacked:
            yield from _pieces(unpacked)
    except EOFError:
        raise refusal(name, None, f"the {kind} data is cut off; copy the file again") from None
    except (OSError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
        raise refusal(name, None, f"the {kind} data is damaged ({error})") from None


def _decoded(pieces: Iterator[bytes], name: str) -> Iterator[bytes]:
    head = next(pieces, b"")
    for pattern, what in _UNSUPPORTED.items():
        if re.match(pattern, head):
            raise refusal(name, None, f"this is {what}")
    encoding = next((each for pattern, each in _ENCODINGS.items() if re.match(pattern, head)), None)
    if encoding is None:
        yield from chain([head.removeprefix(codecs.BOM_UTF8)], pieces)
        return
    for text in codecs.iterdecode(chain([head], pieces), encoding, errors="replace"):
        yield text.encode()
