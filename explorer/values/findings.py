"""About the solutions within a cost limit: how far apart they lie, and what they share."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from explorer.values.caps import CapConflict
from explorer.values.costs import Cost
from explorer.values.instance import Instance
from explorer.values.shown import Shown
from explorer.values.solution import Solution
from explorer.values.wishes import Share, given_up, granted, wishes_of


@dataclass(frozen=True)
class Spread(Shown):
    """At most k solutions, cheapest first, and the least `distance` between any two of them.

    No set of as many solutions lies farther apart than `upper_bound`. `proven` says that the first
    is an optimum, that the distance meets the bound, and that there are fewer than k only because
    no more exist. Proven without solutions means that the hard clauses are unsatisfiable.
    A member's own `proven` is about its cost alone: it is proven how far above the optimum that is.
    """

    solutions: tuple[Solution, ...] = ()
    distance: int = 0
    upper_bound: int = 0
    proven: bool = False
    provisional: bool = False  # the optimum is unproven, and the first stands in for it
    needed_within: Cost | None = None  # a margin that admits k, or all there are, if this does not
    none_beyond: bool = False  # there are fewer than k at any cost
    apart: tuple[str, ...] = ()  # for each member, what sets it apart
    conflict: tuple[int, ...] = ()  # a minimal set of assumptions that cannot hold
    shortfall: str = ""  # why there are fewer than k, if there are
    cap_conflict: CapConflict | None = None

    def __bool__(self) -> bool:
        return bool(self.solutions)

    def with_optimum(self, is_proven: bool) -> Spread:
        """With what is known of the first member's cost, from which the others' count."""
        members = tuple(replace(each, proven=is_proven) for each in self.solutions)
        return replace(self, solutions=members, provisional=not is_proven)

    @staticmethod
    def none_yet(instance: Instance) -> Spread:
        variables = instance.distinction.variables
        return Spread(
            upper_bound=len(instance.soft if variables is None else variables), provisional=True
        )


class State(IntEnum):
    """Of a variable, or of a soft clause, which is true if it is satisfied."""

    UNKNOWN, TRUE, FALSE, OPEN = range(4)


@dataclass(frozen=True, eq=False, repr=False)
class Backbone(Shown):
    """What all solutions within the cost limit share. All that it lists is certain.

    `proven` says that it is complete. Then `optimum` is None only if there is no solution.
    """

    instance: Instance
    variable_states: NDArray[np.int8]
    clause_states: NDArray[np.int8]
    proven: bool = False
    optimum: Cost | None = None
    conflict: tuple[int, ...] = ()  # a minimal set of assumptions that cannot hold
    cap_conflict: CapConflict | None = None

    def __bool__(self) -> bool:
        """Whether a solution is known. No state is known before one is."""
        is_begun = self.variable_states.any() or self.clause_states.any()
        return self.optimum is not None or bool(is_begun)

    @staticmethod
    def none_yet(instance: Instance) -> Backbone:
        counts = instance.variable_count, len(instance.soft)
        return Backbone(instance, np.zeros(counts[0], np.int8), np.zeros(counts[1], np.int8))

    @property
    def literals(self) -> tuple[int, ...]:
        states = self.variable_states
        indices = np.flatnonzero((states == State.TRUE) | (states == State.FALSE))
        return tuple(np.where(states[indices] == State.TRUE, indices + 1, -indices - 1).tolist())

    @property
    def falsified(self) -> tuple[int, ...]:
        return tuple((np.flatnonzero(self.clause_states == State.FALSE) + 1).tolist())

    @property
    def satisfied(self) -> tuple[int, ...]:
        return tuple((np.flatnonzero(self.clause_states == State.TRUE) + 1).tolist())

    def __repr__(self) -> str:
        return (
            f"<Backbone of {len(self.literals):,} literals, {len(self.falsified):,} falsified and "
            f"{len(self.satisfied):,} satisfied clauses, {'' if self.proven else 'in'}complete>"
        )


def settled_wishes(shared: Backbone) -> tuple[Share, Share]:
    """The wishes that are always given up by the same amount, and those always granted.

    An objective is among the first if all of its terms are settled.
    """
    instance, states = shared.instance, shared.clause_states
    falsified = states == State.FALSE
    wishes = wishes_of(instance)
    settled = wishes.numbers_at(~wishes.any(~falsified & (states != State.TRUE)))
    lost, won = given_up(instance, falsified), granted(instance, falsified)
    return lost.take(np.isin(lost.numbers, settled)), won.take(np.isin(won.numbers, settled))
