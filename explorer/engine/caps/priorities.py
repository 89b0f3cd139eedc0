"""A search with a group that comes first: find the least that it can cost, and cap it at that.

That proof may never come. So where unproven solutions are welcome, the search also runs under the
least cost in hand, claims nothing meanwhile, and starts again whenever that cost falls.
"""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import replace
from math import inf

from explorer.engine import events
from explorer.engine.caps.least import least_of
from explorer.engine.caps.provisional import Provisional
from explorer.engine.caps.translating import solutions_of, translated
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Event, Working
from explorer.engine.portfolio import Meter
from explorer.engine.requests import BackboneRequest, ForSolutions, OptimumRequest
from explorer.engine.search import Search
from explorer.engine.top_k.search import TopKSearch
from explorer.engine.tuning import CAPS
from explorer.values.caps import Cap
from explorer.values.groups import group_members, group_units
from explorer.values.solution import Hints, Solution


class PrioritySearch(Search):
    def __init__(
        self, request: ForSolutions, start: Callable[[ForSolutions], Search], supplier: Supplier
    ) -> None:
        self._request, self._start, self._supplier = request, start, supplier
        self._instance, self._group = request.instance, request.instance.first[0]
        self._known: tuple[Solution, ...] = getattr(request, "known", ())
        self._hints = (*(each.packed_values for each in self._known), *request.hints)
        self._work_limit: float = getattr(request, "work_limit", None) or inf
        self._takes_unproven = getattr(
            request, "unproven", not isinstance(request, BackboneRequest)
        )
        self._least: Search | None = None
        self._inner: Search | None = None
        self._provisional: Provisional | None = None
        self._ended_work = 0.0
        self._best = next((each for each in self._known if each.proven), None)

    @property
    def work(self) -> float:
        return self._ended_work + sum(each.work for each in (self._least, self._inner) if each)

    def events(self) -> Generator[Event, None, None]:
        is_resumed = self._best is not None
        if not is_resumed and not (yield from self._find_least()):
            return
        inner = self._inner = self._capped_search(self._known if is_resumed else ())
        with closing(inner.events()) as found:
            for event in found:
                yield translated(event, self._instance)
                inner.wanted = self.wanted

    def _cost(self, solution: Solution) -> int:
        return group_units(self._instance, solution.falsified_mask)[self._group]

    def _capped_search(self, known: tuple[Solution, ...] = ()) -> Search:
        """Without a solution, the cap is one that nothing meets."""
        instance, best = self._instance, self._best
        most = self._cost(best) if best else -instance.total_units - 1
        capped = replace(
            instance, caps=(Cap(self._group, instance.amount(most)),), first=instance.first[1:]
        )
        hints = tuple(dict.fromkeys([*([best.packed_values] if best else []), *self._hints]))
        request = replace(self._request, instance=capped, hints=hints)
        search = self._start(
            request if isinstance(request, OptimumRequest) else replace(request, known=known)
        )
        search.wanted = self.wanted
        return search

    def _find_least(self) -> Generator[Event, None, bool]:
        """False if the work ran out first."""
        members = group_members(self._instance)[self._group]
        request = least_of(self._instance, members, self._request.settings, self._hints)
        meter, calm_from = Meter(repeatable=self._work_limit < inf), 0.0
        least = self._least = TopKSearch(request, self._supplier, 0, True, meter)
        with closing(least.events()) as found:
            for event in found:
                if isinstance(event, events.CandidateFound | events.SolutionProven):
                    yield from self._take(event.solution)
                    calm_from = meter.work + CAPS.calm
                if isinstance(event, events.SolutionProven | events.Exhausted):
                    break
                if isinstance(event, Working):
                    yield Working(f"lowering {self._group}: {event.activity}")
                    if self._best and self._takes_unproven:
                        yield from self._meanwhile(meter.work - calm_from)
                    if self.work >= self._work_limit:
                        return False
        self._drop_provisional()
        self._ended_work, self._least = self._ended_work + least.work, None
        return True

    def _take(self, found: Solution) -> Iterator[Event]:
        (solution,) = solutions_of(self._instance, [replace(found, proven=False)])
        if self._best is None or self._cost(solution) < self._cost(self._best):
            self._best = solution
            self._drop_provisional()
            yield events.Superseded()
            if self._takes_unproven:
                yield from Provisional.from_one(self._request, solution)

    def _meanwhile(self, due_work: float) -> Iterator[Event]:
        if due_work > 0 and not self._provisional:
            self._inner = self._capped_search()
            self._provisional = Provisional(self._request, self._inner)
        while (provisional := self._provisional) and provisional.search.work < due_work:
            provisional.search.wanted = self.wanted
            if (event := provisional.advance()) is None:
                return
            yield event
            assert self._least
            assert self._best
            most = self._cost(self._best)
            if lower := [each for each in provisional.news if self._cost(each) < most]:
                self._least.take_hints(tuple(each.packed_values for each in lower))
                return

    def _drop_provisional(self) -> None:
        if provisional := self._provisional:
            self._hints = (*provisional.hints, *self._request.hints)
            self._ended_work += provisional.search.work
            provisional.close()
        self._provisional = self._inner = None

    def take_hints(self, hints: Hints) -> None:
        for search in filter(None, (self._least, self._inner)):
            search.take_hints(hints)
