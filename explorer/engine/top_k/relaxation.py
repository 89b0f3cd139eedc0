"""A head start for OLL from the linear relaxation, for instances where it would drown in cores.

The dual solution of the relaxation gives each clause a weight. A clause is a core of sorts, as
one of its literals must be true, so that weight moves into the bound just as in OLL. What is
left on the variables is their reduced cost. The rewriting is exact for any weights at all, so
a rounding error in HiGHS can make the bound weak but never wrong.
"""

from dataclasses import replace
from typing import NamedTuple

import highspy
import numpy as np

from explorer.engine import prices
from explorer.engine.linear_program import add_rows, new_program, solve, tidy_rows
from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.problem import Problem
from explorer.engine.sat.objective import Limit, Objective
from explorer.engine.sat.totalizer import Totalizer
from explorer.engine.sat.wishes import Selectors, Wishes
from explorer.engine.top_k.core_guided import CoreGuided
from explorer.engine.top_k.ledger import Ledger
from explorer.values.clauses import Clauses, Integers
from explorer.values.costs import unit_array
from explorer.values.settings import Settings

_SCALES = (1, 2, 6, 12, 60)  # dual weights tend to be fractions with small denominators
_ITERATIONS_PER_SLICE = 1000
_MOST_WORK = 0.8
_ACTIVITY = "solving the linear relaxation"


class Duals(NamedTuple):
    rows: Clauses
    weights: Integers  # for each row, in units times `scale`
    scale: int
    bound: float  # about what they prove


def run(ledger: Ledger, cores: CoreGuided, settings: Settings, meter: Meter) -> Steps[None]:
    """A second core-guided search, if the relaxation starts it ahead of the first."""
    duals = yield from solve_relaxation(ledger.problem, meter)
    if duals is None or duals.bound <= cores.bound:
        return
    ahead = CoreGuided(ledger, replace(settings, trace=False), meter)
    for event in ahead.run(lambda wishes: rewritten_objective(wishes, duals)):
        yield event or (Progress.GAINING if ahead.bound > cores.bound else Progress.STALLED)


def solve_relaxation(problem: Problem, meter: Meter) -> Steps[Duals | None]:
    selectors = Selectors(problem)
    rows = tidy_rows(problem.hard, selectors.definitions(both_ways=problem.negative))
    weights, unit = problem.coarse_weights(1 << 40)
    program, constant = new_program(selectors.variable_count, selectors.wishes, weights)
    add_rows(program, rows)
    program.setOptionValue("presolve", "off")  # or it could not go on from slice to slice
    program.setOptionValue("simplex_iteration_limit", _ITERATIONS_PER_SLICE)
    work = 0.0
    while work < _MOST_WORK:
        yield from solve(program, _ACTIVITY)
        iteration = prices.SIMPLEX_ITERATION + prices.SIMPLEX_ROW * len(rows)
        spent = prices.SIMPLEX_CALL + iteration * program.getInfo().simplex_iteration_count
        meter.charge(spent)
        work += spent
        if program.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
            break
        yield None
    if program.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    duals = np.maximum(0, program.getSolution().row_dual)
    scale = min(
        _SCALES, key=lambda each: round(np.abs(np.rint(duals * each) / each - duals).sum(), 3)
    )
    whole = np.rint(duals * scale).astype(np.int64)
    bound = problem.offset + unit * (constant + program.getInfo().objective_function_value)
    return Duals(rows.take(whole > 0), whole[whole > 0].astype(object) * unit, scale, bound)


def rewritten_objective(wishes: Wishes, duals: Duals) -> Objective:
    """Charge each row's weight for its false literals and for each true one beyond the first.

    That is the same sum for every solution, which comes off the bound.
    """
    problem, rows = wishes.problem, duals.rows
    wishes.make_exact()
    weights = [problem.weights.astype(object) * duals.scale, duals.weights[rows.owners]]
    objective = Objective(
        wishes.oracle,
        np.concatenate([wishes.literals, rows.literals]),
        unit_array(np.concatenate(weights)),
        problem.offset * duals.scale - int((duals.weights * (rows.lengths - 1)).sum()),
        duals.scale,
    )
    limits = zip(rows, duals.weights.tolist(), strict=True)
    objective.pending = [Limit(Totalizer(wishes.oracle, row), 1, weight) for row, weight in limits]
    objective.spell_out_pending()
    return objective
