"""Choosing among ways of doing something, by how well each has done of late."""

from __future__ import annotations  # or they would load `np.random` at start-up

from collections.abc import Sequence

import numpy as np

from explorer.engine.tuning import IMPROVERS


class Bandit:
    """Each way is tried once, in order. Rewards are from 0 to 1."""

    def __init__(self, count: int, random: np.random.Generator) -> None:
        self._merits = np.full(count, np.inf)
        self._random = random

    def choose(self, possible: Sequence[bool] | None = None) -> int:
        ways = np.arange(len(self._merits)) if possible is None else np.flatnonzero(possible)
        way = int(ways[np.argmax(self._merits[ways])])
        if np.isinf(self._merits[way]):
            self._merits[way] = 0.1
        elif self._random.random() < IMPROVERS.exploration:
            way = int(ways[self._random.integers(len(ways))])
        self._merits[way] -= 0.01  # so that equally fruitless ways take turns
        return way

    def reward(self, way: int, reward: float) -> None:
        self._merits[way] = (self._merits[way] + reward) / 2


def luby(place: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, ...: as much time for short attempts as for long ones."""
    while place & (place + 1):
        place -= (1 << place.bit_length() - 1) - 1
    return (place + 1) // 2
