"""Which strategies each algorithm has, and the few rules that hold among them.

In `auto` the cores start alone, since they finish most instances within a second. The others join
where the instance's shape suits them. Of those that join at once, the first listed goes first.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from explorer.engine import portfolio
from explorer.engine.portfolio import Slot
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import CORES, SHARE

STRATEGIES = {
    "auto": (
        "blocks",
        "starting",
        "cores",
        "filling",
        "neighbours",
        "row_tree",
        "neighbourhoods",
        "from_above",
        "branch_and_bound",
        "relaxation",
        "few_solutions",
        "by_groups",
        "by_parts",
        "elimination",
        "sweeps",
        "flips",
    ),
    "core-guided": ("cores", "filling", "neighbours"),
    "linear": ("linear", "filling"),
    "hitting-set": ("row_tree", "filling", "neighbours"),
    "branch-and-bound": ("branch_and_bound", "filling", "flips"),
}


class Schedule:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._listing_began: float | None = None

    def slots(self) -> Iterator[Slot]:
        context, ties = self._context, self._context.cores.many_ties
        for slot in portfolio.slots_of("top_k", STRATEGIES[context.settings.algorithm], context):
            slot = slot.only_if(partial(context.may_run, slot.activity))
            if slot.essential:  # the first job sees to it, so the further ones do the rest
                yield replace(slot, share=SHARE.background) if context.job else slot
                continue
            if context.job:
                slot = replace(slot, joins=0)
            elif slot.joins and not context.anytime:
                slot = slot.only_if(self._cores_need_help)
            # While ties stream from the cores' solver, the others would only be in the way.
            yield slot.only_if(lambda: not ties.is_streaming)

    def _cores_need_help(self) -> bool:
        """Not while they list at a good pace, after finding the optimum on their own."""
        listed, work = self._context.ledger.listed, self._context.meter.work
        if not listed:
            return True
        if self._listing_began is None:
            self._listing_began = work if self._context.cores.bound >= listed[0].cost else -math.inf
        for_lines = CORES.alone_for_a_line * min(len(listed), CORES.alone_for_lines)
        return work - self._listing_began > CORES.alone_for_a_list + for_lines
