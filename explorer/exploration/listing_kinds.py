"""The kinds of list: by cost, step by step, as a diverse set, a spread or a front."""

import math
from collections.abc import Sequence

import numpy as np

from explorer.engine.events import InHand
from explorer.engine.requests import (
    DiverseRequest,
    Request,
    SpreadRequest,
    StepwiseRequest,
    TopKRequest,
)
from explorer.exploration.front_listing import FrontListing
from explorer.exploration.listing import Listing, settings_for
from explorer.values.instance import Instance
from explorer.values.settings import DEFAULT_SECONDS, DIVERSE_ALGORITHMS, ENDLESS, TOP_K_ALGORITHMS
from explorer.values.shortlist import Shortlist
from explorer.values.solution import Solution
from explorer.worker.answer import Listed

_MOST_AT_ONCE = 40  # known solutions that a new list is made from before its search answers
_SETTLING = DEFAULT_SECONDS / 2  # that a set is given after each fall of the least cost


class RankedListing(Listing):
    """Top-k, at a distance or not."""

    def resume(self) -> None:
        if not (self.listed_count or self.ending or self.has_worker):
            self._start_from_known()
        super().resume()

    def _start_from_known(self) -> None:
        instance, query = self.instance, self.query
        fitting = self._known.fitting(instance, query.pins, _MOST_AT_ONCE)
        if fitting and query.within:
            limit = query.within.limit(fitting[0].units, instance.decimals)
            fitting = [each for each in fitting if each.units <= limit]
        best = Shortlist[Solution](self.wanted, query.mode.size)
        for solution in fitting:
            best.add(solution, solution.units, solution.identity)
        self.answer.take(InHand(tuple(best)))
        self.show_answer()

    def _request(self) -> Request:
        settings, query = settings_for(self.settings, TOP_K_ALGORITHMS), self.query
        known, hints = self._found_solutions(), self._hints()
        return TopKRequest(
            self.instance, settings, query.mode.size, query.within, known, hints, True
        )


class StepwiseListing(Listing):
    """Each next solution adds the most uncovered weight."""

    def _with_gains(self, found: list[Listed], passing: Sequence[Solution]) -> list[Listed]:
        earlier = [*self._found_solutions(), *(listed.solution for listed in found)]
        return with_gains(self.instance, [*earlier, *passing])[len(earlier) :] if passing else []

    def _request(self) -> Request:
        settings, known = settings_for(self.settings, ["auto"]), self._found_solutions()
        return StepwiseRequest(self.instance, settings, self.query.within, known, self._hints())


class SetListing(Listing):
    """The best diverse set of k. Its search would go on until a proof, so it is given time."""

    deadline = DEFAULT_SECONDS  # in the search's own seconds
    _least: float = math.inf  # cost of a member so far

    def more(self, count: int) -> None:
        self.deadline = math.inf if count == ENDLESS else self.seconds + DEFAULT_SECONDS
        self.stopped, self.answer.failure = False, None
        self.resume()

    def show_answer(self) -> None:
        self.diverse_set, self.spread = self.answer.diverse_set, self.answer.spread
        least = min((each.units for each in self._in_hand()), default=self._least)
        if least < self._least < math.inf:  # the limit has moved, so the set has to settle again
            self.deadline = max(self.deadline, self.seconds + _SETTLING)
        self._least = min(least, self._least)
        super().show_answer()

    def _in_hand(self, arriving: int = 0) -> Sequence[Solution]:
        return () if self.answer.best_set is None else self.answer.best_set.solutions

    def _request(self) -> Request:
        settings, query = settings_for(self.settings, DIVERSE_ALGORITHMS), self.query
        known, hints = tuple(self._in_hand()), self._hints()
        return DiverseRequest(
            self.instance, query.mode.size, settings, query.within, known, None, hints, True
        )

    def _has_enough(self) -> bool:
        return bool(self.passing) and self.seconds >= self.deadline

    def _on_enough(self) -> None:
        self.pause()


class SpreadListing(SetListing):
    """The k solutions that lie farthest apart."""

    def resume(self) -> None:
        self.show_answer()  # another list may have proven the optimum meanwhile
        super().resume()

    def show_answer(self) -> None:
        """Each search proves the optimum anew, but what was proven before still counts."""
        spread = None if self.instance.first else self.answer.spread  # there a cost proves nothing
        if spread and spread.provisional and spread.solutions[0].cost == self._lower_bound():
            self.answer.spread = spread.with_optimum(is_proven=True)
        super().show_answer()

    def _request(self) -> Request:
        settings, query = settings_for(self.settings, ["auto"]), self.query
        known, hints = tuple(self._in_hand()), self._hints()
        return SpreadRequest(self.instance, query.mode.size, settings, query.within, known, hints)


def with_gains(instance: Instance, steps: Sequence[Solution]) -> list[Listed]:
    covered, listed = np.zeros(len(instance.soft), np.bool_), []
    for solution in steps:
        added = instance.covered(solution.falsified_mask) & ~covered
        listed.append(Listed(solution, instance.amount(instance.coverage_units(added))))
        covered |= added
    return listed


KINDS: dict[str, type[Listing]] = {
    "top-k": RankedListing,
    "distance": RankedListing,
    "stepwise": StepwiseListing,
    "diverse": SetListing,
    "spread": SpreadListing,
    "front": FrontListing,
}
