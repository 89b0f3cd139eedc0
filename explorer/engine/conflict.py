"""A minimal set of caps, and then one of clause groups, that contradicts the hard clauses."""

from collections.abc import Callable, Generator
from dataclasses import replace
from functools import partial

import numpy as np

from explorer.engine.caps.blaming import Blamer
from explorer.engine.events import ConflictFound, Event
from explorer.engine.portfolio import Meter, Steps, run_alone
from explorer.engine.requests import ConflictRequest, OptimumRequest
from explorer.engine.sat.groups import Groups
from explorer.engine.search import Search
from explorer.values.caps import Cap
from explorer.values.clauses import Clauses
from explorer.values.instance import Instance


class ConflictSearch(Search):
    def __init__(self, request: ConflictRequest, start: Callable[[OptimumRequest], Search]) -> None:
        self._request, self.meter = request, Meter()
        self._blamer = Blamer(request.settings, start)
        count, groups = len(request.clauses), request.groups
        self._group_of = np.arange(count) if groups is None else np.array(groups, int)

    def events(self) -> Generator[Event, None, None]:
        instance, blamer = self._request.instance, self._blamer
        if instance.caps:
            groups = sorted(set(self._group_of.tolist()))
            if (yield from blamer.has_solution(self._with(instance.caps, groups))):
                yield ConflictFound(None)
                return
            caps = yield from blamer.blame(self._with(instance.caps, groups))
            if caps or not groups:
                needed = yield from blamer.minimal(groups, partial(self._with, caps))
                yield ConflictFound(tuple(needed))
                return
        yield from run_alone("looking for a conflict", self._by_sat_calls(), self.meter)

    def _with(self, caps: tuple[Cap, ...], groups: list[int]) -> Instance:
        instance, clauses = self._request.instance, self._request.clauses
        hard = Clauses.join(instance.hard, clauses.take(np.isin(self._group_of, groups)))
        return replace(instance, hard=hard, caps=caps)

    def _by_sat_calls(self) -> Steps[None]:
        request, hard = self._request, self._request.instance.hard
        numbers = np.concatenate([np.full(len(hard), -1), self._group_of])
        clauses = Clauses.join(hard, request.clauses)
        groups = Groups(clauses, numbers, request.settings.sat_solver, self.meter)
        core = yield from groups.ask(groups.all)
        if isinstance(core, np.ndarray):
            yield ConflictFound(tuple((yield from groups.minimal(core)).tolist()))
        else:
            yield ConflictFound(None)
