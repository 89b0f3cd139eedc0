"""A limit on the cost, stated on an objective that cores have rewritten."""

from collections.abc import Callable
from math import gcd, inf

import numpy as np

from explorer.engine import encodings, prices
from explorer.engine.portfolio import Meter, Steps, limited
from explorer.engine.problem import Problem
from explorer.engine.sat.at_most_one import relax_groups
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oll import Oll
from explorer.engine.sat.wishes import Wishes
from explorer.engine.tuning import ENCODINGS, JOINS
from explorer.values.clauses import Bools


class CostLimit:
    """Can demand any cost up to `highest`. The nearer that is to the bound, the smaller it is."""

    def __init__(self, objective: Objective, highest: int, is_passing: bool = False) -> None:
        """A *passing* one serves a few calls, and then only slows the solver down."""
        self._objective = objective
        self._oracle = oracle = objective.oracle
        slack = max(0, self._slack(highest))
        objective.spell_out_up_to(slack)
        order = np.argsort(objective.weights, kind="stable")
        order = order[objective.weights[order] > 0]
        self._literals, self._weights = objective.literals[order], objective.weights[order]
        light = self._weights[self._weights <= slack].tolist()
        self._step = gcd(*light) or 1
        weights = [weight // self._step for weight in light]
        terms = list(zip((-self._literals).tolist(), weights, strict=False))
        per_term = ENCODINGS.passing_per_term if is_passing else None
        card = encodings.choose("auto", weights, slack // self._step, per_term=per_term)
        before = oracle.variable_count
        self._sum = encodings.encode(card, encodings.Circuit(oracle), terms, slack // self._step)
        oracle.meter.charge(prices.ENCODING_VARIABLE, oracle.variable_count - before)
        self._demands: dict[int, int] = {}

    def _slack(self, cost: int) -> int:
        return cost * self._objective.scale - self._objective.bound

    def at_most(self, cost: int) -> int:
        """A literal to assume."""
        oracle, slack = self._oracle, self._slack(cost)
        if slack < 0:
            return -oracle.true
        if slack not in self._demands:
            demand = self._demands[slack] = oracle.new_variable()
            hardened = self._literals[self._weights > slack]
            oracle.add_rows(np.column_stack([hardened, np.full(len(hardened), -demand)]))
            oracle.add_lists([*clause, -demand] for clause in self._sum(slack // self._step))
        return self._demands[slack]

    def release(self) -> None:
        """Let the solver forget the demands."""
        self._oracle.add_lists([-demand] for demand in self._demands.values())
        self._demands.clear()


def after_cores(
    wishes: Wishes, work: float, on_model: Callable[[Bools], object] = lambda values: None
) -> Steps[Objective]:
    """A limit on the plain sum is hard for a SAT solver, so cores first take out what they can."""
    problem = wishes.problem
    objective = Objective(wishes.oracle, wishes.literals, problem.weights, problem.offset)
    yield from relax_groups(objective)
    yield from limited(Oll(objective, on_model).minimise(), wishes.oracle.meter, work)
    return objective


def wishes_within(
    problem: Problem,
    cost_limit: int,
    sat_solver: str,
    meter: Meter,
    most_work: float = inf,
    record: bool = False,
) -> Steps[Wishes]:
    """A solver for the solutions up to a cost. Cores get about the work that the optimum took."""
    wishes = Wishes(problem, sat_solver, meter, record)
    wishes.make_exact()
    if cost_limit < problem.beyond - 1:
        objective = yield from after_cores(wishes, min(most_work, JOINS.late + 1.5 * meter.work))
        wishes.oracle.add([CostLimit(objective, cost_limit).at_most(cost_limit)])
    return wishes
