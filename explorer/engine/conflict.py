"""A minimal set of clause groups that contradicts the hard clauses."""

from collections.abc import Generator

import numpy as np

from explorer.engine.events import ConflictFound, Event
from explorer.engine.portfolio import Meter, Steps, run_alone
from explorer.engine.requests import ConflictRequest
from explorer.engine.sat.groups import Groups
from explorer.engine.search import Search
from explorer.values.clauses import Clauses


class ConflictSearch(Search):
    def __init__(self, request: ConflictRequest) -> None:
        self._meter, hard, count = Meter(), request.instance.hard, len(request.clauses)
        own = np.arange(count) if request.groups is None else np.array(request.groups, int)
        clauses, groups = (
            Clauses.join(hard, request.clauses),
            np.concatenate([np.full(len(hard), -1), own]),
        )
        self._groups = Groups(clauses, groups, request.settings.sat_solver, self._meter)

    def events(self) -> Generator[Event, None, None]:
        return run_alone("looking for a conflict", self._run(), self._meter)

    def _run(self) -> Steps[None]:
        core = yield from self._groups.ask(self._groups.all)
        if isinstance(core, np.ndarray):
            yield ConflictFound(tuple((yield from self._groups.minimal(core)).tolist()))
        else:
            yield ConflictFound(None)
