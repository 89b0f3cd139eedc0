"""Parts of a solution to hold fast, so that a SAT solver can decide whether the rest improves.

A kind of neighbourhood grows when it holds nothing better, and shrinks when it is too hard.
"""

from __future__ import annotations  # or they would load `np.random` at start-up

import numpy as np

from explorer.engine.anytime.bandit import Bandit
from explorer.engine.sat.oracle import Core, Model, literals_of
from explorer.engine.sat.wishes import Wishes
from explorer.values.clauses import Bools

_EVERYTHING, _SOME_WISHES, _NEARBY_WISHES, _NEARBY_VARIABLES = _KINDS = range(4)
_PATIENCE = (2000, 600, 600, 600)  # conflicts
_GROWTH = 1.15


class Neighbourhoods:
    """Wishes and variables that are numbered closely tend to belong together."""

    def __init__(self, wishes: Wishes, random: np.random.Generator) -> None:
        self._wishes, self._random = wishes, random
        self._kinds = Bandit(len(_KINDS), random)
        self._free_shares = [1.0, 0.2, 0.2, 0.6]
        self._kind = _EVERYTHING

    def around(self, values: Bools, given_up: Bools) -> tuple[list[int], int]:
        """The literals to assume, and how many conflicts the question is worth."""
        self._kind = kind = self._kinds.choose()
        random, share = self._random, self._free_shares[kind]
        if kind == _EVERYTHING or not given_up.any():
            return [], _PATIENCE[_EVERYTHING]
        if kind == _NEARBY_VARIABLES:
            count = len(values)
            free = (np.arange(count) - random.integers(count)) % count < share * count
            return literals_of(values)[~free].tolist(), _PATIENCE[kind]
        count = len(given_up)
        if kind == _SOME_WISHES:
            free = random.random(count) < share
        else:
            free = abs(np.arange(count) - random.choice(np.flatnonzero(given_up))) < share * count
        return np.unique(self._wishes.literals[~given_up & ~free]).tolist(), _PATIENCE[kind]

    def learn(self, answer: Model | Core | None) -> None:
        kind = self._kind
        self._kinds.reward(kind, float(isinstance(answer, Model)))
        if not isinstance(answer, Model):
            change = _GROWTH if answer else 1 / _GROWTH
            self._free_shares[kind] = min(0.95, max(0.02, self._free_shares[kind] * change))
