"""What is new in the ledger, as events. Each solution is checked against the instance first."""

from collections.abc import Callable, Iterator
from itertools import takewhile

from explorer.engine import prices
from explorer.engine.events import BoundRaised, CandidateFound, Event, InHand, SolutionProven
from explorer.engine.portfolio import Meter
from explorer.engine.top_k.ledger import Candidate, Ledger
from explorer.engine.tuning import LIST
from explorer.values.solution import Solution, evaluate

_BATCH = 8  # solutions that one pass over the clauses checks


class Reporter:
    def __init__(self, ledger: Ledger, meter: Meter, unproven: bool) -> None:
        self._ledger, self._meter, self._unproven = ledger, meter, unproven
        size = ledger.problem.size + ledger.problem.instance.variable_count
        self._batch = max(_BATCH, min(LIST.largest_batch, LIST.checked_literals // (size + 1)))
        self._bound: int | None = None
        self._candidate: Candidate | None = None
        self._in_hand: dict[bytes, Solution] = {}  # by their values
        self._revision, self._length, self._due_at = 0, 0, 0.0

    def news(self, wanted: Callable[[], int]) -> Iterator[Event]:
        """More may be wanted after any event."""
        ledger = self._ledger
        yield from self._proofs(wanted)
        if ledger.pool and len(ledger.listed) < wanted():
            best = ledger.pool[0]
            if best is not self._candidate and best.cost < ledger.ceiling:
                self._candidate = best
                yield from map(CandidateFound, self._checked([best], proven=False))
        # A list that is still filling up is reported at once, and a full one now and then.
        fills = len(ledger.in_hand) > self._length and self._length < LIST.screenful
        due = self._unproven and (fills or self._meter.work >= self._due_at)
        if due and ledger.in_hand.revision != self._revision:
            yield InHand(self._rest())

    def _proofs(self, wanted: Callable[[], int]) -> Iterator[Event]:
        ledger = self._ledger
        while True:
            bound = ledger.lower_bound
            if bound != self._bound and not ledger.exhausted:
                self._bound = bound
                yield BoundRaised(ledger.problem.instance.amount(bound))
            # The optimum fixes the limit on the cost, and at a distance each rules others out.
            narrows = self._unproven and (not ledger.listed or ledger.min_distance > 1)
            proven: list[Candidate] = []
            while len(proven) < (1 if narrows else self._batch) and len(ledger.listed) < wanted():
                if ledger.lower_bound != bound or not (candidate := ledger.take_proven()):
                    break
                proven.append(candidate)
            if not proven:
                return
            for count, solution in enumerate(self._checked(proven, proven=True), 1):
                yield SolutionProven(
                    solution, self._rest() if narrows else None, count < len(proven)
                )

    def _rest(self) -> tuple[Solution, ...]:
        ledger, problem = self._ledger, self._ledger.problem
        limit = ledger.limit_from(ledger.cheapest) if ledger.cheapest else 0
        shown = list(takewhile(lambda each: each.cost <= limit, ledger.in_hand))
        new = [each for each in shown if each.packed_values not in self._in_hand]
        for candidate, solution in zip(new, self._checked(new, proven=False), strict=True):
            self._in_hand[candidate.packed_values] = solution
        self._in_hand = {each.packed_values: self._in_hand[each.packed_values] for each in shown}
        work = prices.evaluation(problem.size) * -(-len(new) // _BATCH)
        work += (prices.SLICE + prices.ELEMENT_SCANNED * len(problem.soft) / 8) * len(shown)
        self._meter.charge(work)
        self._revision, self._due_at = ledger.in_hand.revision, self._meter.work + LIST.pause * work
        self._length = len(ledger.in_hand)
        return tuple(self._in_hand.values())

    def _checked(self, candidates: list[Candidate], proven: bool) -> Iterator[Solution]:
        ledger, problem = self._ledger, self._ledger.problem
        assignments = [problem.to_instance(ledger.values(each)) for each in candidates]
        solutions = evaluate(problem.instance, assignments, proven)
        for candidate, solution in zip(candidates, solutions, strict=True):
            if solution.units != candidate.cost:
                raise RuntimeError("a solution does not cost what the search took it to")
            yield solution
