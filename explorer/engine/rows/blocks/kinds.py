"""Which rows are likely to be one rule of the author's, stated for every nurse and day."""

import numpy as np

from explorer.engine.rows.blocks.ordering import by_row
from explorer.engine.rows.inequalities import Floats, Inequalities
from explorer.values.clauses import Clauses, Integers


def statements_of(rows: Inequalities, sum_of_row: Integers) -> Integers:
    """By row, from 0. A priced sum is one, and so is an at-most-one whose pairs stand in order."""
    pairs = np.flatnonzero(rows.are_pairs() & (sum_of_row < 0))
    ones, others = rows.terms.take(pairs).literals.reshape(-1, 2).T
    heads = np.flatnonzero(np.diff(ones, prepend=0))  # of stretches with one first literal
    lengths = np.diff(heads, append=len(pairs))
    is_new = np.zeros(len(pairs), np.bool_)
    is_new[heads] = True
    is_new[heads[1:]] = (ones[heads[1:]] != others[heads[:-1]]) | (np.diff(lengths) != -1)
    keys = np.where(sum_of_row < 0, np.arange(len(sum_of_row)), len(sum_of_row) + sum_of_row)
    keys[pairs] = pairs[is_new][np.cumsum(is_new) - 1]
    statements: Integers = np.unique(keys, return_inverse=True)[1]
    return statements


def ranks_of(
    rows: Clauses, statements: Integers, is_priced: Integers, positions: Floats
) -> Integers:
    """By row, that of its *kind*: statements of about one size and span.

    Rules come before priced sums, and frequent kinds before rare ones.
    """
    count = int(statements.max(initial=-1)) + 1
    first, last, priced = np.full(count, np.inf), np.zeros(count), np.zeros(count, np.int64)
    np.minimum.at(first, statements, by_row(np.minimum, rows, positions))
    np.maximum.at(last, statements, by_row(np.maximum, rows, positions))
    priced[statements] = is_priced
    size, span = (
        np.log2(each + 1).astype(np.int64)
        for each in (np.bincount(statements, rows.lengths), last - first)
    )
    keys, kinds = np.unique((priced << 12 | size << 6 | span)[statements], return_inverse=True)
    ranks: Integers = np.argsort(np.lexsort((-np.bincount(kinds), keys >> 12)))[kinds]
    return ranks
