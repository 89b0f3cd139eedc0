"""Which caps leave no solution, and the least that each of their groups can cost under the others.

Every question is a search of its own, as a SAT solver alone refutes sums badly.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import TypeVar

from explorer.engine import events
from explorer.engine.caps.least import only_group
from explorer.engine.events import CapsBlamed, Event, Working
from explorer.engine.requests import OptimumRequest
from explorer.engine.search import Search
from explorer.engine.tuning import CAPS
from explorer.values.caps import Cap, CapConflict
from explorer.values.costs import Cost, to_units
from explorer.values.instance import Instance
from explorer.values.settings import Settings

Part = TypeVar("Part")


class Blamer:
    def __init__(self, settings: Settings, start: Callable[[OptimumRequest], Search]) -> None:
        self._settings = replace(settings, algorithm="auto", trace=False, jobs=1)
        self._start = start

    def has_solution(self, instance: Instance) -> Generator[Event, None, bool]:
        search = self._start(OptimumRequest(replace(instance, first=()), self._settings))
        with closing(search.events()) as found:
            for event in found:
                if isinstance(event, events.CandidateFound | events.SolutionProven):
                    return True
                if isinstance(event, Working):
                    yield event
        return False

    def minimal(
        self, parts: Sequence[Part], instance_with: Callable[[list[Part]], Instance]
    ) -> Generator[Event, None, list[Part]]:
        """Of parts that leave no solution, some that do so too and of which each is needed."""
        kept, pending = list(parts), [list(parts)] if parts else []
        while pending:
            left_out = set(tried := pending.pop())
            others = [each for each in kept if each not in left_out]
            if not (yield from self.has_solution(instance_with(others))):
                kept = others
            elif middle := len(tried) // 2:
                pending += [tried[middle:], tried[:middle]]
        return kept

    def blame(self, instance: Instance) -> Generator[Event, None, tuple[Cap, ...]]:
        """For an instance without a solution: a minimal set of its caps, which may be none."""

        def under(caps: list[Cap]) -> Instance:
            return replace(instance, caps=tuple(caps))

        if caps := (yield from self.minimal(instance.caps, under)):
            yield from self._find_least(under(caps))
        return tuple(caps)

    def _find_least(self, instance: Instance) -> Iterator[Event]:
        caps, in_hand = instance.caps, dict[str, Cost]()
        least = {
            cap.group: instance.amount(to_units(cap.most, instance.decimals) + 1) for cap in caps
        }
        yield CapsBlamed(CapConflict(caps, {**least}, {}))
        for cap in caps:
            others = replace(instance, caps=tuple(each for each in caps if each != cap))
            search = self._start(OptimumRequest(only_group(others, cap.group), self._settings))
            with closing(search.events()) as found:
                for event in found:
                    if isinstance(event, events.BoundRaised):
                        least[cap.group] = max(least[cap.group], event.cost)
                    elif isinstance(event, events.CandidateFound):
                        in_hand[cap.group] = event.solution.cost
                    elif isinstance(event, events.SolutionProven):
                        least[cap.group] = in_hand[cap.group] = event.solution.cost
                    is_news = not isinstance(event, Working)
                    yield (
                        CapsBlamed(CapConflict(caps, {**least}, {**in_hand})) if is_news else event
                    )
                    is_known = least[cap.group] == in_hand.get(cap.group)
                    if is_known or search.work > CAPS.finding_the_least:
                        break
