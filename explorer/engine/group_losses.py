"""What a solution gives up in each of some groups, as small whole numbers."""

from collections.abc import Sequence
from math import gcd, inf

import numpy as np
from numpy.typing import NDArray

from explorer.engine.problem import Problem, distinct
from explorer.values.clauses import Bools, Integers
from explorer.values.groups import group_members

_FINE = 16  # the weight of the lightest wish after a tilt, if there is room
_ROOM = 1 << 40


class GroupLosses:
    """A group costs its offset, and its step times its *loss*, which is from 0 to its total.

    Wishes in none of the groups make up one more, the *rest*, if they weigh anything.
    """

    def __init__(self, problem: Problem, groups: Sequence[str]) -> None:
        members, weights = group_members(problem.instance), problem.weights
        self.places = np.full(len(weights), len(groups))  # by wish: its group
        for place, name in enumerate(groups):
            self.places[members[name]] = place
        self.has_rest = bool(weights[self.places == len(groups)].any())
        self.members = [np.flatnonzero(self.places == each) for each in range(len(groups) + 1)]
        self.members = self.members[: len(groups) + self.has_rest]
        self.offsets = [int(np.minimum(problem.units[own], 0).sum()) for own in self.members]
        self.steps = [gcd(*distinct(weights[own])) or 1 for own in self.members]
        self.weights = [
            weights[own] // step for own, step in zip(self.members, self.steps, strict=True)
        ]
        self.totals: Integers = np.array([each.sum() for each in self.weights], weights.dtype)

    def of(self, given_up: Bools) -> Integers:
        pairs = zip(self.members, self.weights, strict=True)
        return np.array([weights[given_up[own]].sum() for own, weights in pairs], self.totals.dtype)

    def in_units(self, losses: Sequence[int]) -> tuple[int, ...]:
        return tuple(
            offset + step * loss
            for offset, step, loss in zip(self.offsets, self.steps, losses, strict=False)
        )

    def tilted(self, weights: Integers, factors: NDArray[np.float64]) -> Integers:
        """Weights for the improvers, with a factor for each group. None falls to 0."""
        exact = weights * np.append(factors / factors.max(), 0)[self.places]
        scale = min(_FINE / exact.min(where=exact > 0, initial=inf), _ROOM / (exact.sum() + 1e-30))
        tilted: Integers = np.maximum(exact * scale, weights > 0).astype(np.int64)
        return tilted
