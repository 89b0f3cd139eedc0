"""Literals of which at most one is true. As one row they say far more than as pairs.

The pairs come from clauses of two literals and from the heavy terms of rows. So an at-most-one that
another tool has written out as clauses is found again, and is lifted by all that belongs to it.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from explorer.engine import prices
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.tuning import ROWS
from explorer.values.clauses import Clauses

Rivals = dict[int, set[int]]


def rivals_in(pairs: list[list[int]], rows: Inequalities) -> Rivals:
    """Each of the pairs is a clause."""
    rivals: Rivals = defaultdict(set)
    for one, other in pairs:
        rivals[-one].add(-other)
        rivals[-other].add(-one)
    terms = rows.terms
    spare = np.bincount(terms.owners, rows.weights, len(terms)) - rows.sides
    heaviest = np.zeros(len(terms), np.int64)
    np.maximum.at(heaviest, terms.owners, rows.weights)
    for row in np.flatnonzero((2 * heaviest > spare) & (terms.lengths <= ROWS.paired_up_to)):
        span = slice(*terms.offsets[row : row + 2])
        false, weights = -terms.literals[span], rows.weights[span]
        for place in np.flatnonzero(weights + heaviest[row] > spare[row]).tolist():
            is_rival = weights + weights[place] > spare[row]
            is_rival[place] = False
            rivals[int(false[place])].update(false[is_rival].tolist())
    for literal, others in rivals.items():
        others.discard(literal)
    return rivals


def covering(pairs: list[list[int]], rivals: Rivals, meter: Meter) -> Steps[list[list[int]]]:
    """Groups, each as large as it grows, that together have all these pairs."""
    left: Rivals = defaultdict(set)
    for one, other in pairs:
        left[-one].add(-other)
        left[-other].add(-one)
    groups = []
    for first in sorted(left, key=lambda literal: len(left[literal])):
        while left[first]:
            group, possible = [first], rivals[first]
            while possible:
                group.append(min(possible & left[first] or possible))
                meter.charge(prices.ELEMENT_SORTED, 10 + len(possible))
                possible = possible & rivals[group[-1]]
            for member in group:
                left[member].difference_update(group)
            groups.append(group)
            if not len(groups) % ROWS.groups_in_a_slice:
                yield None
    return groups


def overfull(rivals: Rivals, values: NDArray[np.float64]) -> Iterator[frozenset[int] | None]:
    """Groups of which these fractions make more than one true, and None for each try that fails."""
    truth = [0, *values.tolist(), *(1 - values[::-1]).tolist()]
    for first in [each for each in rivals if 0.01 < truth[each] < 0.99]:
        group, possible = [first], rivals[first]
        while possible:
            group.append(max(possible, key=truth.__getitem__))
            possible = possible & rivals[group[-1]]
        yield frozenset(group) if sum(map(truth.__getitem__, group)) > 1.02 else None


def at_most_one(groups: list[list[int]]) -> Inequalities:
    true = Clauses.from_lists(groups)
    return Inequalities.counting(Clauses(-true.literals, true.offsets), true.lengths - 1)
