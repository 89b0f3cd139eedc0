"""Top-k by branch and bound, for small dense instances, where cores are many and large.

One pass finds every solution cheaper than the k-th best in hand, and so proves them all at once.
"""

from collections.abc import Callable
from functools import partial
from typing import Protocol

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels import clique_search, tree_search
from explorer.engine.kernels.probing import new_probe
from explorer.engine.kernels.reduced_formula import TICKS, new_reduced
from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.problem import Problem
from explorer.engine.top_k.conflict_graph import ConflictGraph
from explorer.engine.top_k.ledger import Ledger
from explorer.values.clauses import Bools
from explorer.values.errors import UsageError

_MOST_VARIABLES = 2000  # its memory grows with their square
_TICKS_PER_SLICE = 6_000_000
_TRIAL = 0.7  # work before its progress is judged
_PROMISING = 2000  # work in all, by an estimate that errs on the high side


class Tree(Protocol):
    """One pass over the solutions below a cutoff, which may fall on the way."""

    work: float

    def advance(self, cutoff: int) -> Bools | bool:
        """The values of a solution, or whether the pass is over."""

    def share_done(self) -> float: ...


def run(ledger: Ledger, new_tree: Callable[[], Tree], meter: Meter) -> Steps[None]:
    while True:
        tree, horizon, cutoff = new_tree(), ledger.horizon, ledger.ceiling
        while ledger.floor < cutoff and len(ledger.listed) < horizon:
            cutoff, work = min(cutoff, ledger.cutoff(horizon)), tree.work
            outcome = tree.advance(cutoff)
            meter.charge(tree.work - work)
            if outcome is True:
                ledger.raise_floor(cutoff)
            elif outcome is not False:
                ledger.offer(outcome, keep_below=cutoff)
            if tree.work < _TRIAL:
                yield Progress.OPEN
            else:
                is_promising = tree.work < _PROMISING * tree.share_done()
                yield Progress.GAINING if is_promising else Progress.STALLED
        yield None


def trees_of(problem: Problem) -> Callable[[], Tree]:
    # Even with every hard clause falsified, the weight must fit in 63 bits.
    plain = PlainForm(problem, total=(1 << 58) // (problem.size + 16))
    if (count := plain.formula.variable_count) > _MOST_VARIABLES:
        raise UsageError(
            f"branch and bound takes at most {_MOST_VARIABLES:,} variables, "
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


class CliqueTree:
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
