"""Diversity step by step, as a stream of events: the proven steps, and a plan for the rest."""

import math
from collections.abc import Generator
from dataclasses import replace

from explorer.engine.compiler.loading import Supplier
from explorer.engine.diverse.member_solver import MemberSolver, restricted
from explorer.engine.diverse.plan import Plan
from explorer.engine.diverse.step import best_step
from explorer.engine.events import Event, Exhausted, InHand, StepFound, Waiting
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.requests import StepwiseRequest, TopKRequest
from explorer.engine.sets.members import Member
from explorer.engine.sets.search import SetSearch
from explorer.engine.sets.varying import Varier
from explorer.engine.tuning import DIVERSE, JOINS, SHARE
from explorer.values.solution import evaluate


class StepwiseSearch(SetSearch):
    def __init__(self, request: StepwiseRequest, supplier: Supplier) -> None:
        # The first step covers the most, and to cover the most is to cost the least.
        optimal = tuple(each for each in request.known[:1] if each.proven)
        settings = replace(request.settings, algorithm="auto")
        asked = request.within, optimal, request.hints
        super().__init__(
            TopKRequest(request.instance, settings, 1, *asked), supplier, DIVERSE.in_hand
        )
        self.optimum.is_settled |= bool(request.known) and not request.within
        self._plan = Plan(self.problem)
        for solution in request.known:
            self._plan.take(request.instance.covered(solution.falsified_mask))

    def events(self) -> Generator[Event, None, None]:
        plan, reported = self._plan, None
        self.take_starts()
        slots = [
            Slot("proving the next step", self._prove, SHARE.specialist, essential=True),
            Slot("planning the steps", self._vary, joins=JOINS.soon, when=lambda: bool(plan.steps)),
        ]
        if plan.steps:
            yield InHand(self.checker.solutions(plan.steps))
        for event in self.turns(slots, until=lambda: False):
            if event is not None:
                yield event
            if isinstance(event, Exhausted):
                return
            while plan.taken >= self.wanted:
                yield Waiting(plan.taken)
            self.take([])
            if plan.steps is not reported:
                reported = plan.steps
                yield InHand(self.checker.solutions(plan.steps))

    def take(self, members: list[Member], together: int = 0) -> None:
        plan = self._plan
        plan.fit(max(1, min(DIVERSE.longest_plan, self.wanted - plan.taken)), self.optimum.limit)
        for member in members:
            plan.offer(member)

    def _vary(self) -> Steps[None]:
        plan, improvers = self._plan, self.improvers
        varier = Varier(improvers)
        while True:
            if steps := plan.steps:
                # The optimum has a search of its own. One more than there are is a new step.
                index = int(improvers.random.integers(0 if plan.taken else 1, len(steps) + 1))
                start, wanted = steps[min(index, len(steps) - 1)], plan.uncovered_before(index)
                start = steps[0] if improvers.random.random() < 0.3 else start
                yield from varier.vary(start, wanted, plan.cost_limit, self.take_one)
            yield None

    def _prove(self) -> Steps[None]:
        problem, plan, optimum = self.problem, self._plan, self.optimum
        settings, meter = self.settings, self.meter
        if not optimum.is_settled:
            yield from optimum.run(self.take)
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
        problem, plan = self.problem, self._plan
        gain = problem.weight_of(member.granted & ~plan.covered)
        # A planned step that is as good stays, so that the list does not change under its reader.
        for planned in plan.steps[:1]:
            if (problem.weight_of(planned.granted & ~plan.covered), planned.loss) == (
                gain,
                member.loss,
            ):
                member = planned
        plan.take(member.granted)
        self.take([])
        (solution,) = evaluate(problem.instance, [problem.to_instance(member.values)], proven=True)
        amount = problem.instance.amount
        coverage = amount(problem.weight_of(plan.covered))
        return StepFound(solution, amount(gain), coverage, self.checker.solutions(plan.steps))
