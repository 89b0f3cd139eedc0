"""Compressed data and zip archives: knowing them by their first bytes, and unpacking them."""

import contextlib
import re
import sys
import zlib
from collections.abc import Iterator
from importlib import import_module
from typing import IO, Any

from explorer.formats.limits import refusal
from explorer.text.plain import quoted
from explorer.values.errors import InputError

ENDING = r"\.(?:gz|xz|bz2|lzma|zst|zip)"  # of a file's name, as a regular expression
_MARKS = {
    "gzip": rb"\x1f\x8b",
    "xz": rb"\xfd7zXZ\0",
    "bzip2": rb"BZh",
    "lzma": rb"\x5d\0\0",  # it has no mark, but every packer writes these settings
    "zstd": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",  # the second is pzstd's
    "zip": rb"PK(?:\x03\x04|\x05\x06)",
}
_ZSTD = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
_MODULES = {"xz": "lzma", "bzip2": "bz2", "zstd": _ZSTD, "zip": "zipfile"}
_ERRORS = ("LZMAError", "ZstdError", "BadZipFile")
_CLUTTER = re.compile(r"__MACOSX/.*|(.*/)?(\.DS_Store|Thumbs\.db)|.*/", re.DOTALL)


def kind_of(head: bytes) -> str | None:
    return next((kind for kind, mark in _MARKS.items() if re.match(mark, head)), None)


def compression_module(kind: str) -> Any:
    """Imported late: each takes time, and Python can be built without it."""
    try:
        return import_module(_MODULES.get(kind, kind))
    except ImportError:
        raise InputError(f"this Python was built without support for {kind}") from None


def unpacked(file: IO[bytes], kind: str, name: str, piece_bytes: int) -> Iterator[bytes]:
    module = compression_module(kind)
    # A zip archive may hold data of the other kinds.
    modules = [module, getattr(module, "lzma", None)]
    errors = [getattr(each, error, OSError) for each in modules for error in _ERRORS]
    try:
        with _opened(module, file, kind, name) as stream:
            yield from iter(lambda: stream.read(piece_bytes), b"")
    except EOFError:
        raise refusal(name, None, f"the {kind} data is cut off; copy the file again") from None
    except (OSError, zlib.error, *errors) as error:
        raise refusal(name, None, f"the {kind} data is damaged ({error!s:.60})") from None


def _opened(module: Any, file: IO[bytes], kind: str, name: str) -> Any:
    if kind == "zstd":  # `zstd --long` needs more than the usual window
        window = module.DecompressionParameter.window_log_max
        return module.open(file, options={window: window.bounds()[1]})
    if kind != "zip":
        return module.open(file)
    if not module.is_zipfile(file):  # its directory is at the end
        raise EOFError
    try:
        archive = module.ZipFile(file)
        members = [each for each in archive.infolist() if not _CLUTTER.fullmatch(each.filename)]
        if cause := _objection(members):
            raise refusal(name, None, cause)
        return archive.open(members[0])
    except InputError:
        raise
    except (NotImplementedError, ValueError) as error:
        raise refusal(
            name, None, f"this zip archive cannot be unpacked here ({error!s:.60})"
        ) from None


def _objection(members: list[Any]) -> str | None:
    names = [each.filename for each in members]
    if {"[Content_Types].xml", "mimetype"} & set(names):
        return "this is an office document; save it as plain text"
    if len(names) > 1:
        some = f"{quoted(names[0])} and {quoted(names[1])}"
        return f"this is a zip archive of {len(names):,} files, among them {some}; unpack it first"
    if not names:
        return "this zip archive is empty"
    return (
        "this zip archive needs a password; unpack it first" if members[0].flag_bits & 1 else None
    )


def stated_size(file: IO[bytes], kind: str) -> int:
    """Of the unpacked data or a part of it, where the format records that. Otherwise 0."""
    file.seek(0)
    module, head = compression_module(kind), file.read(18)
    # What is wrong with the data is said when it is unpacked.
    with contextlib.suppress(Exception):
        if kind == "zip":
            return int(max(each.file_size for each in module.ZipFile(file).infolist()))
        if kind == "zstd":
            return int(module.get_frame_info(head).decompressed_size or 0)
        if kind == "lzma":
            return max(0, int.from_bytes(head[5:13], "little", signed=True))
        if kind == "xz":
            return _size_in_xz_index(file)
    return 0


def _size_in_xz_index(file: IO[bytes]) -> int:
    """The index, before the footer, has a count and then each block's packed and unpacked size."""
    end = file.seek(-12, 2)
    footer = file.read(12)
    file.seek(start := end - 4 * (int.from_bytes(footer[4:8], "little") + 1))
    index = file.read(min(end - start, 1 << 22))
    if zlib.crc32(index[:-4]) != int.from_bytes(index[-4:], "little"):
        return 0
    count, *numbers = (
        sum((byte & 0x7F) << 7 * place for place, byte in enumerate(number))
        for number in re.findall(rb"[\x80-\xff]{0,9}[\0-\x7f]", index[1:-4])
    )
    return sum(numbers[1 : 2 * count : 2])
