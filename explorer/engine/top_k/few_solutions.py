"""Where the hard clauses leave only a few solutions, finding them all is quicker than any bound."""

from explorer.engine.portfolio import Meter, Steps, limited
from explorer.engine.sat.blocking import Blocker
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.ledger import Ledger

_MOST_SOLUTIONS = 100
_WORK = 0.25


def run(ledger: Ledger, sat_solver: str, meter: Meter) -> Steps[None]:
    """Not for lists over variables, where blocking one solution would block cheaper ones too."""
    yield from limited(_find_all(ledger, Wishes(ledger.problem, sat_solver, meter)), meter, _WORK)


def _find_all(ledger: Ledger, wishes: Wishes) -> Steps[None]:
    wishes.make_exact()
    blocker, beyond = Blocker(wishes), ledger.problem.beyond
    for _ in range(_MOST_SOLUTIONS):
        answer = yield from wishes.oracle.solve()
        if not isinstance(answer, Model):
            ledger.raise_floor(beyond)
            yield None
            return
        found = ledger.offer(answer.values, keep_below=beyond)
        blocker.block(ledger.given_up(found), cheaper_are_known=False)
        yield None
