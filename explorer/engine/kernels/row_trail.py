"""Columns that are set, in their order, and what the rows make of them.

A row can *spare* the weight of its literals that are not false, less its side. A literal that
weighs more than that must be true.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Int32s, Int64s
from explorer.values.clauses import Clauses, Integers

SIZE, HEAD, TICKS = range(3)  # the literals before the head have been taken off their rows


class Trail(NamedTuple):
    starts: Int64s  # by row
    literals: Int32s  # the heaviest of a row first
    weights: Int64s
    use_starts: Int64s  # by literal plus the number of columns
    use_rows: Int32s
    use_weights: Int64s
    spare: Int64s
    heaviest: Int64s
    known: Int64s  # by column, from 0: 1, -1, or 0 if it is open
    made: Int32s
    counts: Int64s


def new_trail(terms: Clauses, weights: Integers, sides: Integers, count: int) -> Trail:
    literals, owners = terms.literals, terms.owners
    by_weight, by_literal = np.lexsort((-weights, owners)), np.argsort(literals, kind="stable")
    spare, heaviest = -sides, np.zeros_like(sides)
    np.add.at(spare, owners, weights)
    np.maximum.at(heaviest, owners, weights)
    return Trail(
        terms.offsets.astype(np.int64),
        literals[by_weight].astype(np.int32),
        weights[by_weight],
        np.searchsorted(literals[by_literal], np.arange(-count, count + 2)).astype(np.int64),
        owners[by_literal].astype(np.int32),
        weights[by_literal],
        spare,
        heaviest,
        np.zeros(count, np.int64),
        np.zeros(count, np.int32),
        np.zeros(3, np.int64),
    )


def make_true(trail: Trail, literal: int) -> bool:
    """False if it is false already."""
    column, sign = abs(literal) - 1, 1 if literal > 0 else -1
    if not trail.known[column]:
        trail.known[column] = sign
        trail.made[trail.counts[SIZE]] = literal
        trail.counts[SIZE] += 1
    return bool(trail.known[column] == sign)


def enforce(trail: Trail, row: int) -> None:
    for at in range(trail.starts[row], trail.starts[row + 1]):
        if trail.weights[at] <= trail.spare[row]:
            break
        make_true(trail, trail.literals[at])
        trail.counts[TICKS] += 1


def propagate(trail: Trail) -> bool:
    """False if a row cannot hold."""
    holds = True
    while holds and trail.counts[HEAD] < trail.counts[SIZE]:
        false = len(trail.known) - trail.made[trail.counts[HEAD]]
        trail.counts[HEAD] += 1
        trail.counts[TICKS] += 10 + 4 * (trail.use_starts[false + 1] - trail.use_starts[false])
        for at in range(trail.use_starts[false], trail.use_starts[false + 1]):
            row = trail.use_rows[at]
            trail.spare[row] -= trail.use_weights[at]
            if trail.spare[row] < 0:
                holds = False
            elif trail.spare[row] < trail.heaviest[row]:
                enforce(trail, row)
    return holds


def undo(trail: Trail, size: int) -> None:
    for place in range(size, trail.counts[SIZE]):
        trail.known[abs(trail.made[place]) - 1] = 0
        if place < trail.counts[HEAD]:
            false = len(trail.known) - trail.made[place]
            for at in range(trail.use_starts[false], trail.use_starts[false + 1]):
                trail.spare[trail.use_rows[at]] += trail.use_weights[at]
    trail.counts[SIZE], trail.counts[HEAD] = size, min(size, trail.counts[HEAD])
