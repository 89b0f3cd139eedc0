"""Diversity step by step, as a stream of events."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from explorer.engine.compiler.loading import Supplier
from explorer.engine.diverse.best_set import Member
from explorer.engine.diverse.greedy import best_step
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.within import restricted
from explorer.engine.events import (
    CandidateFound,
    Event,
    Exhausted,
    SolutionProven,
    StepFound,
    StepProposed,
    Waiting,
    Working,
)
from explorer.engine.portfolio import Meter, Steps, run_alone
from explorer.engine.problem import Problem
from explorer.engine.requests import StepwiseRequest, TopKRequest
from explorer.engine.search import Search
from explorer.engine.top_k.search import TopKSearch
from explorer.values.solution import Solution, evaluate

_WORK_PER_STEP = 5.0


class StepwiseSearch(Search):
    def __init__(self, request: StepwiseRequest, supplier: Supplier) -> None:
        self._request, self._supplier = request, supplier
        self._problem = Problem(request.instance)
        self._meter = Meter()

    def events(self) -> Generator[Event, None, None]:
        request, problem = self._request, self._problem
        cost_limit = problem.beyond - 1
        if request.within:
            settings = replace(request.settings, algorithm="auto")
            search = TopKSearch(
                TopKRequest(request.instance, settings), self._supplier, meter=self._meter
            )
            for event in search.events():
                if isinstance(event, SolutionProven):
                    cost_limit = request.within.limit(
                        event.solution.units, request.instance.decimals
                    )
                    break
                elif isinstance(event, Exhausted):
                    yield event
                    return
                else:
                    yield (
                        Working("finding the optimum")
                        if isinstance(event, CandidateFound)
                        else event
                    )
        yield from run_alone("finding the next step", self._run(cost_limit), self._meter)

    def _run(self, cost_limit: int) -> Steps[None]:
        problem, settings, meter = self._problem, self._request.settings, self._meter
        allowed = yield from restricted(problem, cost_limit, settings.sat_solver, meter)
        solver = MemberSolver(problem, allowed, settings.sat_solver, settings.seed, meter)
        covered = np.zeros(len(problem.soft), np.bool_)
        for solution in self._request.known:
            covered |= problem.instance.covered(solution.falsified_mask)
        count = len(self._request.known)
        amount = problem.instance.amount
        while True:
            while count >= self.wanted:
                yield Waiting(count)
            better: list[Member] = []
            steps = best_step(solver, covered, _WORK_PER_STEP, count == 0, better.append)
            try:
                while True:
                    yield next(steps)
                    if better:
                        yield StepProposed(self._checked(better[-1], proven=False))
                        better.clear()
            except StopIteration as end:
                step = end.value
            if step is None:
                yield Exhausted("all covered" if count else "unsatisfiable")
                return
            covered = covered | step.member.granted
            count += 1
            solution = self._checked(step.member, step.proven)
            yield StepFound(solution, amount(step.gain), amount(problem.weight_of(covered)))

    def _checked(self, member: Member, proven: bool) -> Solution:
        problem = self._problem
        return next(evaluate(problem.instance, [problem.to_instance(member.values)], proven))
