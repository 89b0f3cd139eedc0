"""Several strategies on one core.

A strategy is a generator that yields after each slice of work, and may say how it is doing. A
schedule is a list of slots, each of which says when a strategy runs and for what share of the work.
Work is counted in search steps and not by the clock, so the turns repeat exactly.
"""

from collections.abc import Callable, Generator, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum
from typing import TypeVar

from explorer.engine import prices
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Event, Working

_TURN = 0.02  # work between two changes of strategy, at least
_WAIT = 0.02  # seconds at a time, if all that could run needs a kernel that is not yet there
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

    def charge(self, price: float, count: float = 1) -> None:
        self.work += price * count


@dataclass(frozen=True)
class Slot:
    """A strategy's place in a schedule. Its work is in proportion to its share.

    Its progress is what it reports, or else follows from its successes, which the portfolio counts.
    Without `patience` it is then gaining while the latest success is its own. With it, it stalls
    once it has worked that much, plus half of all its earlier work, without another, unless the
    latest is its own. Reporting that it is gaining then renews its patience.
    """

    activity: str
    start: Callable[[], Steps[None]]
    _: KW_ONLY
    joins: float = 0.0  # once the portfolio has done this much work
    share: float = 1.0
    gaining: float | None = None  # its share then, if that is another
    stalled: float | None = None
    patience: float | None = None
    when: Callable[[], bool] = lambda: True  # otherwise it sits out
    kernel: str | None = None  # it sits out while this is being compiled


class _Runner:
    def __init__(self, slot: Slot) -> None:
        self.slot = slot
        self.steps: Steps[None] | None = None
        self.reported: Progress | None = None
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
            elif self.succeeded_at is not None:
                progress = Progress.GAINING
        special = {Progress.GAINING: slot.gaining, Progress.STALLED: slot.stalled, None: None}
        return special.get(progress) or slot.share


def take_turns(
    schedule: Sequence[Slot],
    meter: Meter,
    successes: Callable[[], int] = lambda: 0,
    supplier: Supplier = Supplier(),  # noqa: B008, it has no state
) -> Generator[Event | None, None, None]:
    """Yields None after each slice and `Working` after each turn, until all have ended."""
    runners, opened, now = [_Runner(slot) for slot in schedule], meter.work, 0.0
    by_share = sorted(schedule, key=lambda slot: -slot.share)
    unordered = [slot.kernel for slot in by_share if slot.kernel]
    needed_at_once = any(slot.kernel and not slot.joins for slot in schedule)
    latest_success: _Runner | None = None
    try:
        while runners:
            # Most instances are done within one turn, and need no kernel after all.
            if unordered and (meter.work - opened >= _TURN or needed_at_once):
                supplier.order(unordered)
                unordered = []
            runner = _next_up(runners, meter.work - opened, now, supplier)
            if runner is None:
                yield Working(COMPILING)
                continue
            # One that joins late, or sat out, does not get to catch up.
            now = max(now, runner.due_at or 0.0)
            started, seen = meter.work, successes()
            runner.steps = runner.steps or runner.slot.start()
            for event in runner.steps:
                meter.charge(prices.SLICE)
                if successes() > seen:
                    latest_success, runner.succeeded_at = runner, runner.work + meter.work - started
                if isinstance(event, Progress):
                    if runner.slot.patience is None:
                        runner.reported = event
                    elif event is Progress.GAINING:
                        runner.succeeded_at = runner.work + meter.work - started
                    event = None
                yield event
                seen = successes()
                if event is None and (meter.work - started >= _TURN or not runner.slot.when()):
                    break
            else:
                runners.remove(runner)
            runner.work += meter.work - started
            runner.due_at = now + (meter.work - started) / runner.share(runner is latest_success)
            yield Working(runner.slot.activity)
    finally:
        for runner in runners:
            if runner.steps:
                runner.steps.close()


def _next_up(runners: list[_Runner], work: float, now: float, supplier: Supplier) -> _Runner | None:
    """The one that is due first; or, if none has joined yet, the next to join."""

    def is_equipped(runner: _Runner, timeout: float = 0) -> bool:
        return runner.slot.kernel is None or supplier.is_ready(runner.slot.kernel, timeout)

    willing = [each for each in runners if each.slot.when()] or runners
    if joined := [each for each in willing if each.slot.joins <= work and is_equipped(each)]:
        return min(joined, key=lambda each: now if each.due_at is None else each.due_at)
    waiting = sorted(willing, key=lambda each: each.slot.joins)
    return next((each for each in waiting if is_equipped(each, _WAIT)), None)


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
