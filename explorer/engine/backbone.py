"""What all solutions within a cost limit share, as a stream of events.

The limit from any solution in hand is at least the true one. So what holds under it is certain even
while the optimum is unproven. That something is open takes two solutions within a limit that is at
most the true one.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import BackboneGrew, BoundRaised, Event, Working
from explorer.engine.improvers import BLOCK_KERNELS
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.requests import BackboneRequest, TopKRequest
from explorer.engine.sat.cost_limit import wishes_within
from explorer.engine.sat.oracle import literals_of
from explorer.engine.sat.shared_literals import sort_out
from explorer.engine.sets.members import Member
from explorer.engine.sets.search import SetSearch
from explorer.engine.sets.varying import improved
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
        self._is_sorted = False
        self._bounded: int | None = None  # the limit that the blocks have been asked about
        self._witness: Bools | None = None  # the truths of a solution that is sure to be within

    def events(self) -> Generator[Event, None, None]:
        optimum = self.optimum
        sorting = Slot("finding what is shared", self._sort_out, when=self._has_solution)
        slots = [self.finding_the_optimum(SHARE.specialist), replace(sorting, joins=JOINS.last)]
        self.take_starts()
        slots += self._on_rows()
        yield from self._follow(slots, until=lambda: optimum.is_settled)
        optimum.close()
        self.take_starts()
        if self._has_solution():
            yield from self._follow([sorting, *self._on_rows()], until=lambda: self._is_sorted)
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
        for member in members:
            if self.problem.offset + member.loss <= self.optimum.safe_limit:
                truths = self._truths(member)
                self._witness = truths if self._witness is None else self._witness
                self._mark(np.flatnonzero((truths != self._witness) & self._is_unknown), State.OPEN)

    @property
    def _is_unknown(self) -> Bools:
        unknown: Bools = self._wanted & (self._states == State.UNKNOWN)
        return unknown

    @property
    def _loose_limit(self) -> int:
        lowest = self._request.within.limit(self.optimum.bounds[0], self.problem.instance.decimals)
        return max(self.optimum.limit, lowest)

    def _on_rows(self) -> Iterator[Slot]:
        if self.problem.suits_rows:
            slot = Slot("varying solutions", self._vary, SHARE.improver, joins=JOINS.later)
            yield slot.only_if(lambda: self._witness is not None)
            slot = Slot(
                "bounding by blocks",
                self._bound,
                SHARE.urgent,
                joins=JOINS.soon,
                kernels=BLOCK_KERNELS,
            )
            yield slot.only_if(lambda: self._has_solution() and self._loose_limit != self._bounded)

    def _vary(self) -> Steps[None]:
        """With weights that are shaken, good solutions differ wherever they easily can."""
        improvers = self.improvers
        while best := self.optimum.best:
            shaken = improvers.weights * improvers.random.integers(6, 11, len(best.granted))
            yield from improved(improvers, shaken, best, 1, self.take_one)
            yield None

    def _bound(self) -> Steps[None]:
        blocks, problem = (yield from self.improvers.rows.blocks()), self.problem
        selected = problem.variable_count + np.flatnonzero(problem.soft.lengths != 1)
        indices = np.concatenate([np.arange(problem.variable_count), selected])
        while blocks and (best := self.optimum.best):
            limit, units = self._loose_limit, np.flatnonzero(problem.soft.lengths == 1)
            shared = indices[(yield from blocks.shared_within(best.values, limit))]
            is_shared = np.isin(np.abs(problem.soft.take(units).literals) - 1, shared)
            self._share(np.append(shared, problem.variable_count + units[is_shared]), best)
            self._bounded = limit
            yield None

    def _share(self, indices: Integers, best: Member) -> None:
        self._mark(indices, np.where(self._truths(best)[indices], State.TRUE, State.FALSE))

    def _has_solution(self) -> bool:
        return self.optimum.bounds[1] < self.problem.beyond

    def _sort_out(self) -> Steps[None]:
        problem, optimum = self.problem, self.optimum
        best, is_true_limit, upper = optimum.best, optimum.is_settled, optimum.bounds[1]
        assert best
        limit = self._loose_limit
        self.take([best])
        yield None
        limit = limit if is_true_limit or problem.can_limit(upper) else problem.beyond
        wishes = yield from wishes_within(problem, limit, self.settings.sat_solver, self.meter)
        as_best = np.where(best.granted, wishes.literals, -wishes.literals)
        yield from sort_out(
            wishes.oracle,
            np.concatenate([literals_of(best.values), as_best]),
            self._is_unknown,
            lambda shared: self._share(shared, best),
            lambda broken: self._mark(broken, State.OPEN) if is_true_limit else None,
        )
        self._is_sorted = is_true_limit
        yield None

    def _truths(self, member: Member) -> Bools:
        return np.concatenate([member.values, member.granted != self.problem.negative])

    def _mark(self, indices: Integers, state: State | Integers) -> None:
        self._states[indices] = state
        self._has_news |= len(indices) > 0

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
