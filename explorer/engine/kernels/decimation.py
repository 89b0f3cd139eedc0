"""A start for local search: assign one variable after another, as unit clauses demand if they can.

Binding clauses come first, then the others, and where none is unit a variable keeps its value.
Nothing is ever taken back. On a circuit this computes the gates, which flips would never manage.

Cai, Luo and Zhang, IJCAI 2017.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Int8s, Int32s
from explorer.engine.kernels import index_set
from explorer.engine.kernels.formula import Formula
from explorer.engine.kernels.walk import TICKS, Walk

_SATISFIED = -1


class Decimation(NamedTuple):
    order: Int32s  # of the variables
    assigned: Int8s
    open_counts: Int32s  # by clause, its unassigned literals
    binding_units: Int32s  # index sets of clauses
    other_units: Int32s


def new_decimation(formula: Formula) -> Decimation:
    variables, clauses = formula.variable_count, len(formula.weights)
    return Decimation(
        np.arange(variables, dtype=np.int32),
        np.zeros(variables, np.int8),
        np.zeros(clauses, np.int32),
        index_set.empty(clauses),
        index_set.empty(clauses),
    )


def decimate(formula: Formula, walk: Walk, state: Decimation) -> None:
    for variable in range(formula.variable_count):
        state.assigned[variable] = 0
    for clause in range(len(formula.weights)):
        _set_open_count(walk, state, clause, formula.starts[clause + 1] - formula.starts[clause])
    position = 0
    for _ in range(formula.variable_count):
        literal = _demanded(formula, walk, state)
        if literal < 0:
            while state.assigned[state.order[position]]:
                position += 1
            literal = 2 * state.order[position] + 1 - walk.values[state.order[position]]
        _assign(formula, walk, state, literal)
    walk.totals[TICKS] += 4 * len(formula.literals)


def _demanded(formula: Formula, walk: Walk, state: Decimation) -> int:
    """The literal of a unit clause, the heavier of two, or -1."""
    units = state.binding_units if state.binding_units[0] else state.other_units
    if units[0] == 0:
        return -1
    clause, other = index_set.draw(units, walk.generator), index_set.draw(units, walk.generator)
    if formula.weights[other] > formula.weights[clause]:
        clause = other
    position = formula.starts[clause]
    while state.assigned[formula.literals[position] >> 1]:
        position += 1
    literal: int = formula.literals[position]
    return literal


def _assign(formula: Formula, walk: Walk, state: Decimation, true: int) -> None:
    state.assigned[true >> 1], walk.values[true >> 1] = 1, 1 - (true & 1)
    for negated in range(2):
        literal = true ^ negated
        first, end = formula.occurrence_starts[literal], formula.occurrence_starts[literal + 1]
        for clause in formula.occurrences[first:end]:
            if state.open_counts[clause] > 0:
                count = state.open_counts[clause] - 1 if negated else _SATISFIED
                _set_open_count(walk, state, clause, count)


def _set_open_count(walk: Walk, state: Decimation, clause: int, count: int) -> None:
    units = state.binding_units if walk.binding[clause] else state.other_units
    if count == 1:
        index_set.add(units, clause)
    elif state.open_counts[clause] == 1:
        index_set.discard(units, clause)
    state.open_counts[clause] = count
