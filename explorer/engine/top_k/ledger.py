"""What the strategies of a top-k search know together, and the one rule of proof.

The ledger holds the solutions listed so far, a *pool* of candidates, and the *floor*: every
unlisted solution that is cheaper than the floor is in the pool. So the cheapest candidate is
the next of the list as soon as it costs no more than the floor, whoever found it and whoever
raised the floor. A candidate that contradicts the floor is an internal error.
"""

from bisect import bisect_left, insort
from dataclasses import dataclass
from operator import attrgetter

from explorer.engine import prices
from explorer.engine.portfolio import Meter
from explorer.engine.problem import Problem
from explorer.engine.tuning import LIST
from explorer.values.clauses import Bools
from explorer.values.shortlist import Shortlist
from explorer.values.solution import differing_bits, pack, pack_rows, unpack
from explorer.values.within import Within

_cost = attrgetter("cost")


@dataclass(slots=True)
class Candidate:
    cost: int
    packed_given_up: bytes
    packed_values: bytes
    identity: bytes  # of its wishes, the telling ones
    kept: bool = False  # a proof counts on it, so the pool must not drop it

    @staticmethod
    def of(problem: Problem, values: Bools) -> "Candidate":
        given_up = problem.given_up(values)
        packed = pack(given_up)
        identity = pack(given_up[problem.telling]) if problem.is_over_variables else packed
        return Candidate(problem.cost(given_up), packed, pack(values), identity)

    @staticmethod
    def all_of(problem: Problem, rows: Bools) -> list["Candidate"]:
        given_up = problem.soft.satisfied_by_each(rows) == problem.negative
        costs = (given_up @ problem.weights).tolist()
        parts = map(pack_rows, (given_up, rows, given_up[:, problem.telling]))
        return [
            Candidate(problem.offset + cost, *bits)
            for cost, *bits in zip(costs, *parts, strict=True)
        ]


class Ledger:
    def __init__(
        self, problem: Problem, meter: Meter, min_distance: int = 1, within: Within | None = None
    ) -> None:
        self.problem = problem
        self.min_distance = min_distance
        self._target = 0
        self.floor = problem.offset
        self.ceiling = problem.beyond  # no solution from this cost on is asked for
        self.listed: list[Candidate] = []
        self.pool: list[Candidate] = []  # cheapest first
        # For those who look before a proof: the best candidates, as a list would have them.
        self.in_hand = Shortlist[Candidate](0, min_distance)
        self.news: list[Candidate] | None = None  # additions, if somebody collects them
        self.successes = 0  # additions that were the best yet, filled a gap, or may soon be listed
        self._meter = meter
        self._within = within
        self._known: dict[bytes, Candidate] = {}

    def values(self, candidate: Candidate) -> Bools:
        return unpack(candidate.packed_values, self.problem.variable_count)

    def given_up(self, candidate: Candidate) -> Bools:
        return unpack(candidate.packed_given_up, len(self.problem.soft))

    def want(self, count: int) -> None:
        if count > self._target:
            # Doubling makes asking one by one cost little more than asking for all at once.
            self._target = max(count, 2 * len(self.listed))

    @property
    def horizon(self) -> int:
        """How long a list to work towards."""
        listed = len(self.listed)
        if self.min_distance > 1:
            return listed + 1  # listing one candidate may rule out all the others
        return min(max(self._target, listed + 1), 2 * listed + LIST.first_horizon)

    def cutoff(self, horizon: int | None = None) -> int:
        """Solutions from this cost on are not needed for a list of that length."""
        missing = (horizon or self.horizon) - len(self.listed)
        if missing <= 0:
            return self.floor
        if missing > len(self.pool):
            return self.ceiling
        return min(self.ceiling, self.pool[missing - 1].cost)

    @property
    def cheapest(self) -> Candidate | None:
        return self.listed[0] if self.listed else self.pool[0] if self.pool else None

    @property
    def wanted_below(self) -> int:
        """Solutions from this cost on are of use neither to the proofs nor to `in_hand`."""
        if len(self.in_hand) < self.in_hand.size:
            return self.ceiling
        return max(self.cutoff(), self.in_hand[-1].cost) if self.in_hand else self.cutoff()

    def has_gaps(self) -> bool:
        return self.cheapest is not None and len(self.in_hand) < self.in_hand.size

    def hold_in_hand(self, count: int) -> None:
        grows = count > self.in_hand.size
        self.in_hand.resize(count)
        for candidate in self.pool[:count] if grows else ():
            self.in_hand.add(candidate, candidate.cost, candidate.identity)

    @property
    def lower_bound(self) -> int:
        """On the cost of the next solution."""
        return min(self.floor, self.pool[0].cost) if self.pool else self.floor

    def raise_floor(self, cost: int) -> None:
        if (cost := self.problem.round_up(cost)) <= self.floor:
            return
        passed = slice(*(bisect_left(self.pool, each, key=_cost) for each in (self.floor, cost)))
        for candidate in self.pool[passed]:
            if not candidate.kept:  # so whoever raises the floor has overlooked it
                raise self._false_floor(cost, candidate)
        self.floor = cost

    def _false_floor(self, floor: int, candidate: Candidate) -> RuntimeError:
        claimed, found = map(self.problem.instance.amount, (floor, candidate.cost))
        return RuntimeError(
            f"internal error: a proof that no further solution costs less than {claimed} "
            f"is false, as one costs {found}"
        )

    def offer(self, values: Bools, keep_below: int | None = None) -> Candidate:
        """Consider an assignment that satisfies the hard clauses.

        A strategy that will raise the floor to some cost has to keep all it finds below that.
        """
        self._meter.charge(prices.evaluation(len(self.problem.soft.literals)))
        candidate = Candidate.of(self.problem, values)
        candidate.kept = keep_below is not None and candidate.cost < keep_below
        self.add(candidate)
        return candidate

    def add(self, candidate: Candidate) -> None:
        if known := self._known.get(candidate.identity):
            known.kept |= candidate.kept
            if candidate.cost >= known.cost:
                return
            if candidate.cost < self.floor:
                raise self._false_floor(self.floor, candidate)
            # Over variables, it takes the place of a dearer one that counts as the same.
            self.pool = [each for each in self.pool if each is not known]
            del self._known[known.identity]
            candidate.kept = known.kept
        needed = candidate.kept or candidate.cost < max(self.floor, self.cutoff())
        if not needed and not self.in_hand.has_room_for(candidate.cost):
            return
        if self.min_distance > 1 and any(self._too_near(candidate, old) for old in self.listed):
            return
        if candidate.cost < self.floor:
            raise self._false_floor(self.floor, candidate)
        had = len(self.in_hand)
        self.in_hand.add(candidate, candidate.cost, candidate.identity)
        self.successes += len(self.in_hand) > had
        if not needed:
            return
        self._known[candidate.identity] = candidate
        cheapest = not self.listed and (not self.pool or candidate.cost < self.pool[0].cost)
        self.successes += cheapest or candidate.cost <= self.floor + self.problem.step
        insort(self.pool, candidate, key=_cost)
        if self.news is not None:
            self.news.append(candidate)
        room = self.horizon - len(self.listed)
        while len(self.pool) > room and not self.pool[-1].kept:
            del self._known[self.pool.pop().identity]

    def limit_from(self, cheapest: Candidate) -> int:
        """The highest cost that is asked for, if this is an optimum."""
        if self._within is None:
            return self.problem.beyond - 1
        return self._within.limit(cheapest.cost, self.problem.instance.decimals)

    def holds(self, candidate: Candidate) -> bool:
        return candidate.identity in self._known

    def take_proven(self) -> Candidate | None:
        """List the next solution, if it is proven."""
        if not self.pool or self.pool[0].cost > min(self.floor, self.ceiling - 1):
            return None
        candidate = self.pool.pop(0)
        self.record(candidate)
        return candidate

    def record(self, candidate: Candidate) -> None:
        """Append a proven solution to the list."""
        if not self.listed:
            self.ceiling = self.problem.round_up(self.limit_from(candidate) + 1)
        self.listed.append(candidate)
        self._known[candidate.identity] = candidate
        self.in_hand.drop_near(candidate.identity)
        self.raise_floor(candidate.cost)
        if self.min_distance > 1:
            self.pool = [each for each in self.pool if not self._too_near(each, candidate)]

    @property
    def tie_count(self) -> int:
        """How many listed solutions cost as much as the floor."""
        return len(self.listed) - bisect_left(self.listed, self.floor, key=_cost)

    @property
    def exhausted(self) -> bool:
        return self.lower_bound >= self.ceiling

    def _too_near(self, first: Candidate, second: Candidate) -> bool:
        return differing_bits(first.identity, second.identity) < self.min_distance
