"""Solutions under caps from searches that know of none, on weights that are tilted towards them.

A cap ties all wishes of its group together, which leaves local search few moves. A price does not.
Each capped group's factor rises while the results break its cap, and falls while they keep to it.
"""

from collections.abc import Generator
from dataclasses import replace
from functools import cached_property

import numpy as np

from explorer.engine import events
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Event, Working
from explorer.engine.group_losses import GroupLosses
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.requests import ForSolutions, TopKRequest
from explorer.engine.sets.members import Member
from explorer.engine.sets.search import SetSearch
from explorer.engine.sets.varying import improved
from explorer.engine.tuning import CAPS, PATIENCE, SHARE
from explorer.values.costs import to_units
from explorer.values.distinction import BY_WISHES
from explorer.values.solution import Hints, pack


class Tilting:
    """It costs nothing until it is run. It is due for some of the work of the search it helps."""

    def __init__(self, request: ForSolutions, supplier: Supplier) -> None:
        self._request, self._supplier = request, supplier
        self._least: int | None = None  # the cost of the best solution that either has found
        self._is_ahead, self._has_proof, self._gained_at = True, False, 0.0
        self._handed: Hints = ()  # of late

    @cached_property
    def _search(self) -> "_Uncapped":
        return _Uncapped(self._request, self._supplier)

    @property
    def work(self) -> float:
        return self._search.work if "_search" in vars(self) else 0.0

    def is_due(self, work: float) -> bool:
        is_gaining = self._is_ahead and self.work < 1.5 * self._gained_at + PATIENCE.long
        share = SHARE.improver.gaining if is_gaining else SHARE.improver.stalled
        share = SHARE.background.stalled if self._has_proof else share
        return self.work < share * (work - CAPS.tilting_after)

    def events(self) -> Generator[Event, None, None]:
        yield from self._search.events()

    def notice(self, event: Event) -> None:
        """What the other search reports."""
        self._has_proof |= isinstance(event, events.SolutionProven | events.StepFound)
        if isinstance(event, events.CandidateFound) and self._improves(event.solution.units):
            self._is_ahead = False
        changed = event.points.values() if isinstance(event, events.FrontChanged) else ()
        if new := {each.packed_values for each in changed if not each.proven}:
            self._is_ahead = not new.isdisjoint(self._handed)
            self._gained_at = self.work if self._is_ahead else self._gained_at

    def news(self) -> Hints:
        search = self._search
        found, search.found = search.found[-CAPS.most_hints :], []
        for member in found:
            if self._improves(search.problem.offset + member.loss):
                self._is_ahead, self._gained_at = True, self.work
        hints = tuple(pack(search.problem.to_instance(each.values)) for each in found)
        self._handed = (*self._handed, *hints)[-CAPS.most_hints :]
        return hints

    def _improves(self, cost: int) -> bool:
        if improves := self._least is None or cost < self._least:
            self._least = cost
        return improves


class _Uncapped(SetSearch):
    def __init__(self, request: ForSolutions, supplier: Supplier) -> None:
        instance = replace(request.instance, caps=(), first=(), distinction=BY_WISHES)
        settings = replace(request.settings, algorithm="auto")
        repeatable = getattr(request, "work_limit", None) is not None
        cheapest = TopKRequest(instance, settings, hints=request.hints)
        super().__init__(cheapest, supplier, in_hand=1, repeatable=repeatable)
        most = {cap.group: to_units(cap.most, instance.decimals) for cap in request.instance.caps}
        groups = [*most, *(each for each in getattr(request, "groups", ()) if each not in most)]
        self._losses, self._most = GroupLosses(self.problem, groups), [*most.values()]
        self._is_for_a_front = hasattr(request, "groups")
        self._start: tuple[tuple[int, int], Member] | None = None  # nearest to the caps, cheapest
        self.found: list[Member] = []

    def events(self) -> Generator[Event, None, None]:
        self.take_starts()
        slots = [
            self.finding_the_optimum(SHARE.background),
            Slot("pricing the caps", self._tilt, SHARE.leader, when=lambda: bool(self._start)),
        ]
        yield from (each for each in self.turns(slots, lambda: False) if isinstance(each, Working))

    def take(self, members: list[Member], together: int = 0) -> None:
        for member in members:
            merit = sum(max(0, each) for each in self._excesses(member)), member.loss
            if self._start is None or merit <= self._start[0]:
                self._start = merit, member
            if not merit[0]:
                self.found.append(member)

    def _excesses(self, member: Member) -> list[int]:
        costs = self._losses.in_units(self._losses.of(~member.granted).tolist())
        return [cost - most for cost, most in zip(costs, self._most, strict=False)]

    def _tilt(self) -> Steps[None]:
        """For a front the factors settle at the caps, and every other search is within them."""
        improvers, count, is_for_a_front = self.improvers, len(self._most), self._is_for_a_front
        logs, strides = np.zeros(len(self._losses.members)), np.ones(count)  # of the factors
        earlier, is_within = np.ones(count, np.bool_), False
        while self._start:
            noise = improvers.random.normal(0, 2 if is_within else 0.1, len(logs))
            noise[:count] = np.abs(noise[:count])
            weights = self._losses.tilted(improvers.weights, np.exp(logs + noise))
            start = self._start[1]
            found = yield from improved(improvers, weights, start, 1, self.take_one, is_far=True)
            if not is_within:
                is_broken = np.array([each > 0 for each in self._excesses(found)])
                strides = (strides * np.where(is_broken == earlier, 1.3, 0.5)).clip(0.1, 2)
                logs[:count] += np.where(is_broken, strides, -strides)
                logs, earlier = logs.clip(-12 * is_for_a_front, 12), is_broken
            is_within = is_for_a_front and not is_within
            yield None
