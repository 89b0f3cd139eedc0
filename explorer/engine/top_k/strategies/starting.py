"""A first solution comes before all else, unless the cores are quick to find one."""

from collections.abc import Iterator
from functools import partial

from explorer.engine.portfolio import Slot
from explorer.engine.top_k.candidates import take
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import JOINS, SHARE


def slots(context: Context) -> Iterator[Slot]:
    ledger, improvers, misfit = context.ledger, context.improvers, context.misfit
    if context.anytime and misfit is not None:
        mend = partial(take, ledger, improvers.repair(misfit))
        yield Slot("repairing the nearest solution", mend, SHARE.urgent)
    if context.anytime and len(context.problem.hard):  # otherwise any assignment is one
        look = partial(take, ledger, improvers.first_solution())
        slot = Slot("looking for a first solution", look, SHARE.urgent, joins=JOINS.soon)
        yield slot.only_if(lambda: not context.has_solution())
