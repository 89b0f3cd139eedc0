"""An order of the columns in which rows are short, which keeps a diagram narrow."""

import numpy as np
from numpy.typing import NDArray

from explorer.engine.rows.form import RowForm
from explorer.engine.tuning import BLOCKS
from explorer.values.clauses import Clauses, Integers

Floats = NDArray[np.float64]


def declared_positions(form: RowForm) -> Floats:
    """By column, from 0. Decisions stand as they were made, and a helper after its last input."""
    positions = np.where(form.is_decision, np.arange(form.count), -1.0)
    clauses = form.clauses.take(form.clauses.lengths > 0)
    highest = _by_row(np.maximum, clauses, np.arange(form.count))
    is_about_helper = ~form.is_decision[highest]
    clauses, highest = clauses.take(is_about_helper), highest[is_about_helper]
    for _ in range(BLOCKS.helper_depth):
        np.maximum.at(positions, highest, _by_row(np.maximum, clauses, positions))
        if sums := form.sums:
            last = _by_row(np.maximum, sums.terms, positions)[sums.marks.owners]
            np.maximum.at(positions, np.abs(sums.marks.literals) - 1, last)
    return np.argsort(np.argsort(positions, kind="stable")).astype(np.float64)


def spans(rows: Clauses, positions: Floats) -> Floats:
    return _by_row(np.maximum, rows, positions) - _by_row(np.minimum, rows, positions)


def best_order(rows: Clauses, blocks: Integers, declared: Floats) -> Integers:
    """Columns block by block: as declared, or drawn to the middle of their rows if that is better.

    That is FORCE, of Aloul, Markov and Sakallah, GLSVLSI 2003. It finds the days of a roster in
    whichever order its axes were given.
    """
    rows = rows.take(rows.lengths <= BLOCKS.ordering_up_to)
    columns, owners, lengths = np.abs(rows.literals) - 1, rows.owners, rows.lengths
    pulls = np.bincount(columns, minlength=len(blocks)) + 1e-3

    def ranked(positions: Floats) -> Floats:
        ranks = np.empty(len(blocks))
        ranks[np.lexsort((declared, positions, blocks))] = np.arange(len(blocks))
        return ranks

    first = drawn = ranked(declared)
    for _ in range(BLOCKS.orderings):
        middles = np.bincount(owners, drawn[columns], len(rows)) / lengths
        drawn = (np.bincount(columns, middles[owners], len(blocks)) + 1e-3 * drawn) / pulls
    drawn = ranked(drawn)
    row_blocks = blocks[columns[rows.offsets[:-1]]]
    before, after = (
        np.bincount(row_blocks, spans(rows, each), len(blocks)) for each in (first, drawn)
    )
    return np.argsort(np.where((after < BLOCKS.reordering_gain * before)[blocks], drawn, first))


def _by_row(pick: np.ufunc, rows: Clauses, by_column: Integers) -> Integers:
    """No row may be empty."""
    entries = by_column[np.abs(rows.literals) - 1]
    picked: Integers = pick.reduceat(entries, rows.offsets[:-1]) if len(rows) else entries
    return picked
