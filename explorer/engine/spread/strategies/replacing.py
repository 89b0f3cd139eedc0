"""Replacing one member exactly: a SAT call for a solution that is farther from all the others."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine.portfolio import Slot, Steps
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.totalizer import count_up_to
from explorer.engine.sat.wishes import Wishes
from explorer.engine.sets.members import Member
from explorer.engine.spread.search import SpreadSearch
from explorer.engine.spread.team import Placed, Team, distances_among
from explorer.engine.tuning import JOINS, SHARE, SPREAD
from explorer.values.clauses import Integers


def slots(search: SpreadSearch) -> Iterator[Slot]:
    slot = Slot(
        "replacing a member exactly", partial(_run, search), SHARE.improver, joins=JOINS.later
    )
    yield slot.only_if(lambda: search.can_limit_cost() and _is_small(search.team))


def _is_small(team: Team) -> bool:
    return team.is_full and team.k > 1 and team.open.sum() * team.distance < SPREAD.counters_up_to


def _run(search: SpreadSearch) -> Steps[None]:
    team, problem, random = search.team, search.problem, search.improvers.random
    patience = float(SPREAD.replacing_patience)
    while True:
        wishes = yield from search.wishes_within(team.most_loss)
        counters: dict[Placed, Integers] = {}
        while len(counters) < SPREAD.counters_in_a_solver + team.k:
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
        counters[other] = count_up_to(wishes.oracle, differing, distance + SPREAD.counters_ahead)
    return int(counters[other][distance - 1])
