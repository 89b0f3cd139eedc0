"""Improving by SAT calls with fixed phases, as `anytime/granting.py` describes."""

from collections.abc import Iterator
from dataclasses import replace

from explorer.engine.portfolio import Slot
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import JOINS, PATIENCE, SHARE


def slots(context: Context) -> Iterator[Slot]:
    ledger = context.ledger
    slot = Slot(
        "improving by SAT calls",
        lambda: context.improvers.granter.by_sweeps(context.aim),
        SHARE.climber,
        joins=JOINS.soon,
        patience=PATIENCE.long,
        when=context.has_solution,
    )
    if context.anytime:
        yield context.after_first_rows(slot).only_if(lambda: not ledger.listed)
    # In a plain list they gain nothing, and on a large instance they double the memory.
    if context.job or (context.anytime and not context.problem.is_large):
        narrowing = replace(slot, share=SHARE.background, joins=JOINS.last)
        yield narrowing.only_if(lambda: bool(ledger.listed) or not context.anytime)
