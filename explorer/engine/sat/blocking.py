"""Clauses that keep the SAT solver away from falsified sets that are already known.

A blocking clause says "differ in at least one wish", so it has a literal for each wish. With
many wishes that is slow and large. Solutions mostly agree with the first one, though, so the
wishes are grouped into a tree whose nodes say "differs from the first solution in here".
Each further clause spells out only the branches where its solution departs from the first.
One that departs nearly everywhere gets a tree of its own, for those that are like it.
"""

import numpy as np

from explorer.engine import prices
from explorer.engine.sat.oracle import Oracle
from explorer.engine.sat.totalizer import Totalizer, require_at_least
from explorer.engine.sat.wishes import Wishes
from explorer.engine.tuning import BLOCKING
from explorer.values.clauses import Bools, Integers


class Blocker:
    def __init__(self, wishes: Wishes, min_distance: int = 1) -> None:
        self._wishes = wishes
        self._oracle = wishes.oracle
        self._min_distance = min_distance
        self._all_positive = bool((wishes.problem.weights > 0).all())
        self._trees: list[_Tree] = []

    def block(self, given_up: Bools, cheaper_are_known: bool) -> int:
        """Exclude all that count as the same as this, and return how many literals that took."""
        telling = self._wishes.problem.telling
        literals, given_up = self._wishes.literals[telling], given_up[telling]
        differing = np.where(given_up, literals, -literals)
        if self._min_distance > 1:
            self._keep_distance(differing)
            return len(differing)
        # Giving up only some of these wishes is cheaper. If such solutions are known too,
        # a new one has to give up another wish.
        needed = ~given_up if cheaper_are_known and self._all_positive else np.ones_like(given_up)
        if np.count_nonzero(needed) < BLOCKING.tree_from:
            clause = differing[needed]
        else:
            clause = self._through_tree(given_up, differing, needed)
        self._oracle.add(clause.tolist() or [-self._oracle.true])
        self._oracle.meter.charge(prices.SAT_CALL + prices.LITERAL_ADDED * len(clause))
        return len(clause)

    def _keep_distance(self, differing: Integers) -> None:
        """Count the wishes that differ, or those that agree, whichever takes less."""
        self._wishes.make_exact()
        oracle, distance = self._oracle, self._min_distance
        if distance > len(differing):
            oracle.add([-oracle.true])
        elif 2 * distance > len(differing):
            agreeing = Totalizer(oracle, (-differing).tolist())
            oracle.add([agreeing.at_most(len(differing) - distance)])
        else:
            require_at_least(oracle, differing, distance)

    def _through_tree(self, given_up: Bools, differing: Integers, needed: Bools) -> Integers:
        if self._trees:
            nearest = min(self._trees, key=lambda tree: np.count_nonzero(tree.given_up != given_up))
            clause = nearest.clause(given_up, differing, needed)
            if len(clause) < BLOCKING.new_tree_from or len(self._trees) == BLOCKING.most_trees:
                return clause
        self._trees.append(_Tree(self._oracle, given_up, differing))
        return self._trees[-1].clause(given_up, differing, needed)


class _Tree:
    """Each node says that some wish beneath it differs from this solution's."""

    def __init__(self, oracle: Oracle, given_up: Bools, literals: Integers) -> None:
        self.given_up = given_up
        self._levels: list[Integers] = []
        while len(literals) > BLOCKING.fan_out:
            padding = np.full(-len(literals) % BLOCKING.fan_out, -oracle.true)
            rows = np.concatenate([literals, padding]).reshape(-1, BLOCKING.fan_out)
            literals = oracle.new_variables(len(rows))
            oracle.add_rows(np.column_stack([rows, -literals]))
            self._levels.append(literals)

    def clause(self, given_up: Bools, differing: Integers, needed: Bools) -> Integers:
        """For another solution: the nodes where the two agree, and its own wishes elsewhere."""
        departs = given_up != self.given_up
        parts = []
        for literals in [differing, *self._levels]:
            if len(literals) <= BLOCKING.fan_out:
                opened = np.ones(1, np.bool_)
            else:
                opened = np.logical_or.reduceat(
                    departs, np.arange(0, len(departs), BLOCKING.fan_out)
                )
            spelled_out = np.repeat(opened, BLOCKING.fan_out)[: len(literals)]
            parts.append(literals[spelled_out & (needed if literals is differing else ~departs)])
            departs = opened
        return np.concatenate(parts)
