"""What the strategies of a spread know together: the best set, and a bound on its distance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from explorer.engine.problem import Problem
from explorer.engine.sets.members import Member
from explorer.values.clauses import Bools, Integers
from explorer.values.solution import pack


@dataclass(frozen=True, eq=False)
class Placed:
    """A member with the bits that distances are counted in."""

    member: Member
    bits: int

    def distance(self, other: "Placed") -> int:
        return (self.bits ^ other.bits).bit_count()


def distances_among(members: Sequence[Placed]) -> Integers:
    return np.array([[a.distance(b) for b in members] for a in members], np.int64).reshape(
        len(members), -1
    )


class Team:
    """The first member is the cheapest solution in hand. All differ, and are within the limit.

    The strategies improve `members`, by all their distances from the least on, since that tells
    which of two sets is nearer to a better least distance. `best` is by the problem's own order.
    """

    def __init__(self, problem: Problem, k: int) -> None:
        self.problem, self.k = problem, k
        self.members: list[Placed] = []  # replaced as a whole, never changed
        self.best: list[Placed] = []
        self.distance = 0  # the least, in `best`
        self.most_loss = problem.beyond - 1 - problem.offset
        self.open: Bools = np.ones(len(problem.weights[problem.telling]), np.bool_)  # may differ
        self.refuted: int | None = None  # a distance that no k solutions reach
        self.is_final = False  # nothing is left to gain
        self.successes = 0
        self._distances = np.zeros((0, 0), np.int64)
        self._best_merit = (0, 0, 0, 0)

    @property
    def is_full(self) -> bool:
        return len(self.members) == self.k

    @property
    def least_loss(self) -> int:
        return self.members[0].member.loss

    def placed(self, member: Member) -> Placed:
        return Placed(member, int.from_bytes(pack(member.granted[self.problem.telling])))

    def restrict(self, cheapest: Member, cost_limit: int) -> None:
        """A cheaper solution is in hand than the first member."""
        self.most_loss = cost_limit - self.problem.offset
        earlier, self.best, self._best_merit = self.members, [], (0, 0, 0, 0)
        self._adopt([self.placed(cheapest)])
        for each in earlier:
            self.offer_member(each.member)

    def offer(self, members: Sequence[Member]) -> None:
        """A whole set, whose dearer members and repeated ones are left out."""
        allowed = sorted(
            (each for each in members if each.loss <= self.most_loss), key=lambda each: each.loss
        )
        distinct = {each.bits: each for each in map(self.placed, reversed(allowed))}
        team = sorted(distinct.values(), key=lambda each: each.member.loss)[: self.k]
        if self.members and team and team[0].member.loss <= self.least_loss:
            distances = distances_among(team)
            self._note(team, distances)
            if _promise(team, distances) > _promise(self.members, self._distances):
                self._adopt(team, distances)

    def offer_member(self, member: Member) -> None:
        if not self.members or not self.least_loss <= member.loss <= self.most_loss:
            return
        new, members = self.placed(member), self.members
        away = np.array([new.distance(each) for each in members])
        if away.all() and not self.is_full:
            grown = np.pad(self._distances, (0, 1))
            grown[-1, :-1] = grown[:-1, -1] = away
            self._adopt([*members, new], grown)
            return
        # It can gain only in place of its nearest, or of one that has a near neighbour.
        crowding = np.sort(self._distances, axis=1)[:, :2].sum(axis=1)
        promise, better = _promise(members, self._distances), None
        for index in dict.fromkeys([int(away.argmin()), *np.argsort(crowding)[:4].tolist()]):
            team, distances = [*members[:index], new, *members[index + 1 :]], self._distances.copy()
            distances[index] = distances[:, index] = away
            distances[index, index] = 0
            has_optimum = any(each.member.loss == self.least_loss for each in team)
            is_allowed = has_optimum and np.delete(away, index).all()
            if is_allowed and (merit := _promise(team, distances)) > promise:
                promise, better = merit, (team, distances)
        if better:
            self._adopt(*better)

    def move(self, old: Placed, member: Member) -> None:
        """Take a step sideways, if it brings no further pair to the least distance."""
        if old in self.members[1:] and self.least_loss <= member.loss <= self.most_loss:
            new = self.placed(member)
            others = [each for each in self.members if each is not old]
            least = int(self._distances[np.triu_indices(len(self.members), 1)].min())
            if all(new.distance(each) > least for each in others):
                self._adopt([*others, new])

    def _adopt(self, team: list[Placed], distances: Integers | None = None) -> None:
        distances = distances_among(team) if distances is None else distances
        order = sorted(range(len(team)), key=lambda index: team[index].member.loss)
        self.members = [team[index] for index in order]
        self._distances = distances[np.ix_(order, order)]
        self._note(self.members, self._distances)

    def _note(self, team: list[Placed], distances: Integers) -> None:
        pairs = distances[np.triu_indices(len(team), 1)]
        least = int(pairs.min()) if len(pairs) else 0
        merit = (len(team), least, int(pairs.sum()), -sum(each.member.loss for each in team))
        if merit > self._best_merit:
            self.successes += merit[:2] > self._best_merit[:2]
            self.best, self.distance, self._best_merit = team, least, merit


def _promise(team: Sequence[Placed], distances: Integers) -> tuple[int, list[int], int]:
    pairs = np.sort(distances[np.triu_indices(len(team), 1)])
    return len(team), pairs[:200].tolist(), -sum(each.member.loss for each in team)
