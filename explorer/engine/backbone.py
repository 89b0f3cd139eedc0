"""What all solutions within a cost limit share, as a stream of events.

The limit from any solution in hand is at least the true one. So what holds under it is certain
even while the optimum is unproven. That something is open is said only under the true limit.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import BackboneGrew, BoundRaised, Event, Working
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.requests import BackboneRequest, TopKRequest
from explorer.engine.sat.cost_limit import wishes_within
from explorer.engine.sat.oracle import literals_of
from explorer.engine.sat.shared_literals import sort_out
from explorer.engine.sets.members import Member
from explorer.engine.sets.search import SetSearch
from explorer.engine.tuning import EXPLAINING, JOINS, SHARE
from explorer.values.clauses import Bools, Integers
from explorer.values.distinction import BY_WISHES
from explorer.values.findings import Backbone, State


class BackboneSearch(SetSearch):
    def __init__(self, request: BackboneRequest, supplier: Supplier) -> None:
        instance = replace(request.instance, distinction=BY_WISHES)
        cheapest = TopKRequest(
            instance, request.settings, 1, request.within, request.known, request.hints
        )
        super().__init__(cheapest, supplier, in_hand=1)
        self._request, problem = request, self.problem
        asked = np.ones(instance.variable_count, np.bool_)
        if (variables := request.instance.distinction.variables) is not None:
            asked[:] = False
            asked[variables - 1] = True
        self._asked = asked
        # The problem's variables, and then its soft clauses.
        self._states = np.zeros(problem.variable_count + len(problem.soft), np.int8)
        self._wanted = np.concatenate(
            [problem.from_instance(asked), np.ones(len(problem.soft), np.bool_)]
        )
        self._has_news = False

    def events(self) -> Generator[Event, None, None]:
        optimum = self.optimum
        sorting = Slot("finding what is shared", self._sort_out, when=self._has_solution)
        slots = [self.finding_the_optimum(SHARE.specialist), replace(sorting, joins=JOINS.last)]
        yield from self._follow(slots, until=lambda: optimum.is_settled)
        optimum.close()
        yield from self._follow([sorting], until=lambda: False)
        yield BackboneGrew(self._known(complete=True))

    def _follow(self, slots: list[Slot], until: Callable[[], bool]) -> Iterator[Event]:
        meter, due_at = self.meter, 0.0
        for event in self.turns(slots, until):
            if isinstance(event, Working | BoundRaised):
                yield event
            if self._has_news and meter.work >= due_at:
                self._has_news, scanning = False, 20 * prices.ELEMENT_SCANNED * len(self._states)
                due_at = meter.work + EXPLAINING.backbone_pause + scanning
                yield BackboneGrew(self._known(complete=False))

    def take(self, members: list[Member], together: int = 0) -> None:
        """It holds no set, and the optimum has seen these."""

    def _has_solution(self) -> bool:
        return self.optimum.bounds[1] < self.problem.beyond

    def _sort_out(self) -> Steps[None]:
        problem, optimum, states = self.problem, self.optimum, self._states
        best, is_true_limit, (lower, upper) = optimum.best, optimum.is_settled, optimum.bounds
        assert best
        limit = max(optimum.limit, self._request.within.limit(lower, problem.instance.decimals))
        truths = self._truths(best)
        for values in optimum.starts.solutions if is_true_limit else ():
            if problem.offset + (member := Member.of(problem, values)).loss <= limit:
                self._mark(np.flatnonzero(self._truths(member) != truths), State.OPEN)
        yield None
        limit = limit if is_true_limit or problem.can_limit(upper) else problem.beyond
        wishes = yield from wishes_within(problem, limit, self.settings.sat_solver, self.meter)
        as_best = np.where(best.granted, wishes.literals, -wishes.literals)
        yield from sort_out(
            wishes.oracle,
            np.concatenate([literals_of(best.values), as_best]),
            self._wanted & (states == State.UNKNOWN),
            lambda shared: self._mark(shared, np.where(truths[shared], State.TRUE, State.FALSE)),
            lambda broken: self._mark(broken, State.OPEN) if is_true_limit else None,
        )

    def _truths(self, member: Member) -> Bools:
        return np.concatenate([member.values, member.granted != self.problem.negative])

    def _mark(self, indices: Integers, state: State | Integers) -> None:
        self._states[indices] = state
        self._has_news = True

    def _known(self, complete: bool) -> Backbone:
        problem, optimum, count = self.problem, self.optimum, self.problem.variable_count
        variables = np.full(len(self._asked), State.OPEN, np.int8)  # one in no clause is free
        variables[problem.to_instance(np.ones(count, np.bool_))] = self._states[:count]
        variables[~self._asked | (not self._has_solution())] = State.UNKNOWN
        is_known = optimum.is_settled and self._has_solution()
        cost = problem.instance.amount(optimum.bounds[1]) if is_known else None
        return Backbone(
            self._request.instance, variables, self._states[count:].copy(), complete, cost
        )
