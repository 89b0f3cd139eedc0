"""A linear program twice: in integers for proofs, and scaled in floating point to guide them.

The *variables* of the simplex method are the columns and then the sums of the rows. Each lies
between two ends, so an inequality and its opposite make one row.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Floats, Int32s, Int64s
from explorer.values.clauses import Integers

_NUDGE = 1e-6  # of a cost, so that ties do not keep the simplex method in one place


class Table(NamedTuple):
    constant: int  # the weight if every column is false
    total: int  # no weight is higher
    costs: Int64s  # by column, of being true
    starts: Int64s  # by row
    columns: Int32s
    factors: Int64s
    lows: Int64s
    highs: Int64s
    sizes: Floats  # no end of the row and no sum of its factors is larger
    scales: Floats  # by row, and last for the costs: what takes integers to the numbers below
    prices: Floats
    entries: Floats
    column_starts: Int64s
    column_rows: Int32s
    column_entries: Floats


def new_table(
    matrix: tuple[Integers, ...], count: int, wishes: Integers, weights: Integers
) -> Table:
    """It minimises the weight of the false wishes. More rows at the end change no row's number."""
    owners, columns, factors, sides = matrix  # as in `rows/inequalities.py`
    owners, columns, factors = (each[factors != 0] for each in (owners, columns, factors))
    starts = np.searchsorted(owners, np.arange(len(sides) + 1))
    signs = np.where(np.append(factors, 1)[starts[:-1]] > 0, 1, -1)
    factors = factors * signs[owners]
    lows, highs = np.zeros((2, len(sides)), np.int64)
    np.add.at(lows, owners, np.minimum(factors, 0))
    np.add.at(highs, owners, np.maximum(factors, 0))
    sizes = 1.0 * (highs - lows)
    cells, seen = np.column_stack([columns, factors]), dict[bytes, int]()
    spans = enumerate(pairwise(starts.tolist()))
    twins = np.array([seen.setdefault(cells[a:b].tobytes(), row) for row, (a, b) in spans], int)
    np.maximum.at(lows, twins[signs > 0], sides[signs > 0])
    np.minimum.at(highs, twins[signs < 0], -sides[signs < 0])
    sizes += np.abs(lows) + np.abs(highs)
    is_kept = twins == np.arange(len(sides))
    owners, columns, factors = (each[is_kept[owners]] for each in (owners, columns, factors))
    owners, height = (np.cumsum(is_kept) - 1)[owners], int(is_kept.sum())

    costs, largest = np.zeros(count, np.int64), np.ones(height + 1)
    np.add.at(costs, np.abs(wishes) - 1, -np.sign(wishes) * weights)
    np.maximum.at(largest, owners, 1.0 * np.abs(factors))
    largest[-1] = max(1, np.abs(costs).sum() / max(1, np.count_nonzero(costs)))
    prices, entries = costs / largest[-1], factors / largest[owners]
    uneven = 1 + np.arange(count) ** 2 * 0.6180339887 % 1
    prices += np.where(costs < 0, -_NUDGE, _NUDGE) * (1 + np.abs(prices)) * uneven
    by_column = np.argsort(columns, kind="stable")
    return Table(
        int(weights[wishes > 0].sum()),
        int(weights.sum()),
        costs,
        np.searchsorted(owners, np.arange(height + 1)).astype(np.int64),
        columns,
        factors,
        lows[is_kept],
        highs[is_kept],
        sizes[is_kept],
        1 / largest,
        prices,
        entries,
        np.searchsorted(columns[by_column], np.arange(count + 1)).astype(np.int64),
        owners[by_column].astype(np.int32),
        entries[by_column],
    )
