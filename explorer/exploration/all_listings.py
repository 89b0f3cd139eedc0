"""Every list of an exploration, so that switching back loses nothing."""

from explorer.engine.requests import Settings
from explorer.exploration.listing import Listing
from explorer.exploration.listing_kinds import new_listing
from explorer.exploration.pins import Pins, steer
from explorer.exploration.query import Query
from explorer.values.instance import Instance
from explorer.values.solution import Solution

_MOST_WORKERS = 3  # each holds a SAT solver, which may take a gigabyte


class AllListings:
    """Only the list in front searches. The last few keep their workers, paused."""

    def __init__(self, instance: Instance, settings: Settings, first: int) -> None:
        self.instance = instance
        self.settings = settings
        self.first = first
        self.listings: dict[Query, Listing] = {}  # the most recently shown comes last
        self._steered: dict[Pins, Instance] = {}

    def steered(self, pins: Pins) -> Instance:
        if pins not in self._steered:
            self._steered[pins] = steer(self.instance, pins)
        return self._steered[pins]

    def listing(self, query: Query) -> Listing:
        if query not in self.listings:
            instance = self.steered(query.pins)
            self.listings[query] = new_listing(instance, query, self.settings, self.first)
        return self.listings[query]

    def bring_forward(self, query: Query) -> Listing:
        front = self.listing(query)
        del self.listings[query]
        others = [listing for listing in self.listings.values() if listing.has_worker]
        self.listings[query] = front
        for listing in others:
            listing.pause()
        for listing in others[: 1 - _MOST_WORKERS]:
            listing.release()
        front.resume()
        return front

    def under(self, pins: Pins) -> list[Listing]:
        """The lists under these pins, the most recently shown first."""
        return [each for each in list(self.listings.values())[::-1] if each.query.pins == pins]

    def optimum(self, pins: Pins) -> Solution | None:
        """A cheapest solution under these pins, if some list has proven one."""
        for listing in self.under(pins):
            # The first step covers the most, and to cover the most is to cost the least.
            first = listing.found[0].solution if listing.found else None
            if first and first.proven and listing.query.mode.kind != "diverse":
                return first
        return None

    def close(self) -> None:
        for listing in self.listings.values():
            listing.release()
