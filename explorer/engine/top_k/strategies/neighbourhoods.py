"""Neighbourhoods of known solutions as small integer programs, as `rows/neighbourhoods.py` has it."""

from collections.abc import Iterator
from functools import partial

from explorer.engine.portfolio import Slot
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import JOINS, SHARE


def slots(context: Context) -> Iterator[Slot]:
    if context.problem.suits_rows and not context.meter.repeatable:
        start = partial(context.improvers.rows.by_neighbourhoods, context.aim)
        share, joins = (
            (SHARE.urgent, JOINS.early) if context.anytime else (SHARE.improver, JOINS.later)
        )
        slot = Slot("solving a neighbourhood", start, share, joins=joins)
        yield slot.only_if(context.has_solution)
