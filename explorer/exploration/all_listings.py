"""Every list of an exploration, so that switching back loses nothing."""

from functools import partial

from explorer.exploration.group_pins import of_kind
from explorer.exploration.known import Known
from explorer.exploration.listing import Listing
from explorer.exploration.listing_kinds import KINDS
from explorer.exploration.pins import Pins, steer
from explorer.exploration.query import Query
from explorer.values.costs import Cost
from explorer.values.front import vector_of
from explorer.values.instance import Instance
from explorer.values.restriction import Restriction
from explorer.values.settings import Settings
from explorer.values.solution import Solution

_MOST_WORKERS = 3  # each holds a SAT solver, which may take a gigabyte


class AllListings:
    """Only the list in front searches. The last few keep their workers, paused."""

    def __init__(self, instance: Instance, settings: Settings, first: int) -> None:
        self.instance = instance
        self.settings = settings
        self.first = first
        self.listings: dict[Query, Listing] = {}  # the most recently shown comes last
        self.known = Known(instance)
        self._steered: dict[tuple[Pins, str | None], Instance] = {}

    def steered(self, pins: Pins, variables: str | None = None) -> Instance:
        if (key := (pins, variables)) not in self._steered:
            plain = self.steered(pins) if variables else steer(self.instance, pins)
            self._steered[key] = Restriction(over=variables).of(plain)
        return self._steered[key]

    def with_changes(self, pins: Pins) -> Instance:
        """The original, with the wishes to stay near a solution if these pins have one."""
        return self.steered(near) if (near := of_kind(pins, "near")) else self.instance

    def listing(self, query: Query) -> Listing:
        if query not in self.listings:
            instance = self.steered(query.pins, query.over)
            lower_bound = partial(self.lower_bound, query.pins)
            self.listings[query] = KINDS[query.mode.kind](
                instance, query, self.settings, self.first, self.known, lower_bound
            )
        return self.listings[query]

    def bring_forward(self, query: Query) -> Listing:
        front = self.listing(query)
        del self.listings[query]
        if self.listings and (last := [*self.listings.values()][-1].selected):
            self.known.in_view = last.solution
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
            if listing.found and listing.found[0].solution.proven:
                return listing.found[0].solution
            if listing.spread and not listing.spread.provisional:
                return listing.spread.solutions[0]
        return None

    def best(self, listing: Listing) -> Solution | None:
        """The optimum under its pins, or else the cheapest solution in hand.

        That is as of the rows in view, which may wait a second while better ones arrive.
        """
        if optimum := self.optimum(listing.query.pins):
            return optimum
        in_hand = [row.solution for row in listing.passing[:50] + listing.kept]
        if listing.spread is None:  # a cover need not list the cheapest
            in_hand += listing.cheapest_known
        if first := listing.instance.first:
            return min(in_hand, key=lambda each: (vector_of(each, first), each.units), default=None)
        return min(in_hand, key=lambda solution: solution.units, default=None)

    def lower_bound(self, pins: Pins) -> Cost | None:
        """On the optimum under these pins. Further restrictions cannot lower it."""
        if optimum := self.optimum(pins):
            return optimum.cost
        if of_kind(pins, "first"):  # a solution that meets a bound may still be superseded
            return None
        bounds = [
            each.found[0].solution.cost if each.found else each.answer.lower_bound
            for each in self.listings.values()
            if set(each.query.pins) <= set(pins)
            and all(pin.restricts or pin.kind == "cap" for pin in set(pins) - set(each.query.pins))
            and (not each.found or each.found[0].solution.proven)
        ]
        return max((bound for bound in bounds if bound is not None), default=None)

    def close(self) -> None:
        for listing in self.listings.values():
            listing.release()
