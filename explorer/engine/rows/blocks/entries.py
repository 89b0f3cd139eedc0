"""Rows as the builder of diagrams reads them: place by place."""

import numpy as np

from explorer.engine.kernels.diagram_building import Entries
from explorer.engine.rows.inequalities import Inequalities
from explorer.values.clauses import Clauses, Integers


def entries_of(rows: Inequalities, count: int) -> tuple[Entries, Integers]:
    """The rows' columns are places, from 1. Also gives the entries' row for each of them.

    Clauses of two literals that have the same later one become one row, which needs that literal
    once any of the earlier ones is false. A state then forgets which.
    """
    terms = rows.terms
    along = np.lexsort((np.abs(terms.literals), terms.owners))
    rows = Inequalities(Clauses(terms.literals[along], terms.offsets), rows.weights[along], rows.sides)
    is_pair = rows.are_pairs()
    plain, pairs = rows.take(~is_pair), rows.terms.take(is_pair).literals.reshape(-1, 2)
    needed, groups = np.unique(pairs[:, 1], return_inverse=True)
    merged, plain_count = np.empty(len(is_pair), np.int64), len(plain.sides)
    merged[~is_pair], merged[is_pair] = np.arange(plain_count), plain_count + groups

    owners, totals = plain.terms.owners, np.cumsum(plain.weights)
    begun = np.zeros(len(owners), np.int64)
    begun[plain.terms.offsets[:-1]] = plain.sides
    earlier, later = np.ones(len(pairs), np.int64), np.ones(len(needed), np.int64)
    literals = np.concatenate([plain.terms.literals, pairs[:, 0], needed])
    failing = np.concatenate([begun, earlier, 0 * later])
    holding = np.concatenate([begun - plain.weights, 0 * earlier, -later])
    remaining = totals[plain.terms.offsets[1:] - 1][owners] - totals
    by_place = np.argsort(np.abs(literals), kind="stable")
    owners = np.concatenate([owners, plain_count + groups, plain_count + np.arange(len(needed))])
    owners, is_first = owners[by_place].astype(np.int32), np.zeros(len(owners), np.int8)
    is_first[np.unique(owners, return_index=True)[1]] = 1
    return Entries(
        np.searchsorted(np.abs(literals[by_place]), np.arange(count + 1) + 1),
        owners,
        is_first,
        np.where(literals > 0, failing, holding)[by_place],
        np.where(literals > 0, holding, failing)[by_place],
        np.concatenate([remaining, earlier, 0 * later])[by_place],
        np.append(plain.sides, later)[owners],
    ), merged
