"""The exact method: k copies of the problem, kept farther apart than the best set."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np

from explorer.engine.portfolio import Slot, Steps
from explorer.engine.sat.oracle import Model, Oracle
from explorer.engine.sat.totalizer import require_at_least
from explorer.engine.sat.wishes import Wishes
from explorer.engine.sets.members import Member
from explorer.engine.spread.search import SpreadSearch
from explorer.engine.spread.team import Team
from explorer.engine.tuning import JOINS, SAT, SHARE, SPREAD
from explorer.values.clauses import Clauses, Integers


def slots(search: SpreadSearch) -> Iterator[Slot]:
    if not search.job:
        slot = Slot(
            "solving all members at once", partial(_run, search), SHARE.sideline, joins=JOINS.late
        )
        yield slot.only_if(lambda: search.can_limit_cost() and _is_small(search.team))


def _is_small(team: Team) -> bool:
    counting = team.k**2 * int(team.open.sum()) * (team.distance + 1)
    return (
        team.is_full and team.k > 1 and counting + team.k * team.problem.size < SPREAD.copies_up_to
    )


def _run(search: SpreadSearch) -> Steps[None]:
    """The first member must be proven optimal."""
    team, problem, sat_solver, meter = (
        search.team,
        search.problem,
        search.settings.sat_solver,
        search.meter,
    )
    optimal = yield from search.wishes_within(team.least_loss, record=True)
    allowed = yield from search.wishes_within(team.most_loss, record=True)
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
                [], SAT.glance, read=firsts[-1] + problem.variable_count
            )
            if isinstance(answer, Model):
                rows = (answer.values[first : first + problem.variable_count] for first in firsts)
                team.offer([Member.of(problem, values) for values in rows])
            elif answer:
                team.refuted = target
                return
            yield None


def _copy(oracle: Oracle, wishes: Wishes) -> tuple[int, Integers]:
    """How many variables come before the copy's, and its wishes."""
    clauses, shift = wishes.oracle.recorded(), oracle.variable_count
    oracle.new_variables(wishes.oracle.variable_count)
    oracle.add_clauses(
        Clauses(clauses.literals + np.sign(clauses.literals) * shift, clauses.offsets)
    )
    return shift, wishes.literals + np.sign(wishes.literals) * shift


def _keep_apart(oracle: Oracle, one: Integers, other: Integers, distance: int) -> None:
    if distance > len(one):
        oracle.add([-oracle.true])
        return
    differs = oracle.new_variables(len(one))
    oracle.add_rows(np.column_stack([one, other, -differs]))
    oracle.add_rows(np.column_stack([-one, -other, -differs]))
    require_at_least(oracle, differs, distance)
