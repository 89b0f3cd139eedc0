"""Soft clauses folded into the wishes that people see. Every front end lists them through this.

A wish per unit or an objective goes by the number of its first soft clause, and any other wish by
that of its only one. So an instance without amounts needs no folding, and gets none.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np

from explorer.values.amounts import Amount
from explorer.values.clauses import Bools, Integers
from explorer.values.costs import Cost
from explorer.values.frozen import frozen
from explorer.values.instance import Instance


class Wishes:
    """Which soft clauses belong together. It knows no weights."""

    def __init__(self, amounts: tuple[Amount, ...], clause_count: int) -> None:
        self.amounts = {amount.first: amount for amount in amounts}
        self.objectives = np.array([each.first for each in amounts if each.is_objective], np.int64)
        self.numbers: Integers | range = range(1, clause_count + 1)
        if amounts:
            self._owners = np.arange(1, clause_count + 1)
            for amount in amounts:
                self._owners[amount.indices] = amount.first
            self.numbers = np.unique(self._owners)
            self._starts = self.numbers - 1

    def owner(self, clause: int) -> int:
        """The wish that a soft clause is part of."""
        return int(self._owners[clause - 1]) if self.amounts else clause

    def owners(self, clauses: Integers) -> Integers:
        """The wishes that some soft clauses are part of, each once."""
        return np.unique(self._owners[clauses - 1]) if self.amounts else clauses

    def summed(self, by_clause: Integers) -> Integers:
        """A sum for each wish, in the order of `numbers`."""
        return np.add.reduceat(by_clause, self._starts) if self.amounts else by_clause

    def any(self, by_clause: Bools) -> Bools:
        return np.logical_or.reduceat(by_clause, self._starts) if self.amounts else by_clause

    def counting(self, falsified: Bools) -> Bools:
        """For each wish, whether it is given up or an objective, which counts in any solution."""
        if not self.amounts:
            return falsified
        return self.any(falsified) | np.isin(self.numbers, self.objectives)

    def given_up_count(self, falsified: Bools) -> int:
        return int(np.count_nonzero(self.counting(falsified))) - len(self.objectives)

    def numbers_at(self, by_wish: Bools) -> Integers:
        return np.asarray(self.numbers)[by_wish] if self.amounts else np.flatnonzero(by_wish) + 1


_wishes: WeakKeyDictionary[Instance, Wishes] = WeakKeyDictionary()


def wishes_of(instance: Instance) -> Wishes:
    if instance not in _wishes:
        _wishes[instance] = Wishes(instance.meaning.amounts, len(instance.soft))
    return _wishes[instance]


def amount_at(instance: Instance, number: int) -> Amount | None:
    """The wish per unit or the objective that goes by this number, if one does."""
    return wishes_of(instance).amounts.get(number) if instance.meaning.amounts else None


def cost_of(instance: Instance, amount: Amount, falsified: Bools) -> Cost:
    return instance.amount(instance.units[amount.indices][falsified[amount.indices]].sum())


def priced_step(amount: Amount, step: Fraction) -> Fraction:
    """The weight of a step's soft clause at a rate of 1."""
    return {"missed": abs(step), "minimized": step, "maximized": -step}[amount.kind]


def rate_of(instance: Instance, amount: Amount) -> Fraction:
    """The weight per unit, or an objective's factor."""
    for number, step in zip(amount.numbers, amount.steps, strict=True):
        if step:
            return Fraction(instance.weight(number)) / priced_step(amount, step)
    return Fraction(1)


Measure = Literal["weight", "cost", "difference", "none"]


@frozen(eq=False)
class Share:
    """Some wishes by rising number, each with its part of `weight` in `units`.

    `sides` are the falsified masks whose amounts it shows: none, one, or those of A and B.
    `measure` says what the units are. Without amounts they are always the clauses' weights.
    """

    instance: Instance
    numbers: Integers
    units: Integers
    sides: tuple[Bools, ...] = ()
    measure: Measure = "weight"

    @property
    def weight(self) -> Cost:
        return self.instance.amount(self.units.sum())

    def take(self, places: Integers | Bools) -> Share:
        return replace(self, numbers=self.numbers[places], units=self.units[places])


def wish_list(instance: Instance, numbers: Integers | range, *sides: Bools) -> Share:
    """These wishes. Weights per unit have no sum, so with amounts it is of no measure."""
    own = np.asarray(numbers, np.int64)
    measure: Measure = "none" if instance.meaning.amounts else "weight"
    return Share(instance, own, instance.units[own - 1], sides, measure)


def share_of(
    instance: Instance, by_wish: Bools, units: Integers, measure: Measure, *sides: Bools
) -> Share:
    """The wishes under a mask. `units` has a number for every wish."""
    measure = measure if instance.meaning.amounts else "weight"
    return Share(instance, wishes_of(instance).numbers_at(by_wish), units[by_wish], sides, measure)


def costs_by_wish(instance: Instance, falsified: Bools) -> Integers:
    return wishes_of(instance).summed(np.where(falsified, instance.units, 0))


def given_up(instance: Instance, falsified: Bools) -> Share:
    """All that makes up a solution's cost: the wishes that it gives up, and the objectives."""
    units = costs_by_wish(instance, falsified) if instance.meaning.amounts else instance.units
    return share_of(instance, wishes_of(instance).counting(falsified), units, "cost", falsified)


def granted(instance: Instance, falsified: Bools) -> Share:
    wishes = wishes_of(instance)
    return wish_list(instance, wishes.numbers_at(~wishes.counting(falsified)), falsified)


def states(instance: Instance, falsified: Bools) -> Integers:
    """For each wish what people can see of it: its amount, or else whether it is falsified."""
    wishes = wishes_of(instance)
    if not wishes.amounts:
        return falsified.view(np.int8)
    found = wishes.any(falsified).astype(object)
    places = np.searchsorted(wishes.numbers, list(wishes.amounts))
    found[places] = [amount.of(falsified) for amount in wishes.amounts.values()]
    return found
