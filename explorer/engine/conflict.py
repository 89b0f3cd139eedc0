"""A minimal set of caps, and then one of clause groups, that contradicts the hard clauses."""

from collections.abc import Callable, Generator
from dataclasses import replace

import numpy as np

from explorer.engine.caps.blaming import Blamer
from explorer.engine.caps.encoding import CapEncoding
from explorer.engine.events import ConflictFound, Event
from explorer.engine.portfolio import Meter, Steps, run_alone
from explorer.engine.requests import ConflictRequest, OptimumRequest
from explorer.engine.sat.groups import Groups
from explorer.engine.search import Search
from explorer.values.clauses import Clauses


class ConflictSearch(Search):
    def __init__(self, request: ConflictRequest, start: Callable[[OptimumRequest], Search]) -> None:
        self._request, self.meter = request, Meter()
        self._blamer = Blamer(request.settings, start)

    def events(self) -> Generator[Event, None, None]:
        instance, blamer = self._request.instance, self._blamer
        hard = instance.hard
        if instance.caps:
            whole = replace(instance, hard=Clauses.join(hard, self._request.clauses))
            if (yield from blamer.has_solution(whole)):
                yield ConflictFound(None)
                return
            if caps := (yield from blamer.blame(whole)):
                capped = replace(instance, caps=caps)
                if not len(self._request.clauses) or not (yield from blamer.has_solution(capped)):
                    yield ConflictFound(())
                    return
                hard = Clauses.join(hard, CapEncoding(capped).clauses)
        yield from run_alone("looking for a conflict", self._among_groups(hard), self.meter)

    def _among_groups(self, hard: Clauses) -> Steps[None]:
        request, count = self._request, len(self._request.clauses)
        own = np.arange(count) if request.groups is None else np.array(request.groups, int)
        numbers = np.concatenate([np.full(len(hard), -1), own])
        clauses = Clauses.join(hard, request.clauses)
        groups = Groups(clauses, numbers, request.settings.sat_solver, self.meter)
        core = yield from groups.ask(groups.all)
        if isinstance(core, np.ndarray):
            yield ConflictFound(tuple((yield from groups.minimal(core)).tolist()))
        else:
            yield ConflictFound(None)
