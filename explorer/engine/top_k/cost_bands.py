"""Beyond the optimum: list all solutions in a band of costs, then prove that there are no more.

Once solutions are blocked, a core holds nearly every term, and is worth only its least weight.
With many different weights OLL then crawls. But its objective is by now exact, with the optimum
taken out, so "less than the k-th best in hand" is a small constraint on it: terms heavier than
the band is wide are simply hardened. That is an assumption, released when the band moves on.
"""

from collections.abc import Callable

from explorer.engine.portfolio import Steps
from explorer.engine.sat.cost_limit import CostLimit
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oracle import Model
from explorer.engine.top_k.ledger import Ledger
from explorer.values.clauses import Bools


def run(
    ledger: Ledger,
    objective: Objective,
    take_model: Callable[[Bools], None],
    block_listed: Callable[[], Steps[None]],
) -> Steps[None]:
    """`take_model` keeps a model in the ledger, and blocks it."""
    oracle = objective.oracle
    while ledger.floor < ledger.ceiling:
        optimum = ledger.listed[0].cost
        width = ledger.floor - optimum  # 0 while the band is just the ties with the optimum
        width = width and max(width, objective.least_weight // objective.scale)
        top = max(ledger.cutoff(), ledger.floor + 1)
        if top > optimum + 4 * width:  # far off, so a narrower band lists something sooner
            top = min(top, optimum + 2 * width + ledger.problem.step)
        limit = CostLimit(objective, top - 1)
        while ledger.floor < (top := min(top, ledger.cutoff())):
            yield from block_listed()
            answer = yield from oracle.solve([limit.at_most(top - 1)])
            if isinstance(answer, Model):
                take_model(answer.values)
            else:
                ledger.raise_floor(top)
            yield None
        limit.release()
        yield None
