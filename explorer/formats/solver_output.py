"""What a solver printed: its o-, s- and v-lines."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from explorer.formats.blocks import Block, decode, read_blocks
from explorer.formats.limits import refusal
from explorer.formats.tokens import Tokens
from explorer.text.plain import counted, quoted
from explorer.values.clauses import Bools, Integers

_LINE = re.compile(rb"^[ \t]*([cosvCOSV])(?:[ \t]([^\n]*))?$", re.MULTILINE)
_OTHER = re.compile(rb"^[ \t]*+(?![cosvCOSV](?:[ \t]|$))[^\n]{1,100}", re.MULTILINE)
_COLOUR = re.compile(rb"\x1b\[[0-9;]{0,30}m")
_UNPROVEN = re.compile(rb"(?:rank|member) \S+ cost \S+ unproven")
_COMMENTS_KEPT = 1000  # each cap has one


@dataclass(frozen=True)
class Line:
    """`text` is what follows the letter."""

    number: int
    text: bytes

    @property
    def words(self) -> str:
        return " ".join(decode(self.text).split())


@dataclass
class SolverOutput:
    """Lines of any other kind are passed over, as the evaluations do."""

    first_comments: list[Line] = field(default_factory=list)
    last_o_line: Line | None = None
    s_lines: list[Line] = field(default_factory=list)
    v_lines: list[Line] = field(default_factory=list)
    unproven_from: int | None = None  # the index of the first v-line that a comment marks so
    first_other: Line | None = None  # the first line of any other kind


@dataclass(frozen=True)
class Assignment:
    """Variable `v` has the value `values[v - 1]` if `given[v - 1]`."""

    values: Bools
    given: Bools


def read_solver_output(path: str | os.PathLike[str]) -> SolverOutput:
    return parse_solver_output(read_blocks(path))


def parse_solver_output(blocks: Iterable[Block]) -> SolverOutput:
    output = SolverOutput()
    for block in blocks:
        text, number, position = _COLOUR.sub(b"", bytes(block.text)), block.first_line, 0
        if output.first_other is None and (other := _OTHER.search(text)):
            output.first_other = Line(
                number + text.count(b"\n", 0, other.start()), other[0].strip()
            )
        for match in _LINE.finditer(text):
            number += text.count(b"\n", position, match.start())
            position = match.start()
            kind, line = match[1].lower(), Line(number, (match[2] or b"").strip())
            if kind == b"v":
                output.v_lines.append(line)
            elif kind == b"s":
                output.s_lines.append(line)
            elif kind == b"o":
                output.last_o_line = line
            elif output.unproven_from is None and _UNPROVEN.fullmatch(line.text):
                output.unproven_from = len(output.v_lines)
            elif len(output.first_comments) < _COMMENTS_KEPT:
                output.first_comments.append(line)
    return output


def require_competition_format(output: SolverOutput, name: str, is_list: bool) -> None:
    """An answer in another format is not a wrong one. A list may have nothing but comments."""
    has_answer = any([output.v_lines, output.s_lines, output.last_o_line])
    has_answer |= is_list and bool(output.first_comments)
    if (other := output.first_other) and not has_answer:
        cause = f"{quoted(other.text)} is no line of the competition format"
        cause += ", and there is no s-, o- or v-line"
        raise refusal(name, other.number, cause)


def parse_assignment(lines: Sequence[Line], variable_count: int, spare: int = 0) -> Assignment:
    """Read v-lines as one assignment, in either format, or raise a `ValueError` with the cause.

    So many `spare` variables may follow, and are dropped.
    """
    try:
        return _parse_assignment(lines, variable_count)
    except ValueError:
        if not spare:
            raise
    longer = _parse_assignment(lines, variable_count + spare)
    return Assignment(longer.values[:variable_count], longer.given[:variable_count])


def _parse_assignment(lines: Sequence[Line], variable_count: int) -> Assignment:
    text = b" ".join(line.text for line in lines).replace(b"\t", b" ")
    values, given = np.zeros(variable_count, np.bool_), np.zeros(variable_count, np.bool_)
    bits = text.replace(b" ", b"")
    # Of all lists of literals, only `1` and `1 0` look like bits, and `1` means the same as both.
    closed_literal = variable_count == 1 and len(bits) == 2 and text.split() == [b"1", b"0"]
    if bits.translate(None, b"01") or closed_literal:
        literals = _literals(text, variable_count)
        values[literals[literals > 0] - 1] = True
        given[-literals[literals < 0] - 1] = True
        if (both := values & given).any():
            raise ValueError(f"variable {np.argmax(both) + 1} is both true and false")
        return Assignment(values, given | values)
    if len(bits) > variable_count:
        raise ValueError(f"{counted(len(bits), 'bit')} for {counted(variable_count, 'variable')}")
    values[: len(bits)] = np.frombuffer(bits, np.uint8) == ord("1")
    given[: len(bits)] = True
    return Assignment(values, given)


def _literals(text: bytes, variable_count: int) -> Integers:
    tokens = Tokens(Block("", bytearray(text + b"\n"), 1, final=True))
    literals = tokens.values[:-1] if tokens.values[-1] == 0 else tokens.values
    bad = tokens.odd[: len(literals)] | (literals == 0) | (np.abs(literals) > variable_count)
    if bad.any():
        word = quoted(tokens.word(int(np.argmax(bad))))
        raise ValueError(f"{word} is not a literal of the {counted(variable_count, 'variable')}")
    return literals
