"""A search under caps: the usual one on their encoding, with two helpers beside it."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import replace

from explorer.engine.caps.encoding import CapEncoding
from explorer.engine.caps.refuting import Refuting
from explorer.engine.caps.tilting import Tilting
from explorer.engine.caps.translating import translated
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Event, Working
from explorer.engine.requests import ForSolutions, OptimumRequest
from explorer.engine.search import Search
from explorer.values.clauses import Clauses
from explorer.values.solution import Hints, Solution


class CappedSearch(Search):
    def __init__(
        self, request: ForSolutions, start: Callable[[ForSolutions], Search], supplier: Supplier
    ) -> None:
        self._instance, self._encoding = request.instance, CapEncoding(request.instance)
        self._tilting, self._refuting = Tilting(request, supplier), Refuting(request, supplier)
        inner = replace(
            request, instance=self._encoding.instance, hints=self._encoding.completed(request.hints)
        )
        if not isinstance(inner, OptimumRequest):
            inner = replace(inner, known=tuple(map(self._encoded, inner.known)))
        self._request, self._start, self._inner = inner, start, start(inner)

    @property
    def work(self) -> float:
        return self._inner.work + self._tilting.work + self._refuting.work

    def events(self) -> Generator[Event, None, None]:
        with (
            closing(self._tilting.events()) as tilts,
            closing(self._refuting.events()) as bounds,
            closing(self._translated()) as own,
        ):
            for event in own:
                yield event
                self._tilting.notice(event)
                self._refuting.notice(event)
                if isinstance(event, Working):
                    yield from self._help(self._tilting, tilts)
                    yield from self._help(self._refuting, bounds)
                if self._refuting.has_refuted:
                    break
        if self._refuting.has_refuted:  # each kind of search has its own way to say so
            nothing = replace(self._request.instance, hard=Clauses.from_lists([[]]), rows=None)
            self._inner = self._start(replace(self._request, instance=nothing, hints=()))
            yield from self._translated()

    def _translated(self) -> Generator[Event, None, None]:
        self._inner.wanted = self.wanted
        with closing(self._inner.events()) as own:
            for event in own:
                yield translated(event, self._instance)
                self._inner.wanted = self.wanted

    def _help(self, helper: Tilting | Refuting, turns: Iterator[Event]) -> Iterator[Event]:
        while helper.is_due(self._inner.work):
            turn = next(turns, None)
            if found := helper.news():
                self.take_hints(found)
            if turn is None or found:
                return
            yield turn

    def _encoded(self, solution: Solution) -> Solution:
        (values,) = self._encoding.completed((solution.packed_values,))
        return replace(solution, instance=self._encoding.instance, packed_values=values)

    def take_hints(self, hints: Hints) -> None:
        self._inner.take_hints(self._encoding.completed(hints))

    def export_findings(self) -> object | None:
        return self._inner.export_findings()

    def import_findings(self, findings: object) -> None:
        self._inner.import_findings(findings)
