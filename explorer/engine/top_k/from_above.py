"""The linear search on an objective that cores have rewritten, from the best solution in hand.

The first cores are cheap, and take most of the cost out of the sum. The last ones are the hard
part, and one refusal of a lower cost does the work of them all.

After Berg, Demirović and Stuckey, CPAIOR 2019.
"""

from explorer.engine.portfolio import Meter, Steps, limited
from explorer.engine.sat.at_most_one import relax_groups
from explorer.engine.sat.cost_limit import CostLimit
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oll import Oll
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.top_k.list_blocker import ListBlocker

_PLAIN_WORK, _CORE_WORK = 0.25, 0.15


def run(ledger: Ledger, sat_solver: str, meter: Meter) -> Steps[None]:
    """The plain sum gets a short try, since on some instances it is the easier one."""
    yield from limited(_descend(ledger, sat_solver, meter, 0), meter, _PLAIN_WORK)
    yield from _descend(ledger, sat_solver, meter, _CORE_WORK)


def _descend(ledger: Ledger, sat_solver: str, meter: Meter, core_work: float) -> Steps[None]:
    problem = ledger.problem
    wishes = Wishes(problem, sat_solver, meter)
    wishes.make_exact()
    objective = Objective(wishes.oracle, wishes.literals, problem.weights, problem.offset)
    yield from relax_groups(objective)
    yield from limited(Oll(objective, ledger.offer).minimise(), meter, core_work)
    blocker, limit, highest = ListBlocker(wishes, ledger, trace=False), None, 0
    while True:
        to_beat = yield from blocker.cost_to_beat()
        if to_beat < problem.beyond and (limit is None or to_beat - 1 > highest):
            limit = CostLimit(objective, highest := to_beat - 1)
        demand = [limit.at_most(to_beat - 1)] if limit and to_beat < problem.beyond else []
        answer = yield from wishes.oracle.solve(demand)
        if isinstance(answer, Model):
            ledger.offer(answer.values)
        else:
            ledger.raise_floor(to_beat)
        yield None
