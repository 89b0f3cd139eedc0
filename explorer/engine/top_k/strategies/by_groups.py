"""Conflicts between pairs, where the wishes fall into groups that can nearly all have one granted.

The search starts at the bound that the groups give, and allows for a little more in each pass. If
that bound is far from the best solution in hand, it gets little work.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine import prices
from explorer.engine.portfolio import Meter, Progress, Slot, Steps
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.top_k.shape import ConflictGraph
from explorer.engine.tuning import JOINS, SHARE, TREES


def slots(context: Context) -> Iterator[Slot]:
    if context.can_branch and (graph := context.shape.graph):
        start = partial(run, context.ledger, graph, context.meter)
        yield Slot("deciding groups", start, SHARE.prover, joins=JOINS.soon, kernels=("group_search",))


def run(ledger: Ledger, graph: ConflictGraph, meter: Meter) -> Steps[None]:
    from explorer.engine.kernels.group_search import LARGEST
    from explorer.engine.top_k import trees

    covers = []
    for as_numbered in (True, False):
        groups = yield from _cover(graph, as_numbered, LARGEST, meter)
        covers.append((sum(int(graph.weights[group[0]]) for group in groups), groups))
    most, groups = min(covers)
    if not 0 < len(groups) <= TREES.most_groups:
        return
    ordered = graph.reordered([vertex for group in groups for vertex in group])
    first, step = graph.base_cost - most + 1, max(1, most // len(groups))
    last = min(graph.valid_below, first + int(TREES.reach * most))

    def progress(work: float) -> Progress:
        is_near = ledger.cheapest is not None and ledger.cheapest.cost < last
        return Progress.GAINING if is_near else Progress.STALLED

    new_tree = partial(trees.group_tree, ordered, np.array(list(map(len, groups))), progress)
    for top in range(first, last + 1, step):
        meter.charge(2 * prices.ELEMENT_SCANNED, graph.conflicts.size)
        yield from trees.passes(ledger, new_tree, meter, top)
        yield None


def _cover(
    graph: ConflictGraph, as_numbered: bool, largest: int, meter: Meter
) -> Steps[list[list[int]]]:
    """Groups with their heaviest first. A next member is the first, or leaves the most possible."""
    rows = np.packbits(graph.conflicts, axis=1, bitorder="little")
    rivals = [int.from_bytes(row, "little") for row in rows]
    is_left, groups = np.ones(len(rivals), np.bool_), []
    left = (1 << len(rivals)) - 1
    for first in np.argsort(-graph.weights * (not as_numbered), kind="stable").tolist():
        if not is_left[first]:
            continue
        group, possible = [first], left & rivals[first]
        options = np.flatnonzero(is_left & graph.conflicts[first]).tolist()
        while options and len(group) < largest:
            meter.charge(2 * prices.ELEMENT_SORTED, len(options))
            tried = options[:1] if as_numbered else options
            group.append(max(tried, key=lambda each: (rivals[each] & possible).bit_count()))
            possible &= rivals[group[-1]]
            options = [each for each in options if possible >> each & 1]
        is_left[group], left = False, left - sum(1 << each for each in group)
        groups.append(sorted(group, key=lambda each: -graph.weights[each]))
        yield None
    return groups
