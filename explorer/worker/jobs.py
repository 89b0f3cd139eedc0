"""A search in this process, with further jobs of the same request beside it in workers."""

from collections.abc import Generator
from typing import Self

from explorer.engine.compiler import loading
from explorer.engine.events import Event, SolutionProven, Waiting, Working
from explorer.engine.requests import DiverseRequest, Request
from explorer.engine.start import job_count, start_search
from explorer.worker.compiling import BackgroundSupplier
from explorer.worker.messages import Findings, Weakened
from explorer.worker.parent import Worker
from explorer.worker.stopwatch import Stopwatch

_HEAD_START = 0.3  # seconds; an easy instance is done before another process could start
_NEED_KERNELS = ("branch-and-bound", "ls-dtkms")  # so they get an error, and no warning


class Jobs:
    """The search here alone reports events. The others feed it, and are fed by it.

    It needs none of them, so a job that fails only takes its share of the speed with it.
    """

    def __init__(self, request: Request, wanted: int, job: int = 0) -> None:
        self._supplier = BackgroundSupplier()
        # With a work limit it waits for its kernels instead, so that it repeats.
        repeats = isinstance(request, DiverseRequest) and request.work_limit is not None
        self.search = start_search(request, job, None if repeats else self._supplier)
        self.search.wanted = wanted
        self._request = request
        self._others: list[Worker] = []
        self._unstarted = range(1, job_count(request)) if job == 0 else range(0)

    def want(self, count: int) -> None:
        self.search.wanted = count
        for other in self._others:
            other.want(count)

    def pause(self) -> None:
        for other in self._others:
            other.pause()

    def events(self) -> Generator[Event | Weakened, None, None]:
        stopwatch, in_bundle = Stopwatch(_HEAD_START), False
        may_warn = self._request.settings.algorithm not in _NEED_KERNELS
        for event in self.search.events():
            # Ahead of the event, which may be the last that is read, but not within a bundle.
            if loading.failures and may_warn and not in_bundle:
                cause, *_ = loading.failures.values()
                yield Weakened(f"{cause}. Searches do without it, and may be slower")
                may_warn = False
            in_bundle = isinstance(event, SolutionProven) and event.another_follows
            if isinstance(event, Working):
                if self._unstarted and stopwatch.expired:
                    wanted = self.search.wanted
                    self._others = [Worker(self._request, wanted, job=j) for j in self._unstarted]
                    self._unstarted = range(0)
                if self._others:
                    self._exchange()
            elif isinstance(event, Waiting):
                self.pause()
            yield event

    def _exchange(self) -> None:
        for other in self._others:
            for message in other.poll():
                if isinstance(message, Findings):
                    self.search.import_findings(message.content)
        if (findings := self.search.export_findings()) is not None:
            for other in self._others:
                other.share(Findings(findings))

    def close(self) -> None:
        self._supplier.close()
        for other in self._others:
            other.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
