"""Which caps leave no solution, and the least that each of their groups can cost under the others.

Every question is a search of its own, as a SAT solver alone refutes sums badly.
"""

from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from math import inf
from typing import TypeVar

from explorer.engine import events
from explorer.engine.caps.least import least_of, without_cap
from explorer.engine.events import CapsBlamed, Event, Working
from explorer.engine.requests import OptimumRequest
from explorer.engine.search import Search
from explorer.engine.tuning import CAPS
from explorer.values.caps import Cap, CapConflict
from explorer.values.costs import Cost, to_units
from explorer.values.groups import group_members
from explorer.values.instance import Instance
from explorer.values.settings import Settings

Part = TypeVar("Part")


class Blamer:
    def __init__(self, settings: Settings, start: Callable[[OptimumRequest], Search]) -> None:
        self._settings = replace(settings, algorithm="auto", trace=False, jobs=1)
        self._start = start
        self._found: list[bytes] = []  # under some of the caps

    def has_solution(
        self, instance: Instance, work: float = inf
    ) -> Generator[Event, None, bool | None]:
        """None if it takes more than this work."""
        search = self._start(OptimumRequest(replace(instance, first=()), self._settings))
        with closing(search.events()) as found:
            for event in found:
                if isinstance(event, events.CandidateFound | events.SolutionProven):
                    self._found.append(event.solution.packed_values)
                    return True
                if isinstance(event, Working):
                    yield event
                    if search.work > work:
                        return None
        return False

    def minimal(
        self,
        parts: Sequence[Part],
        instance_with: Callable[[list[Part]], Instance],
        report: Callable[[list[Part]], Event] | None = None,
    ) -> Generator[Event, None, list[Part]]:
        """Of parts that leave no solution, some that do so too and of which each is needed.

        A hard question waits, as it is often easy once other parts have gone.
        """
        kept = list(parts)
        pending = deque([(kept, CAPS.first_question)] if parts else [])
        while pending:
            tried, work = pending.popleft()
            left_out = set(tried)
            others = [each for each in kept if each not in left_out]
            can_hold = yield from self.has_solution(instance_with(others), work if pending else inf)
            if can_hold is None:
                pending.append((tried, 2 * work))
            elif not can_hold:
                kept = others
            elif middle := len(tried) // 2:
                pending.extendleft([(tried[middle:], work), (tried[:middle], work)])
            if report and self._found and kept:  # so the rules alone are not at fault
                yield report(kept)
        return kept

    def blame(self, instance: Instance) -> Generator[Event, None, tuple[Cap, ...]]:
        """For an instance without a solution: a minimal set of its caps, which may be none."""

        def under(caps: list[Cap]) -> Instance:
            return replace(instance, caps=tuple(caps))

        def report(caps: list[Cap]) -> Event:
            return CapsBlamed(CapConflict(tuple(caps), _just_above(under(caps)), {}))

        if caps := (yield from self.minimal(instance.caps, under, report)):
            yield from self._find_least(under(caps))
        return tuple(caps)

    def _find_least(self, instance: Instance) -> Iterator[Event]:
        caps, least, in_hand = instance.caps, _just_above(instance), dict[str, Cost]()
        for cap in caps:
            others, members = without_cap(instance, cap.group), group_members(instance)[cap.group]
            request = least_of(others, members, self._settings, tuple(self._found))
            search = self._start(OptimumRequest(request.instance, self._settings, request.hints))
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


def _just_above(instance: Instance) -> dict[str, Cost]:
    """Each cap: as they cannot hold together, no group costs less under the others."""
    decimals = instance.decimals
    return {cap.group: instance.amount(to_units(cap.most, decimals) + 1) for cap in instance.caps}
