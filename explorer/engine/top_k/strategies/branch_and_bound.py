"""Top-k by branch and bound, for small dense instances, where cores are many and large."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.shape import ConflictGraph
from explorer.engine.tuning import JOINS, SHARE, TREES
from explorer.values.errors import UsageError


def slots(context: Context) -> Iterator[Slot]:
    shape, start = context.shape, partial(_run, context)
    slot = Slot("branch and bound", start, SHARE.specialist, kernels=(shape.kernel,))
    if not context.is_auto:
        yield replace(slot, essential=True)
    elif context.can_branch:  # a little after the local search, which narrows its tree
        yield replace(slot, joins=shape.tree_joins + JOINS.early)


def _run(context: Context) -> Steps[None]:
    from explorer.engine.top_k import trees

    ledger, problem, meter = context.ledger, context.problem, context.meter
    if graph := context.shape.graph:
        new_tree = partial(trees.clique_tree, graph.reordered(hardest_first(graph)))
        yield from trees.passes(ledger, new_tree, meter, graph.valid_below)
    # Even with every hard clause falsified, the weight must fit in 63 bits.
    if context.shape.is_a_cut:
        plain = PlainForm(problem, (1 << 40) // (4 * len(problem.hard) + 1))
        new_tree = partial(trees.cycle_tree, plain)
    else:
        plain = PlainForm(problem, (1 << 58) // (problem.size + 16))
        new_tree = partial(trees.clause_tree, plain)
        if (count := plain.formula.variable_count) > (most := TREES.most_variables):
            if context.is_auto:
                return
            cause = f"branch and bound takes at most {most:,} variables"
            raise UsageError(f"{cause}, and this instance has {count:,}")
    yield from trees.passes(ledger, new_tree, meter, problem.beyond)


def hardest_first(graph: ConflictGraph) -> list[int]:
    """Last comes the vertex that the least weight can join, as the search starts from the end."""
    conflicts, weights = graph.conflicts, graph.weights
    joinable = ~conflicts @ weights.astype(np.float64) + 1e-9 * (~conflicts).sum(axis=1)
    order = []
    for _ in weights:
        order.append(vertex := int(joinable.argmin()))
        joinable -= ~conflicts[vertex] * (float(weights[vertex]) + 1e-9)
        joinable[vertex] = np.inf
    return order[::-1]
