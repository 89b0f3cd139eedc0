"""Pushing one member away from the others, by the improvers.

Each telling wish gets an opposite one, so that either way can be rewarded. The reward for a
distance is traded against the cost, at a rate that settles where results are as dear as is allowed.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from explorer.engine.improvers import Improvers
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.problem import Problem
from explorer.engine.sat.wishes import Selectors
from explorer.engine.sets.members import Member
from explorer.engine.sets.varying import improved
from explorer.engine.spread.search import SpreadSearch
from explorer.engine.spread.team import Team, distances_among
from explorer.engine.tuning import IMPROVERS, JOINS, SHARE
from explorer.values.clauses import Clauses, Integers
from explorer.values.instance import Instance

_FINE = 16  # steps of a weight, so that a small reward is not rounded away


def slots(search: SpreadSearch) -> Iterator[Slot]:
    start = Pusher(search.team, search.improvers, lambda member: search.take([member])).run
    yield Slot(
        "pushing members apart", start, SHARE.improver, joins=JOINS.soon, when=search.has_begun
    )


class Pusher:
    def __init__(self, team: Team, improvers: Improvers, offer: Callable[[Member], object]) -> None:
        self._team, self._plain, self._offer = team, improvers, offer
        self._random, self._effort, self._reach = improvers.random, 1.0, 0.0
        weights = improvers.weights[improvers.weights > 0]
        self._rate = float(np.median(weights)) if len(weights) else 1.0  # for a unit of distance

    @cached_property
    def _selectors(self) -> Selectors:
        return Selectors(self._team.problem)

    @cached_property
    def _improvers(self) -> Improvers:
        problem, selectors = self._team.problem, self._selectors
        hard = Clauses.join(problem.hard, selectors.definitions(np.ones_like(problem.negative)))
        literals = np.concatenate([selectors.wishes, -selectors.wishes[problem.telling]])
        soft, units = Clauses.from_rows(literals[:, None]), np.ones(len(literals), np.int64)
        return self._plain.for_another(
            Problem(Instance(selectors.variable_count, hard, soft, units))
        )

    def run(self) -> Steps[None]:
        team, random = self._team, self._random
        while True:
            members = team.members
            distances = distances_among(members)
            np.fill_diagonal(distances, distances.max() + 1)
            # Mostly one of the nearest two, but any may be in the way.
            index = int(np.argmin(distances.min(axis=1) * random.uniform(1, 1.3, len(members))))
            is_only_optimum = index == 0 and all(
                e.member.loss > team.least_loss for e in members[1:]
            )
            if is_only_optimum and len(members) > 1 and random.random() < 0.7:
                index, is_only_optimum = int(distances[0].argmin()), False
            others = [each for each in range(len(members)) if each != index or not team.is_full]
            if others:
                yield from self._push(
                    members[index].member,
                    [members[each].member for each in others],
                    distances[index, others],
                    is_only_optimum and team.is_full,
                )
            yield None

    def _push(
        self, start: Member, others: list[Member], away: Integers, keeps_cost: bool
    ) -> Steps[None]:
        team, random, telling = self._team, self._random, self._team.problem.telling
        # Where a push goes far, it may end beside a member that is far off now.
        horizon = 1 + max(0.1 * away.min(), self._reach)
        urgency = np.exp((away.min() - away) / horizon + random.normal(0, 0.4, len(away)))
        signs = np.array([1.0 - 2 * each.granted[telling] for each in others], np.float32)
        pull = (urgency / urgency.sum()) @ signs + random.normal(0, 0.1, signs.shape[1])  # to grant
        net = self._plain.weights.astype(np.float64)
        net[telling] += pull * team.open * (0.3 / _FINE if keeps_cost else self._rate)
        found = yield from self._improved(start, net * _FINE)
        if not keeps_cost:
            self._rate = min(
                2.0**40, max(1e-3, self._rate * (0.7 if found.loss > team.most_loss else 1.25))
            )
        self._reach += ((found.granted != start.granted)[telling].sum() / 2 - self._reach) / 3
        moved = (found.granted != start.granted).any()
        self._effort = min(IMPROVERS.most_effort, max(1, self._effort * (0.9 if moved else 1.3)))

    def _improved(self, start: Member, net: NDArray[np.float64]) -> Steps[Member]:
        net = net * min(1, 2.0**48 / max(1, np.abs(net).sum()))
        if self._team.problem.suits_rows:  # which take weights of either sign
            signed = (np.sign(net) * np.ceil(np.abs(net))).astype(np.int64)
            return (yield from improved(self._plain, signed, start, self._effort, self._offer))
        weights = np.concatenate([net, -net[self._team.problem.telling]]).clip(0)
        found = yield from improved(
            self._improvers,
            np.ceil(weights).astype(np.int64),
            self._both_ways(start),
            self._effort,
            lambda member: self._offer(self._from_both_ways(member)),
        )
        return self._from_both_ways(found)

    def _both_ways(self, member: Member) -> Member:
        satisfied = (member.granted != self._team.problem.negative)[self._selectors.needed]
        both = self._improvers.problem
        return Member.of(both, both.from_instance(np.concatenate([member.values, satisfied])))

    def _from_both_ways(self, member: Member) -> Member:
        problem = self._team.problem
        values = self._improvers.problem.to_instance(member.values)[: problem.variable_count]
        granted = member.granted[: len(problem.soft)]
        return Member(values, granted, problem.weight_of(~granted))
