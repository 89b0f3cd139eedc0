"""What the solver did, step by step, in plain sentences.

    for step in record("timetable", k=2, algorithm="core-guided"):
        print(step.kind, step.sentence)

Every step is one of the real engine's events.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, Literal

import explorer
from explorer.engine import events
from explorer.engine.requests import TopKRequest
from explorer.engine.start import start_search
from explorer.text import display
from explorer.text.clause_names import clause_label
from explorer.text.plain import counted, shortened
from explorer.values.arguments import require_count
from explorer.values.costs import Cost, format_cost
from explorer.values.instance import Instance
from explorer.values.settings import Settings
from explorer.values.solution import Solution
from explorer.values.wishes import amount_at, wishes_of
from explorer.worker import Stopwatch
from explorer.worker.interrupted import brief_interrupts
from explorer.worker.signals import plain_interrupts

__all__ = ["Step", "Trace", "record"]

Kind = Literal["core", "lower bound", "improvement", "proven", "blocking clause", "end"]

_MOST_NAMED = 6  # clauses in one sentence
_MOST_ROWS = 100

_ENDINGS = {
    "unsatisfiable": "The hard clauses contradict each other: there is no solution at all.",
    "all listed": "With the listed solutions blocked, no solution is left: the list is complete.",
    "within": "Every further solution costs more than is allowed: the list is complete.",
    "all covered": "No further solution would add any coverage.",
}


@dataclass(frozen=True)
class Step:
    """One event. After it, solution `rank` is known to cost between `lower` and `upper`."""

    kind: Kind
    sentence: str
    rank: int
    lower: Cost | None
    upper: Cost | None
    event: events.Event


class Trace(tuple[Step, ...]):
    """The steps in order."""

    @property
    def bounds(self) -> list[tuple[float, Cost | None, Cost | None]]:
        """For `figures.bounds_over_time`, with the number of each step as its time."""
        return [(number, step.lower, step.upper) for number, step in enumerate(self, 1)]

    def __repr__(self) -> str:
        return f"<Trace of {counted(len(self), 'step')}>"

    def _repr_html_(self) -> str:
        shown = steps_table(self[:_MOST_ROWS]) + display.remainder(len(self), _MOST_ROWS)
        return display.STYLE + display.fragment(shown)


@brief_interrupts
def record(
    source: Any,
    k: int = 1,
    algorithm: str = "core-guided",
    *,
    card: str = "auto",
    time_limit: float = 10,
) -> Trace:
    """Find the k cheapest solutions of anything that `explorer.load` takes, and tell how."""
    require_count("k", k)
    instance = explorer.load(source)
    settings = Settings(algorithm=algorithm, card=card, trace=True)
    stopwatch = Stopwatch(time_limit)
    search = start_search(TopKRequest(instance, settings))
    search.wanted = k
    seen: list[events.Event] = []
    with plain_interrupts(), closing(search.events()) as stream:
        for event in stream:
            seen.append(event)
            match event:
                case events.Waiting():
                    break
                case events.Working() if stopwatch.expired:
                    break
    steps: list[Step] = []
    for step in explain(instance, seen):
        steps.append(step)
        if step.kind == "end" or (step.kind == "proven" and step.rank == k):
            return Trace(steps)
    rank = 1 + sum(step.kind == "proven" for step in steps)
    sentence = f"The time limit ends the search before solution {rank} is proven."
    return Trace([*steps, Step("end", sentence, rank, None, None, seen[-1])])


def explain(instance: Instance, stream: Iterable[events.Event]) -> Iterator[Step]:
    """The events of a top-k search as steps. Those that teach nothing new are left out."""
    rank = 1
    lower: Cost | None = None
    upper: Cost | None = None
    for event in stream:
        kind: Kind
        match event:
            case events.CoreFound():
                kind, sentence = "core", _core(instance, event)
            case events.BoundRaised(cost) if lower is None or cost > lower:
                verb = "is" if lower is None else "rises to"
                lower, which = cost, "no solution" if rank == 1 else "no unlisted solution"
                kind = "lower bound"
                sentence = f"The lower bound {verb} {format_cost(cost)}: {which} costs less."
            case events.CandidateFound(solution) if upper is None or solution.cost < upper:
                which = "A candidate" if upper is None else "A better candidate"
                kind, upper = "improvement", solution.cost
                sentence = (
                    f"{which} costs {format_cost(upper)}, so solution {rank} costs at most that."
                )
            case events.SolutionProven(solution):
                kind, lower, upper = "proven", solution.cost, solution.cost
                sentence = (
                    f"Solution {rank} is proven at cost {format_cost(upper)}, as nothing cheaper "
                    f"is left; {_losses(instance, solution)}."
                )
            case events.SolutionBlocked(blocked, size):
                kind = "blocking clause"
                clause = f"hard clause of {counted(size, 'literal')}" if size else "empty clause"
                sentence = (
                    f"A new {clause} forbids the falsified set "
                    f"of solution {blocked}, so that it is not found again."
                )
            case events.Exhausted(reason):
                kind, sentence, lower, upper = "end", _ENDINGS[reason], None, None
            case _:
                continue
        yield Step(kind, sentence, rank, lower, upper, event)
        if kind == "proven":
            rank, upper = rank + 1, None


def steps_table(steps: Sequence[Step], first: int = 1) -> str:
    def bound(cost: Cost | None) -> str:
        return "" if cost is None else format_cost(cost)

    rows = [
        (
            number,
            display.Markup(step.kind.replace(" ", "&nbsp;")),
            step.sentence,
            bound(step.lower),
            bound(step.upper),
        )
        for number, step in enumerate(steps, first)
    ]
    return display.table(["Step", "Event", "What happened", "Lower", "Upper"], rows, text=(1, 2))


def _core(instance: Instance, core: events.CoreFound) -> str:
    parts = [_clauses(instance, core.clauses)] if core.clauses else []
    for most, members in core.limits[:_MOST_NAMED]:
        owners = _owners(instance, members)
        numbers = _joined([f"#{number}" for number in owners[:_MOST_NAMED]], len(owners))
        if any(amount_at(instance, number) for number in owners):
            numbers = f"{len(members):,} parts of {numbers}"
        parts.append(f"the hope to give up at most {most} of {numbers}")
    if len(core.limits) > _MOST_NAMED:
        parts.append(f"{len(core.limits) - _MOST_NAMED:,} more such hopes")
    weight = format_cost(core.weight)
    if len(core.clauses) + len(core.limits) == 1:
        return f"This fails in every solution left, which adds {weight} to the cost: {parts[0]}."
    return f"These cannot all hold, which adds at least {weight} to the cost: {'; '.join(parts)}."


def _losses(instance: Instance, solution: Solution) -> str:
    if not instance.meaning.amounts:
        return f"it falsifies {_clauses(instance, solution.falsified) or 'nothing'}"
    names = display.falsified_names(solution, _MOST_NAMED)
    return f"its cost comes from {'; '.join(names)}" if names else "it gives up nothing"


def _owners(instance: Instance, clauses: Sequence[int]) -> list[int]:
    return list(dict.fromkeys(map(wishes_of(instance).owner, clauses)))


def _part(instance: Instance, number: int) -> str:
    """A core is about soft clauses, which may be only some of a wish's."""
    amount = amount_at(instance, number)
    return "" if amount is None else "terms of " if amount.is_objective else "steps of "


def _clauses(instance: Instance, clauses: Sequence[int]) -> str:
    numbers = _owners(instance, clauses)
    names = [
        f'{_part(instance, number)}#{number} "{shortened(clause_label(instance, number), 60)}"'
        + " (a negative weight, so the wish is to falsify it)"
        * (instance.weight(number) < 0 and not amount_at(instance, number))
        for number in numbers[:_MOST_NAMED]
    ]
    return _joined(names, len(numbers))


def _joined(names: list[str], total: int) -> str:
    names = names + [f"{total - len(names):,} more"] * (total > len(names))
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
