"""The search for the optimum inside a search for a set, and the cost limit that follows."""

from collections.abc import Callable
from dataclasses import replace

from explorer.engine import events
from explorer.engine.compiler.loading import Supplier
from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.requests import TopKRequest
from explorer.engine.sets.members import Member
from explorer.engine.top_k.ledger import Candidate
from explorer.engine.top_k.search import TopKSearch
from explorer.engine.tuning import PATIENCE
from explorer.values.clauses import Bools


class Optimum:
    """It costs nothing until it is run. With `anytime`, solutions get as much work as proofs."""

    def __init__(
        self, request: TopKRequest, anytime: bool, supplier: Supplier, meter: Meter, in_hand: int
    ) -> None:
        settings = replace(request.settings, algorithm="auto", jobs=1, trace=False)
        search = TopKSearch(replace(request, settings=settings), supplier, 0, anytime, meter)
        self._search, self._ledger, self._within = search, search.ledger, request.within
        self.problem, self.improvers, self.starts = search.problem, search.improvers, search.starts
        self._ledger.hold_in_hand(in_hand if anytime else 1)
        self._seen: set[bytes] = set()
        self._state = (-1, -1)
        self._rest = self._state, 0.0  # the bounds, and the work when they last moved
        self._events = search.events()
        self.is_settled = bool(request.known)  # it is proven, or there is none

    @property
    def best(self) -> Member | None:
        cheapest = self._ledger.cheapest
        return Member.of(self.problem, self._ledger.values(cheapest)) if cheapest else None

    @property
    def bounds(self) -> tuple[int, int]:
        """On the optimum."""
        ledger = self._ledger
        upper = ledger.cheapest.cost if ledger.cheapest else self.problem.beyond
        return min(ledger.floor, upper), upper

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
        lower, upper = self.bounds
        turning_points = (lower, upper, min(upper, max(lower, 0)))
        return min(self._within.limit(each, problem.instance.decimals) for each in turning_points)

    def offer(self, values: Bools) -> None:
        """A solution from elsewhere, which may be the cheapest yet."""
        if not self.is_settled:
            self._ledger.offer(values)

    def run(self, on_news: Callable[[list[Member]], object]) -> Steps[None]:
        """Calls `on_news` with the new solutions whenever they or the limits may have changed."""
        while not self.is_settled:
            event = next(self._events)
            self.is_settled = isinstance(event, events.Exhausted | events.SolutionProven)
            on_news(self._news())
            if isinstance(event, events.SolutionProven):
                yield events.CandidateFound(replace(event.solution, proven=False))
            elif isinstance(event, events.BoundRaised | events.CandidateFound):
                yield event
            elif isinstance(event, events.Working):
                yield Progress.STALLED if self._can_wait() else Progress.OPEN
        yield None

    def _can_wait(self) -> bool:
        """Its bounds rest, and are so close that the limit is nearly certain."""
        work, (lower, upper) = self._search.meter.work, self.bounds
        if (lower, upper) != self._rest[0]:
            self._rest = (lower, upper), work
        is_near = 4 * (upper - lower) < min(self.limit - upper, upper - self.problem.offset)
        return is_near and work > self._rest[1] + PATIENCE.long

    def list_on(self, count: int) -> Steps[tuple[list[Candidate], bool]]:
        """Go on to so many proven solutions within the limit. Says whether no more exist."""
        self._search.wanted = count
        self._ledger.hold_in_hand(0)
        for event in self._events if len(self._ledger.listed) < count else ():
            if isinstance(event, events.Waiting) and len(self._ledger.listed) >= count:
                break
            if isinstance(event, events.Working):
                yield None
        return list(self._ledger.listed), self._ledger.exhausted

    def close(self) -> None:
        """Free its solvers."""
        self._events.close()

    def _news(self) -> list[Member]:
        ledger = self._ledger
        if (state := (ledger.in_hand.revision, len(ledger.listed))) == self._state:
            return []
        self._state = state
        present = {each.packed_values: each for each in [*ledger.listed, *ledger.in_hand]}
        new = [each for key, each in present.items() if key not in self._seen]
        self._seen = set(present)
        return [Member.of(self.problem, ledger.values(each)) for each in new]
