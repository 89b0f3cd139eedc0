"""What all solutions within a cost limit share, as a stream of events.

The limit from any solution in hand is at least the true one. So what holds under it is certain
even while the optimum is unproven. That something is open is said only under the true limit.
"""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import replace

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import Supplier
from explorer.engine.diverse.best_set import Member
from explorer.engine.diverse.optimum import Optimum
from explorer.engine.diverse.within import limit_cost
from explorer.engine.events import BackboneGrew, BoundRaised, Event, Working
from explorer.engine.portfolio import Meter, Slot, Steps, take_turns
from explorer.engine.requests import BackboneRequest, TopKRequest
from explorer.engine.sat.oracle import literals_of
from explorer.engine.sat.shared_literals import sort_out
from explorer.engine.sat.wishes import Wishes
from explorer.engine.search import Search
from explorer.values.clauses import Bools, Integers
from explorer.values.distinction import BY_WISHES
from explorer.values.findings import Backbone, State

_WAIT_FOR_OPTIMUM = 2.0  # work
_SUMS_UP_TO = 1_000_000  # wishes times the cost; beyond, an unproven limit is not worth encoding
_PAUSE = 0.1  # work between two reports


class BackboneSearch(Search):
    def __init__(self, request: BackboneRequest, supplier: Supplier) -> None:
        self._request, self._supplier, self._meter = request, supplier, Meter()
        instance = replace(request.instance, distinction=BY_WISHES)
        cheapest = TopKRequest(
            instance, request.settings, 1, request.within, request.known, request.hints
        )
        self._optimum = Optimum(cheapest, True, supplier, self._meter, in_hand=1)
        self._problem = problem = self._optimum.problem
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
        optimum = self._optimum
        early = Slot(
            "finding what is shared",
            self._sort_out,
            joins=_WAIT_FOR_OPTIMUM,
            when=self._has_solution,
        )
        slots = [Slot("finding the optimum", lambda: optimum.run(lambda _: None), share=2), early]
        yield from self._follow(slots, until=lambda: optimum.is_settled)
        optimum.close()
        if self._has_solution():
            yield from self._follow([replace(early, joins=0)], until=lambda: False)
        yield BackboneGrew(self._known(complete=True))

    def _follow(self, slots: list[Slot], until: Callable[[], bool]) -> Iterator[Event]:
        meter, due_at = self._meter, 0.0
        with closing(take_turns(slots, meter, supplier=self._supplier)) as turns:
            for event in turns:
                if isinstance(event, Working | BoundRaised):
                    yield event
                if self._has_news and meter.work >= due_at:
                    self._has_news = False
                    due_at = meter.work + _PAUSE + 20 * prices.ELEMENT_SCANNED * len(self._states)
                    yield BackboneGrew(self._known(complete=False))
                if until():
                    return

    def _has_solution(self) -> bool:
        return self._optimum.bounds[1] < self._problem.beyond

    def _sort_out(self) -> Steps[None]:
        problem, optimum, states = self._problem, self._optimum, self._states
        best, is_true_limit, (lower, upper) = optimum.best, optimum.is_settled, optimum.bounds
        assert best
        limit = max(optimum.limit, self._request.within.limit(lower, problem.instance.decimals))
        truths = self._truths(best)
        for values in optimum.starts.solutions if is_true_limit else ():
            if problem.offset + (member := Member.of(problem, values)).loss <= limit:
                self._mark(np.flatnonzero(self._truths(member) != truths), State.OPEN)
        yield None
        wishes = Wishes(problem, self._request.settings.sat_solver, self._meter)
        wishes.make_exact()
        steps = (upper - problem.offset) // problem.step
        if is_true_limit or steps * len(problem.soft) < _SUMS_UP_TO:
            yield from limit_cost(wishes, limit)
        as_best = np.where(best.granted, wishes.literals, -wishes.literals)
        yield from sort_out(
            wishes.oracle,
            np.concatenate([literals_of(best.values), as_best]),
            self._wanted & (states == State.UNKNOWN),
            lambda shared: self._mark(shared, np.where(truths[shared], State.TRUE, State.FALSE)),
            lambda broken: self._mark(broken, State.OPEN) if is_true_limit else None,
        )

    def _truths(self, member: Member) -> Bools:
        return np.concatenate([member.values, member.granted != self._problem.negative])

    def _mark(self, indices: Integers, state: State | Integers) -> None:
        self._states[indices] = state
        self._has_news = True

    def _known(self, complete: bool) -> Backbone:
        problem, optimum, count = self._problem, self._optimum, self._problem.variable_count
        variables = np.full(len(self._asked), State.OPEN, np.int8)  # one in no clause is free
        variables[problem.to_instance(np.ones(count, np.bool_))] = self._states[:count]
        variables[~self._asked | (not self._has_solution())] = State.UNKNOWN
        is_known = optimum.is_settled and self._has_solution()
        cost = problem.instance.amount(optimum.bounds[1]) if is_known else None
        return Backbone(
            self._request.instance, variables, self._states[count:].copy(), complete, cost
        )
