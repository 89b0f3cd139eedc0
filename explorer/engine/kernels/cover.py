"""k assignments under single flips, with what each would lose of their joint coverage."""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import (
    Int8Rows,
    Int32Rows,
    Int32s,
    Int64Rows,
    Int64s,
)
from explorer.engine.kernels import index_set
from explorer.engine.kernels.formula import Formula, grouped

MISSING, TICKS = range(2)


class Cover(NamedTuple):
    values: Int8Rows  # by member and variable
    costs: Int64s  # by member
    true_counts: Int32Rows  # by member and clause
    true_literals: Int32Rows  # their exclusive or: the one that matters, when there is only one
    holder_counts: Int32s  # by soft clause, how many members satisfy it
    holders: Int32s  # their exclusive or
    uncovered: Int32s  # an index set of soft clauses
    gains: Int64s  # by literal, the weight of the uncovered clauses that hold it
    stakes: Int64Rows  # by member and literal, the weight that is covered only through it
    threats: Int64Rows  # by member and literal, the stakes of its rivals
    rival_starts: Int64s  # by literal, those that a binary hard clause forbids beside it
    rivals: Int32s
    clause_starts: Int64s  # by literal, all its other clauses
    clauses: Int32s
    totals: Int64s  # at MISSING, the weight of the uncovered clauses; TICKS


def new_cover(formula: Formula, k: int) -> Cover:
    literals, lengths = 2 * formula.variable_count, np.diff(formula.starts)
    clauses = len(lengths)
    binary = (lengths == 2) & (np.arange(clauses) < formula.hard_count)
    owners = np.repeat(np.arange(clauses), lengths)
    pairs = formula.literals[binary[owners]].reshape(-1, 2) ^ 1
    others = ~binary[owners]
    return Cover(
        np.zeros((k, formula.variable_count), np.int8),
        np.zeros(k, np.int64),
        np.zeros((k, clauses), np.int32),
        np.zeros((k, clauses), np.int32),
        np.zeros(clauses, np.int32),
        np.zeros(clauses, np.int32),
        index_set.empty(clauses),
        np.zeros(literals, np.int64),
        np.zeros((k, literals), np.int64),
        np.zeros((k, literals), np.int64),
        *grouped(pairs.ravel(), pairs[:, ::-1].ravel(), literals),
        *grouped(formula.literals[others], owners[others], literals),
        np.zeros(2, np.int64),
    )


def clear(cover: Cover) -> None:
    """Before `recount`."""
    for counts in (cover.costs, cover.holder_counts, cover.holders, cover.uncovered, cover.gains):
        counts[:] = 0
    cover.stakes[:] = cover.threats[:] = cover.totals[MISSING] = 0


def recount(formula: Formula, cover: Cover) -> None:
    """Derive everything from `values`."""
    for clause in range(len(formula.weights)):
        for member in range(len(cover.values)):
            count = critical = 0
            for position in range(formula.starts[clause], formula.starts[clause + 1]):
                if is_true(cover, member, formula.literals[position]):
                    count += 1
                    critical ^= formula.literals[position]
            cover.true_counts[member, clause], cover.true_literals[member, clause] = count, critical
            if count:
                cover.holder_counts[clause] += 1
                cover.holders[clause] ^= member
            else:
                cover.costs[member] += formula.weights[clause]
        if formula.weights[clause]:
            _account(formula, cover, clause, 1)
    cover.totals[TICKS] += len(formula.literals) * len(cover.values)


def is_true(cover: Cover, member: int, literal: int) -> bool:
    return bool(cover.values[member, literal >> 1] != literal & 1)


def make_true(formula: Formula, cover: Cover, member: int, now_true: int) -> None:
    cover.values[member, now_true >> 1] ^= 1
    for change in (1, -1):
        literal = now_true ^ (change < 0)
        first, end = cover.clause_starts[literal], cover.clause_starts[literal + 1]
        cover.totals[TICKS] += 8 * (end - first) + 25
        for position in range(first, end):
            clause = cover.clauses[position]
            count = cover.true_counts[member, clause]
            turns = count == (change < 0)  # between satisfied and falsified in this member
            matters = formula.weights[clause] > 0 and cover.holder_counts[clause] <= 1 + turns
            if matters:
                _account(formula, cover, clause, -1)
            cover.true_counts[member, clause] = count + change
            cover.true_literals[member, clause] ^= literal
            if turns:
                cover.holder_counts[clause] += change
                cover.holders[clause] ^= member
                cover.costs[member] -= change * formula.weights[clause]
            if matters:
                _account(formula, cover, clause, 1)


def _account(formula: Formula, cover: Cover, clause: int, sign: int) -> None:
    """Enter a soft clause into the scores, or take it out."""
    amount, member = sign * formula.weights[clause], cover.holders[clause]
    if cover.holder_counts[clause] == 0:
        cover.totals[MISSING] += amount
        if sign > 0:
            index_set.add(cover.uncovered, clause)
        else:
            index_set.discard(cover.uncovered, clause)
        for position in range(formula.starts[clause], formula.starts[clause + 1]):
            cover.gains[formula.literals[position]] += amount
    elif cover.holder_counts[clause] == 1 and cover.true_counts[member, clause] == 1:
        literal = cover.true_literals[member, clause]
        cover.stakes[member, literal] += amount
        threats = cover.threats[member]
        rivals = cover.rivals[cover.rival_starts[literal] : cover.rival_starts[literal + 1]]
        for rival in rivals:
            threats[rival] += amount
        cover.totals[TICKS] += len(rivals)
