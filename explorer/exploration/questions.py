"""Searches with one answer each, which run beside the list: the base of "why" and of conflicts."""

from collections.abc import Callable
from dataclasses import replace

from explorer.engine.requests import (
    TOP_K_ALGORITHMS,
    BackboneRequest,
    ConflictRequest,
    Request,
    Settings,
)
from explorer.exploration.listing import settings_for
from explorer.exploration.pins import Pins
from explorer.exploration.workers import start_worker
from explorer.values.clauses import Clauses
from explorer.values.findings import Backbone
from explorer.values.instance import Instance
from explorer.worker import Answer, Failed, Stopwatch, Worker

_BACKBONE_SECONDS = 60.0

Receiver = Callable[[Answer], bool]  # says whether it has heard enough


class Question:
    """Some workers, each with the function that reads its answer."""

    def __init__(self, settings: Settings) -> None:
        self.failure: str | None = None
        self._settings = settings_for(replace(settings, jobs=1, trace=False), TOP_K_ALGORITHMS)
        self._workers: dict[Worker, tuple[Answer, Receiver]] = {}

    @property
    def running(self) -> bool:
        return bool(self._workers)

    def poll(self) -> bool:
        heard = False
        for worker, (answer, receive) in list(self._workers.items()):
            if worker in self._workers and (messages := worker.poll()):
                heard = True
                for message in messages:
                    answer.take(message)
                if answer.failure:
                    self.failure = answer.failure.reason
                if receive(answer) or answer.search_is_over:
                    self._dismiss(worker)
        return heard

    def close(self) -> None:
        for worker in list(self._workers):
            self._dismiss(worker)

    def _ask(self, request: Request, receive: Receiver) -> None:
        if isinstance(started := start_worker(request), Failed):
            self.failure = started.reason
        else:
            self._workers[started] = Answer(), receive

    def _dismiss(self, worker: Worker) -> None:
        self._workers.pop(worker, None)
        worker.close()

    def _ask_which_pins(
        self, instance: Instance, pins: Pins, answer: Callable[[Pins], None]
    ) -> None:
        """Find a minimal set of the pins that contradicts the hard clauses of `instance`."""
        binding = [(pin, own) for pin in pins if (own := pin.clauses(instance))]
        if not binding:
            answer(())
            return

        def receive(found: Answer) -> bool:
            if found.conflict and found.conflict.groups is not None:
                answer(tuple(binding[group][0] for group in sorted(found.conflict.groups)))
            return found.conflict is not None

        clauses = Clauses.from_lists(clause for _, each in binding for clause in each)
        groups = [group for group, (_, each) in enumerate(binding) for _ in each]
        self._ask(ConflictRequest(instance, clauses, groups, self._settings), receive)


class PinConflict(Question):
    """Which pins leave no solution. None until known; empty if the hard clauses alone do."""

    def __init__(self, instance: Instance, pins: Pins, settings: Settings) -> None:
        super().__init__(settings)
        self.pins: Pins | None = None
        self._ask_which_pins(instance, pins, self._answer)

    def _answer(self, pins: Pins) -> None:
        self.pins = pins


class SharedByAll(Question):
    """The backbone under some pins and a limit. Nobody waits for it, so it has a time limit."""

    def __init__(self, request: BackboneRequest) -> None:
        super().__init__(request.settings)
        self.backbone = Backbone.none_yet(request.instance)
        self._stopwatch = Stopwatch(_BACKBONE_SECONDS)
        self._ask(replace(request, settings=self._settings), self._receive)

    def poll(self) -> bool:
        before = self.backbone
        super().poll()
        if self._stopwatch.expired:
            self.close()
        return self.backbone is not before

    def _receive(self, answer: Answer) -> bool:
        self.backbone = answer.backbone or self.backbone
        return self.backbone.proven
