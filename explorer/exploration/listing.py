"""One list of solutions and the worker that fills it. `listings.py` has one kind per mode."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

from explorer.engine.events import Event, Waiting, Working
from explorer.engine.requests import Request, Settings
from explorer.exploration.matrix import Coverage, Matrix
from explorer.exploration.query import Query, Row
from explorer.exploration.workers import start_worker
from explorer.values.costs import Cost
from explorer.values.instance import Instance
from explorer.values.solution import DiverseSet, Solution
from explorer.worker import Answer, Failed, Stopwatch, Worker

ENDLESS = sys.maxsize
_LONGEST_TRACE = 20_000


def settings_for(settings: Settings, algorithms: Sequence[str]) -> Settings:
    """An algorithm chosen for one mode leaves the other modes to theirs."""
    return settings if settings.algorithm in algorithms else replace(settings, algorithm="auto")


class Listing(ABC):
    """The answer to one query so far. Front ends read it, and change it through `Exploration`."""

    def __init__(self, instance: Instance, query: Query, settings: Settings, wanted: int) -> None:
        self.instance = instance  # with the pins
        self.query = query
        self.settings = settings
        self.wanted = wanted
        self.found: list[Row] = []
        self.candidate: Row | None = None  # unproven, for the rank after `found`
        self.answer = Answer(lambda: self.seconds)
        self.stopped = False
        self.cursor = 0
        self.trace: list[Event] = []  # stays empty without `Settings.trace`
        self.revision = 0  # rises whenever `rows` changes
        self.earlier_seconds = 0.0
        self._stopwatch: Stopwatch | None = None
        self._worker: Worker | None = None
        self._matrix = Matrix.empty(instance)
        self._shown = (-1, self._matrix)

    @property
    def rows(self) -> list[Row]:
        """What is found, and then the candidate."""
        return [*self.found, self.candidate] if self.candidate else list(self.found)

    @property
    def row_count(self) -> int:
        return len(self.found) + (self.candidate is not None)

    def row(self, index: int) -> Row | None:
        if 0 <= index < len(self.found):
            return self.found[index]
        return self.candidate if index == len(self.found) else None

    @property
    def ending(self) -> str | None:
        return self.answer.ending

    @property
    def failure(self) -> str | None:
        return self.answer.failure.reason if self.answer.failure else None

    @property
    def diverse_set(self) -> DiverseSet | None:
        return self.answer.diverse_set

    @property
    def running(self) -> bool:
        return self._stopwatch is not None

    @property
    def seconds(self) -> float:
        """The time spent searching."""
        stopwatch = self._stopwatch
        return self.earlier_seconds + (stopwatch.elapsed if stopwatch else 0)

    @property
    def has_worker(self) -> bool:
        return self._worker is not None

    @property
    def matrix(self) -> Matrix:
        if self._shown[0] != self.revision:
            extra = [self.candidate.solution] if self.candidate else []
            self._shown = (self.revision, self._found_matrix().extended(extra))
        return self._shown[1]

    @property
    def coverage(self) -> Coverage:
        amount, best = self.instance.amount, self.diverse_set
        if best is not None:
            return Coverage(best.coverage, best.total, best.upper_bound, best.proven)
        return Coverage(amount(self.matrix.covered_units), amount(self.instance.total_units))

    def more(self, count: int) -> None:
        """Ask for `count` more, or for `ENDLESS`. After a failure this starts a new worker."""
        pending = self.running and self.wanted != ENDLESS
        self.wanted = min(ENDLESS, (self.wanted if pending else len(self.found)) + count)
        self.stopped, self.answer.failure = False, None
        self.resume()

    def resume(self) -> None:
        if self.ending or self.failure or self.stopped or self._has_enough():
            return
        if self._worker is not None:
            self._worker.want(self.wanted)
        elif isinstance(started := start_worker(self._request(), self.wanted), Failed):
            self.answer.take(started)
            return
        else:
            self._worker = started
            self.answer.await_new_search()
        if self._stopwatch is None:
            self._stopwatch = Stopwatch()

    def pause(self) -> None:
        if self._worker is not None and self.running:
            self._worker.pause()
        self._stop_clock()

    def release(self) -> None:
        """End the worker. A later one goes on from what is found."""
        self._stop_clock()
        if self._worker is not None:
            self._worker.close()
            self._worker = None

    def poll(self) -> bool:
        messages = self._worker.poll() if self._worker else []
        for message in messages:
            self.answer.take(message)
            if (
                self.settings.trace
                and isinstance(message, Event)
                and not isinstance(message, Working | Waiting)
            ):
                self.trace += [message][: _LONGEST_TRACE - len(self.trace)]
        if messages:
            self.show_answer()
            if self.answer.search_is_over:
                self.stopped = not (self.ending or self.failure)
                self.release()
            self._found_matrix()  # a little at a time, so that nobody waits for all of it
        if self.running and self._has_enough():
            self._on_enough()
            return True
        return bool(messages)

    def show_answer(self) -> None:
        """Bring the rows up to date."""
        answer, shown = self.answer, self.candidate and self.candidate.solution
        if answer.arrived or answer.candidate is not shown:
            while answer.arrived:
                self.found.append(self._next_row(*answer.arrived.popleft()))
            self.candidate = self._next_row(answer.candidate) if answer.candidate else None
            self.revision += 1

    def _next_row(self, solution: Solution, gain: Cost | None = None) -> Row:
        previous = self.found[-1].solution if self.found else None
        return Row(solution, len(self.found) + 1, self.query, previous, gain)

    def _found_matrix(self) -> Matrix:
        new = self.found[len(self._matrix.solutions) :]
        self._matrix = self._matrix.extended([row.solution for row in new])
        return self._matrix

    def _known(self) -> tuple[Solution, ...]:
        return tuple(row.solution for row in self.found)

    def _stop_clock(self) -> None:
        self.earlier_seconds, self._stopwatch = self.seconds, None

    def _has_enough(self) -> bool:
        return len(self.found) >= self.wanted

    def _on_enough(self) -> None:
        self._stop_clock()  # the worker waits by itself

    @abstractmethod
    def _request(self) -> Request:
        """The request that goes on from what is found."""
