"""One list of solutions and the worker that fills it. `listing_kinds.py` has one for each mode."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from explorer.engine.events import Event, InHand, Waiting, Working
from explorer.engine.requests import Request
from explorer.exploration.known import Known
from explorer.exploration.matrix import Coverage
from explorer.exploration.query import Query
from explorer.exploration.rows import Rows
from explorer.exploration.workers import start_worker
from explorer.values.costs import Cost
from explorer.values.findings import Spread
from explorer.values.instance import Instance
from explorer.values.settings import ENDLESS, Settings
from explorer.values.solution import DiverseSet, Hints, Solution
from explorer.worker import Answer, Failed, Stopwatch, Worker
from explorer.worker.answer import Bounds, Listed
from explorer.worker.messages import Message

_LONGEST_TRACE = 20_000
_CALM = 1.0  # seconds for which unproven rows stay as they are, unless the list grows
_HINTS, _FEW_HINTS = 40, 10  # from other lists
_FEW_FROM = 1_000_000  # literals, as a search checks each hint before it answers


def settings_for(settings: Settings, algorithms: Sequence[str]) -> Settings:
    """An algorithm chosen for one mode leaves the other modes to theirs."""
    return settings if settings.algorithm in algorithms else replace(settings, algorithm="auto")


class Listing(Rows, ABC):
    """The answer to one query so far. Front ends read it, and change it through `Exploration`."""

    # The one whose members are the rows.
    diverse_set: DiverseSet | None = None
    spread: Spread | None = None

    def __init__(
        self,
        instance: Instance,
        query: Query,
        settings: Settings,
        wanted: int,
        known: Known,
        lower_bound: Callable[[], Cost | None],
    ) -> None:
        """`lower_bound` gives what all lists together have proven about its optimum."""
        super().__init__(instance, query)
        self.settings = settings
        self.wanted = wanted
        self.answer = Answer(lambda: self.seconds)
        self.stopped = False
        self.trace: list[Event] = []  # stays empty without `Settings.trace`
        self.earlier_seconds = 0.0
        self.cheapest_known: list[Solution] = []  # when the rows were arranged, unless `ranked`
        self._known, self._lower_bound = known, lower_bound
        self._told_up_to = 0  # of the store's arrivals, its worker knows so many
        self._stopwatch: Stopwatch | None = None
        self._worker: Worker | None = None
        self._calm_until, self._is_behind = 0.0, False

    @property
    def best_set(self) -> DiverseSet | Spread | None:
        return self.spread if self.diverse_set is None else self.diverse_set

    @property
    def ending(self) -> str | None:
        return self.answer.ending

    @property
    def bounds(self) -> list[Bounds]:
        return self.answer.bounds

    @property
    def failure(self) -> str | None:
        return self.answer.failure.reason if self.answer.failure else None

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
    def coverage(self) -> Coverage:
        amount, best = self.instance.amount, self.diverse_set
        if best is not None:
            return Coverage(best.coverage, best.total, best.upper_bound, best.proven)
        return Coverage(amount(self.matrix.covered_units), amount(self.instance.total_units))

    def more(self, count: int) -> None:
        """Ask for `count` more, or for `ENDLESS`. After a failure this starts a new worker."""
        pending = self.running and self.wanted != ENDLESS
        self.wanted = min(ENDLESS, (self.wanted if pending else self.listed_count) + count)
        self.stopped, self.answer.failure = False, None
        if count != ENDLESS:
            self.show_answer()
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
            self._worker, self._told_up_to = started, self._known.arrivals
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
        revision = self.revision
        self._pass_on_news()
        messages = self._worker.poll() if self._worker else []
        for message in messages:
            self.answer.take(message)
            if (
                self.settings.trace
                and isinstance(message, Event)
                and not isinstance(message, Working | Waiting | InHand)
            ):
                self.trace += [message][: _LONGEST_TRACE - len(self.trace)]
        if not all(isinstance(message, Working) for message in messages):
            self._is_behind, was_told = True, self._told_up_to == self._known.arrivals
            self._known.add(self._news_in(messages), self.query.pins)
            self._told_up_to = self._known.arrivals if was_told else self._told_up_to
        if self._is_behind and not self._keeps_calm():
            self.show_answer()
        if messages and self.answer.search_is_over:
            self.stopped = not (self.ending or self.failure)
            self.release()
        if self.running and self._has_enough():
            self._on_enough()
            return True
        return bool(messages) or self.revision != revision

    def _news_in(self, messages: Sequence[Message]) -> Iterable[Solution]:
        return self.answer.solutions()

    def _pass_on_news(self) -> None:
        """What other lists and questions have found may be better than its own."""
        known, since = self._known, self._told_up_to
        if self._worker and self.running and known.arrivals > since:
            self._told_up_to = known.arrivals
            if news := known.fitting(self.instance, self.query.pins, _FEW_HINTS, since):
                self._worker.suggest(tuple(each.packed_values for each in news))

    def _keeps_calm(self) -> bool:
        if self.answer.arrived or self.ending or time.monotonic() >= self._calm_until:
            return False
        return not self._has_grown()

    def _has_grown(self) -> bool:
        return len(self._in_hand()) > len(self.passing)

    @property
    def _calm_seconds(self) -> float:
        return _CALM

    def show_answer(self) -> None:
        """Bring the rows up to date."""
        revision = self.revision
        self._arrange_answer()
        self._is_behind = False
        if self.revision != revision and self.running:
            self._calm_until = time.monotonic() + self._calm_seconds

    def _arrange_answer(self) -> None:
        found = list(self.answer.arrived)
        self.answer.arrived.clear()
        self._arrange(found, self._with_gains(found, self._in_hand(len(found))))
        if not self.query.mode.ranked:
            self.cheapest_known = self._known.fitting(self.instance, self.query.pins, 1)

    def _in_hand(self, arriving: int = 0) -> Sequence[Solution]:
        return self.answer.in_hand(self.wanted - len(self.found) - arriving)

    def _with_gains(self, found: list[Listed], passing: Sequence[Solution]) -> list[Listed]:
        return [Listed(solution) for solution in passing]

    def _found_solutions(self) -> tuple[Solution, ...]:
        return tuple(row.solution for row in self.found)

    def _hints(self) -> Hints:
        instance, own = self.instance, self.answer.in_hand(ENDLESS)
        large = len(instance.hard.literals) + len(instance.soft.literals) >= _FEW_FROM
        return self._known.hints(own, instance, self.query.pins, _FEW_HINTS if large else _HINTS)

    def _stop_clock(self) -> None:
        self.earlier_seconds, self._stopwatch = self.seconds, None
        if self._is_behind:
            self.show_answer()
        self._calm_until = 0.0

    def _has_enough(self) -> bool:
        return len(self.found) >= self.wanted

    def _on_enough(self) -> None:
        self._stop_clock()  # the worker waits by itself

    @abstractmethod
    def _request(self) -> Request:
        """The request that goes on from what is found."""
