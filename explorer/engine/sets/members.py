"""The members of a set, and their way to solutions that are checked against the instance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from explorer.engine import prices
from explorer.engine.portfolio import Meter
from explorer.engine.problem import Problem
from explorer.values.clauses import Bools, Integers
from explorer.values.solution import Solution, evaluate


@dataclass(frozen=True, eq=False)
class Member:
    values: Bools
    granted: Bools  # by wish
    loss: int  # the weight that it gives up: its cost, less the problem's offset

    @staticmethod
    def of(problem: Problem, values: Bools) -> "Member":
        given_up = problem.given_up(values)
        return Member(values, ~given_up, problem.weight_of(given_up))


def holder_counts(problem: Problem, members: Sequence[Member]) -> Integers:
    """For each wish, how many members grant it."""
    counts = np.zeros(len(problem.soft), np.int32)
    for member in members:
        counts += member.granted
    return counts


class Checker:
    def __init__(self, problem: Problem, meter: Meter) -> None:
        self._problem, self._meter = problem, meter
        self._checked: dict[Member, Solution] = {}

    def solutions(self, members: Sequence[Member]) -> tuple[Solution, ...]:
        problem = self._problem
        new = [member for member in members if member not in self._checked]
        solutions = evaluate(problem.instance, [problem.to_instance(each.values) for each in new])
        checked = self._checked | dict(zip(new, solutions, strict=True))
        self._checked = {member: checked[member] for member in members}
        self._meter.charge(prices.evaluation(problem.size * bool(new)))
        return tuple(self._checked.values())
