"""Which tree search suits an instance, and instances of conflicts between pairs as a graph."""

from dataclasses import replace

import numpy as np

from explorer.engine.problem import Problem
from explorer.engine.tuning import CYCLES, JOINS, TREES
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.frozen import frozen


@frozen
class ConflictGraph:
    """A solution is a set of vertices without a conflict. It costs `base_cost` less theirs."""

    base: Bools  # the values if no vertex is chosen
    base_cost: int
    variables: Integers  # by vertex, the index of the one that choosing it flips
    weights: Integers
    conflicts: Bools
    valid_below: int  # from this cost on, a solution may have a conflict that is only soft

    def reordered(self, order: list[int]) -> "ConflictGraph":
        return replace(
            self,
            variables=self.variables[order],
            weights=self.weights[order],
            conflicts=self.conflicts[np.ix_(order, order)],
        )

    def weight_above(self, cost: int) -> int:
        """A solution that is cheaper than `cost` chooses at least this weight."""
        return self.base_cost - cost + 1

    def values(self, chosen: Bools) -> Bools:
        values = self.base.copy()
        values[self.variables[chosen]] ^= True
        return values


class Shape:
    def __init__(self, problem: Problem) -> None:
        hard, soft, count = problem.hard.lengths, problem.soft.lengths, problem.variable_count
        self.graph = conflict_graph(problem)
        fits = count * (len(hard) + len(soft)) <= CYCLES.state_up_to
        self.is_a_cut = bool(fits and (hard <= 2).all() and (soft <= 2 - problem.negative).all())
        over_clauses = "cycle_search" if self.is_a_cut else "tree_search"
        self.kernel = "clique_search" if self.graph else over_clauses  # that is needed first
        is_small = count + int(problem.negative.sum()) <= TREES.variables_up_to  # as kernels see it
        self.suits_a_tree = is_small or self.is_a_cut or self.graph is not None
        self.is_dense = self.suits_a_tree and len(problem.soft.literals) >= TREES.dense_from * count
        # Where cores are many and large, nothing needs to wait for them.
        self.tree_joins = JOINS.early if self.graph else JOINS.soon if self.is_dense else JOINS.late


def conflict_graph(problem: Problem) -> ConflictGraph | None:
    """None unless each clause of two literals holds when wishes are given up.

    Such a clause may be soft, if it outweighs all the wishes.
    """
    count, is_unit = problem.variable_count, problem.soft.lengths == 1
    most = TREES.most_vertices if is_unit.all() else TREES.most_variables
    if count > most or problem.weights.dtype == object or problem.hard.lengths.max(initial=0) > 2:
        return None
    units, heavy = problem.units[is_unit], problem.units[~is_unit]
    if (heavy < max(1, np.abs(units).sum())).any():
        return None
    hard, soft = Clauses.join(problem.hard, problem.soft.take(~is_unit)), problem.soft.take(is_unit)
    if not np.isin(hard.lengths, (1, 2)).all() or not len(pairs := hard.take(hard.lengths == 2)):
        return None
    gains = np.zeros(count, np.int64)  # of being true
    np.add.at(gains, np.abs(soft.literals) - 1, np.sign(soft.literals) * units)
    ends = np.abs(pairs.literals) - 1
    base = gains < 0
    base[ends] = pairs.literals > 0
    weights = np.where(base, -gains, gains)
    if (base[ends] != (pairs.literals > 0)).any() or (weights < 0).any():
        return None
    conflicts = np.zeros((count, count), np.bool_)
    conflicts[ends[0::2], ends[1::2]] = conflicts[ends[1::2], ends[0::2]] = True
    units = hard.take(hard.lengths == 1).literals
    base[np.abs(units) - 1], is_chosen = units > 0, base[np.abs(units) - 1] != (units > 0)
    if not hard.satisfied(base).all():
        return None
    free = np.isin(np.arange(count), np.abs(soft.literals) - 1) & ~conflicts.diagonal()
    free[np.abs(units) - 1] = False
    free &= ~conflicts[np.abs(units[is_chosen]) - 1].any(axis=0)
    cost = problem.cost(problem.given_up(base))
    top = problem.offset + int(heavy.min()) if len(heavy) else problem.beyond
    whole = ConflictGraph(base, cost, np.arange(count), weights, conflicts, top)
    return whole.reordered(np.flatnonzero(free).tolist())
