"""The steps to come, as far as the solutions in hand can tell: a greedy cover by those."""

from collections import deque

import numpy as np

from explorer.engine.problem import Problem
from explorer.engine.sets.members import Member
from explorer.engine.tuning import DIVERSE
from explorer.values.clauses import Bools, Integers


class Plan:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.covered = np.zeros(len(problem.soft), np.bool_)  # by the steps that were taken
        self.taken = 0
        self.cost_limit = problem.beyond - 1
        self.steps: list[Member] = []  # replaced as a whole, never changed
        self.successes = 0
        self._length = 0
        self._spare: deque[Member] = deque(maxlen=DIVERSE.spare_steps)
        self._open: list[Integers] = []  # the wishes that are uncovered before each, and after all
        self._make([])

    def uncovered_before(self, index: int) -> Bools:
        mask = np.zeros(len(self.covered), np.bool_)
        mask[self._open[index]] = True
        return mask

    def take(self, granted: Bools) -> None:
        self.covered, self.taken = self.covered | granted, self.taken + 1
        self._make([])

    def fit(self, length: int, cost_limit: int) -> None:
        if (length, cost_limit) != (self._length, self.cost_limit):
            self._length, self.cost_limit = length, cost_limit
            self._make([])

    def offer(self, member: Member) -> None:
        if self.problem.offset + member.loss > self.cost_limit:
            return
        rivals = [
            self._merit(step, left) for step, left in zip(self.steps, self._open, strict=False)
        ]
        if len(rivals) < self._length:
            rivals.append((0, 1) if self.taken or self.steps else (-1, 0))
        if any(
            self._merit(member, left) > rival
            for rival, left in zip(rivals, self._open, strict=False)
        ):
            self.successes += 1
            self._make([member])
        else:
            self._spare.append(member)

    def _merit(self, member: Member, uncovered: Integers) -> tuple[int, int]:
        weights = self.problem.weights
        if len(uncovered) == len(weights):
            return self.problem.instance.total_units - member.loss, -member.loss
        return int(weights[uncovered[member.granted[uncovered]]].sum()), -member.loss

    def _make(self, new: list[Member]) -> None:
        highest = self.cost_limit - self.problem.offset
        pool = [each for each in (*self.steps, *self._spare, *new) if each.loss <= highest]
        steps: list[Member] = []
        self._open = [np.flatnonzero(~self.covered)]
        while pool and len(steps) < self._length:
            left = self._open[-1]
            merits = [self._merit(member, left) for member in pool]
            if not max(merits)[0] and (self.taken or steps):
                break
            steps.append(pool.pop(merits.index(max(merits))))
            self._open.append(left[~steps[-1].granted[left]])
        self._spare = deque(sorted(pool, key=lambda each: -each.loss), maxlen=DIVERSE.spare_steps)
        if steps != self.steps:
            self.steps = steps
