"""A search under caps: the usual one on their encoding, with `tilting.py` beside it."""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import replace

from explorer.engine.caps.encoding import CapEncoding
from explorer.engine.caps.tilting import Tilting
from explorer.engine.caps.translating import translated
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Event, Waiting, Working
from explorer.engine.requests import ForSolutions, OptimumRequest
from explorer.engine.search import Search
from explorer.engine.tuning import CAPS
from explorer.values.solution import Hints, Solution, pack, unpack


class CappedSearch(Search):
    def __init__(
        self, request: ForSolutions, start: Callable[[ForSolutions], Search], supplier: Supplier
    ) -> None:
        self._instance, self._encoding = request.instance, CapEncoding(request.instance)
        self._tilting = Tilting(request, supplier)
        inner = replace(request, instance=self._encoding.instance, hints=self._own(request.hints))
        if not isinstance(inner, OptimumRequest):
            inner = replace(inner, known=tuple(map(self._encoded, inner.known)))
        self._inner = start(inner)

    @property
    def work(self) -> float:
        return self._inner.work + self._tilting.work

    def events(self) -> Generator[Event, None, None]:
        inner, tilting = self._inner, self._tilting
        inner.wanted = self.wanted
        with closing(inner.events()) as own, closing(tilting.events()) as beside:
            for event in own:
                yield (event := translated(event, self._instance))
                inner.wanted = self.wanted
                if not isinstance(event, Working | Waiting):
                    tilting.notice(event)
                while isinstance(event, Working) and self._is_due():
                    if (turn := next(beside, None)) is None:
                        break
                    if found := tilting.news():
                        inner.take_hints(self._own(found))
                    yield turn
                    if found:
                        break
                inner.wanted = self.wanted

    def _is_due(self) -> bool:
        return self._tilting.work < self._tilting.share * (self._inner.work - CAPS.tilting_after)

    def _own(self, hints: Hints) -> Hints:
        count = self._instance.variable_count
        return tuple(pack(self._encoding.completed(unpack(each, count))) for each in hints)

    def _encoded(self, solution: Solution) -> Solution:
        (values,) = self._own((solution.packed_values,))
        return replace(solution, instance=self._encoding.instance, packed_values=values)

    def take_hints(self, hints: Hints) -> None:
        self._inner.take_hints(self._own(hints))

    def export_findings(self) -> object | None:
        return self._inner.export_findings()

    def import_findings(self, findings: object) -> None:
        self._inner.import_findings(findings)
