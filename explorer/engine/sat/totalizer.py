"""Counting true literals in unary, as far as a search has needed so far.

Bailleux and Boufkhad, CP 2003; incremental after Martins, Joshi, Manquinho and Lynce, CP 2014.
"""

import numpy as np
from pysat.card import ITotalizer

from explorer.engine import prices
from explorer.engine.sat.oracle import Oracle
from explorer.values.clauses import Integers


class Totalizer:
    def __init__(self, oracle: Oracle, literals: list[int]) -> None:
        self.literals = literals
        self._oracle = oracle
        self._tree: ITotalizer | None = None

    def at_most(self, count: int) -> int:
        """A literal that allows at most `count` of the literals to be true."""
        oracle = self._oracle
        if count >= len(self.literals):
            return oracle.true
        if self._tree is None:
            self._tree = ITotalizer(self.literals, max(count, 1), oracle.variable_count)
        else:
            self._tree.increase(count, oracle.variable_count)
        tree = self._tree
        oracle.variable_count = max(oracle.variable_count, tree.top_id)
        oracle.add_lists(tree.cnf.clauses)
        oracle.meter.charge(prices.TOTALIZER_CLAUSE, len(tree.cnf.clauses))
        tree.cnf.clauses = []
        return -int(tree.rhs[count])


def require_at_least(oracle: Oracle, literals: Integers, count: int) -> None:
    oracle.add([int(count_up_to(oracle, literals, count)[count - 1])])


def count_up_to(oracle: Oracle, literals: Integers, count: int) -> Integers:
    """A totalizer the other way round, and cut off at `count`. PySAT has only the uncut one.

    Each row is a node of the tree, and its column `i` implies more than `i` true literals. The
    root is returned.
    """
    rows = literals.reshape(-1, 1)
    while len(rows) > 1:
        width = rows.shape[1]
        padded = np.full((len(rows) + len(rows) % 2, width + 1), -oracle.true, np.int32)
        padded[: len(rows), :width] = rows
        left, right = padded[0::2], padded[1::2]
        merged = min(count, 2 * width)
        rows = oracle.new_variables(len(left) * merged).reshape(-1, merged)
        for i in range(width + 1):
            for j in range(min(width + 1, merged - i)):
                oracle.add_rows(np.column_stack([left[:, i], right[:, j], -rows[:, i + j]]))
    root: Integers = rows[0]
    return root
