"""Members as solutions, each checked once against the instance's own clauses."""

from collections.abc import Sequence

from explorer.engine import prices
from explorer.engine.diverse.best_set import Member
from explorer.engine.portfolio import Meter
from explorer.engine.problem import Problem
from explorer.values.solution import Solution, evaluate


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
