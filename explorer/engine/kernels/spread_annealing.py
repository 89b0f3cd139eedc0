"""Simulated annealing on k members at once, for the distances between them.

A move flips one variable of one member, and then further ones until the hard clauses hold again. A
pair that is nearer than the target hurts by the square of what it lacks. Cost has a price for each
member, which rises while it is beyond the limit, so that it can cross the limit and come back.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import (
    Floats,
    Int8Rows,
    Int8s,
    Int32Rows,
    Int32s,
    Int64Rows,
    Int64s,
)
from explorer.engine.kernels.chance import new_generator, random_below
from explorer.engine.kernels.formula import Formula
from explorer.engine.tuning import ANNEALING

STEP, TICKS, BROKEN, BEST_DISTANCE, BEST_SUM, MOVES = range(6)
_QUANTILES = 1 << 12
_HOPELESS = 1 << 60


class Spreading(NamedTuple):
    values: Int8Rows  # by member and variable
    true_counts: Int32Rows  # by member and clause
    costs: Int64s
    limits: Int64s  # by member; the first may not cross its own
    prices: Floats  # of a unit of cost, in distance
    distances: Int64Rows
    telling: Int8s  # by clause
    broken: Int32s  # a stack of the hard clauses that the move has falsified
    move: Int32s  # the variables that it has flipped
    locked_at: Int64s  # by variable, the step that flipped it last
    tolerances: Floats  # quantiles of the exponential distribution
    best: Int8Rows
    counts: Int64s
    generator: Int64s


def new_spreading(formula: Formula, k: int, telling: Int8s, seed: int) -> Spreading:
    variables = formula.variable_count
    return Spreading(
        np.zeros((k, variables), np.int8),
        np.zeros((k, len(formula.weights)), np.int32),
        np.zeros(k, np.int64),
        np.zeros(k, np.int64),
        np.zeros(k, np.float64),
        np.zeros((k, k), np.int64),
        telling,
        np.zeros(len(formula.literals) + 1, np.int32),
        np.zeros(ANNEALING.longest_move, np.int32),
        np.zeros(variables, np.int64),
        -np.log((np.arange(_QUANTILES) + 0.5) / _QUANTILES),
        np.zeros((k, variables), np.int8),
        np.zeros(6, np.int64),
        new_generator(seed),
    )


def search(
    formula: Formula, state: Spreading, temperature: float, margin: int, restart: bool, ticks: int
) -> None:
    """The target is `margin` above the best least distance."""
    if restart:
        _recount(formula, state)
    end = state.counts[TICKS] + ticks
    while state.counts[TICKS] < end:
        member = random_below(state.generator, len(state.values))
        tolerance = temperature * state.tolerances[random_below(state.generator, _QUANTILES)]
        before = _energy(state, member, margin)
        length = _move(formula, state, member)
        too_dear = state.costs[member] > state.limits[member]
        if (
            state.counts[BROKEN]
            or (too_dear and member == 0)
            or _energy(state, member, margin) > before + tolerance
        ):
            for index in range(length):
                _flip(formula, state, member, state.move[index], False)
        else:
            state.counts[MOVES] += 1
            _keep_if_best(state)
        if state.costs[member] > state.limits[member]:
            state.prices[member] = min(1e6, state.prices[member] * 1.0004)
        else:
            state.prices[member] = max(1e-15, state.prices[member] * 0.99995)


def _recount(formula: Formula, state: Spreading) -> None:
    """Derive everything from `values`."""
    for member in range(len(state.values)):
        state.costs[member] = 0
        for other in range(member + 1):
            state.distances[member, other] = state.distances[other, member] = 0
        for clause in range(len(formula.weights)):
            count = 0
            for literal in formula.literals[formula.starts[clause] : formula.starts[clause + 1]]:
                count += state.values[member, literal >> 1] != literal & 1
            state.true_counts[member, clause] = count
            state.costs[member] += formula.weights[clause] * (count == 0)
            for other in range(member * state.telling[clause]):
                differs = (count == 0) != (state.true_counts[other, clause] == 0)
                state.distances[member, other] += differs
                state.distances[other, member] += differs
    state.counts[TICKS] += len(formula.literals) * len(state.values)


def _energy(state: Spreading, member: int, margin: int) -> float:
    pain = 0
    for other in range(len(state.values)):
        lacking = max(0, state.counts[BEST_DISTANCE] + margin - state.distances[member, other])
        pain += lacking * lacking * (other != member)
    excess = state.costs[member] - state.limits[member]
    energy: float = pain / (2 * margin) + state.prices[member] * (excess + 2 * max(0, excess))
    return energy


def _move(formula: Formula, state: Spreading, member: int) -> int:
    """Returns its length. It has failed if anything is left broken."""
    state.counts[STEP] += 1
    state.counts[TICKS] += 20
    state.counts[BROKEN] = 0
    variable, length = _first_variable(formula, state, member), 0
    while variable >= 0 and length < len(state.move):
        state.move[length], state.locked_at[variable] = variable, state.counts[STEP]
        length += 1
        _flip(formula, state, member, variable, True)
        variable = _next_repair(formula, state, member)
    return length


def _first_variable(formula: Formula, state: Spreading, member: int) -> int:
    """Mostly one of a soft clause, and rather of one that is falsified."""
    soft_count, clause = len(formula.weights) - formula.hard_count, 0
    kind = random_below(state.generator, 8)
    if kind == 0:
        return random_below(state.generator, formula.variable_count)
    for _ in range(1 if kind < 5 else 30):
        clause = formula.hard_count + random_below(state.generator, soft_count)
        if state.true_counts[member, clause] == 0:
            break
    length = formula.starts[clause + 1] - formula.starts[clause]
    literal: int = formula.literals[formula.starts[clause] + random_below(state.generator, length)]
    return literal >> 1


def _next_repair(formula: Formula, state: Spreading, member: int) -> int:
    """The variable that mends a broken clause with the least harm, or -1."""
    while (
        state.counts[BROKEN] and state.true_counts[member, state.broken[state.counts[BROKEN] - 1]]
    ):
        state.counts[BROKEN] -= 1
    if state.counts[BROKEN] == 0:
        return -1
    clause, best, least = state.broken[state.counts[BROKEN] - 1], -1, _HOPELESS
    literals = formula.literals[formula.starts[clause] : formula.starts[clause + 1]]
    free = 0
    for literal in literals:
        if state.locked_at[literal >> 1] != state.counts[STEP]:
            best, free = literal >> 1, free + 1
    if free > 1:
        for literal in literals:
            if state.locked_at[literal >> 1] != state.counts[STEP]:
                harm = _harm(formula, state, member, literal ^ 1)
                if harm < least:
                    best, least = literal >> 1, harm
    return best


def _harm(formula: Formula, state: Spreading, member: int, literal: int) -> int:
    """Roughly, of making a true literal false: a broken clause counts as two units of distance."""
    first, end = formula.occurrence_starts[literal], formula.occurrence_starts[literal + 1]
    state.counts[TICKS] += end - first + 8
    harm = random_below(state.generator, 1000) / 400
    for clause in formula.occurrences[first:end]:
        if state.true_counts[member, clause] == 1:
            harm += (
                2.0
                if clause < formula.hard_count
                else formula.weights[clause] * state.prices[member]
            )
    return int(min(harm, 1e12) * 1000)


def _flip(
    formula: Formula, state: Spreading, member: int, variable: int, notes_broken: bool
) -> None:
    now_true = 2 * variable + state.values[member, variable]
    state.values[member, variable] ^= 1
    counts = state.true_counts[member]
    for change in (1, -1):
        literal = now_true ^ (change < 0)
        first, end = formula.occurrence_starts[literal], formula.occurrence_starts[literal + 1]
        state.counts[TICKS] += end - first + 6
        for clause in formula.occurrences[first:end]:
            counts[clause] += change
            if counts[clause] != (change > 0):
                continue
            if clause >= formula.hard_count:
                _turn(formula, state, member, clause, change)
            elif change < 0 and notes_broken:
                state.broken[state.counts[BROKEN]] = clause
                state.counts[BROKEN] += 1


def _turn(formula: Formula, state: Spreading, member: int, clause: int, change: int) -> None:
    """A soft clause has become satisfied (1) or falsified (-1)."""
    state.costs[member] -= change * formula.weights[clause]
    for other in range(len(state.values) * state.telling[clause]):
        if other != member:
            step = change if state.true_counts[other, clause] == 0 else -change
            state.distances[member, other] += step
            state.distances[other, member] += step
    state.counts[TICKS] += 2 * len(state.values)


def _keep_if_best(state: Spreading) -> None:
    least, total = _HOPELESS, 0
    for member in range(len(state.values)):
        if state.costs[member] > state.limits[member]:
            return
        for other in range(member):
            least = min(least, state.distances[member, other])
            total += state.distances[member, other]
    state.counts[TICKS] += len(state.values) * len(state.values) // 2
    is_tie = least == state.counts[BEST_DISTANCE]
    if least > state.counts[BEST_DISTANCE] or (is_tie and total > state.counts[BEST_SUM]):
        state.counts[BEST_DISTANCE], state.counts[BEST_SUM] = least, total
        for member in range(len(state.values)):
            for variable in range(len(state.values[member])):
                state.best[member, variable] = state.values[member, variable]
        state.counts[TICKS] += len(state.values) * len(state.values[0]) // 8
