"""One search without a screen: a worker searches, and this process only watches and prints."""

import time
from collections import deque
from collections.abc import Generator

from explorer.cli.console import Console
from explorer.cli.restricting import restricted_aloud
from explorer.cli.running import BAD_USAGE, FAILED
from explorer.cli.stopping import Stopped
from explorer.engine.requests import ConflictRequest, Request, TopKRequest
from explorer.formats import load
from explorer.text.blame import blame_notes
from explorer.text.explanations import conflict_heading
from explorer.text.plain import counted
from explorer.values.costs import format_cost
from explorer.values.instance import Instance
from explorer.values.restriction import Restriction
from explorer.values.settings import Settings
from explorer.values.solution import Solution
from explorer.worker import Answer, Failed, Stopwatch
from explorer.worker.forking import ForkedWorker

_TIME_IS_UP = "time limit reached"
_POLL = 0.02  # seconds
_GRACE = 0.2  # seconds for results that had arrived when the run was stopped
_GLANCE_SHARE = 0.1  # of the time that is left
_GLANCE_SECONDS = 2.0  # at most


class HeadlessRun:
    """`cut_short` says why the search did not finish; `exit_code` is not 0 if it failed."""

    def __init__(self, console: Console, time_limit: float | None) -> None:
        self.cut_short: str | None = None
        self.exit_code = 0
        self._has_warned = False
        self._console, self._time_limit = console, time_limit
        self._stopwatch = stopwatch = Stopwatch(time_limit and console.stop.remaining(time_limit))
        self.answer = Answer(lambda: stopwatch.elapsed)

    @property
    def timed_out(self) -> bool:
        return self.cut_short == _TIME_IS_UP

    def read(self, source: str, restriction: Restriction) -> Instance | None:
        """None if the run was stopped first."""
        self._console.progress(f"reading {source}")
        try:
            with self._console.stop.interruptible(self._time_limit):
                instance = load(source)
                self._console.warn(instance.warnings)
                return restricted_aloud(self._console, instance, restriction)
        except Stopped:
            self.cut_short = f"{self._stop_reason() or _TIME_IS_UP} while reading"
            return None

    def follow(
        self, request: Request, wanted: int = 1, answer: Answer | None = None
    ) -> Generator[Answer, None, None]:
        """`answer` after each message, until the search ends or is stopped. Close it to end it."""
        answer = answer or self.answer
        with ForkedWorker(request, wanted) as worker:
            deadline = None
            while deadline is None:
                if self._stop_reason():
                    deadline = time.monotonic() + _GRACE
                for message in worker.poll(0 if deadline else _POLL):
                    answer.take(message)
                    if answer.warning and not self._has_warned:
                        self._console.warn([answer.warning])
                        self._has_warned = True
                    if answer.failure:
                        self._fail(answer.failure)
                    yield answer
                    if answer.search_is_over or answer.ending or answer.count >= wanted:
                        return
                    if deadline is None and self._stop_reason():
                        deadline = time.monotonic() + _GRACE
                    if deadline and time.monotonic() > deadline:
                        break
                self._console.write()
                self._console.require_reader()
                if self._console.wants_progress:
                    self._console.progress(self._status())
            self.cut_short = self._stop_reason()

    def why_none(self, instance: Instance | None, settings: Settings) -> list[str]:
        """If there is no solution: the assumptions and caps at fault, or a pointer to `explain`."""
        if instance is None or self.answer.ending != "unsatisfiable":
            return []
        if instance.assumed or instance.caps:
            answer = self.blame(instance, settings)
            conflict = answer.conflict_among(instance.assumed) if answer.conflict else None
            if notes := blame_notes(instance, conflict, answer.cap_conflict):
                return notes
        self._console.say(
            "There is no solution. `maxsat-explorer explain FILE` says which rules conflict."
        )
        return []

    def blame(self, instance: Instance, settings: Settings) -> Answer:
        request, answer = ConflictRequest.among_assumptions(instance, settings), Answer()
        deque(self.follow(request, answer=answer), maxlen=0)
        return answer

    def glance(self, request: TopKRequest, wanted: int) -> list[Solution]:
        """The cheapest solutions that are proven in a small share of the time limit.

        They are an extra, so a failure is not reported.
        """
        if self._time_limit is None or self._stop_reason():
            return []
        share = _GLANCE_SHARE * self._console.stop.remaining(self._time_limit)
        stopwatch, answer = Stopwatch(min(share, _GLANCE_SECONDS)), Answer()
        with ForkedWorker(request, wanted) as worker:
            while answer.count < wanted and not answer.search_is_over:
                if stopwatch.expired or self._stop_reason():
                    break
                for message in worker.poll(_POLL):
                    answer.take(message)
        return [listed.solution for listed in answer.arrived]

    def _stop_reason(self) -> str | None:
        if self._console.stop.signal_number:
            return "interrupted"
        return _TIME_IS_UP if self._stopwatch.expired else None

    def _fail(self, failure: Failed) -> None:
        self._console.say(f"Error: {failure.reason}")
        self.cut_short = failure.reason
        self.exit_code = BAD_USAGE if failure.refused else FAILED

    def _status(self) -> str:
        answer, parts = self.answer, [f"{time.monotonic() - self._console.stop.started:.1f} s"]
        if (best := answer.diverse_set) is not None:
            coverage, bound = format_cost(best.coverage), format_cost(best.upper_bound)
            parts.append(f"coverage {coverage} of at most {bound}")
        if answer.spread is not None:
            parts.append(
                f"least distance {answer.spread.distance} of at most {answer.spread.upper_bound}"
            )
        if answer.explained and (trouble := answer.explained.explanation):
            parts.append(conflict_heading(trouble))
        if answer.front_points:
            parts.append(f"{counted(len(answer.front_points), 'point')} in hand")
        if answer.count:
            parts.append(f"{answer.count:,} proven")
        if answer.lower_bound is not None:
            parts.append(f"cost at least {format_cost(answer.lower_bound)}")
        if answer.candidate:
            parts.append(f"best unproven {format_cost(answer.candidate.cost)}")
        return " | ".join([*parts, answer.activity])
