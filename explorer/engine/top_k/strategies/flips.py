"""The compiled local search. Where only proofs count, its candidates merely narrow a tree."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from explorer.engine.improvers import FLIPPING_KERNEL
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import JOINS, PATIENCE, SHARE


def slots(context: Context) -> Iterator[Slot]:
    ledger, fits = context.ledger, context.improvers.suits_flips
    start = partial(_run, context)
    slot = Slot(
        "local search", start, SHARE.background, patience=PATIENCE.short, kernels=(FLIPPING_KERNEL,)
    )
    if not context.is_auto:
        yield replace(slot, share=SHARE.sideline)
        return
    if context.anytime and fits:
        joins = 0 if context.problem.is_large else JOINS.early
        improving = replace(slot, share=SHARE.improver, joins=joins, patience=PATIENCE.long)
        yield improving.only_if(lambda: not ledger.listed)
    if context.can_branch or (context.job and fits):
        narrowing = replace(slot, joins=context.shape.tree_joins)
        yield narrowing.only_if(lambda: bool(ledger.listed) or not context.anytime)


def _run(context: Context) -> Steps[None]:
    return context.improvers.flips(context.aim)
