"""An order of the columns in which rows are short, which keeps a diagram narrow."""

from functools import reduce

import numpy as np

from explorer.engine.rows.form import RowForm
from explorer.engine.rows.inequalities import Floats
from explorer.engine.tuning import BLOCKS
from explorer.values.clauses import Clauses, Integers


def starting_positions(form: RowForm) -> Floats:
    """Rows of positions by column: as the decisions were made, and with their last axis first.

    Where a family's axes are nurse, shift and day, the shifts of one day are a *stride* apart.
    """
    numbers, pairs = form.variables - 1, form.clauses.take(form.clauses.lengths == 2).literals
    pairs = (np.abs(pairs) - 1).reshape(-1, 2)
    pairs = numbers[pairs[form.is_decision[pairs].all(axis=1)]]
    strides, counts = np.unique(np.abs(pairs[:, 0] - pairs[:, 1]), return_counts=True)
    stride = max(1, int(strides[counts.argmax()])) if len(strides) else 1
    ways = [numbers, numbers % stride * (numbers.max(initial=0) + 1.0) + numbers][
        : 1 + (stride > 1)
    ]
    return np.array([_with_helpers(form, each) for each in ways])


def _with_helpers(form: RowForm, decisions: Floats) -> Floats:
    """A helper stands after its last input."""
    positions = np.where(form.is_decision, decisions, -1.0)
    clauses = form.clauses.take(form.clauses.lengths > 0)
    highest = by_row(np.maximum, clauses, np.arange(form.count))
    is_about_helper = ~form.is_decision[highest]
    clauses, highest = clauses.take(is_about_helper), highest[is_about_helper]
    for _ in range(BLOCKS.helper_depth):
        np.maximum.at(positions, highest, by_row(np.maximum, clauses, positions))
        if sums := form.sums:
            last = by_row(np.maximum, sums.terms, positions)[sums.marks.owners]
            np.maximum.at(positions, np.abs(sums.marks.literals) - 1, last)
    return np.argsort(np.argsort(positions, kind="stable")).astype(np.float64)


def _spans(rows: Clauses, positions: Floats) -> Floats:
    return by_row(np.maximum, rows, positions) - by_row(np.minimum, rows, positions)


def best_order(rows: Clauses, blocks: Integers, starts: Floats) -> Integers:
    """Columns block by block: by one of the starts, or drawn to the middle of their rows.

    That is FORCE, of Aloul, Markov and Sakallah, GLSVLSI 2003. It interleaves two families.
    """
    rows = rows.take(rows.lengths <= BLOCKS.short_up_to)
    columns, owners, lengths = np.abs(rows.literals) - 1, rows.owners, rows.lengths
    row_blocks, strengths = blocks[columns[rows.offsets[:-1]]], 1.0 / lengths[owners] ** 2

    def ranked(positions: Floats) -> Floats:
        ranks = np.empty(len(blocks))
        ranks[np.lexsort((positions, blocks))] = np.arange(len(blocks))
        return ranks

    def better(old: Floats, new: Floats) -> Floats:
        before, after = (
            np.bincount(row_blocks, _spans(rows, each), len(blocks)) for each in (old, new)
        )
        return np.where((after < BLOCKS.reordering_gain * before)[blocks], new, old)

    first = drawn = reduce(better, map(ranked, starts))
    pulls = np.bincount(columns, strengths, len(blocks)) + 1e-3
    for _ in range(BLOCKS.orderings):
        middles = np.bincount(owners, drawn[columns], len(rows)) / lengths
        drawn = (
            np.bincount(columns, strengths * middles[owners], len(blocks)) + 1e-3 * drawn
        ) / pulls
    return np.argsort(better(first, ranked(drawn)))


def by_row(pick: np.ufunc, rows: Clauses, by_column: Integers) -> Integers:
    """No row may be empty."""
    entries = by_column[np.abs(rows.literals) - 1]
    picked: Integers = pick.reduceat(entries, rows.offsets[:-1]) if len(rows) else entries
    return picked
