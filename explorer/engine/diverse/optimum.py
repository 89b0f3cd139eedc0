"""The search for the optimum inside a search for a cover, and the cost limit that follows."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

from explorer.engine import events
from explorer.engine.compiler.loading import Supplier
from explorer.engine.diverse.best_set import Member
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.requests import TopKRequest
from explorer.engine.top_k.search import TopKSearch
from explorer.values.clauses import Bools

_IN_HAND = 16  # solutions near the best, which make a first cover


class Optimum:
    """It costs nothing until it is run. With `anytime`, solutions get as much work as proofs."""

    def __init__(
        self, request: TopKRequest, anytime: bool, supplier: Supplier, meter: Meter
    ) -> None:
        settings = replace(request.settings, jobs=1, trace=False)
        search = TopKSearch(replace(request, settings=settings), supplier, 0, anytime, meter)
        self._search, self._ledger, self._within = search, search.ledger, request.within
        self.problem, self.improvers, self.starts = search.problem, search.improvers, search.starts
        self._ledger.hold_in_hand(_IN_HAND if anytime else 1)
        self._seen: set[bytes] = set()
        self.is_settled = False  # it is proven, or there is none

    @property
    def best(self) -> Member | None:
        cheapest = self._ledger.cheapest
        return Member.of(self.problem, self._ledger.values(cheapest)) if cheapest else None

    @property
    def limit(self) -> int:
        """The highest cost allowed, if the cheapest solution in hand is an optimum."""
        cheapest = self._ledger.cheapest
        return self._ledger.limit_from(cheapest) if cheapest else self.safe_limit

    @property
    def safe_limit(self) -> int:
        """A cost that is allowed whatever the optimum turns out to be."""
        problem, cheapest = self.problem, self._ledger.cheapest
        if self._within is None:
            return problem.beyond - 1
        if cheapest is None:
            return problem.offset - 1
        lower, upper = min(self._ledger.floor, cheapest.cost), cheapest.cost
        turning_points = (lower, upper, min(upper, max(lower, 0)))
        return min(self._within.limit(each, problem.instance.decimals) for each in turning_points)

    def offer(self, values: Bools) -> None:
        """A solution from elsewhere, which may be the cheapest yet."""
        if not self.is_settled:
            self._ledger.offer(values)

    def run(self, on_news: Callable[[list[Member]], object]) -> Steps[None]:
        """Calls `on_news` with the new solutions whenever they or the limits may have changed."""
        with closing(self._search.events()) as search:
            for event in search:
                if isinstance(event, events.Exhausted):
                    break
                on_news(self._news())
                if isinstance(event, events.SolutionProven):
                    yield events.CandidateFound(replace(event.solution, proven=False))
                    break
                if isinstance(event, events.BoundRaised | events.CandidateFound):
                    yield event
                elif isinstance(event, events.Working):
                    yield None
        self.is_settled = True
        yield None

    def _news(self) -> list[Member]:
        ledger = self._ledger
        present = {each.packed_given_up: each for each in [*ledger.listed, *ledger.in_hand]}
        new = [each for key, each in present.items() if key not in self._seen]
        self._seen = set(present)
        return [Member.of(self.problem, ledger.values(each)) for each in new]
