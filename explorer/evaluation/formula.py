"""The clauses that put a claim to the test."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from explorer.evaluation.adders import at_most
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.costs import to_units
from explorer.values.groups import group_members
from explorer.values.instance import Instance


class Formula:
    """Copies of an instance's hard clauses and caps, with a literal for each soft clause."""

    def __init__(self, instance: Instance, copies: int = 1, group: str | None = None) -> None:
        """With a `group`, only its wishes have a weight in `units`."""
        self.instance, self.units = instance, instance.units
        if group is not None:
            members, self.units = group_members(instance)[group], np.zeros_like(instance.units)
            self.units[members] = instance.units[members]
        self.top = instance.variable_count * copies + 1
        self._false = self.top  # in place of empty clauses, which not every back end takes
        self._parts: list[Iterable[list[int]]] = [[[-self._false]]]

    def clauses(self) -> Iterator[list[int]]:
        """Those added since the last call."""
        parts, self._parts = self._parts, []
        return (clause or [self._false] for clause in chain.from_iterable(parts))

    def add(self, clauses: Iterable[list[int]]) -> None:
        self._parts.append(clauses)

    def new_variables(self, count: int) -> Integers:
        self.top += count
        return np.arange(self.top - count + 1, self.top + 1)

    def add_copy(self, copy: int = 0, exact: bool = True) -> Integers:
        """Return literals that hold where a soft clause is falsified; if `exact`, only there."""
        self.add(self._shifted(self.instance.hard, copy))
        soft = self._shifted(self.instance.soft, copy)
        unit = soft.lengths == 1
        falsified = np.zeros(len(soft), np.int64)
        falsified[unit] = -soft.literals[soft.offsets[:-1][unit]]
        falsified[~unit] = self.new_variables(int(np.count_nonzero(~unit)))
        self.add(_definitions(soft, falsified.tolist(), exact or bool(self.instance.caps)))
        for cap in self.instance.caps:
            members, units = group_members(self.instance)[cap.group], self.instance.units
            terms = zip(falsified[members].tolist(), units[members].tolist(), strict=True)
            limit = to_units(cap.most, self.instance.decimals)
            self.add(list(at_most(terms, limit, lambda: int(self.new_variables(1)[0]))))
        return falsified

    def wishes(self, falsified: Integers) -> Integers:
        """Literals that are true where a soft clause is as its weight wishes."""
        return np.where(self.instance.units < 0, falsified, -falsified)

    def telling(self, falsified: Integers) -> Integers:
        """The literals that tell solutions apart."""
        variables = self.instance.distinction.variables
        return falsified if variables is None else variables

    def exclude(self, falsified: Integers, sets: Sequence[Bools]) -> None:
        """Rule out these values of the literals. What is in none of them is spelled out once."""
        if not sets:
            return
        union = np.zeros(len(falsified), np.bool_)
        for each in sets:
            union |= each
        (elsewhere,) = self.new_variables(1).tolist()
        self.add([[-elsewhere, *falsified[~union].tolist()]])
        inside = falsified[union]
        self.add([elsewhere, *np.where(each[union], -inside, inside).tolist()] for each in sets)

    def values(self, model: Sequence[int], copy: int = 0) -> Bools:
        count = self.instance.variable_count
        literals = np.array(model, np.int64) - count * copy
        values = np.zeros(count, np.bool_)
        values[literals[(literals > 0) & (literals <= count)] - 1] = True
        return values

    def _shifted(self, clauses: Clauses, copy: int) -> Clauses:
        shift = np.sign(clauses.literals) * (self.instance.variable_count * copy)
        return Clauses(clauses.literals + shift, clauses.offsets)


def _definitions(soft: Clauses, falsified: list[int], exact: bool) -> Iterator[list[int]]:
    for clause, literal in zip(soft, falsified, strict=True):
        if len(clause) != 1:
            yield [*clause, literal]
            if exact:
                yield from ([-literal, -each] for each in clause)
