"""A minimal set of clause groups that contradicts the hard clauses."""

from collections.abc import Generator

import numpy as np

from explorer.engine.events import ConflictFound, Event
from explorer.engine.portfolio import Meter, Steps, run_alone
from explorer.engine.requests import ConflictRequest
from explorer.engine.sat.cores import minimise
from explorer.engine.sat.oracle import Core, Oracle
from explorer.engine.search import Search
from explorer.values.clauses import Clauses

_FRESH_FROM = 2000  # groups


class ConflictSearch(Search):
    def __init__(self, request: ConflictRequest) -> None:
        self._request = request
        self._meter = Meter()
        count = len(request.clauses)
        self._groups = np.arange(count) if request.groups is None else np.array(request.groups, int)
        # Closing up the variables keeps a sparse numbering cheap.
        joined = Clauses.join(request.instance.hard, request.clauses)
        variables, positions = np.unique(np.abs(joined.literals), return_inverse=True)
        joined = Clauses.from_lengths((positions + 1) * np.sign(joined.literals), joined.lengths)
        is_hard = np.arange(len(joined)) < len(request.instance.hard)
        self._hard, self._clauses = joined.take(is_hard), joined.take(~is_hard)
        self._variable_count = len(variables)

    def events(self) -> Generator[Event, None, None]:
        return run_alone("looking for a conflict", self._run(), self._meter)

    def _run(self) -> Steps[None]:
        groups = np.unique(self._groups)
        size = len(self._hard.literals) + len(self._clauses.literals)
        while True:
            oracle = Oracle(
                self._request.settings.sat_solver, self._variable_count, self._meter, size
            )
            selectors = oracle.new_variables(len(groups))
            taking_part = np.isin(self._groups, groups)
            oracle.add_clauses(self._hard)
            guards = selectors[np.searchsorted(groups, self._groups[taking_part])]
            oracle.add_clauses(self._clauses.take(taking_part).extended(-guards))
            answer = yield from oracle.solve(selectors.tolist())
            if not isinstance(answer, Core):
                yield ConflictFound(None)
                return
            core = sorted(answer.literals)
            if len(groups) < _FRESH_FROM or 2 * len(core) > len(groups):
                break
            # Each of the many calls to come is faster without the clauses outside the core.
            groups = groups[np.searchsorted(selectors, core)]
        core = yield from minimise(oracle, core, given=[oracle.true])
        yield ConflictFound(tuple(groups[np.searchsorted(selectors, sorted(core))].tolist()))
