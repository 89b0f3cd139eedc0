"""What is left of a formula under a partial assignment, for branch and bound.

Clauses of one and two free literals are merged into a vector and a matrix of weights, where they
can be rewritten without changing the cost of any assignment. Hard clauses are just very heavy.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import (
    Int8s,
    Int32s,
    Int64Rows,
    Int64s,
    lowest_bit,
)
from explorer.engine.kernels.formula import Formula, grouped

COST, CHANGES, TICKS = range(3)


class Reduced(NamedTuple):
    values: Int8s  # -1 where free
    free: Int64s  # the literals of free variables, as a bit set
    units: Int64s  # by literal, the weight of that unit clause
    pairs: Int64Rows  # by two literals, the weight of that binary clause
    partners: Int64Rows  # by literal, a bit set of those it shares a binary clause with
    weights: Int64s  # by clause; only those with three or more free literals count
    open_counts: Int32s  # by clause, its free literals, less a large number for each true one
    long_starts: Int64s  # by literal, the clauses that had three or more literals
    long_clauses: Int32s
    changes: Int64Rows  # rows of two literals and the weight added to their pair, to be undone
    totals: Int64s  # at COST: the weight already falsified; CHANGES: rows in use; TICKS


_SATISFIED = 1 << 14


def new_reduced(formula: Formula) -> Reduced:
    literals, lengths = 2 * formula.variable_count, np.diff(formula.starts)
    words = literals // 64 + 1
    weights = formula.weights.copy()
    weights[: formula.hard_count] = weights.sum() + 1
    owners = np.repeat(np.arange(len(lengths)), lengths)
    is_long = lengths[owners] > 2
    return Reduced(
        np.full(formula.variable_count, -1, np.int8),
        np.full(words, -1, np.int64),
        np.zeros(literals, np.int64),
        np.zeros((literals, literals), np.int64),
        np.zeros((literals, words), np.int64),
        weights,
        lengths.astype(np.int32),
        *grouped(formula.literals[is_long], owners[is_long], literals),
        np.zeros((3 * len(lengths) + 200 * literals + 1000, 3), np.int64),
        np.zeros(3, np.int64),
    )


def load(formula: Formula, reduced: Reduced) -> None:
    for clause in range(len(reduced.weights)):
        first, weight = formula.starts[clause], reduced.weights[clause]
        if reduced.open_counts[clause] == 0:
            reduced.totals[COST] += weight
        elif reduced.open_counts[clause] == 1:
            reduced.units[formula.literals[first]] += weight
        elif reduced.open_counts[clause] == 2:
            _add_shortened(formula, reduced, clause)
    reduced.totals[CHANGES] = 0


def shift_pair(reduced: Reduced, first: int, second: int, amount: int) -> None:
    weight = reduced.pairs[first, second] + amount
    if (weight > 0) != (reduced.pairs[first, second] > 0):
        reduced.partners[first, second >> 6] ^= 1 << (second & 63)
        reduced.partners[second, first >> 6] ^= 1 << (first & 63)
    reduced.pairs[first, second] = reduced.pairs[second, first] = weight


def change_pair(reduced: Reduced, first: int, second: int, amount: int) -> None:
    """`shift_pair`, until `undo_changes`."""
    row = reduced.totals[CHANGES]
    reduced.changes[row, 0], reduced.changes[row, 1] = first, second
    reduced.changes[row, 2] = amount
    reduced.totals[CHANGES] += 1
    shift_pair(reduced, first, second, amount)


def undo_changes(reduced: Reduced, keep: int) -> None:
    for row in range(reduced.totals[CHANGES] - 1, keep - 1, -1):
        changes = reduced.changes
        shift_pair(reduced, changes[row, 0], changes[row, 1], -changes[row, 2])
    reduced.totals[CHANGES] = keep


def assign(formula: Formula, reduced: Reduced, literal: int) -> None:
    false = literal ^ 1
    reduced.values[literal >> 1] = false & 1
    reduced.free[literal >> 6] ^= 3 << (literal & 62)
    reduced.totals[COST] += reduced.units[false]
    reduced.units[literal] = reduced.units[false] = 0
    for word in range(len(reduced.free)):
        bits = reduced.partners[false, word] & reduced.free[word]
        while bits:
            partner = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            reduced.units[partner] += reduced.pairs[false, partner]
    for position in range(reduced.long_starts[literal], reduced.long_starts[literal + 1]):
        reduced.open_counts[reduced.long_clauses[position]] -= _SATISFIED
    for position in range(reduced.long_starts[false], reduced.long_starts[false + 1]):
        clause = reduced.long_clauses[position]
        reduced.open_counts[clause] -= 1
        if reduced.open_counts[clause] == 2:
            _add_shortened(formula, reduced, clause)
    reduced.totals[TICKS] += 20 + 2 * (reduced.long_starts[false + 1] - reduced.long_starts[false])


def unassign(reduced: Reduced, literal: int) -> None:
    """Units, pairs and cost are the caller's to restore."""
    false = literal ^ 1
    reduced.values[literal >> 1] = -1
    reduced.free[literal >> 6] ^= 3 << (literal & 62)
    for position in range(reduced.long_starts[literal], reduced.long_starts[literal + 1]):
        reduced.open_counts[reduced.long_clauses[position]] += _SATISFIED
    for position in range(reduced.long_starts[false], reduced.long_starts[false + 1]):
        reduced.open_counts[reduced.long_clauses[position]] += 1


def _add_shortened(formula: Formula, reduced: Reduced, clause: int) -> None:
    """Move a clause with two free literals to the pairs. (a or b) with (a or not b) is just a."""
    first = second = -1
    for position in range(formula.starts[clause], formula.starts[clause + 1]):
        if reduced.values[formula.literals[position] >> 1] < 0:
            first, second = formula.literals[position], first
    weight = reduced.weights[clause]
    for _ in range(2):
        merged = min(weight, reduced.pairs[first, second ^ 1])
        if merged:
            change_pair(reduced, first, second ^ 1, -merged)
            reduced.units[first] += merged
            weight -= merged
        first, second = second, first
    if weight:
        change_pair(reduced, first, second, weight)
