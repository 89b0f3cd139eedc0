"""The part of an exploration that reads the list in view: its rows, and what is proven."""

from __future__ import annotations

from explorer.exploration import wording
from explorer.exploration.listing import Listing
from explorer.exploration.matrix import Coverage, Matrix
from explorer.exploration.query import Row
from explorer.exploration.trading import Trading
from explorer.values.costs import Cost, format_cost
from explorer.values.front import vector_of
from explorer.values.solution import Solution


class Reading(Trading):
    """See `Exploration`."""

    @property
    def rows(self) -> list[Row]:
        """The list in view: what is proven, the best in hand, and below them what is kept."""
        with self.lock:
            return self.listing.rows

    @property
    def solutions(self) -> list[Solution]:
        with self.lock:
            return [row.solution for row in self.listing.listed]

    def gap(self, row: Row) -> Cost | None:
        """How much more it costs than the optimum under its pins, or than the best in hand.

        A row has none if the groups that come first cost more in it.
        """
        best = self._all_listings.best(self._all_listings.listing(row.query))
        first = row.solution.instance.first
        if best and first and vector_of(best, first) != vector_of(row.solution, first):
            return None
        return None if best is None else best.instance.amount(row.solution.units - best.units)

    def distance(self, row: Row) -> int | None:
        """From the row above or, in a spread, from the nearest other member."""
        if (spread := self.listing.spread) is None:
            return row.distance
        if row.kept:  # it is no member, and may lie nearer than any two of those
            return None
        return min(filter(None, map(row.solution.distance, spread.solutions)), default=None)

    @property
    def status(self) -> str:
        """The time, the bounds and what the search is doing, for a status line."""
        with self.lock:
            return wording.status(self.listing)

    @property
    def verdict(self) -> str:
        """What is proven: the optimum, its ties, the end of the list, or the pins in conflict."""
        with self.lock:
            if self._conflict:
                return wording.no_solution(self.instance, self._conflict)
            return wording.verdict(self.listing, *self._optimum_bounds(self.listing))

    @property
    def margin(self) -> str:
        """The limit on the cost, what it counts from, and what tells solutions apart."""
        with self.lock:
            limit = wording.margin(self.listing, *self._optimum_bounds(self.listing))
            over = self.listing.query.over
            return f"{limit} Over {over}.".strip() if over else limit

    @property
    def wider_limit(self) -> str:
        """What to give to `limit` if the present one admits too few solutions for a spread."""
        with self.lock:
            spread = self.listing.spread
            needed = spread.needed_within if spread and spread.proven else None
            return "" if needed is None else format_cost(needed)

    @property
    def optimum_is_known(self) -> bool:
        """Otherwise gaps and `within` count from the best solution in hand."""
        with self.lock:
            lower, best = self._optimum_bounds(self.listing)
            return best is not None and lower == best

    def _optimum_bounds(self, listing: Listing) -> tuple[Cost | None, Cost | None]:
        lower, best = (
            self._all_listings.lower_bound(listing.query.pins),
            self._all_listings.best(listing),
        )
        if (spread := listing.spread) and spread.provisional:  # its limit counts from its own first
            cost = spread.solutions[0].cost
            return None if lower == cost else lower, cost
        return lower, best.cost if best else None

    @property
    def matrix(self) -> Matrix:
        with self.lock:
            return self.listing.matrix

    @property
    def coverage(self) -> Coverage:
        with self.lock:
            return self.listing.coverage
