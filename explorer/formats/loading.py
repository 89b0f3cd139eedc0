"""From whatever names an instance to the instance."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING

from explorer.formats.blocks import Block, read_blocks
from explorer.formats.clause_reader import ClauseReader
from explorer.formats.comments import Comments, Remark, first_clause_line, still_open
from explorer.formats.family_comments import read_families
from explorer.formats.foreign import foreign_refusal
from explorer.formats.graph_reader import GraphReader
from explorer.formats.header import Header, take_header
from explorer.formats.limits import located, refusal
from explorer.formats.mcnf_reader import McnfReader
from explorer.formats.numbered_names import names_among
from explorer.formats.preamble import Preamble
from explorer.formats.pysat_formulas import from_pysat
from explorer.formats.samples import samples
from explorer.formats.streams import STANDARD_INPUT, display_name
from explorer.formats.sum_reading import with_sums
from explorer.formats.tokens import Tokens
from explorer.text.plain import counted, printable
from explorer.values.errors import InputError
from explorer.values.instance import Instance

if TYPE_CHECKING:
    from explorer.formats.opb_reader import OpbReader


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
    body = _Body(name)
    try:
        reader = body.read(path)
        location = path.absolute() if isinstance(path, Path) else None
        title = printable(body.comments.title) or title
        instance = reader.finish(names=body.comments.names, title=title, path=location)
    except MemoryError:
        raise refusal(name, None, "there is not enough memory to read it") from None
    instance = instance.changed(warnings=(*instance.warnings, *body.warnings))
    instance = _with_comments(instance, body.comments, name)
    if body.comments.sums and isinstance(reader, ClauseReader):
        instance = with_sums(instance, body.comments.sums, reader.soft_lines, name)
    return instance, reader.header


def _with_comments(instance: Instance, comments: Comments, name: str) -> Instance:
    """What can be judged only when the number of variables is known."""
    count = (instance.meaning.first_helper or instance.variable_count + 1) - 1
    names, causes = instance.names, []
    if comments.numbered and not comments.names:
        names = {**names, **names_among(comments.numbered, count)}
    if strays := [variable for variable in names if not 1 <= variable <= count]:
        causes.append(f"variable {strays[0]} has a name, but is neither declared nor used")
        names = {key: text for key, text in names.items() if 1 <= key <= count}
    if shown := tuple(sorted({variable for variable in comments.shown if variable <= count})):
        causes.append(
            f"it shows {counted(len(shown), 'variable')}: to list by those, use --over shown"
        )
    if (highest := max(comments.shown, default=0)) > count:
        causes.append(f"variable {highest} is to be shown, but is neither declared nor used")
    families, lost = read_families(comments.families, names)
    if lost:
        causes.append(f"the family {lost[0]!r:.60} no longer fits the names, so it has no table")
    warnings = *instance.warnings, *(located(name, None, cause) for cause in causes)
    return instance.changed(names=names, shown=shown, families=families, warnings=warnings)


class _Body:
    """Hands each block to the reader that the first words call for."""

    def __init__(self, name: str) -> None:
        self._name, self.comments = name, Comments()
        self.warnings: list[str] = []
        self._reader: ClauseReader | GraphReader | None = None
        self._early: list[Remark] = []
        self._preamble = Preamble()

    def read(self, path: str | Path) -> ClauseReader | GraphReader | OpbReader:
        with closing(read_blocks(path)) as blocks:
            for block in blocks:
                if self._preamble.opens_pseudo_boolean(block):
                    return self._read_pseudo_boolean(chain([block], blocks))
                try:
                    self._feed(block)
                except InputError as error:
                    is_graph = isinstance(self._reader, GraphReader)
                    raise (not is_graph and foreign_refusal(block)) or error from None
                if block.final:
                    break
            if rest := self.comments.after_end:
                self._look_past_end(chain([rest], islice(blocks, 1)))
        if self._reader is None:
            has_comments = self.comments.seen or self._preamble.not_wcnf
            cause = "the file has comments but no clauses" if has_comments else "the file is empty"
            raise refusal(self._name, None, cause)
        return self._reader

    def _read_pseudo_boolean(self, blocks: Iterator[Block]) -> OpbReader:
        from explorer.formats.opb_reader import OpbReader  # WCNF needs none of its encodings

        self.comments = Comments()
        reader = OpbReader(self._name, self._preamble.counts, self._preamble.counts_line)
        for block in blocks:
            reader.feed(block)
        return reader

    def _feed(self, block: Block) -> None:
        comments = self.comments
        if isinstance(self._reader, ClauseReader):
            self._reader.shorten(block)
        comments.strip(block)
        if self._reader is None and not block.text.isspace():
            header = take_header(block)
            if header is None or header.kind == "mcnf":
                self._reader = McnfReader(self._name, header, self._preamble.not_wcnf)
            elif self._preamble.not_wcnf:
                raise self._preamble.not_wcnf
            elif header.kind == "graph":
                self._reader = GraphReader(self._name, header)
            else:
                self._reader = ClauseReader(self._name, header)
            comments.remarks[:0] = self._early
        if isinstance(self._reader, ClauseReader):
            if comments.sums:
                self._reader.keep_soft_lines()
            self._reader.feed(block, comments.remarks)
        elif self._reader:
            self._reader.feed(Tokens(block))
        else:
            self._early = still_open(self._early + comments.remarks)

    def _look_past_end(self, blocks: Iterator[Block]) -> None:
        with suppress(InputError):  # whatever else follows is no part of the instance
            if line := next(filter(None, map(first_clause_line, blocks)), None):
                cause = "clauses follow the end mark '%' and are not read; if they count, remove it"
                self.warnings.append(located(self._name, line, cause))
