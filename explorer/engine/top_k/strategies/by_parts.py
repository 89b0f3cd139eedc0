"""Top-k of an instance that falls into parts: each has its own search, and the lists are added up.

A search of the whole has to refute each combination of the parts' costs, which multiplies the work.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from heapq import heappop, heappush

import numpy as np

from explorer.engine.parts import Part, labels_of, parts_of
from explorer.engine.portfolio import Meter, Progress, Slot, Steps
from explorer.engine.top_k.context import Context, PartSearch
from explorer.engine.top_k.ledger import Candidate, Ledger
from explorer.engine.tuning import JOINS, PARTS, SHARE
from explorer.values.clauses import Bools
from explorer.values.instance import Instance


def slots(context: Context) -> Iterator[Slot]:
    if context.problem.size and context.ledger.min_distance == 1:
        start = partial(_run, context.ledger, context.search_part, context.meter)
        joins = JOINS.soon + PARTS.wait_per_literal * context.problem.size
        yield context.after_first_rows(Slot("combining parts", start, SHARE.sideline, joins=joins))


class _Listing:
    """A part's search, which runs only while its next solution is what the whole waits for."""

    def __init__(self, part: Part, start: Callable[[Instance], PartSearch], meter: Meter) -> None:
        self.variables, self._start, self._meter = (
            part.variables,
            partial(start, part.instance),
            meter,
        )
        self.work = 0.0
        self._begin()

    def _begin(self) -> None:
        self._search = self._start()
        self.ledger, self._events = self._search.ledger, self._search.events()

    def rest(self) -> None:
        """Free its solvers. A new search has its list, and builds none unless it is run."""
        listed, bound = self.ledger.listed, self.ledger.lower_bound
        self.close()
        self._begin()
        for candidate in listed:
            self.ledger.record(candidate)
        self.ledger.raise_floor(bound)

    def close(self) -> None:
        self._events.close()

    def has(self, rank: int) -> bool:
        return rank < len(self.ledger.listed)

    def is_done(self, wanted: int) -> bool:
        return self.has(wanted - 1) or self.ledger.exhausted

    def cost(self, rank: int) -> float:
        """Of the solution at that place, from 0, or a lower bound on it."""
        if self.has(rank):
            return self.ledger.listed[rank].cost
        return np.inf if self.ledger.exhausted else self.ledger.lower_bound

    def advance(self, wanted: int) -> None:
        search, before = self._search, self._search.meter.work
        search.wanted = max(search.wanted, wanted)
        next(self._events)
        self._meter.charge(work := search.meter.work - before)
        self.work += work


def _run(ledger: Ledger, start: Callable[[Instance], PartSearch], meter: Meter) -> Steps[None]:
    problem = ledger.problem
    labels, sizes = labels_of(problem, meter)
    if len(sizes) < 2:
        return
    is_lopsided = sizes[-1] > PARTS.nearly_all * sizes[-2:].sum()
    if is_lopsided and (ledger.listed or np.sum(labels == len(sizes) - 1) > PARTS.small):
        return
    listings = [_Listing(part, start, meter) for part in parts_of(problem, labels)]
    with ExitStack() as stack:
        for listing in listings:
            stack.enter_context(closing(listing))
        for _ in _search(ledger, listings):
            works = [listing.work for listing in listings]
            # With one hard part, the search of the whole may do as well.
            yield Progress.OPEN if max(works) > PARTS.nearly_all * sum(works) else Progress.GAINING
    ledger.raise_floor(problem.beyond)
    yield None


def _search(ledger: Ledger, listings: list[_Listing]) -> Steps[None]:
    # A tree search proves a few more at little extra cost, and would otherwise start anew.
    even_share, spare = ledger.horizon // len(listings), min(PARTS.spare, ledger.horizon - 1)
    wanted, offered = max(1, even_share + spare), np.inf
    # On a large instance each part has a long turn, and the many that then are done can rest.
    turn = PARTS.turn if ledger.problem.size >= PARTS.resting_from else 0
    while (bound := _total(listings, [0] * len(listings))) < np.inf:
        ledger.raise_floor(int(bound))
        if not (waiting := [each for each in listings if not each.has(0)]):
            yield from _combine(ledger, listings)
            return
        (listing := min(waiting, key=lambda each: each.work)).advance(wanted)
        ends = listing.work + turn
        while listing.work < ends and not listing.is_done(wanted):
            yield None
            listing.advance(wanted)
        if turn and listing.is_done(wanted):
            listing.rest()
        best = [candidate for each in listings if (candidate := each.ledger.cheapest)]
        if len(best) == len(listings) and (cost := sum(each.cost for each in best)) < offered:
            ledger.offer(_joined(listings, best))
            offered = cost
        yield None


def _joined(listings: list[_Listing], chosen: list[Candidate]) -> Bools:
    values = np.zeros(sum(len(listing.variables) for listing in listings), np.bool_)
    for listing, candidate in zip(listings, chosen, strict=True):
        ledger = listing.ledger
        values[listing.variables] = ledger.problem.to_instance(ledger.values(candidate))
    return values


def _total(listings: list[_Listing], ranks: list[int]) -> float:
    costs = [listing.cost(rank) for listing, rank in zip(listings, ranks, strict=True)]
    return np.inf if np.inf in costs else sum(costs)


def _combine(ledger: Ledger, listings: list[_Listing]) -> Steps[None]:
    """An entry has a rank for each part. It leads on by the part that it raised, or a later one."""
    heap: list[tuple[float, bool, list[int], int]] = []

    def push(ranks: list[int], raised: int) -> None:
        if (total := _total(listings, ranks)) < np.inf:
            heappush(heap, (total, not listings[raised].has(ranks[raised]), ranks, raised))

    push([0] * len(listings), 0)
    while heap:
        ledger.raise_floor(int(heap[0][0]))
        yield None
        _, is_bound, ranks, raised = heappop(heap)
        if is_bound:
            if not listings[raised].has(ranks[raised]) and not listings[raised].ledger.exhausted:
                listings[raised].advance(ranks[raised] + 1)
            push(ranks, raised)
            continue
        chosen = [each.ledger.listed[rank] for each, rank in zip(listings, ranks, strict=True)]
        ledger.offer(_joined(listings, chosen), keep_below=ledger.problem.beyond)
        for part in range(raised, len(listings)):
            push([*ranks[:part], ranks[part] + 1, *ranks[part + 1 :]], part)
