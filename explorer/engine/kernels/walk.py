"""One assignment under single flips, with clause weights and the score of every flip."""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import (
    Int8s,
    Int32s,
    Int64s,
)
from explorer.engine.kernels import index_set
from explorer.engine.kernels.chance import new_generator, random_below
from explorer.engine.kernels.formula import Formula

COST, STEP, TICKS, FINGERPRINT = range(4)


class Walk(NamedTuple):
    values: Int8s
    binding: Int8s  # for each clause, whether it counts as hard
    true_counts: Int32s
    true_variables: Int32s  # their exclusive or: the one that matters, when there is only one
    penalties: Int64s  # the clause weights that the search adapts
    scores: Int64s  # the penalty that flipping a variable would save
    flipped_at: Int64s
    improving: Int32s  # an index set of the variables with a positive score
    false_hard: Int32s  # index sets of clauses
    false_soft: Int32s
    totals: Int64s  # at COST, STEP, TICKS, and the FINGERPRINT of the falsified set
    generator: Int64s


def new_walk(formula: Formula, seed: int) -> Walk:
    variables, clauses = formula.variable_count, len(formula.weights)
    return Walk(
        np.zeros(variables, np.int8),
        (np.arange(clauses) < formula.hard_count).view(np.int8),
        np.zeros(clauses, np.int32),
        np.zeros(clauses, np.int32),
        np.zeros(clauses, np.int64),
        np.zeros(variables, np.int64),
        np.zeros(variables, np.int64),
        index_set.empty(variables),
        index_set.empty(clauses),
        index_set.empty(clauses),
        np.zeros(4, np.int64),
        new_generator(seed),
    )


def recount(formula: Formula, walk: Walk) -> None:
    """Derive everything from `values` and `penalties`."""
    for variable in range(formula.variable_count):
        _change_score(walk, variable, -walk.scores[variable])
    walk.totals[COST] = walk.totals[FINGERPRINT] = 0
    walk.totals[TICKS] += 2 * len(formula.literals)
    for clause in range(len(formula.weights)):
        count = critical = 0
        for position in range(formula.starts[clause], formula.starts[clause + 1]):
            literal = formula.literals[position]
            if walk.values[literal >> 1] != literal & 1:
                count += 1
                critical ^= literal >> 1
        walk.true_counts[clause], walk.true_variables[clause] = count, critical
        index_set.discard(walk.false_hard, clause)
        index_set.discard(walk.false_soft, clause)
        if count == 0:
            _change_state(formula, walk, clause, 1)
        elif count == 1:
            _change_score(walk, critical, -walk.penalties[clause])


def flip(formula: Formula, walk: Walk, variable: int) -> None:
    now_true = 2 * variable + walk.values[variable]
    walk.values[variable] ^= 1
    walk.totals[STEP] += 1
    walk.flipped_at[variable] = walk.totals[STEP]
    for change in (1, -1):
        literal = now_true ^ (change < 0)
        first, end = formula.occurrence_starts[literal], formula.occurrence_starts[literal + 1]
        walk.totals[TICKS] += end - first + 5
        for position in range(first, end):
            clause = formula.occurrences[position]
            others = walk.true_variables[clause] ^ (variable if change < 0 else 0)
            other_count = walk.true_counts[clause] - (change < 0)
            walk.true_counts[clause] += change
            walk.true_variables[clause] ^= variable
            if other_count == 0:
                _change_state(formula, walk, clause, -change)
                _change_score(walk, variable, -change * walk.penalties[clause])
            elif other_count == 1:
                _change_score(walk, others, change * walk.penalties[clause])


def raise_penalties(formula: Formula, walk: Walk, increments: Int64s, limits: Int64s) -> int:
    """Of the falsified hard clauses, or else the soft ones. Returns one of those, or -1."""
    false_clauses = walk.false_hard if walk.false_hard[0] else walk.false_soft
    for index in range(1, false_clauses[0] + 1):
        clause = false_clauses[index]
        if walk.penalties[clause] < limits[clause]:
            change_penalty(formula, walk, clause, increments[clause])
    walk.totals[TICKS] += false_clauses[0]
    return index_set.draw(false_clauses, walk.generator) if false_clauses[0] else -1


def change_penalty(formula: Formula, walk: Walk, clause: int, amount: int) -> None:
    walk.penalties[clause] += amount
    if walk.true_counts[clause] == 0:
        _change_scores(formula, walk, clause, amount)
    elif walk.true_counts[clause] == 1:
        _change_score(walk, walk.true_variables[clause], -amount)


def best_of_sample(walk: Walk, sample_size: int) -> int:
    """The best of several improving variables; of equals, the one at rest for longest."""
    count = walk.improving[0]
    best: int = walk.improving[1 + random_below(walk.generator, count)]
    for index in range(min(count, sample_size)):
        drawn = index if count <= sample_size else random_below(walk.generator, count)
        best = _better(walk, best, walk.improving[1 + drawn])
    walk.totals[TICKS] += min(count, sample_size)
    return best


def best_in_clause(formula: Formula, walk: Walk, clause: int) -> int:
    best: int = formula.literals[formula.starts[clause]] >> 1
    for position in range(formula.starts[clause] + 1, formula.starts[clause + 1]):
        best = _better(walk, best, formula.literals[position] >> 1)
    return best


def random_in_clause(formula: Formula, walk: Walk, clause: int) -> int:
    length = formula.starts[clause + 1] - formula.starts[clause]
    literal: int = formula.literals[formula.starts[clause] + random_below(walk.generator, length)]
    return literal >> 1


def _better(walk: Walk, first: int, second: int) -> int:
    if walk.scores[first] != walk.scores[second]:
        return first if walk.scores[first] > walk.scores[second] else second
    return first if walk.flipped_at[first] <= walk.flipped_at[second] else second


def _change_state(formula: Formula, walk: Walk, clause: int, change: int) -> None:
    """A clause has become false (1) or true (-1)."""
    false_clauses = walk.false_hard if walk.binding[clause] else walk.false_soft
    if change > 0:
        index_set.add(false_clauses, clause)
    else:
        index_set.discard(false_clauses, clause)
    walk.totals[COST] += change * formula.weights[clause]
    mixed = (clause + 1) * 6364136223846793005
    walk.totals[FINGERPRINT] ^= (mixed ^ mixed >> 29) * 2685821657736338717
    _change_scores(formula, walk, clause, change * walk.penalties[clause])


def _change_scores(formula: Formula, walk: Walk, clause: int, amount: int) -> None:
    walk.totals[TICKS] += 2 * (formula.starts[clause + 1] - formula.starts[clause])
    for position in range(formula.starts[clause], formula.starts[clause + 1]):
        _change_score(walk, formula.literals[position] >> 1, amount)


def _change_score(walk: Walk, variable: int, amount: int) -> None:
    was_improving = walk.scores[variable] > 0
    walk.scores[variable] += amount
    if walk.scores[variable] > 0:
        if not was_improving:
            index_set.add(walk.improving, variable)
    elif was_improving:
        index_set.discard(walk.improving, variable)
