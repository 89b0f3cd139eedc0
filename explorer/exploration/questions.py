"""Searches with one answer each, which run beside the list: the base of "why" and of conflicts."""

from collections.abc import Callable
from dataclasses import replace

from explorer.engine.requests import BackboneRequest, ConflictRequest, ExplainRequest, Request
from explorer.exploration.group_pins import cap_pin, of_kind, pricing
from explorer.exploration.listing import settings_for
from explorer.exploration.pins import Pins, aside_clauses, clauses_of, steer
from explorer.exploration.workers import start_worker
from explorer.values.caps import CapConflict
from explorer.values.clauses import Clauses
from explorer.values.findings import Backbone
from explorer.values.instance import Instance
from explorer.values.rules import Explanation
from explorer.values.settings import TOP_K_ALGORITHMS, Settings
from explorer.worker import Answer, Failed, Stopwatch, Worker

_BACKBONE_SECONDS = 60.0
RULING_SECONDS = 10.0

Receiver = Callable[[Answer], bool]  # says whether it has heard enough


class Question:
    """Some workers, each with the function that reads its answer."""

    def __init__(self, settings: Settings) -> None:
        self.failure: str | None = None
        self.explanation: Explanation | None = None
        self.cap_conflict: CapConflict | None = None
        self._settings = settings_for(replace(settings, jobs=1, trace=False), TOP_K_ALGORITHMS)
        self._workers: dict[Worker, tuple[Answer, Receiver, Stopwatch]] = {}

    @property
    def running(self) -> bool:
        return bool(self._workers)

    def poll(self) -> bool:
        heard = False
        for worker, (answer, receive, stopwatch) in list(self._workers.items()):
            if worker in self._workers and (messages := worker.poll()):
                heard = True
                for message in messages:
                    answer.take(message)
                if answer.failure:
                    self.failure = answer.failure.reason
                if receive(answer) or answer.search_is_over:
                    self._dismiss(worker)
            if worker in self._workers and stopwatch.expired:
                heard = True
                self._dismiss(worker)
        return heard

    def close(self) -> None:
        for worker in list(self._workers):
            self._dismiss(worker)

    def _ask(self, request: Request, receive: Receiver, seconds: float | None = None) -> None:
        if isinstance(started := start_worker(request), Failed):
            self.failure = started.reason
        else:
            self._workers[started] = Answer(), receive, Stopwatch(seconds)

    def _is_asking(self, receive: Receiver) -> bool:
        return any(own == receive for _, own, _ in self._workers.values())

    def _withdraw(self, receive: Receiver) -> None:
        for worker, (_, own, _) in list(self._workers.items()):
            if own == receive:
                self._dismiss(worker)

    def _dismiss(self, worker: Worker) -> None:
        self._workers.pop(worker, None)
        worker.close()

    def _ask_which_pins(
        self, original: Instance, pins: Pins, given: Pins, answer: Callable[[Pins], None]
    ) -> None:
        """Find a minimal set of the pins that contradicts the rules in force and the given pins."""
        binding = [(pin, own) for pin in pins if (own := pin.clauses(original))]
        if not binding and not of_kind(pins, "cap"):
            answer(())
            return

        def receive(found: Answer) -> bool:
            self.cap_conflict = blamed = found.cap_conflict
            if found.conflict and found.conflict.groups is not None:
                caps = map(cap_pin, blamed.caps if blamed else ())
                answer((*caps, *(binding[group][0] for group in sorted(found.conflict.groups))))
            return found.conflict is not None

        instance = steer(original, [*given, *of_kind(pins, "rule", "cap"), *pricing(pins)])
        clauses = Clauses.from_lists(clause for _, each in binding for clause in each)
        groups = [group for group, (_, each) in enumerate(binding) for _ in each]
        self._ask(ConflictRequest(instance, clauses, groups, self._settings), receive)

    def _ask_which_rules(
        self, original: Instance, pins: Pins, held: Pins, seconds: float | None = None
    ) -> None:
        """Find the rules in force that contradict the held pins or, without any, each other."""

        def receive(found: Answer) -> bool:
            self.explanation = found.explained.explanation if found.explained else None
            return False

        given, caps = clauses_of(original, held), of_kind(held, "cap")
        instance = steer(original, [*pricing(pins), *caps]) if caps else original
        aside, clauses = aside_clauses(pins), Clauses.from_lists(given)
        request = ExplainRequest(instance, self._settings, aside, clauses, not (given or caps))
        # A SAT solver may never refute a sum, and the caps are named already.
        self._ask(request, receive, RULING_SECONDS if caps else seconds)


class PinConflict(Question):
    """Why there is no solution. `pins` are those at fault, which may be none, or None until known.

    `explanation` has the rules that contradict them, or each other.
    """

    def __init__(self, instance: Instance, pins: Pins, settings: Settings) -> None:
        super().__init__(settings)
        self.pins: Pins | None = None
        self.has_other_pins = any(pin.restricts for pin in pins)  # which `cap_conflict` obeys

        def answer(at_fault: Pins) -> None:
            self.pins = at_fault
            self._ask_which_rules(instance, pins, at_fault)

        self._ask_which_pins(instance, pins, (), answer)


class SharedByAll(Question):
    """The backbone under some pins and a limit. Nobody waits for it, so it has a time limit."""

    def __init__(self, request: BackboneRequest) -> None:
        super().__init__(request.settings)
        self.backbone = Backbone.none_yet(request.instance)
        self._ask(replace(request, settings=self._settings), self._receive, _BACKBONE_SECONDS)

    def poll(self) -> bool:
        before = self.backbone
        super().poll()
        return self.backbone is not before

    def _receive(self, answer: Answer) -> bool:
        if answer.backbone is not None:
            self.backbone = answer.backbone
        return self.backbone.proven
