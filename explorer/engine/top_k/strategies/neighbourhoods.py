"""Neighbourhoods of known solutions as small integer programs, as `rows/neighbourhoods.py` has it."""

from collections.abc import Iterator
from functools import partial

from explorer.engine.portfolio import Slot
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import JOINS, PATIENCE, SHARE


def slots(context: Context) -> Iterator[Slot]:
    if context.problem.suits_rows:
        start = partial(context.improvers.rows.by_neighbourhoods, context.aim)
        share = SHARE.improver if context.anytime else SHARE.sideline
        slot = Slot("solving a neighbourhood", start, share, joins=JOINS.later, patience=PATIENCE.long)
        yield slot.only_if(context.has_solution)
