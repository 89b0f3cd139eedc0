"""A tree that counts weighted literals, with an output for each sum that can occur.

Equal weights are counted first, which keeps the outputs few. Equal subtrees are built once, and
then only renumbered. The inputs determine every output by unit propagation.

After Joshi, Martins and Manquinho, CP 2015.
"""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from explorer.values.clauses import Integers


class Tree(NamedTuple):
    """Its inputs are the variables from 1, and its helpers follow them."""

    values: Integers  # rising; the last stands for all from the cap on
    outputs: Integers  # each is true just if the sum is at least its value
    rows: Integers  # clauses of three literals, filled up with 0
    helper_count: int


def renumbered(literals: Integers, numbers: Integers) -> Integers:
    """Variable `v` becomes `numbers[v - 1]`, and 0 stays."""
    return np.concatenate([[0], numbers, -numbers[::-1]]).astype(np.int32).take(literals)


class Trees:
    def __init__(self, clauses_per_term: int, spare_clauses: int) -> None:
        self._per_term, self._spare = clauses_per_term, spare_clauses
        self._built: dict[tuple[tuple[int, ...], int], Tree | None] = {}

    def tree(self, weights: tuple[int, ...], cap: int) -> Tree | None:
        """For rising weights of at most `cap`. None if it would have too many clauses."""
        key = weights, min(cap, sum(weights))
        if key not in self._built:
            self._built[key] = self._build(*key)
        return self._built[key]

    def _build(self, weights: tuple[int, ...], cap: int) -> Tree | None:
        if (count := len(weights)) == 1:
            return Tree(np.array(weights), np.array([1]), np.zeros((0, 3), np.int32), 0)
        middle = weights[count // 2]
        ends = {bisect_left(weights, middle), bisect_right(weights, middle)} - {0, count}
        split = min(sorted(ends), key=lambda end: abs(2 * end - count), default=count // 2)
        if not (left := self.tree(weights[:split], cap)):
            return None
        if not (right := self.tree(weights[split:], cap)):
            return None
        room = self._per_term * count + self._spare - len(left.rows) - len(right.rows)
        if len(left.values) * len(right.values) > room:
            return None
        inputs = np.split(np.arange(count) + 1, [split])
        first = count + left.helper_count + right.helper_count + 1
        helpers = np.split(np.arange(count + 1, first), [left.helper_count])
        left, right = map(_moved, (left, right), inputs, helpers)
        merged = _merged(left, right, cap, first, is_even=not ends)
        return merged if len(merged.rows) <= self._per_term * count + self._spare else None


def _moved(tree: Tree, inputs: Integers, helpers: Integers) -> Tree:
    numbers = np.concatenate([inputs, helpers])
    outputs, rows = renumbered(tree.outputs, numbers), renumbered(tree.rows, numbers)
    return tree._replace(outputs=outputs, rows=rows)


def _merged(left: Tree, right: Tree, cap: int, first: int, is_even: bool) -> Tree:
    sums = np.add.outer(np.append(0, left.values), np.append(0, right.values))
    values = np.unique(sums.clip(max=cap))[1:]
    outputs = np.arange(first, first + len(values))
    # Reaching two values reaches their sum, unless a smaller pair is at the cap already.
    is_needed = sums > 0
    is_needed[1:] &= sums[:-1] < cap
    is_needed[:, 1:] &= sums[:, :-1] < cap
    ones, others = np.nonzero(is_needed)
    reached = outputs[values.searchsorted(sums[is_needed].clip(max=cap))]
    rows = [[-np.append(0, left.outputs)[ones], -np.append(0, right.outputs)[others], reached]]
    # Passing neither of two values does not pass their sum.
    ones, others = np.nonzero(is_open := sums < values[-1])
    missed = outputs[values.searchsorted(sums[is_open], "right")]
    rows.append([np.append(left.outputs, 0)[ones], np.append(right.outputs, 0)[others], -missed])
    if not is_even:  # otherwise those two kinds put the outputs in order
        rows.append([-outputs[1:], outputs[:-1], 0 * outputs[1:]])
    all_rows = np.concatenate([left.rows, right.rows, *map(np.column_stack, rows)], dtype=np.int32)
    return Tree(values, outputs, all_rows, left.helper_count + right.helper_count + len(values))
