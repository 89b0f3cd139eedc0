"""Diversity step by step, as a stream of events: the proven steps, and a plan for the rest."""

import math
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from functools import partial

from explorer.engine.anytime.repair import Starts
from explorer.engine.compiler.loading import Supplier
from explorer.engine.diverse.best_set import Member
from explorer.engine.diverse.checking import Checker
from explorer.engine.diverse.greedy import best_step
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.optimum import Optimum
from explorer.engine.diverse.plan import Plan
from explorer.engine.diverse.varying import Varier
from explorer.engine.diverse.within import restricted
from explorer.engine.events import Event, Exhausted, InHand, StepFound, Waiting
from explorer.engine.portfolio import Meter, Slot, Steps, take_turns
from explorer.engine.requests import StepwiseRequest, TopKRequest
from explorer.engine.search import Search
from explorer.values.solution import Hints, evaluate

_LONGEST_PLAN = 50  # steps


class StepwiseSearch(Search):
    def __init__(self, request: StepwiseRequest, supplier: Supplier) -> None:
        self._request, self._supplier, self._meter = request, supplier, Meter()
        # The first step covers the most, and to cover the most is to cost the least.
        optimal = tuple(each for each in request.known[:1] if each.proven)
        settings = replace(request.settings, algorithm="auto")
        cheapest = TopKRequest(
            request.instance, settings, 1, request.within, optimal, request.hints
        )
        self._optimum = Optimum(cheapest, True, supplier, self._meter)
        self._optimum.is_settled |= bool(request.known) and not request.within
        self._problem = self._optimum.problem
        self._plan = Plan(self._problem)
        for solution in request.known:
            self._plan.take(request.instance.covered(solution.falsified_mask))
        self._checker = Checker(self._problem, self._meter)

    def events(self) -> Generator[Event, None, None]:
        plan, reported = self._plan, None
        self._take_starts(self._optimum.starts)
        vary = partial(Slot, "planning the steps", self._vary, when=lambda: bool(plan.steps))
        slots = [Slot("proving the next step", self._prove, share=2), vary(joins=0.2, share=1)]
        if plan.steps:
            yield InHand(self._checker.solutions(plan.steps))
        with closing(take_turns(slots, self._meter, supplier=self._supplier)) as turns:
            for event in turns:
                if event is not None:
                    yield event
                if isinstance(event, Exhausted):
                    return
                while plan.taken >= self.wanted:
                    yield Waiting(plan.taken)
                self._take([])
                if plan.steps is not reported:
                    reported = plan.steps
                    yield InHand(self._checker.solutions(plan.steps))

    def take_hints(self, hints: Hints) -> None:
        self._take_starts(Starts(self._problem, hints))

    def _take_starts(self, starts: Starts) -> None:
        for values in starts.solutions:
            self._take_one(Member.of(self._problem, values))

    def _take_one(self, member: Member) -> None:
        self._optimum.offer(member.values)
        self._take([member])

    def _take(self, members: list[Member]) -> None:
        plan = self._plan
        plan.fit(max(1, min(_LONGEST_PLAN, self.wanted - plan.taken)), self._optimum.limit)
        for member in members:
            plan.offer(member)

    def _vary(self) -> Steps[None]:
        plan, improvers = self._plan, self._optimum.improvers
        varier = Varier(improvers)
        while True:
            if steps := plan.steps:
                # The optimum has a search of its own. One more than there are is a new step.
                index = int(improvers.random.integers(0 if plan.taken else 1, len(steps) + 1))
                start, wanted = steps[min(index, len(steps) - 1)], plan.uncovered_before(index)
                start = steps[0] if improvers.random.random() < 0.3 else start
                yield from varier.vary(start, wanted, plan.cost_limit, self._take_one)
            yield None

    def _prove(self) -> Steps[None]:
        problem, plan, optimum = self._problem, self._plan, self._optimum
        settings, meter = self._request.settings, self._meter
        if not optimum.is_settled:
            yield from optimum.run(self._take)
            optimum.close()
            if (best := optimum.best) is None:
                yield Exhausted("unsatisfiable")
            elif not plan.taken:
                yield self._step(best)
        allowed = yield from restricted(problem, optimum.limit, settings.sat_solver, meter)
        solver = MemberSolver(problem, allowed, settings.sat_solver, settings.seed, meter)
        while step := (yield from best_step(solver, plan.covered, math.inf, False, plan.offer)):
            yield self._step(step.member)
        yield Exhausted("all covered")

    def _step(self, member: Member) -> StepFound:
        problem, plan = self._problem, self._plan
        gain = problem.weight_of(member.granted & ~plan.covered)
        # A planned step that is as good stays, so that the list does not change under its reader.
        for planned in plan.steps[:1]:
            if (problem.weight_of(planned.granted & ~plan.covered), planned.loss) == (
                gain,
                member.loss,
            ):
                member = planned
        plan.take(member.granted)
        self._take([])
        (solution,) = evaluate(problem.instance, [problem.to_instance(member.values)], proven=True)
        amount = problem.instance.amount
        coverage = amount(problem.weight_of(plan.covered))
        return StepFound(solution, amount(gain), coverage, self._checker.solutions(plan.steps))
