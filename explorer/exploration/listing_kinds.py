"""The kinds of list: by cost, step by step, and as one diverse set."""

import math

from explorer.engine.requests import (
    DIVERSE_ALGORITHMS,
    TOP_K_ALGORITHMS,
    DiverseRequest,
    Request,
    Settings,
    StepwiseRequest,
    TopKRequest,
)
from explorer.exploration.listing import ENDLESS, Listing, settings_for
from explorer.exploration.matrix import Matrix
from explorer.exploration.query import Query
from explorer.values.instance import Instance

DIVERSE_SECONDS = 10.0  # what a diverse set gets at first, and for each "more"


class RankedListing(Listing):
    """Top-k, at a distance or not."""

    def _request(self) -> Request:
        settings = settings_for(self.settings, TOP_K_ALGORITHMS)
        query = self.query
        return TopKRequest(self.instance, settings, query.mode.size, query.within, self._known())


class StepwiseListing(Listing):
    """Each next solution adds the most uncovered weight."""

    def _request(self) -> Request:
        settings = settings_for(self.settings, ["auto"])
        return StepwiseRequest(self.instance, settings, self.query.within, self._known())


class SetListing(Listing):
    """The best diverse set of k. Its search would go on until a proof, so it is given time."""

    deadline = DIVERSE_SECONDS  # in the search's own seconds

    def more(self, count: int) -> None:
        self.deadline = math.inf if count == ENDLESS else self.seconds + DIVERSE_SECONDS
        self.stopped, self.answer.failure = False, None
        self.resume()

    def show_answer(self) -> None:
        members = self.diverse_set.solutions if self.diverse_set else ()
        if members != self._known():
            self.found, self._matrix = [], Matrix.empty(self.instance)
            for member in members:
                self.found.append(self._next_row(member))
            self.revision += 1

    def _request(self) -> Request:
        settings = settings_for(self.settings, DIVERSE_ALGORITHMS)
        query = self.query
        return DiverseRequest(self.instance, query.mode.size, settings, query.within, self._known())

    def _has_enough(self) -> bool:
        return bool(self.found) and self.seconds >= self.deadline

    def _on_enough(self) -> None:
        self.pause()


def new_listing(instance: Instance, query: Query, settings: Settings, wanted: int) -> Listing:
    kinds: dict[str, type[Listing]] = {"stepwise": StepwiseListing, "diverse": SetListing}
    return kinds.get(query.mode.kind, RankedListing)(instance, query, settings, wanted)
