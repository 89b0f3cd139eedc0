"""The exact method: k copies of the problem, kept farther apart than the best set."""

from itertools import combinations

import numpy as np

from explorer.engine.diverse.best_set import Member
from explorer.engine.diverse.within import limit_cost
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.sat.oracle import Model, Oracle
from explorer.engine.sat.totalizer import require_at_least
from explorer.engine.sat.wishes import Wishes
from explorer.engine.spread.team import Team
from explorer.values.clauses import Clauses, Integers

_CLAUSES_UP_TO = 400_000
_PATIENCE = 3000  # conflicts, after which it looks whether others have found a better set


def is_small(team: Team) -> bool:
    counting = team.k**2 * int(team.open.sum()) * (team.distance + 1)
    return team.is_full and team.k > 1 and counting + team.k * team.problem.size < _CLAUSES_UP_TO


def run(team: Team, sat_solver: str, meter: Meter) -> Steps[None]:
    """The first member must be proven optimal."""
    problem = team.problem
    optimal = yield from _within(team, team.least_loss, sat_solver, meter)
    allowed = yield from _within(team, team.most_loss, sat_solver, meter)
    while True:
        oracle = Oracle("cadical195" if sat_solver == "auto" else sat_solver, 0, meter, 0)
        parts = [optimal, *[allowed] * (team.k - 1)]
        firsts, wishes = zip(*(_copy(oracle, each) for each in parts), strict=True)
        target = team.distance + 1
        for one, other in combinations(wishes, 2):
            _keep_apart(
                oracle, one[problem.telling][team.open], other[problem.telling][team.open], target
            )
            yield None
        while team.distance < target:
            answer = yield from oracle.solve(
                [], _PATIENCE, read=firsts[-1] + problem.variable_count
            )
            if isinstance(answer, Model):
                rows = (answer.values[first : first + problem.variable_count] for first in firsts)
                team.offer([Member.of(problem, values) for values in rows])
            elif answer:
                team.refuted = target
                return
            yield None


def _within(
    team: Team, loss: int, sat_solver: str, meter: Meter
) -> Steps[tuple[Clauses, Integers, int]]:
    wishes = Wishes(team.problem, sat_solver, meter, record=True)
    wishes.make_exact()
    yield from limit_cost(wishes, team.problem.offset + loss, most_work=0.3)
    return wishes.oracle.recorded(), wishes.literals, wishes.oracle.variable_count


def _copy(oracle: Oracle, part: tuple[Clauses, Integers, int]) -> tuple[int, Integers]:
    """How many variables come before the copy's, and its wishes."""
    (clauses, wishes, count), shift = part, oracle.variable_count
    oracle.new_variables(count)
    oracle.add_clauses(
        Clauses(clauses.literals + np.sign(clauses.literals) * shift, clauses.offsets)
    )
    return shift, wishes + np.sign(wishes) * shift


def _keep_apart(oracle: Oracle, one: Integers, other: Integers, distance: int) -> None:
    if distance > len(one):
        oracle.add([-oracle.true])
        return
    differs = oracle.new_variables(len(one))
    oracle.add_rows(np.column_stack([one, other, -differs]))
    oracle.add_rows(np.column_stack([-one, -other, -differs]))
    require_at_least(oracle, differs, distance)
