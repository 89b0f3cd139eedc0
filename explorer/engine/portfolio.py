"""Several strategies on one core.

A strategy is a generator that yields after each slice of work, and may say how it is doing. It
describes itself by a slot, which says when it runs and for what share of the work.
Work is counted in search steps and not by the clock, so the turns repeat exactly.
"""

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import KW_ONLY, replace
from enum import Enum
from importlib import import_module
from typing import TypeVar

from explorer.engine import prices
from explorer.engine.compiler.loading import KernelError, Supplier
from explorer.engine.events import Event, Working
from explorer.engine.tuning import PORTFOLIO, SHARE, Share
from explorer.values.errors import UsageError
from explorer.values.frozen import frozen

COMPILING = "compiling the search, which is needed only once"


class Progress(Enum):
    OPEN = "too early to say"
    GAINING = "getting somewhere"
    STALLED = "not getting anywhere"


Result = TypeVar("Result")
# Yields None or its progress at the end of a slice, or an event for the search's driver.
Steps = Generator[Event | Progress | None, None, Result]


class Meter:
    """Work done so far, by the list in `prices.py`.

    `repeatable` says that the clock must have no influence on the search at all.
    """

    def __init__(self, repeatable: bool = False) -> None:
        self.work = 0.0
        self.repeatable = repeatable
        self.yielded_at = 0.0  # the work at the end of the latest slice

    def charge(self, price: float, count: float = 1) -> None:
        self.work += price * count


@frozen
class Slot:
    """A strategy's place in a schedule. Its work is in proportion to its share.

    Its progress is what it reports, or else follows from its successes, which the portfolio counts.
    Without `patience` it is then gaining while the latest success is its own. With it, it stalls
    once it has worked that much, plus half of all its earlier work, without another, unless the
    latest is its own. Reporting that it is gaining then renews its patience.
    """

    activity: str
    start: Callable[[], Steps[None]]
    share: Share = SHARE.steady
    _: KW_ONLY
    joins: float = 0.0  # once the portfolio has done this much work
    patience: float | None = None
    when: Callable[[], bool] = lambda: True  # otherwise it sits out
    kernels: tuple[
        str, ...
    ] = ()  # it sits out while they are being compiled, and goes if that fails
    essential: bool = False  # the search cannot end without it

    def only_if(self, condition: Callable[[], bool]) -> "Slot":
        return replace(self, when=lambda: condition() and self.when())


def slots_of(package: str, strategies: Iterable[str], context: object) -> Iterator[Slot]:
    """Each is a module, whose function `slots` says whether it suits, and on what terms."""
    for name in strategies:
        yield from import_module(f"explorer.engine.{package}.strategies.{name}").slots(context)


class _Runner:
    def __init__(self, slot: Slot) -> None:
        self.slot = slot
        self.steps: Steps[None] | None = None
        self.reported: Progress | None = None
        self.has_ended = False
        self.work = 0.0
        self.succeeded_at: float | None = None  # in its own work
        self.due_at: float | None = None  # in work divided by share

    def share(self, has_latest_success: bool) -> float:
        slot, progress = self.slot, self.reported
        if progress is None and slot.patience is None:
            progress = Progress.GAINING if has_latest_success else Progress.OPEN
        elif progress is None and slot.patience is not None:
            if self.work > 1.5 * (self.succeeded_at or 0) + slot.patience:
                progress = Progress.OPEN if has_latest_success else Progress.STALLED
            elif self.succeeded_at is not None and (
                has_latest_success
                or self.work < self.succeeded_at + PORTFOLIO.fresh * slot.patience
            ):
                progress = Progress.GAINING
        if progress is Progress.GAINING:
            return slot.share.gaining
        return slot.share.stalled if progress is Progress.STALLED else slot.share.usual

    def take_turn(
        self, meter: Meter, successes: Callable[[], int]
    ) -> Generator[Event | None, None, bool]:
        """Returns whether it had a success."""
        started, seen, succeeded = meter.work, successes(), False
        try:
            self.steps = self.steps or self.slot.start()
            for event in self.steps:
                meter.charge(prices.SLICE)
                meter.yielded_at, work = meter.work, self.work + meter.work - started
                if successes() > seen:
                    succeeded, self.succeeded_at = True, work
                if isinstance(event, Progress):
                    if self.slot.patience is None:
                        self.reported = event
                    elif event is Progress.GAINING:
                        self.succeeded_at = work
                    event = None
                yield event
                seen = successes()
                if event is None and (
                    meter.work - started >= PORTFOLIO.turn or not self.slot.when()
                ):
                    return succeeded
        except KernelError as error:
            if self.slot.essential:
                raise UsageError(f"{error}; --algorithm auto does without it") from None
        self.has_ended = True
        return succeeded


def take_turns(
    schedule: Iterable[Slot],
    meter: Meter,
    successes: Callable[[], int] = lambda: 0,
    supplier: Supplier = Supplier(),  # noqa: B008, it has no state
) -> Generator[Event | None, None, None]:
    """Yields None after each slice and `Working` after each turn, until none can run."""
    runners: list[_Runner] = []
    unseen: Iterator[Slot] | None = iter(schedule)
    opened, now, latest_success = meter.work, 0.0, None
    try:
        while True:
            # Most instances are done within one turn, and need no other strategy after all.
            if unseen and _admit(unseen, runners, meter.work - opened < PORTFOLIO.turn):
                by_need = sorted(
                    runners, key=lambda each: (each.slot.joins > 0, -each.slot.share.usual)
                )
                supplier.order([name for each in by_need for name in each.slot.kernels])
                unseen = None
            willing = [each for each in runners if each.slot.when()]
            if not (willing := willing or [each for each in runners if each.slot.essential]):
                return
            if not (runner := _next_up(willing, meter.work - opened, now, supplier)):
                yield Working(COMPILING)
                continue
            # One that joins late, or sat out, does not get to catch up.
            now, started = max(now, runner.due_at or 0.0), meter.work
            if (yield from runner.take_turn(meter, successes)):
                latest_success = runner
            if runner.has_ended:
                runners.remove(runner)
            runner.work += meter.work - started
            runner.due_at = now + (meter.work - started) / runner.share(runner is latest_success)
            yield Working(runner.slot.activity)
    finally:
        for runner in runners:
            if runner.steps:
                runner.steps.close()


def _admit(unseen: Iterator[Slot], runners: list[_Runner], one_will_do: bool) -> bool:
    """Take in slots, perhaps only up to one that can run at once. Returns whether all are in."""
    for slot in unseen:
        runners.append(_Runner(slot))
        if one_will_do and not slot.joins and not slot.kernels and slot.when():
            return False
    return True


def _next_up(willing: list[_Runner], work: float, now: float, supplier: Supplier) -> _Runner | None:
    """The one that is due first; or, if none has joined yet, the next to join."""

    def is_equipped(runner: _Runner, timeout: float = 0) -> bool:
        return all(supplier.is_ready(name, timeout) for name in runner.slot.kernels)

    if joined := [each for each in willing if each.slot.joins <= work and is_equipped(each)]:
        return min(joined, key=lambda each: now if each.due_at is None else each.due_at)
    waiting = sorted(willing, key=lambda each: each.slot.joins)
    return next((each for each in waiting if is_equipped(each, PORTFOLIO.wait)), None)


def run_alone(activity: str, steps: Steps[None], meter: Meter) -> Generator[Event, None, None]:
    """The events of one strategy."""
    turns = take_turns([Slot(activity, lambda: steps)], meter)
    yield from (event for event in turns if event is not None)


def limited(steps: Steps[Result], meter: Meter, work: float) -> Steps[Result | None]:
    """Go on with `steps` for about this much of their own work. None if they have not ended."""
    while work > 0:
        started = meter.work
        try:
            event = next(steps)
        except StopIteration as end:
            result: Result = end.value
            return result
        work -= meter.work - started + prices.SLICE
        yield event
    return None
