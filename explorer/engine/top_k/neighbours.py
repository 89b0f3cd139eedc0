"""Walking the plateau: candidates one flip away from known solutions.

Good solutions lie close together. A neighbour that meets the floor is proven without a SAT call,
and the others bound later ranks from above. All flips of a solution are scored at once in NumPy.
"""

import numpy as np

from explorer.engine import prices
from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.sat.oracle import holds
from explorer.engine.top_k.ledger import Candidate, Ledger
from explorer.values.clauses import Bools, Clauses, Integers

_FEW_MISSES, _MANY_MISSES = 2, 6


class Neighbours:
    def __init__(self, ledger: Ledger, meter: Meter) -> None:
        self._ledger, self._meter = ledger, meter
        self._visited: set[bytes] = set()
        self._listed_seen = 0
        self._misses = 0  # visits in a row that were of no use
        self._weights = ledger.problem.instance.units.astype(np.float64)

    def has_unvisited(self) -> bool:
        return self._next() is not None

    def run(self) -> Steps[None]:
        while True:
            if (candidate := self._next()) is not None:
                self._visited.add(candidate.packed_given_up)
                self._misses += 1
                self._visit(candidate)
            if self._misses <= _FEW_MISSES:
                yield Progress.GAINING
            else:
                yield Progress.OPEN if self._misses < _MANY_MISSES else Progress.STALLED

    def _next(self) -> Candidate | None:
        """A listed solution, or one so good that it may be next."""
        ledger = self._ledger
        if not ledger.listed:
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
            critical, falsified = _flips(chunk, values)
            owners = chunk.owners
            for which, sign in ((critical, 1.0), (falsified, -1.0)):
                variables = np.abs(chunk.literals[which])
                np.add.at(change, variables, sign * self._weights[first + owners[which]])
                touched[variables] = True
            first += len(chunk)
        for chunk in problem.hard.chunks():
            touched[np.abs(chunk.literals[_flips(chunk, values)[0]])] = False
        flips = np.flatnonzero(touched)
        room = ledger.horizon - len(ledger.listed)
        for variable in flips[np.argsort(change[flips], kind="stable")[: room + 8]]:
            cutoff = ledger.cutoff()
            if candidate.cost + change[variable] >= cutoff:
                return
            values[variable - 1] ^= True
            pool_size = len(ledger.pool)
            neighbour = ledger.offer(values)
            if neighbour.cost <= ledger.floor + problem.step and len(ledger.pool) > pool_size:
                self._misses = 0
            values[variable - 1] ^= True


def _flips(clauses: Clauses, values: Bools) -> tuple[Integers, Integers]:
    """The positions of the literals whose flip would falsify their clause, or satisfy it."""
    owners = clauses.owners
    true = np.flatnonzero(holds(clauses.literals, values))
    literals, satisfied = clauses.literals[true], owners[true]
    # Comparing neighbours, unlike counting, sees that a repeated literal is only one.
    supports = np.zeros(len(clauses), np.int8)
    supports[satisfied] = 1
    supports[satisfied[1:][(satisfied[1:] == satisfied[:-1]) & (literals[1:] != literals[:-1])]] = 2
    return true[supports[satisfied] == 1], np.flatnonzero(supports[owners] == 0)
