"""The compiled tree searches, in the one form that `branch_and_bound` drives."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels import (
    clique_search,
    cut_graph,
    cycle_search,
    group_search,
    tree_search,
)
from explorer.engine.kernels.cycle_finding import new_paths
from explorer.engine.kernels.cycle_packing import new_packing
from explorer.engine.kernels.probing import new_probe
from explorer.engine.kernels.reduced_formula import TICKS, new_reduced
from explorer.engine.plain_form import PlainForm
from explorer.engine.problem import Problem
from explorer.engine.top_k.conflict_graph import MOST_FOR_CLAUSES, ConflictGraph, hardest_first
from explorer.values.clauses import Bools, Integers
from explorer.values.errors import UsageError

_TICKS_PER_SLICE = 6_000_000


class Tree(Protocol):
    """One pass over the solutions below a cutoff, which may fall on the way."""

    work: float

    def advance(self, cutoff: int) -> Bools | bool:
        """The values of a solution, or whether the pass is over."""

    def share_done(self) -> float: ...


def clique_trees(graph: ConflictGraph) -> Callable[[], Tree]:
    return partial(_CliqueTree, graph.reordered(hardest_first(graph)))


def clause_trees(problem: Problem, by_cycles: bool) -> Callable[[], Tree]:
    # Even with every hard clause falsified, the weight must fit in 63 bits.
    if by_cycles:
        return partial(_CycleTree, PlainForm(problem, (1 << 40) // (4 * len(problem.hard) + 1)))
    plain = PlainForm(problem, total=(1 << 58) // (problem.size + 16))
    if (count := plain.formula.variable_count) > MOST_FOR_CLAUSES:
        raise UsageError(
            f"branch and bound takes at most {MOST_FOR_CLAUSES:,} variables, "
            f"and this instance has {count:,}"
        )
    return partial(_ClauseTree, plain)


class _ClauseTree:
    def __init__(self, plain: PlainForm) -> None:
        self._plain, formula = plain, plain.formula
        self._reduced, self._tree = new_reduced(formula), tree_search.new_tree(formula)
        self._go_on = partial(
            compiled(tree_search.search), formula, self._reduced, new_probe(formula), self._tree
        )
        self.work = 0.0

    def advance(self, cutoff: int) -> Bools | bool:
        status = self._go_on(self._plain.weight_below(cutoff), _TICKS_PER_SLICE)
        self.work = prices.BRANCHING_TICK * int(self._reduced.totals[TICKS])
        if status == tree_search.FOUND:
            return self._plain.to_problem(self._reduced.values)
        return bool(status == tree_search.DONE)

    def share_done(self) -> float:
        return tree_search.share_done(self._tree)


class _CliqueTree:
    def __init__(self, graph: ConflictGraph) -> None:
        self._graph, self._state = graph, clique_search.new_cliques(graph.weights, graph.conflicts)
        self._go_on = partial(compiled(clique_search.search), self._state)
        self.work = 0.0

    def advance(self, cutoff: int) -> Bools | bool:
        status = self._go_on(self._graph.base_cost - cutoff + 1, _TICKS_PER_SLICE)
        self.work = prices.BRANCHING_TICK * int(self._state.counts[clique_search.TICKS])
        if status == clique_search.FOUND:
            return self._graph.values(self._state.chosen.view(np.bool_))
        return bool(status == clique_search.DONE)

    def share_done(self) -> float:
        """On the scale of the other tree's estimate, which errs far on the low side."""
        root = int(np.count_nonzero(self._state.bounds[0]))
        return float(root - self._state.left[0] - 1) / max(1, root) / 20


class _CycleTree:
    def __init__(self, plain: PlainForm) -> None:
        self._plain, self._graph = plain, cut_graph.new_cut_graph(plain.formula)
        graph = self._graph
        self._tree = cycle_search.new_tree(graph)
        records = plain.formula, graph, new_packing(graph), new_paths(graph), self._tree
        self._go_on = partial(compiled(cycle_search.search), *records)
        self.work = 0.0

    def advance(self, cutoff: int) -> Bools | bool:
        status = self._go_on(self._plain.weight_below(cutoff), _TICKS_PER_SLICE)
        self.work = prices.BRANCHING_TICK * int(self._graph.totals[cut_graph.TICKS])
        if status == cycle_search.FOUND:
            return self._plain.to_problem(self._graph.values)
        return bool(status == cycle_search.DONE)

    def share_done(self) -> float:
        return cycle_search.share_done(self._tree)


class GroupTree:
    """The graph's vertices stand group by group."""

    def __init__(self, graph: ConflictGraph, sizes: Integers) -> None:
        self._graph = graph
        self._state = group_search.new_groups(graph.weights, graph.conflicts, sizes)
        self._go_on = partial(compiled(group_search.search), self._state)
        self.work = 0.0

    def advance(self, cutoff: int) -> Bools | bool:
        status = self._go_on(self._graph.base_cost - cutoff + 1, _TICKS_PER_SLICE)
        self.work = prices.BRANCHING_TICK * int(self._state.counts[group_search.TICKS])
        if status == group_search.FOUND:
            vertices = np.arange(len(self._graph.weights))
            return self._graph.values(np.isin(vertices, self._state.taken))
        return bool(status == group_search.DONE)

    def share_done(self) -> float:
        return 1.0
