"""Replacing one member exactly: a SAT call for a solution that is farther from all the others."""

import numpy as np

from explorer.engine.diverse.best_set import Member
from explorer.engine.diverse.within import limit_cost
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.totalizer import count_up_to
from explorer.engine.sat.wishes import Wishes
from explorer.engine.spread.team import Placed, Team, distances_among
from explorer.values.clauses import Integers

_CLAUSES_UP_TO = 40_000  # for the distance to one member
_AHEAD = 4  # distances that a counter is built for, beyond the one that is needed
_COUNTERS_IN_A_SOLVER = 30
_FIRST_PATIENCE = 1000  # conflicts; it grows whenever it was too little


def is_small(team: Team) -> bool:
    return team.is_full and team.k > 1 and int(team.open.sum()) * team.distance < _CLAUSES_UP_TO


def run(team: Team, sat_solver: str, random: np.random.Generator, meter: Meter) -> Steps[None]:
    problem, patience = team.problem, float(_FIRST_PATIENCE)
    while True:
        wishes = Wishes(problem, sat_solver, meter)
        wishes.make_exact()
        yield from limit_cost(wishes, problem.offset + team.most_loss, most_work=0.3)
        counters: dict[Placed, Integers] = {}
        while len(counters) < _COUNTERS_IN_A_SOLVER + team.k:
            members = team.members
            distances = distances_among(members)
            np.fill_diagonal(distances, distances.max() + 1)
            nearest = distances.min(axis=1)
            # Mostly one of the nearest two. Another may move, and so make room.
            index = 1 + int(np.argmin(nearest[1:] + random.exponential(0.7, len(members) - 1)))
            target = int(nearest.min()) + 1
            demands = [
                _demand(team, wishes, counters, other, target)
                for other in members
                if other is not members[index]
            ]
            if nearest[index] >= target:
                demands.append(_demand(team, wishes, counters, members[index], target // 2 + 1))
            answer = yield from wishes.oracle.solve(list(dict.fromkeys(demands)), int(patience))
            if isinstance(answer, Model):
                team.move(members[index], Member.of(problem, answer.values))
            patience *= 1 if answer else 1.2
            yield None


def _demand(
    team: Team, wishes: Wishes, counters: dict[Placed, Integers], other: Placed, distance: int
) -> int:
    if len(counters.get(other, ())) < distance:
        differing = np.where(other.member.granted, -wishes.literals, wishes.literals)
        differing = differing[team.problem.telling][team.open]
        if len(differing) < distance:
            return -wishes.oracle.true
        counters[other] = count_up_to(wishes.oracle, differing, distance + _AHEAD)
    return int(counters[other][distance - 1])
