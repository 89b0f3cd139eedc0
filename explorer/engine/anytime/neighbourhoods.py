"""Parts of a solution to hold fast, so that a SAT solver can decide whether the rest improves.

A kind of neighbourhood grows when it holds nothing better, and shrinks when it is too hard.
"""

import numpy as np

from explorer.engine.anytime.bandit import Bandit
from explorer.engine.portfolio import Steps
from explorer.engine.sat.oracle import Core, Model, literals_of
from explorer.engine.sat.wishes import Wishes
from explorer.engine.tuning import IMPROVERS, SAT
from explorer.values.clauses import Bools, Integers

_EVERYTHING, _SOME_WISHES, _NEARBY_WISHES, _NEARBY_VARIABLES = _KINDS = range(4)


class Neighbourhoods:
    """Wishes and variables that are numbered closely tend to belong together."""

    def __init__(self, wishes: Wishes, seed: int) -> None:
        self._wishes, self._random = wishes, np.random.default_rng(seed)
        self._kinds = Bandit(len(_KINDS), self._random)
        self._free_shares = [1.0, 0.2, 0.2, 0.6]

    def ask(self, values: Bools, given_up: Bools, demand: list[int]) -> Steps[Model | Core | None]:
        """For a solution near this one that meets the demand."""
        oracle, kind = self._wishes.oracle, self._kinds.choose()
        oracle.prefer(self._wishes.literals)
        if kind == _EVERYTHING or not given_up.any():
            answer = yield from oracle.solve(demand, SAT.glance)
        else:
            held = self._held(kind, values, given_up).tolist()
            answer = yield from oracle.solve(demand + held, IMPROVERS.nearby_patience)
        self._kinds.reward(kind, float(isinstance(answer, Model)))
        if not isinstance(answer, Model):
            change = IMPROVERS.nearby_growth if answer else 1 / IMPROVERS.nearby_growth
            self._free_shares[kind] = min(0.95, max(0.02, self._free_shares[kind] * change))
        return answer

    def _held(self, kind: int, values: Bools, given_up: Bools) -> Integers:
        random, share = self._random, self._free_shares[kind]
        if kind == _NEARBY_VARIABLES:
            count = len(values)
            free = (np.arange(count) - random.integers(count)) % count < share * count
            return literals_of(values).compress(~free)
        count = len(given_up)
        if kind == _SOME_WISHES:
            free = random.random(count) < share
        else:
            free = abs(np.arange(count) - random.choice(np.flatnonzero(given_up))) < share * count
        return np.unique(self._wishes.literals[~given_up & ~free])
