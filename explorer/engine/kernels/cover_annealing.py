"""Simulated annealing on k members at once.

A move satisfies one uncovered clause in one member, then repairs the hard clauses that this
breaks with further flips, so that members are always solutions. A move is drawn at random with
the loss that it may cause. Most fail at once on an estimate that sees the repairs which binary
clauses force; one that turns out worse than its estimate is taken back.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import (
    Floats,
    Int8Rows,
    Int64s,
)
from explorer.engine.kernels import index_set
from explorer.engine.kernels.chance import new_generator, random_below
from explorer.engine.kernels.cover import MISSING, TICKS, Cover, make_true, recount
from explorer.engine.kernels.formula import Formula
from explorer.engine.tuning import ANNEALING

STEP, LEAST_MISSING, UNSAVED = range(3)
_QUANTILES = 1 << 16


class Annealing(NamedTuple):
    tolerances: Floats  # quantiles of the exponential distribution
    locked_at: Int64s  # by variable, the step that flipped it last
    move: Int64s  # the literals that the current move makes true
    best: Int8Rows  # the values with the least missing weight
    counts: Int64s
    generator: Int64s


def new_annealing(formula: Formula, k: int, seed: int) -> Annealing:
    return Annealing(
        -np.log((np.arange(_QUANTILES) + 0.5) / _QUANTILES),
        np.zeros(formula.variable_count, np.int64),
        np.zeros(ANNEALING.longest_move, np.int64),
        np.zeros((k, formula.variable_count), np.int8),
        np.zeros(3, np.int64),
        new_generator(seed),
    )


def search(
    formula: Formula,
    cover: Cover,
    state: Annealing,
    temperature: float,
    cost_limit: int,
    restart: bool,
    ticks: int,
) -> None:
    if restart:
        recount(formula, cover)
    end = cover.totals[TICKS] + ticks
    while True:
        if cover.totals[MISSING] < state.counts[LEAST_MISSING]:
            state.counts[LEAST_MISSING] = cover.totals[MISSING]
            state.counts[UNSAVED] = 1
        if cover.totals[TICKS] >= end or cover.uncovered[0] == 0:
            break
        # Whatever loses no more than this is accepted, as in Metropolis' rule.
        for _ in range(1000):
            clause = index_set.draw(cover.uncovered, state.generator)
            member = random_below(state.generator, len(cover.values))
            first, length = (
                formula.starts[clause],
                formula.starts[clause + 1] - formula.starts[clause],
            )
            literal = formula.literals[first + random_below(state.generator, length)]
            loss = cover.threats[member, literal] + cover.stakes[member, literal ^ 1]
            loss -= cover.gains[literal]
            tolerance = temperature * state.tolerances[random_below(state.generator, _QUANTILES)]
            cover.totals[TICKS] += 5
            if loss <= tolerance:
                _move(formula, cover, state, member, literal, tolerance, cost_limit)
                break
    _save_if_best(cover, state)


def _move(
    formula: Formula,
    cover: Cover,
    state: Annealing,
    member: int,
    first: int,
    tolerance: float,
    cost_limit: int,
) -> None:
    missing = cover.totals[MISSING]
    state.counts[STEP] += 1
    state.move[0], state.locked_at[first >> 1] = first, state.counts[STEP]
    made, length = 0, 1
    while made < length:
        make_true(formula, cover, member, state.move[made])
        length = _plan_repairs(formula, cover, state, member, state.move[made], length)
        made += 1
    loss = cover.totals[MISSING] - missing
    if length < 0 or loss > tolerance or cover.costs[member] > cost_limit:
        for index in range(made - 1, -1, -1):
            make_true(formula, cover, member, state.move[index] ^ 1)
    elif loss > 0 and state.counts[UNSAVED]:
        # Copying waits until the best set is left, since a descent would copy at every step.
        _save_if_best(cover, state)
        for index in range(length):
            state.best[member, state.move[index] >> 1] ^= 1


def _plan_repairs(
    formula: Formula, cover: Cover, state: Annealing, member: int, literal: int, length: int
) -> int:
    """Extend the move for the hard clauses that a flip broke. Returns its length, or -1."""
    step = state.counts[STEP]
    values = cover.values[member]
    rivals = cover.rivals[cover.rival_starts[literal] : cover.rival_starts[literal + 1]]
    cover.totals[TICKS] += len(rivals)
    for rival in rivals:
        if values[rival >> 1] != rival & 1 and not _is_planned(state, rival ^ 1, length):
            if state.locked_at[rival >> 1] == step or length == len(state.move):
                return -1
            state.move[length], state.locked_at[rival >> 1] = rival ^ 1, step
            length += 1
    for position in range(cover.clause_starts[literal ^ 1], cover.clause_starts[(literal ^ 1) + 1]):
        clause = cover.clauses[position]
        if clause < formula.hard_count and cover.true_counts[member, clause] == 0:
            repair = _cheapest_repair(formula, cover, state, member, clause, length)
            if repair < 0 or length == len(state.move):
                return -1
            if state.locked_at[repair >> 1] != step:
                state.move[length], state.locked_at[repair >> 1] = repair, step
                length += 1
    return length


def _is_planned(state: Annealing, literal: int, length: int) -> bool:
    if state.locked_at[literal >> 1] == state.counts[STEP]:
        for index in range(length - 1, -1, -1):
            if state.move[index] == literal:
                return True
    return False


def _cheapest_repair(
    formula: Formula, cover: Cover, state: Annealing, member: int, clause: int, length: int
) -> int:
    best, least, ties = -1, 1 << 62, 0
    cover.totals[TICKS] += 30 + 8 * (formula.starts[clause + 1] - formula.starts[clause])
    for position in range(formula.starts[clause], formula.starts[clause + 1]):
        literal: int = formula.literals[position]
        if state.locked_at[literal >> 1] == state.counts[STEP]:
            if _is_planned(state, literal, length):
                return literal
            continue
        loss = cover.stakes[member, literal ^ 1] + cover.threats[member, literal]
        loss -= cover.gains[literal]
        if loss <= least:
            ties = 1 if loss < least else ties + 1
            if random_below(state.generator, ties) == 0:
                best, least = literal, loss
    return best


def _save_if_best(cover: Cover, state: Annealing) -> None:
    if state.counts[UNSAVED]:
        state.counts[UNSAVED] = 0
        for member in range(len(cover.values)):
            for variable in range(len(cover.values[member])):
                state.best[member, variable] = cover.values[member, variable]
        cover.totals[TICKS] += len(cover.values) * len(cover.values[0]) // 4
