"""A front as a stream of events: run the strategies, and report how its points change."""

from collections.abc import Generator, Iterator
from dataclasses import replace

from explorer.engine import portfolio, prices
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Event, FrontChanged
from explorer.engine.front.archive import Archive
from explorer.engine.group_losses import GroupLosses
from explorer.engine.portfolio import Progress, Slot, Steps
from explorer.engine.requests import FrontRequest, TopKRequest
from explorer.engine.sets.members import Member
from explorer.engine.sets.search import SetSearch
from explorer.engine.tuning import FRONT, SHARE
from explorer.values.clauses import Bools
from explorer.values.distinction import BY_WISHES
from explorer.values.front import Vector, vector_of
from explorer.values.solution import evaluate

STRATEGIES = ("weighing", "boxes", "descending", "ties")


class FrontSearch(SetSearch):
    def __init__(self, request: FrontRequest, supplier: Supplier) -> None:
        instance = replace(request.instance, distinction=BY_WISHES)
        cheapest = TopKRequest(instance, request.settings, hints=request.hints)
        super().__init__(cheapest, supplier, FRONT.in_hand, known=request.known)
        self._request, self.groups = request, request.groups
        self.losses = GroupLosses(self.problem, request.groups)
        self.archive = Archive(self.problem, self.losses, len(request.groups), self.meter)
        self._shown: set[Vector] | None = None
        self._report_at = 0.0  # in work

    def take(self, members: list[Member], together: int = 0) -> None:
        for member in members:
            self.archive.offer(member)

    def take_values(self, values: Bools) -> Vector:
        self.meter.charge(prices.evaluation(len(self.problem.soft.literals)))
        return self.archive.offer(Member.of(self.problem, values))

    def has_begun(self) -> bool:
        return bool(self.archive.points) and not self.archive.covers_all

    def events(self) -> Generator[Event, None, None]:
        archive = self.archive
        self.take_starts()
        self._trust_known()
        if archive.points:
            yield from self._report()
        slots = [
            Slot("finding a first solution", self._begin, SHARE.urgent, essential=True),
            *portfolio.slots_of("front", STRATEGIES, self),
        ]
        for event in self.turns(slots, self._is_done, lambda: archive.arrivals + archive.proofs):
            if event is not None:
                yield event
            if archive.changed and self.meter.work >= self._report_at:
                yield from self._report()
        self.optimum.close()
        yield from self._report()

    def _is_done(self) -> bool:
        return self.archive.is_complete or self.archive.is_full

    def _trust_known(self) -> None:
        proven = {vector_of(each, self.groups) for each in self._request.known if each.proven}
        for vector in self.archive.points if proven else ():
            if self.losses.in_units(vector) in proven:
                self.archive.prove_unbeaten(vector)
                self.archive.prove_least(vector)

    def _begin(self) -> Steps[None]:
        """The search for the optimum has every way to a first solution, or to a refutation."""
        for event in self.optimum.run(self.take):
            if self.archive.points:
                return
            yield event if isinstance(event, Progress) else None
        self.archive.prove_all_covered()

    def _report(self) -> Iterator[Event]:
        """Each solution is checked, which on a large instance must not take all the time."""
        archive, in_units, shown = self.archive, self.losses.in_units, self._shown or set()
        changed, archive.changed = archive.changed, {}
        new = [each for each in changed if each in archive.points]
        beaten = [each for each in changed if each in shown and each not in archive.points]
        values = [self.problem.to_instance(archive.values(each)) for each in new]
        points = {
            in_units(vector): replace(solution, proven=archive.points[vector].is_proven)
            for vector, solution in zip(new, evaluate(self._request.instance, values), strict=True)
        }
        if any(vector_of(each, self.groups) != vector for vector, each in points.items()):
            raise RuntimeError("internal error: a point does not cost what the search took it to")
        work = prices.evaluation(self.problem.size) * (1 + len(new) // 8) + prices.LISTING * len(
            new
        )
        self.meter.charge(work)
        self._report_at = self.meter.work + FRONT.pause * work
        is_first, self._shown = self._shown is None, shown
        shown.difference_update(beaten)
        shown.update(new)
        gone = tuple(map(in_units, beaten))
        yield FrontChanged(points, gone, is_first, archive.is_complete, archive.is_full)
