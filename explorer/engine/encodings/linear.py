"""A sum of literals in one form, however it was written."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations
from math import gcd
from typing import NamedTuple

from explorer.engine.tuning import COUNTERS

Terms = Iterable[tuple[int, int]]  # literals with whole factors of any sign; they may repeat


class Linear(NamedTuple):
    """Its value is `lowest` + `step` * its *level*, which is the weight of the true literals.

    The variables rise, and the weights are positive and have no common divisor.
    """

    literals: tuple[int, ...]
    weights: tuple[int, ...]
    lowest: int = 0
    step: int = 1

    @staticmethod
    def of(terms: Terms) -> Linear:
        factors, lowest = dict[int, int](), 0
        for literal, factor in terms:
            if literal < 0:
                literal, factor, lowest = -literal, -factor, lowest + factor
            factors[literal] = factors.get(literal, 0) + factor
        kept = sorted(each for each in factors.items() if each[1])
        step = gcd(*factors.values()) or 1
        return Linear(
            tuple(variable if factor > 0 else -variable for variable, factor in kept),
            tuple(abs(factor) // step for _, factor in kept),
            lowest + sum(factor for _, factor in kept if factor < 0),
            step,
        )

    @property
    def top(self) -> int:
        return sum(self.weights)

    def negated(self) -> Linear:
        literals = tuple(-literal for literal in self.literals)
        return Linear(literals, self.weights, -self.value_at(self.top), self.step)

    def value_at(self, level: int) -> int:
        return self.lowest + self.step * level

    def level_for(self, value: int) -> int:
        """The least at which it has this value or more."""
        return -((self.lowest - value) // self.step)

    def plain_clauses(self, level: int) -> list[list[int]] | None:
        """That say without helpers that it reaches the level, if a few can."""
        spare, pairs = self.top - level, list(zip(self.literals, self.weights, strict=True))
        if level <= 0 or spare < 0:
            return [] if level <= 0 else [[]]
        if min(self.weights) >= level:
            return [list(self.literals)]
        light = [(literal, weight) for literal, weight in pairs if weight <= spare]
        if len(light) > COUNTERS.pairwise_up_to:
            return None
        if any(a + b <= spare for (_, a), (_, b) in combinations(light, 2)):
            return None
        needed = [[literal] for literal, weight in pairs if weight > spare]
        return needed + [[a, b] for (a, _), (b, _) in combinations(light, 2)]

    def levels_from(self, first: int, most: int) -> list[int] | None:
        """All that it can have from that one on, or None if they may be more than `most`."""
        if max(self.weights, default=1) == 1:
            return list(range(first, self.top + 1)) if self.top - first < most else None
        spare, losses = self.top - first, {0}
        for weight in self.weights:
            losses |= {each + weight for each in losses if each + weight <= spare}
            if len(losses) > most:
                return None
        return sorted(self.top - loss for loss in losses)
