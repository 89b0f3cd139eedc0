"""The compiled tree searches in one form, and the passes over them that prove a list.

One pass finds every solution cheaper than the k-th best in hand, and so proves them all at once.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels import (
    branching,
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
from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.top_k.shape import ConflictGraph
from explorer.engine.tuning import TREES
from explorer.values.clauses import Bools, Integers


class Tree(NamedTuple):
    """One pass over the solutions below a cutoff, which may fall on the way."""

    go_on: Callable[[int, int], int]  # the kernel, given its limit and its ticks
    limit: Callable[[int], int]  # for a cutoff
    ticks: Callable[[], int]  # so far
    found: Callable[[], Bools]
    progress: Callable[[float], Progress]  # after so much work


def passes(ledger: Ledger, new_tree: Callable[[], Tree], meter: Meter, top: int) -> Steps[None]:
    """Until the floor has reached `top`."""
    while ledger.floor < top:
        tree, horizon, cutoff, work = new_tree(), ledger.horizon, min(top, ledger.ceiling), 0.0
        while ledger.floor < cutoff and len(ledger.listed) < horizon:
            cutoff, before = min(cutoff, ledger.cutoff(horizon)), work
            status = tree.go_on(tree.limit(cutoff), TREES.slice)
            work = prices.BRANCHING_TICK * int(tree.ticks())
            meter.charge(work - before)
            if status == branching.DONE:
                ledger.raise_floor(cutoff)
            elif status == branching.FOUND:
                ledger.offer(tree.found(), keep_below=cutoff)
            yield tree.progress(work)
        yield None


def clause_tree(plain: PlainForm) -> Tree:
    formula = plain.formula
    reduced, tree = new_reduced(formula), tree_search.new_tree(formula)
    return Tree(
        partial(compiled(tree_search.search), formula, reduced, new_probe(formula), tree),
        plain.weight_below,
        lambda: reduced.totals[TICKS],
        lambda: plain.to_problem(reduced.values),
        lambda work: _judged(work, branching.share_done(tree.open_branches, tree.counts)),
    )


def cycle_tree(plain: PlainForm) -> Tree:
    graph = cut_graph.new_cut_graph(plain.formula)
    tree, packing, paths = cycle_search.new_tree(graph), new_packing(graph), new_paths(graph)
    return Tree(
        partial(compiled(cycle_search.search), plain.formula, graph, packing, paths, tree),
        plain.weight_below,
        lambda: graph.totals[cut_graph.TICKS],
        lambda: plain.to_problem(graph.values),
        lambda work: _judged(work, branching.share_done(tree.open_branches, tree.counts)),
    )


def clique_tree(graph: ConflictGraph) -> Tree:
    state = clique_search.new_cliques(graph.weights, graph.conflicts)

    def progress(work: float) -> Progress:
        """On the scale of the other trees' estimate, which errs far on the low side."""
        root = int(np.count_nonzero(state.bounds[0]))
        return _judged(work, float(root - state.left[0] - 1) / max(1, root) / 20)

    return Tree(
        partial(compiled(clique_search.search), state),
        graph.weight_above,
        lambda: state.counts[clique_search.TICKS],
        lambda: graph.values(state.chosen.view(np.bool_)),
        progress,
    )


def group_tree(
    graph: ConflictGraph, sizes: Integers, progress: Callable[[float], Progress]
) -> Tree:
    """The graph's vertices stand group by group."""
    state = group_search.new_groups(graph.weights, graph.conflicts, sizes)
    return Tree(
        partial(compiled(group_search.search), state),
        graph.weight_above,
        lambda: state.counts[group_search.TICKS],
        lambda: graph.values(np.isin(np.arange(len(graph.weights)), state.taken)),
        progress,
    )


def _judged(work: float, share_done: float) -> Progress:
    if work < TREES.trial:
        return Progress.OPEN
    return Progress.GAINING if work < TREES.promising * share_done else Progress.STALLED
