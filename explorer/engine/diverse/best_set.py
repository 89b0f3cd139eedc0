"""What the strategies of a diverse search know together: the best set, and a bound on any set."""

from collections.abc import Sequence

import numpy as np

from explorer.engine.problem import Problem
from explorer.engine.sets.members import Member, holder_counts
from explorer.values.clauses import Bools, Integers


class BestSet:
    def __init__(self, problem: Problem, k: int) -> None:
        self.problem = problem
        self.k = k
        self.useful_size = max(1, min(k, len(problem.soft)))  # more than wishes add nothing
        self.members: list[Member] = []  # replaced as a whole, never changed
        self.coverage = 0
        self.covered = np.zeros(len(problem.soft), np.bool_)
        self.impossible = np.zeros(len(problem.soft), np.bool_)  # no allowed solution grants these
        self.coverable = self.upper_bound = problem.instance.total_units
        self.cost_limit = self._safe_limit = problem.beyond - 1
        self.unsatisfiable = False
        self.successes = 0  # how often the coverage has risen
        self.most_members = 0  # that the set has had

    @property
    def proven(self) -> bool:
        is_best = bool(self.members) and self.coverage >= self.upper_bound
        return self.unsatisfiable or (is_best and not self.provisional)

    @property
    def provisional(self) -> bool:
        """Whether a member may turn out to lie beyond the limit."""
        return bool(self.members) and self.problem.offset + self.members[-1].loss > self._safe_limit

    def restrict(self, cost_limit: int, safe_limit: int) -> None:
        """The limit may yet fall, but not below the safe one. Members beyond it are dropped."""
        self.cost_limit, self._safe_limit = cost_limit, safe_limit
        if self.members and not self.allows(self.members[-1]):
            earlier, self.members, self.coverage = self.members, [], 0
            self.covered = np.zeros_like(self.covered)
            self.offer(earlier)

    def bound_by(self, coverage: int) -> None:
        self.upper_bound = min(self.upper_bound, coverage - coverage % self.problem.step)

    def rule_out(self, wishes: Integers | Bools) -> None:
        self.impossible[wishes] = True
        self.coverable = self.problem.weight_of(~self.impossible)
        self.bound_by(self.coverable)

    def declare_unsatisfiable(self) -> None:
        self.unsatisfiable = True
        self.upper_bound = 0

    def allows(self, member: Member) -> bool:
        return self.problem.offset + member.loss <= self.cost_limit

    def offer(self, members: Sequence[Member]) -> None:
        """Take a set if it covers more, or as much with cheaper members."""
        problem = self.problem
        members = sorted(filter(self.allows, members), key=lambda member: member.loss)
        counts = holder_counts(problem, members)
        if not members or problem.weight_of(counts > 0) < self.coverage:
            return
        # Drop members that add nothing, the dearest first, and the least useful while too many.
        for index in reversed(range(len(members))):
            if len(members) > 1 and not problem.weight_of((counts == 1) & members[index].granted):
                counts -= members.pop(index).granted
        while len(members) > self.k:
            alone = counts == 1
            private = [problem.weight_of(alone & member.granted) for member in reversed(members)]
            counts -= members.pop(-1 - private.index(min(private))).granted
        coverage = problem.weight_of(counts > 0)
        if not self.members or (coverage, _loss(self.members)) > (self.coverage, _loss(members)):
            self.successes += coverage > self.coverage
            self.most_members = max(self.most_members, len(members))
            self.members, self.coverage, self.covered = members, coverage, counts > 0

    def offer_member(self, member: Member) -> None:
        if self.allows(member):
            self.offer([*self.members, member])


def _loss(members: Sequence[Member]) -> int:
    return sum(member.loss for member in members)
