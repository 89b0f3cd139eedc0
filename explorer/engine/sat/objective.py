"""A cost function that cores rewrite: the bookkeeping of OLL.

At all times, cost = `bound` + the weight of the *terms* that are false + parts not yet spelled
out, which are never negative. Of a core's terms one at least is false. So its least weight moves
from each of them into the bound, and a new term charges that weight again if two are false.
When that term is in a core, the next one charges for three, and so on.

Andres, Kaufmann, Matheis and Schaub, ICLP 2012; Morgado, Dodaro and Marques-Silva, CP 2014.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from explorer.engine.sat.oracle import Oracle
from explorer.engine.sat.totalizer import Totalizer
from explorer.values.clauses import Integers
from explorer.values.frozen import frozen


@frozen
class Limit:
    """At most `count` of the totalizer's literals are true, or `weight` is due."""

    totalizer: Totalizer
    count: int
    weight: int
    lookahead: int = 0  # how many limits before it were spelled out without being in a core

    @property
    def is_trivial(self) -> bool:
        return self.count >= len(self.totalizer.literals)


class Objective:
    """Its weights and bound are `scale` times the problem's, which leaves room for fractions."""

    def __init__(
        self, oracle: Oracle, literals: Integers, weights: Integers, bound: int = 0, scale: int = 1
    ) -> None:
        self.oracle = oracle
        self.scale = scale
        oracle.keep(literals)
        # Equal literals merge. Of opposite ones, one is false for sure.
        variables, slots = np.unique(np.abs(literals), return_inverse=True)
        positive, negative = np.zeros((2, len(variables)), weights.dtype)
        np.add.at(positive, slots[literals > 0], weights[literals > 0])
        np.add.at(negative, slots[literals < 0], weights[literals < 0])
        self.bound = bound + int(np.minimum(positive, negative).sum())
        self.literals: Integers = np.where(positive >= negative, variables, -variables)
        self.weights: Integers = np.abs(positive - negative)
        self._variables: Integers = variables  # the terms are sorted by these
        self.limits: dict[int, Limit] = {}  # what the terms that came from cores stand for
        self.pending: list[Limit] = []  # not yet terms
        self._extended: set[int] = set()

    @property
    def least_weight(self) -> int:
        weights = self.weights[self.weights > 0]
        return int(weights.min()) if len(weights) else 0

    def terms(self, least_weight: int = 1) -> list[int]:
        terms: list[int] = self.literals[self.weights >= least_weight].tolist()
        return terms

    def weights_of(self, terms: list[int]) -> Integers:
        return self.weights[self._slots(terms)]

    def _slots(self, terms: list[int]) -> Integers:
        wanted = np.abs(np.array(terms, self._variables.dtype))
        slots: Integers = self._variables.searchsorted(wanted)
        return slots

    def window(self, core: list[int], width: int, least_weight: int) -> list[int]:
        """The terms from a core on, if it is narrow and they are few of all."""
        slots = self._slots(core)
        if len(self.literals) < 4 * width or slots.max() - slots.min() > width // 2:
            return []
        near = slice(slots.min(), slots.min() + width)
        terms: list[int] = self.literals[near][self.weights[near] >= least_weight].tolist()
        return terms

    def add_terms(self, terms: list[int], weights: list[int]) -> None:
        literals = np.concatenate([self.literals, np.array(terms, self.literals.dtype)])
        order = np.argsort(np.abs(literals), kind="stable")
        self.literals = literals[order]
        self._variables = np.abs(self.literals)
        self.weights = np.concatenate([self.weights, np.array(weights, self.weights.dtype)])[order]

    def discount(self, terms: list[int]) -> int:
        """Take the terms' least weight off each of them, and return it."""
        slots = self._slots(terms)
        weight = int(self.weights[slots].min())
        self.weights[slots] -= weight
        return weight

    def give_up(self, terms: list[int]) -> None:
        """Account for terms that no solution makes true."""
        slots = self._slots(terms)
        self.bound += int(self.weights[slots].sum())
        self.weights[slots] = 0
        self.oracle.add_lists([-term] for term in terms)

    def relax(self, core: list[int], given: Sequence[int] = ()) -> int:
        """Account for a core that holds under `given`, and return what it adds to the bound."""
        weight = self.discount(core)
        self.bound += weight
        clause = [-literal for literal in (*core, *given)]
        if len(core) == 1:
            self.oracle.add(clause)
        else:
            self.oracle.pass_on(clause)
            self.pending.append(Limit(Totalizer(self.oracle, [-term for term in core]), 1, weight))
        for term in self.limits.keys() & core:
            self.extend(term)
        return weight

    def extend(self, term: int, lookahead: int = 0) -> None:
        """A limit may be exceeded from now on, so the next one has to be spelled out."""
        if term not in self._extended:
            self._extended.add(term)
            limit = self.limits[term]
            self.pending.append(replace(limit, count=limit.count + 1, lookahead=lookahead))

    def exceed(self, index: int, term: int) -> None:
        """Account for a pending limit that no solution keeps to. The next takes its place."""
        limit = self.limits[term] = self.pending[index]
        self._extended.add(term)
        self.bound += limit.weight
        self.pending[index] = replace(limit, count=limit.count + 1)

    def spell_out_pending(self) -> None:
        """Turn the pending limits into terms."""
        limits, self.pending = [limit for limit in self.pending if not limit.is_trivial], []
        new = {limit.totalizer.at_most(limit.count): limit for limit in limits}
        self.limits |= new
        self.add_terms(list(new), [limit.weight for limit in new.values()])

    def spell_out_up_to(self, slack: int) -> None:
        """Enough terms that a solution costing over `bound` + `slack` shows it in them."""
        while True:
            self.spell_out_pending()
            for term in self.limits.keys() - self._extended:
                limit = self.limits[term]
                if (limit.lookahead + 1) * limit.weight <= slack:
                    self.extend(term, limit.lookahead + 1)
            if not self.pending:
                return
