"""Walking the plateau: candidates one flip away from known solutions.

Good solutions lie close together. A neighbour that meets the floor is proven without a SAT call,
and the others bound later ranks from above. All flips of a solution are scored at once in NumPy.
"""

from collections.abc import Iterator

import numpy as np

from explorer.engine import prices
from explorer.engine.anytime.repair import add_changes, deciding
from explorer.engine.portfolio import Progress, Slot, Steps
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.ledger import Candidate
from explorer.engine.tuning import LIST, SHARE


def slots(context: Context) -> Iterator[Slot]:
    """It is cheap, and where it works it lists ties without any SAT call."""
    if not (context.settings.trace and context.settings.algorithm == "core-guided"):
        walk = Neighbours(context)
        yield Slot("trying neighbours", walk.run, SHARE.sideline, when=walk.has_unvisited)


class Neighbours:
    def __init__(self, context: Context) -> None:
        self._context, self._ledger, self._meter = context, context.ledger, context.meter
        self._visited: set[bytes] = set()
        self._listed_seen = 0
        self._misses = 0  # visits in a row that were of no use
        self._weights = context.problem.units.astype(np.float64)

    def has_unvisited(self) -> bool:
        return self._next() is not None

    def run(self) -> Steps[None]:
        while True:
            if (candidate := self._next()) is not None:
                self._visited.add(candidate.packed_given_up)
                self._misses += 1
                self._visit(candidate)
                self._context.has_tried_flips = True
            if self._misses <= LIST.few_misses:
                yield Progress.GAINING
            else:
                yield Progress.OPEN if self._misses < LIST.many_misses else Progress.STALLED

    def _next(self) -> Candidate | None:
        """A listed solution, or one so good that it may be next."""
        ledger = self._ledger
        if not ledger.listed and not ledger.in_hand:
            return None
        while self._listed_seen < len(ledger.listed):
            if ledger.listed[self._listed_seen].packed_given_up not in self._visited:
                return ledger.listed[self._listed_seen]
            self._listed_seen += 1
        return next(
            (each for each in ledger.pool[:8] if each.packed_given_up not in self._visited), None
        )

    def _visit(self, candidate: Candidate) -> None:
        ledger, problem = self._ledger, self._ledger.problem
        values = ledger.values(candidate)
        self._meter.charge(prices.ROUND + 2 * prices.evaluation(problem.size))
        count = problem.variable_count + 1
        change, touched = np.zeros(count), np.zeros(count, np.bool_)
        first = 0
        for chunk in problem.soft.chunks():
            weights = self._weights[first : first + len(chunk)]
            touched[add_changes(change, chunk, weights, values)] = True
            first += len(chunk)
        for chunk in problem.hard.chunks():
            touched[np.abs(chunk.literals[deciding(chunk, values)[0]])] = False
        flips = np.flatnonzero(touched)
        room = max(ledger.horizon - len(ledger.listed), ledger.in_hand.size)
        for variable in flips[np.argsort(change[flips], kind="stable")[: room + 8]]:
            if candidate.cost + change[variable] >= ledger.wanted_below:
                return
            values[variable - 1] ^= True
            successes = ledger.successes
            ledger.offer(values)
            if ledger.successes > successes:
                self._misses = 0
            values[variable - 1] ^= True
