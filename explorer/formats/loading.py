"""From whatever names an instance to the instance."""

from __future__ import annotations

import os
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from explorer.formats.blocks import read_blocks
from explorer.formats.clause_reader import ClauseReader
from explorer.formats.comments import Comments, Remark, still_open
from explorer.formats.graph_reader import GraphReader
from explorer.formats.header import Header, take_header
from explorer.formats.limits import located, refusal
from explorer.formats.pysat_formulas import from_pysat
from explorer.formats.samples import samples
from explorer.formats.streams import STANDARD_INPUT, display_name
from explorer.formats.tokens import Tokens
from explorer.text.plain import counted, printable
from explorer.values.instance import Instance


def load(source: object) -> Instance:
    """Read a path, a sample's name, `-` for standard input, or a PySAT WCNF or CNF.

    Raises `InputError` with the file, the line and the cause. What is doubtful but readable is
    listed in the instance's `warnings`.
    """
    if isinstance(source, Instance):
        return source
    if not isinstance(source, str | os.PathLike):
        return from_pysat(source)
    return read_instance(source)[0]


def read_instance(source: str | os.PathLike[str]) -> tuple[Instance, Header | None]:
    """The instance in a file, and the header that the file had."""
    if source == STANDARD_INPUT:
        return _read(STANDARD_INPUT, display_name(STANDARD_INPUT))
    name = os.fsdecode(source)
    if not os.path.exists(name):
        name = os.path.expanduser(name)
    if not os.path.exists(name) or os.path.isdir(name):
        for sample in samples():
            if name in (sample.name, sample.path.name):
                return _read(sample.path, sample.name)
    if not os.path.exists(name) and not set(name) & {".", "/", os.sep}:
        known = ", ".join(sample.name for sample in samples())
        raise refusal(name, None, f"there is no such file or sample; the samples are {known}")
    # In an ASCII locale, Python hands over the bytes of a UTF-8 name one by one.
    title = Path(name).name.encode(errors="surrogateescape").decode(errors="replace")
    return _read(Path(name), printable(title))


def _read(path: str | Path, title: str) -> tuple[Instance, Header | None]:
    name = display_name(path)
    comments = Comments()
    try:
        reader = _read_body(path, comments)
        location = path.absolute() if isinstance(path, Path) else None
        instance = reader.finish(names=comments.names, title=title, path=location)
    except MemoryError:
        raise refusal(name, None, "there is not enough memory to read it") from None
    count = instance.variable_count
    if strays := [variable for variable in instance.names if not 1 <= variable <= count]:
        cause = f"variable {strays[0]} has a name, but is neither declared nor used"
        instance = replace(
            instance,
            names={key: text for key, text in instance.names.items() if 1 <= key <= count},
            warnings=(*instance.warnings, located(name, None, cause)),
        )
    if comments.shown:
        shown = tuple(sorted({variable for variable in comments.shown if variable <= count}))
        remarks = [
            f"it shows {counted(len(shown), 'variable')}: to list by those, use --over shown"
        ]
        if (highest := max(comments.shown)) > count:
            remarks.append(f"variable {highest} is to be shown, but is neither declared nor used")
        warnings = (
            *instance.warnings,
            *(located(name, None, each) for each in remarks[not shown :]),
        )
        instance = replace(instance, shown=shown, warnings=warnings)
    return instance, reader.header


def _read_body(path: str | Path, comments: Comments) -> ClauseReader | GraphReader:
    name = display_name(path)
    reader: ClauseReader | GraphReader | None = None
    early: list[Remark] = []
    with closing(read_blocks(path)) as blocks:
        for block in blocks:
            if isinstance(reader, ClauseReader):
                reader.shorten(block)
            comments.strip(block)
            if reader is None and not block.text.isspace():
                header = take_header(block)
                if header and header.kind == "graph":
                    reader = GraphReader(name, header)
                else:
                    reader = ClauseReader(name, header)
                comments.remarks[:0] = early
            if isinstance(reader, ClauseReader):
                reader.feed(Tokens(block), comments.remarks)
            elif reader:
                reader.feed(Tokens(block))
            else:
                early = still_open(early + comments.remarks)
            if block.final:
                break
    if reader is None:
        cause = "the file has comments but no clauses" if comments.seen else "the file is empty"
        raise refusal(name, None, cause)
    return reader
