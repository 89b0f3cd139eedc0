"""Beyond the optimum: list all solutions in a band of costs, then prove that there are no more.

Once solutions are blocked, a core holds nearly every term, and is worth only its least weight.
With many different weights OLL then crawls. But its objective is by now exact, with the optimum
taken out, so "less than the k-th best in hand" is a small constraint on it: terms heavier than
the band is wide are simply hardened. That is an assumption, released when the band moves on.
"""

import numpy as np

from explorer.engine.portfolio import Steps
from explorer.engine.sat.cost_limit import CostLimit
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.cores.many_ties import ManyTies
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.top_k.list_blocker import ListBlocker, look_for_any
from explorer.engine.tuning import CORES
from explorer.values.clauses import Bools


def run(
    ledger: Ledger, wishes: Wishes, objective: Objective, blocker: ListBlocker, many_ties: ManyTies
) -> Steps[None]:
    oracle, limit, highest = objective.oracle, None, 0
    unburdened = oracle.variable_count
    while ledger.floor < ledger.ceiling:
        optimum = ledger.listed[0].cost
        width = ledger.floor - optimum  # 0 while the band is just the ties with the optimum
        width = width and max(width, objective.least_weight // objective.scale)
        top = max(ledger.cutoff(), ledger.floor + 1)
        if top > optimum + 4 * width:  # far off, so a narrower band lists something sooner
            top = min(top, optimum + 2 * width + ledger.problem.step)
        if limit is None or top - 1 > highest:
            # Limits that have served stay in the solver. Once they weigh on it, one is to last.
            is_burdened = oracle.variable_count > CORES.burdened * unburdened
            headroom = CORES.headroom if is_burdened else 1
            highest = max(top, min(ledger.cutoff(), optimum + headroom * (top - optimum))) - 1
            limit = CostLimit(objective, highest, is_passing=True)
        while ledger.floor < (top := min(top, ledger.cutoff())):
            if many_ties.is_due:
                yield from many_ties.run(wishes, [limit.at_most(ledger.floor)])
                continue
            yield from blocker.catch_up()
            answer = yield from oracle.solve([limit.at_most(top - 1)])
            if isinstance(answer, Model):
                values = yield from _cheapest_like(answer.values, wishes, limit)
                candidate = ledger.offer(values, keep_below=ledger.problem.beyond)
                blocker.block(ledger.given_up(candidate), cheaper_are_known=False)
            else:
                ledger.raise_floor(top)
            yield None
        limit.release()
        yield from blocker.catch_up()
        yield from look_for_any(ledger, wishes)
        yield None


def _cheapest_like(values: Bools, wishes: Wishes, limit: CostLimit) -> Steps[Bools]:
    """Over variables, blocking it will block cheaper solutions too, so those must be seen first."""
    problem = wishes.problem
    while problem.is_over_variables:
        given_up = problem.given_up(values)
        same = np.where(given_up, -wishes.literals, wishes.literals)[problem.telling].tolist()
        answer = yield from wishes.oracle.solve([limit.at_most(problem.cost(given_up) - 1), *same])
        if not isinstance(answer, Model):
            break
        values = answer.values
    return values
