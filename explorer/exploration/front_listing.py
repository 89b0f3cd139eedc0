"""A front as a list: a row for each point, in the order of their vectors."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import nsmallest
from itertools import pairwise

import numpy as np

from explorer.engine.events import FrontChanged
from explorer.engine.requests import FrontRequest, Request
from explorer.exploration.listing import Listing, settings_for
from explorer.exploration.query import Row
from explorer.values.front import Front, Vector, vector_of
from explorer.values.solution import Solution
from explorer.worker.messages import Message

_CLAUSES_AT_ONCE = 20_000_000  # in the known solutions that a new front is made from
_CALM, _CALM_PER_POINT = 0.1, 4e-5  # seconds, so that arranging takes a tenth of the time at most


class FrontListing(Listing):
    """It searches until the front is complete. A row stands for its point, whatever the solution.

    All rows are `passing`, since a new point may come between two proven ones.
    """

    _by_vector: dict[Vector, Row] | None = None
    _state = FrontChanged({})  # as of the rows
    _front: Front | None = None

    @property
    def groups(self) -> tuple[str, ...]:
        return self.query.mode.groups

    @property
    def is_complete(self) -> bool:
        return self._state.proven

    @property
    def is_full(self) -> bool:
        return self._state.is_full

    @property
    def front(self) -> Front:
        """Point `i` is row `i`. It is the same object until the rows change."""
        if self._front is None:
            solutions = tuple(row.solution for row in self.passing)
            self._front = Front(self.groups, solutions, self.is_complete, self.is_full)
        return self._front

    def row_of(self, solution: Solution) -> Row | None:
        vector = vector_of(solution, self.groups)
        kept = (row for row in self.kept if vector_of(row.solution, self.groups) == vector)
        return (self._by_vector or {}).get(vector) or next(kept, None)

    def more(self, count: int) -> None:
        self.stopped, self.answer.failure = False, None
        self.resume()

    def resume(self) -> None:
        if not (self.listed_count or self.ending or self.has_worker):
            self._start_from_known()
        if not self.is_full:  # another search would end at the same size
            super().resume()

    def _start_from_known(self) -> None:
        count = _CLAUSES_AT_ONCE // len(self.instance.soft) + 1
        fitting = self._known.fitting(self.instance, self.query.pins, count)
        cheapest = {vector_of(each, self.groups): each for each in reversed(fitting)}
        points = {vector: cheapest[vector] for vector in unbeaten(cheapest)}
        self.answer.take(FrontChanged(points, afresh=True))
        self.show_answer()

    def _arrange_answer(self) -> None:
        points, earlier, chosen = self.answer.front_points, self.passing, self._chosen_row()
        old, self._by_vector, previous = self._by_vector or {}, {}, None
        for rank, vector in enumerate(sorted(points), 1):
            solution, row = points[vector], old.get(vector)
            if not row or (row.rank, row.solution, row.previous) != (rank, solution, previous):
                row = Row(solution, rank, self.query, previous)
            self._by_vector[vector], previous = row, solution
        self.passing = list(self._by_vector.values())
        state = replace(self.answer.front_change or self._state, points={}, beaten=(), afresh=False)
        if self.passing != earlier or state != self._state:
            self.revision, self._state, self._front = self.revision + 1, state, None
            self.cheapest_known = nsmallest(1, points.values(), key=lambda each: each.units)
        self._keep(chosen)

    @property
    def _calm_seconds(self) -> float:
        return _CALM + _CALM_PER_POINT * len(self.passing)

    def _has_grown(self) -> bool:
        return not self.passing

    def _news_in(self, messages: Sequence[Message]) -> Iterator[Solution]:
        """A front may hold more than the store, which would never come to rest over all of it."""
        for message in messages:
            if isinstance(message, FrontChanged):
                yield from message.points.values()

    def _has_enough(self) -> bool:
        return False

    def _request(self) -> Request:
        known, settings = self.answer.front_points.values(), settings_for(self.settings, ["auto"])
        return FrontRequest(self.instance, self.groups, settings, tuple(known), self._hints())


def unbeaten(vectors: Iterable[Vector]) -> list[Vector]:
    """Those that no other beats, each once and in order."""
    ordered = sorted(set(vectors))
    if not ordered:
        return []
    # Only an earlier one can beat a later one, so the first group plays no further part.
    columns = np.array([_places(column) for column in list(zip(*ordered, strict=True))[1:]])
    if len(columns) == 1:
        lows = np.minimum.accumulate(columns[0]).tolist()
        falls = (after < before for before, after in pairwise([len(lows), *lows]))
        return [vector for vector, is_lower in zip(ordered, falls, strict=True) if is_lower]
    kept, found = np.empty_like(columns), list[Vector]()
    for vector, column in zip(ordered, columns.T, strict=True):
        if not (kept[:, : len(found)] <= column[:, None]).all(axis=0).any():
            kept[:, len(found)] = column
            found.append(vector)
    return found


def _places(costs: Sequence[int]) -> list[int]:
    """Small numbers in the same order, as costs may have any length."""
    place = {cost: index for index, cost in enumerate(sorted(set(costs)))}
    return [place[cost] for cost in costs]
