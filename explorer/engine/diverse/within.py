"""Keeping members near the optimum: the cost limit as hard clauses."""

import math

import numpy as np

from explorer.engine.portfolio import Meter, Steps, limited
from explorer.engine.problem import Problem
from explorer.engine.sat.at_most_one import relax_groups
from explorer.engine.sat.cost_limit import CostLimit
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oll import Oll
from explorer.engine.sat.wishes import Wishes
from explorer.values.clauses import Clauses
from explorer.values.instance import Instance


def restricted(problem: Problem, cost_limit: int, sat_solver: str, meter: Meter) -> Steps[Problem]:
    """The problem with only the solutions that cost at most the limit."""
    if cost_limit >= problem.beyond - 1:
        return problem
    wishes = Wishes(problem, sat_solver, meter, record=True)
    yield from limit_cost(wishes, cost_limit)
    soft = Clauses.from_rows(wishes.literals[:, None].astype(np.int32))
    oracle = wishes.oracle
    return Problem(Instance(oracle.variable_count, oracle.recorded(), soft, problem.weights))


def limit_cost(wishes: Wishes, cost_limit: int, most_work: float = math.inf) -> Steps[None]:
    """A limit on the plain sum is hard for a SAT solver.

    After cores have taken out what no solution can avoid, only a small sum remains. They get about
    the work that the optimum has taken.
    """
    problem, oracle, meter = wishes.problem, wishes.oracle, wishes.oracle.meter
    if cost_limit >= problem.beyond - 1:
        return
    work = min(most_work, 0.5 + 1.5 * meter.work)
    objective = Objective(oracle, wishes.literals, problem.weights, problem.offset)
    yield from relax_groups(objective)
    yield from limited(Oll(objective, on_model=lambda values: None).minimise(), meter, work)
    oracle.add([CostLimit(objective, cost_limit).at_most(cost_limit)])
