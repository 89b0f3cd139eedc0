"""What a step from one point of a front to another buys, as one sentence.

    Leaving cover 1 more unit short (cost +100) grants 7 more wishes in requests (cost -9).

Wishes and units are counted only where the count is exact. Otherwise it speaks of costs alone.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from explorer.text.clause_names import clause_label
from explorer.text.plain import counted, shortened
from explorer.text.wishes import figure
from explorer.values.amounts import Amount
from explorer.values.clauses import Bools, Integers
from explorer.values.costs import as_number
from explorer.values.front import Front
from explorer.values.groups import group_members, group_units
from explorer.values.instance import Instance
from explorer.values.near import are_changes
from explorer.values.solution import Solution
from explorer.values.wishes import amount_at, rate_of, wishes_of

_MOST_PARTS = 3  # groups, on each side of a sentence
_LONGEST_NAME = 60

# Each verb as the sentence's subject, and as its predicate.
_PAY, _SAVE, _MAKE = ("paying", "pays"), ("saving", "saves"), ("making", "makes")
_GIVE_UP, _GRANT = ("giving up", "gives up"), ("granting", "grants")
_RAISE, _LOWER, _LEAVE = ("raising", "raises"), ("lowering", "lowers"), ("leaving", "leaves")

_Phrase = tuple[tuple[str, str], str]  # a verb, and what follows it


class TradeOff(NamedTuple):
    place: int  # of the other point in the front, from 0
    groups: tuple[str, ...]  # for which it is the nearest point that is better
    text: str

    def __str__(self) -> str:
        return f"Point {self.place + 1:,}: {self.text}"


def neighbours(front: Front, place: int) -> dict[int, tuple[str, ...]]:
    """For each group the nearest point that is better in it, in the front's order.

    With two groups these are the previous point and the next one.
    """
    vectors, found = front.vectors, defaultdict[int, tuple[str, ...]](tuple)
    distances = np.abs(front.heights - front.heights[place]).sum(axis=1)
    for column, group in enumerate(front.groups):
        if len(better := np.flatnonzero(vectors[:, column] < vectors[place, column])):
            nearest = better[distances[better] == distances[better].min()]
            # Floats cannot tell huge costs apart, and the exact ones then decide.
            found[int(nearest[np.argmax(vectors[nearest, column])])] += (group,)
    return dict(sorted(found.items()))


def trade_offs(front: Front, place: int) -> list[TradeOff]:
    """What the steps from the point at this place, counted from 0, to its `neighbours` buy."""
    here = front.solutions[place]
    return [
        TradeOff(other, groups, trade_text(here, front.solutions[other], front.groups))
        for other, groups in neighbours(front, place).items()
    ]


def trade_text(here: Solution, there: Solution, groups: Sequence[str]) -> str:
    instance, masks = here.instance, (here.falsified_mask, there.falsified_mask)
    before, after = (group_units(instance, mask) for mask in masks)
    steps = [_Step(instance, group, after[group] - before[group], *masks) for group in groups]
    price = _side([step for step in steps if step.units > 0], is_gain=False)
    gain = _side([step for step in steps if step.units < 0], is_gain=True)
    if price:
        text = f"{price[0].upper()}{price[1:]} {gain or 'gains nothing'}."
    else:
        text = f"It {gain or 'costs the same in each of these groups'}."
    if rest := there.units - here.units - sum(step.units for step in steps):
        others = [each for each in before if each not in groups and before[each] != after[each]]
        name = shortened(others[0], _LONGEST_NAME) if len(others) == 1 else "the remaining groups"
        size = figure(instance.amount(abs(rest)))
        text += f" Besides, the cost of {name} {'rises' if rest > 0 else 'falls'} by {size}."
    return text


class _Step(NamedTuple):
    """What happens to one group."""

    instance: Instance
    group: str
    units: int
    before: Bools
    after: Bools

    def phrase(self) -> _Phrase:
        own = group_members(self.instance)[self.group]
        clauses = own[self.before[own] != self.after[own]] + 1
        numbers = wishes_of(self.instance).owners(clauses).tolist()
        amounts = [each for number in numbers if (each := amount_at(self.instance, number))]
        found = None
        if not amounts:
            found = self._of_wishes(clauses)
        elif len(amounts) == len(numbers):
            found = self._of_amounts(amounts)
        if found:
            return found
        size = figure(self.instance.amount(abs(self.units)))
        if self.units > 0:
            return _PAY, f"{size} more in {self._name}"
        return _SAVE, f"{size} in {self._name}"

    def _of_wishes(self, numbers: Integers) -> _Phrase | None:
        instance, is_loss = self.instance, self.units > 0
        lost = 2 * int(self.after[numbers - 1].sum()) - len(numbers)
        # Heavy wishes may be traded for more light ones, and a negative weight turns a wish round.
        if not lost or (lost > 0) != is_loss or (instance.units[numbers - 1] < 0).any():
            return None
        count, verb = abs(lost), _GIVE_UP if is_loss else _GRANT
        if are_changes(instance, numbers).all():
            changes = f"{count:,} {'more ' * is_loss}change{'s' * (count != 1)}"
            return _MAKE if is_loss else _SAVE, changes + self._cost(unless=count)
        if not instance.names and int(numbers[0]) not in instance.labels:
            return None  # bare clauses are only the terms of a sum
        if len(numbers) == 1:
            return verb, self._label(int(numbers[0])) + self._cost(self._name)
        return verb, f"{count:,} more wish{'es' * (count != 1)} in {self._name}{self._cost()}"

    def _of_amounts(self, amounts: list[Amount]) -> _Phrase | None:
        values = {
            each: (old, new)
            for each in amounts
            if (old := Fraction(each.of(self.before))) != (new := Fraction(each.of(self.after)))
        }
        subject, lead = self._name, "cost"
        if len(values) == 1:
            [(amount, (old, new))] = values.items()
            subject, lead = self._label(amount.first), self._name
            if amount.is_objective:
                size = abs(new - old)
                rest = f"{subject} by {figure(as_number(size))}{self._cost(lead, unless=size)}"
                return _RAISE if new > old else _LOWER, rest
        if any(each.is_objective for each in values) or not (misses := self._misses(values)):
            return None
        return _LEAVE, f"{subject} {misses}{self._cost(lead)}"

    def _misses(self, values: dict[Amount, tuple[Fraction, Fraction]]) -> str:
        """`1 more unit short`. Units at two prices may be hours and people, and have no sum."""
        parts = []
        for word, sign in (("short", -1), ("over", 1)):
            by_rate = defaultdict[Fraction, Fraction](Fraction)
            for amount, (old, new) in values.items():
                if more := max(sign * new, Fraction()) - max(sign * old, Fraction()):
                    by_rate[rate_of(self.instance, amount)] += more
            if len(by_rate) > 1:
                return ""
            if total := sum(by_rate.values(), Fraction()):
                size = f"{figure(as_number(abs(total)))} {'more' if total > 0 else 'fewer'}"
                parts.append(f"{size} unit{'s' * (abs(total) != 1)} {word}")
        return " and ".join(parts)

    @property
    def _name(self) -> str:
        return shortened(self.group, _LONGEST_NAME)

    def _label(self, number: int) -> str:
        label = clause_label(self.instance, number)
        return self._name if label == self.group else f'"{shortened(label, _LONGEST_NAME)}"'

    def _cost(self, lead: str = "cost", unless: Fraction | int | None = None) -> str:
        """Nothing if it would only repeat the number before it."""
        cost = self.instance.amount(self.units)
        if abs(Fraction(cost)) == unless:
            return ""
        return f" ({lead} {'+' * (cost > 0)}{figure(cost)})"


def _side(steps: list[_Step], is_gain: bool) -> str:
    named = steps if len(steps) <= _MOST_PARTS else steps[: _MOST_PARTS - 1]
    phrases = [step.phrase() for step in named]
    if others := steps[len(named) :]:
        size = figure(others[0].instance.amount(abs(sum(step.units for step in others))))
        where = f"in {counted(len(others), 'other group')}"
        phrases.append((_SAVE, f"{size} {where}") if is_gain else (_PAY, f"{size} more {where}"))
    parts = [f"{verb[is_gain]} {rest}" for verb, rest in phrases]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
