"""Where the hard clauses leave only a few solutions, finding them all is quicker than any bound."""

from collections.abc import Iterator
from functools import partial

from explorer.engine.portfolio import Slot, Steps, limited
from explorer.engine.sat.blocking import Blocker
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import JOINS, LIST, SHARE


def slots(context: Context) -> Iterator[Slot]:
    """Not for lists over variables, where blocking one solution would block cheaper ones too."""
    problem = context.problem
    if len(problem.hard) and problem.size <= LIST.few_up_to and not problem.is_over_variables:
        start = partial(limited, _find_all(context), context.meter, LIST.few_work)
        yield Slot("listing all solutions", start, SHARE.urgent, joins=JOINS.early)


def _find_all(context: Context) -> Steps[None]:
    ledger = context.ledger
    wishes = Wishes(context.problem, context.settings.sat_solver, context.meter)
    wishes.make_exact()
    blocker, beyond = Blocker(wishes), ledger.problem.beyond
    for _ in range(LIST.few_solutions):
        answer = yield from wishes.oracle.solve()
        if not isinstance(answer, Model):
            ledger.raise_floor(beyond)
            yield None
            return
        found = ledger.offer(answer.values, keep_below=beyond)
        blocker.block(ledger.given_up(found), cheaper_are_known=False)
        yield None
