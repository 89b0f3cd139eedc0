"""The v-lines of pseudo-Boolean solvers, `v x1 -x2`, which may wrap anywhere."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from explorer.formats.solver_output import Assignment, Line, SolverOutput
from explorer.text.plain import quoted
from explorer.values.instance import Instance
from explorer.values.v_lines import v_line_length

_NAMED = re.compile(rb"[-+~]?[^-+~\d\s]")
_NUMBERED = re.compile(r"[xX]([1-9][0-9]{0,11})")


def is_by_name(instance: Instance, line: Line) -> bool:
    return instance.meaning.v_names and bool(_NAMED.match(line.text))


def parse_named(instance: Instance, lines: Sequence[Line]) -> Assignment:
    """One assignment, or a `ValueError` with the cause. No helper has a value in it."""
    values, given = np.zeros((2, instance.variable_count), np.bool_)
    words = [word for line in lines for word in line.words.split()]
    for word in words[:-1] if words[-1] == "0" else words:
        name, value = word[word[0] in "-+~" :], word[0] not in "-~"
        if not (variable := instance.variables_by_name.get(name) or _by_number(instance, name)):
            raise ValueError(f"{quoted(word)} is not a literal of the file's variables")
        if given[variable - 1] and values[variable - 1] != value:
            raise ValueError(f"variable {quoted(name)} is both true and false")
        values[variable - 1], given[variable - 1] = value, True
    return Assignment(values, given)


def _by_number(instance: Instance, name: str) -> int | None:
    """For `X7`, and for an `x7` that is too far from the others to have a name."""
    if (match := _NUMBERED.fullmatch(name)) and int(match[1]) <= v_line_length(instance):
        is_same = instance.variable_name(int(match[1])).lower() == name.lower()
        return int(match[1]) if is_same else None
    return None


def with_whole_v_lines(instance: Instance, output: SolverOutput) -> SolverOutput:
    """One line for each solution. The next one starts where a variable comes again."""
    solutions: list[list[Line]] = []
    seen, unproven_from = set[str](), None
    for index, line in enumerate(output.v_lines):
        is_named = is_by_name(instance, line)
        names = {word.lstrip("-+~") for word in line.words.split()} - {"0"} if is_named else set()
        if index == output.unproven_from:
            seen, unproven_from = set(), len(solutions)
        if names and seen and seen.isdisjoint(names):
            solutions[-1].append(line)
            seen |= names
        else:
            solutions.append([line])
            seen = names
    if output.unproven_from == len(output.v_lines):
        unproven_from = len(solutions)
    whole = [Line(lines[0].number, b" ".join(each.text for each in lines)) for lines in solutions]
    return replace(output, v_lines=whole, unproven_from=unproven_from)
