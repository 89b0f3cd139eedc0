"""Running a search for a caller that waits for it: in this process, or in a worker."""

import warnings
from typing import Self, TypedDict

from explorer.engine.events import SolutionProven
from explorer.engine.requests import ConflictRequest, Request
from explorer.values.caps import CapConflict
from explorer.values.errors import UsageError
from explorer.worker.answer import Answer
from explorer.worker.jobs import Jobs
from explorer.worker.messages import Ended
from explorer.worker.parent import Worker
from explorer.worker.signals import plain_interrupts, would_disturb_signals
from explorer.worker.stopwatch import Stopwatch

_SHORT_SLICES_UP_TO = 800  # literals


class Blame(TypedDict):
    conflict: tuple[int, ...]
    cap_conflict: CapConflict | None


class Driver:
    """A slice of work can outlast a time limit, so all but tiny timed searches get a worker."""

    _has_warned = False  # in this process

    def __init__(self, request: Request, wanted: int, time_limit: float | None) -> None:
        self.answer, self._request, self._time_limit = Answer(), request, time_limit
        self.timed_out = False
        self.interrupted = False  # then `answer` is sound only in what is proven
        self._stopwatch = Stopwatch(time_limit)
        self._closed = False
        size = len(request.instance.hard.literals) + len(request.instance.soft.literals)
        self._source: Worker | Jobs
        # An encoding's size depends on the weights, and so may be large for any instance.
        tiny = size <= _SHORT_SLICES_UP_TO and request.settings.algorithm != "linear"
        if (time_limit is not None and not tiny) or would_disturb_signals(request.settings):
            self._source = Worker(request, wanted)
        else:
            self._source = Jobs(request, wanted)
            self._events = self._source.events()

    def want(self, count: int) -> None:
        self._source.want(count)

    def advance(self) -> bool:
        """Take more into `answer`. False once there is no more: at the end, or the time limit.

        An exception may have cost a message, so it ends the search: nothing follows a gap.
        """
        if self._closed:
            return False
        is_last = self.answer.search_is_over or self._stopwatch.expired
        try:
            if isinstance(self._source, Worker):
                for message in self._source.poll(timeout=0 if is_last else 0.05):
                    self.answer.take(message)
            elif not is_last:
                with plain_interrupts():
                    self.answer.take(event := next(self._events, Ended()))
                    while isinstance(event, SolutionProven) and event.another_follows:
                        self.answer.take(event := next(self._events))
            if self.answer.warning and not Driver._has_warned:
                Driver._has_warned = True
                warnings.warn(self.answer.warning, RuntimeWarning, stacklevel=1)
        except BaseException:
            self._closed = self.interrupted = True  # before any call, where a second one could land
            self.close()
            raise
        if is_last:
            self.timed_out = not self.answer.search_is_over
            self.close()
            if failure := self.answer.failure:
                raise (UsageError if failure.refused else RuntimeError)(failure.reason)
        return not is_last

    def finish(self) -> None:
        while self.advance():
            pass

    def blame(self) -> Blame:
        """If no solution is left: the assumptions and caps at fault, in the time that is left."""
        instance = self._request.instance
        if self.answer.ending != "unsatisfiable" or not (instance.assumed or instance.caps):
            return Blame(conflict=(), cap_conflict=None)
        answer = self.conflicts()
        conflict = answer.conflict_among(instance.assumed)
        return Blame(conflict=conflict, cap_conflict=answer.cap_conflict)

    def conflicts(self) -> Answer:
        """A search for those among the assumptions and caps, in the time that is left."""
        request = ConflictRequest.among_assumptions(self._request.instance, self._request.settings)
        limit = self._time_limit
        with Driver(request, 1, limit and max(1e-3, limit - self._stopwatch.elapsed)) as run:
            run.finish()
        return run.answer

    def close(self) -> None:
        self._closed = True
        self._source.close()
        if isinstance(self._source, Jobs):
            self._events.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
