"""A head start for OLL from the linear relaxation, for instances where it would drown in cores.

The dual solution of the relaxation gives each clause a weight. A clause is a core of sorts, as
one of its literals must be true, so that weight moves into the bound just as in OLL. What is
left on the variables is their reduced cost. The rewriting is exact for any weights at all, so
a rounding error in HiGHS can make the bound weak but never wrong.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from explorer.engine.plain_form import tidied
from explorer.engine.portfolio import Meter, Progress, Slot, Steps, limited
from explorer.engine.problem import Problem, distinct
from explorer.engine.sat.objective import Limit, Objective
from explorer.engine.sat.totalizer import Totalizer
from explorer.engine.sat.wishes import Selectors, Wishes
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.cores.core_guided import CoreGuided
from explorer.engine.tuning import JOINS, RELAXATION, SHARE
from explorer.values.clauses import Clauses, Integers
from explorer.values.costs import unit_array

_SCALES = (1, 2, 6, 12, 60)  # dual weights tend to be fractions with small denominators


class Duals(NamedTuple):
    rows: Clauses
    weights: Integers  # for each row, in units times `scale`
    scale: int
    bound: int  # about what they prove


def slots(context: Context) -> Iterator[Slot]:
    """With many weights a core is worth little, as it counts only its least."""
    if context.problem.size <= RELAXATION.up_to and not context.problem.suits_rows:
        is_needed = len(distinct(context.problem.weights)) > RELAXATION.many_weights
        share, joins = (
            (SHARE.specialist, JOINS.later) if is_needed else (SHARE.sideline, JOINS.late)
        )
        joins = JOINS.last if context.shape.is_dense else joins
        yield Slot("using the linear relaxation", partial(_run, context), share, joins=joins)


def _run(context: Context) -> Steps[None]:
    """A second core-guided search, which is gaining while its bound is ahead of the first."""
    ledger, cores, meter = context.ledger, context.cores, context.meter
    if ledger.listed:  # the cores have managed without it
        return
    duals = yield from limited(solve_relaxation(ledger.problem, meter), meter, RELAXATION.most_work)
    if duals is None or duals.bound <= cores.bound:
        return
    ahead = CoreGuided(ledger, replace(context.settings, trace=False), meter)
    for event in ahead.run(lambda wishes: rewritten_objective(wishes, duals)):
        yield event or (Progress.GAINING if ahead.bound > cores.bound else Progress.STALLED)


def solve_relaxation(problem: Problem, meter: Meter) -> Steps[Duals | None]:
    from explorer.engine.rows.inequalities import Inequalities
    from explorer.engine.rows.linear_program import LinearProgram

    selectors = Selectors(problem)
    rows, _ = tidied(Clauses.join(problem.hard, selectors.definitions(both_ways=problem.negative)))
    weights, unit = problem.coarse_weights(1 << 40)
    program = LinearProgram(selectors.variable_count, selectors.wishes, weights, meter)
    program.add_rows(Inequalities.counting(rows))
    yield from program.solve()
    if (bound := program.bound()) is None:
        return None
    duals = program.duals().clip(max=1 << 50)
    scale = min(
        _SCALES, key=lambda each: round(np.abs(np.rint(duals * each) / each - duals).sum(), 3)
    )
    whole = np.rint(duals * scale).astype(np.int64)
    cost = problem.offset - unit * (-bound.least // bound.scale)
    return Duals(rows.take(whole > 0), whole[whole > 0].astype(object) * unit, scale, cost)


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
