"""Good solutions for the ledger, from the improvers. They prove nothing."""

from itertools import compress, islice

import numpy as np
from numpy.typing import NDArray

from explorer.engine import prices
from explorer.engine.anytime.aim import Aim, Point
from explorer.engine.anytime.bandit import Bandit
from explorer.engine.anytime.improvers import Improvers
from explorer.engine.anytime.repair import are_solutions
from explorer.engine.portfolio import Steps
from explorer.engine.sat.oracle import Core, Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.ledger import Candidate, Ledger
from explorer.values.clauses import Bools

_FIRST_PATIENCE = 150.0  # conflicts; it grows whenever it was too little
_MOST_CORES = 30  # for one variation


class ListAim(Aim):
    """The problem's own cost, with what all strategies have found."""

    def __init__(self, ledger: Ledger, improvers: Improvers) -> None:
        super().__init__(improvers.weights, lambda values: ledger.given_up(ledger.offer(values)))
        self._ledger, self._unit, self._random = ledger, improvers.unit, improvers.random
        self._seen: Candidate | None = None

    @property
    def best(self) -> Point | None:
        if (cheapest := self._ledger.cheapest) and cheapest is not self._seen:
            self._seen = cheapest
            self.note(self._ledger.values(cheapest), self._ledger.given_up(cheapest))
        return self._best

    @property
    def wanted_below(self) -> int:
        return -((self._ledger.problem.offset - self._ledger.wanted_below) // self._unit)

    def start(self) -> Point | None:
        """Mostly the best. The rest of a list is to be found near its other solutions too."""
        ledger = self._ledger
        if ledger.listed or (ledger.in_hand and self._random.random() < 0.3):
            return self.any_known()
        return self.best

    def any_known(self) -> Point | None:
        ledger = self._ledger
        listed = ledger.listed[-20:]
        if not (count := len(listed) + len(ledger.in_hand)):
            return self.best
        place = int(self._random.integers(count)) - len(listed)
        chosen = listed[place] if place < 0 else ledger.in_hand[place]
        return self.point(ledger.values(chosen), ledger.given_up(chosen))


def take(ledger: Ledger, question: Steps[Model | Core | None]) -> Steps[None]:
    """The answer to a question about the hard clauses alone."""
    answer = yield from question
    if isinstance(answer, Model):
        ledger.offer(answer.values)
    elif answer:
        ledger.raise_floor(ledger.problem.beyond)
    yield None


def fill(ledger: Ledger, aim: ListAim, improvers: Improvers) -> Steps[None]:
    """Vary known solutions in enough wishes to count as new, however hard better ones are."""
    random, patience, granter = improvers.random, _FIRST_PATIENCE, improvers.at_hand
    fixed = np.zeros(len(aim.weights), np.bool_)  # the same in all solutions, or of no account
    fixed[: ledger.problem.telling.start] = True
    directions = Bandit(2, random)  # to grant wishes that are given up, or the reverse
    while point := (aim.best if random.random() < 0.5 else aim.any_known()):
        direction = directions.choose()
        keys = random.exponential(size=len(fixed)) * (aim.weights + 0.5)  # the light ones first
        keys[point.given_up == bool(direction)] *= 1e9
        order = _smallest(keys, ledger.min_distance + _MOST_CORES, ~fixed)
        improvers.meter.charge(prices.evaluation(3 * len(keys)))
        chosen, spare = order[: ledger.min_distance], order[ledger.min_distance :]
        successes = ledger.successes
        while chosen:
            turned = _turned(granter.wishes, chosen, point.given_up)
            answer = yield from granter.ask(point.values, ~point.given_up, [*turned], int(patience))
            if isinstance(answer, Model):
                aim.consider(answer.values)
                _cross(ledger, point.values, answer.values, improvers)
            yield None
            patience = max(_FIRST_PATIENCE, patience * (0.9 if answer else 1.15))
            if not isinstance(answer, Core) or not answer.literals or not spare:
                break
            wish = turned[answer.literals[0]]
            fixed[wish] = len(answer.literals) == 1
            chosen[chosen.index(wish)] = spare.pop(0)
        directions.reward(direction, float(ledger.successes > successes))
        yield None


def _smallest(keys: NDArray[np.float64], count: int, among: Bools) -> list[int]:
    places = np.flatnonzero(among)
    if len(places) > count:
        places = places[np.argpartition(keys[places], count)[:count]]
    smallest: list[int] = places[np.argsort(keys[places])].tolist()
    return smallest


def _cross(ledger: Ledger, base: Bools, varied: Bools, improvers: Improvers) -> None:
    """Changes to different parts of a solution can be made together, which needs no SAT call."""
    changed, problem = base != varied, ledger.problem
    others = [ledger.values(each) for each in islice(ledger.in_hand, 8)]
    crossed = [np.where(changed, varied, other) for other in others if (other != base).any()]
    improvers.meter.charge(prices.evaluation(problem.size))
    for values in compress(crossed, are_solutions(problem, crossed)):
        ledger.offer(values)


def _turned(wishes: Wishes, chosen: list[int], given_up: Bools) -> dict[int, int]:
    """The literals that turn these wishes round, each with its wish."""
    which = np.zeros(len(given_up), np.bool_)
    which[chosen] = True
    wishes.make_exact(which)
    return {int(wishes.literals[each]) * (1 if given_up[each] else -1): each for each in chosen}
