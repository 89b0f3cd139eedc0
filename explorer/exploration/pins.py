"""Pins, and the instance that they make of the original."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, get_args

import numpy as np

from explorer.exploration.cell_claims import Claim
from explorer.exploration.earlier import staying_literal
from explorer.exploration.group_kinds import (
    GROUP_KINDS,
    GroupKind,
    checked_group_pin,
    described,
    with_group_pins,
)
from explorer.exploration.matrix import falsifies
from explorer.exploration.misses import missed_at_all, missed_at_most
from explorer.formats.numbers import parse_amount
from explorer.text.clause_names import clause_name, rule_text
from explorer.text.wishes import rate_name, verb_for, weight_value
from explorer.values.amounts import Amount
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.costs import (
    Cost,
    as_cost,
    decimal_places,
    format_cost,
    format_number,
    to_units,
    unit_array,
)
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.over import as_ranges
from explorer.values.rules import Rule, rules_at
from explorer.values.solution import Solution
from explorer.values.wishes import amount_at, priced_step, rate_of, wishes_of

PinKind = Literal["clause", "variable", "weight", "rule", "amount", "rate", "cell", GroupKind]
PIN_KINDS: tuple[PinKind, ...] = get_args(PinKind)
MISSED = "missed"
OBJECTIVE_ADVICE = (
    "An objective has a value and no target, so it cannot be granted, given up or held. "
    "A greater factor makes it count for more."
)
_LIMIT = re.compile(rf"{MISSED}|0|[1-9][0-9]{{0,250}}(?:/[1-9][0-9]{{0,250}})?")


@dataclass(frozen=True, order=True)
class Pin:
    """A soft clause held satisfied or falsified, a variable held at a value, or a new weight.

    Or a rule that is set aside: its first hard clause, and all of them as ranges, as "3-9,12".
    Or the "amount" of a wish per unit: the most by which it may be missed, as "3/2", or `MISSED`.
    Or a new "rate": such a wish's weight per unit, or an objective's factor.
    Or what a "cell" of a table holds or does not: its first variable, and a `Claim` as text.
    Or a "cap" on the group `name`, or that it comes "first", with its priority as the number.
    Or a solution to stay "near", as `earlier.py` spells it, or the weight of each "change".
    """

    kind: PinKind
    number: int
    value: bool | Cost | str
    name: str = ""

    @staticmethod
    def on_literal(literal: int) -> Pin:
        return Pin("variable", abs(literal), literal > 0)

    @staticmethod
    def aside(rule: Rule) -> Pin:
        return Pin("rule", rule.clauses[0], as_ranges(np.array(rule.clauses)))

    @staticmethod
    def on_wish(instance: Instance, number: int, granted: bool) -> Pin:
        """Holds the whole wish that a soft clause is part of."""
        if amount_at(instance, number := checked_wish(instance, number)):
            return checked_pin(instance, Pin("amount", number, "0" if granted else MISSED))
        if literal := staying_literal(instance, number):  # that wish may go, and the pin stays
            return Pin.on_literal(literal if granted else -literal)
        return Pin("clause", number, granted)

    @staticmethod
    def at_most(amount: Amount, falsified: Bools) -> Pin:
        """The wish may be missed as far as in this solution, on either side, and no further."""
        return Pin("amount", amount.first, str(abs(Fraction(amount.of(falsified)))))

    @staticmethod
    def weighing(instance: Instance, number: int, weight: Cost) -> Pin:
        number = checked_wish(instance, number)
        return Pin("rate" if amount_at(instance, number) else "weight", number, weight)

    @staticmethod
    def on_cell(claim: Claim) -> Pin:
        if len(claim.literals) == 1:
            ((literal,),) = claim.clauses()
            return Pin.on_literal(literal)
        return Pin("cell", claim.variables[0], str(claim))

    @property
    def claim(self) -> Claim:
        return Claim.parse(str(self.value))

    @property
    def place(self) -> tuple[object, ...]:
        """A new pin takes the place of an old one that has the same. A cell may have several."""
        if self.kind in GROUP_KINDS:
            return (self.kind, "" if self.kind == "near" else self.name)
        return (self.kind, self.value if self.kind == "cell" else self.number)

    def overrules(self, old: Pin) -> bool:
        return self.kind == old.kind == "cell" and self.claim.overrules(old.claim)

    @property
    def weighs(self) -> bool:
        return self.kind in ("weight", "rate")

    @property
    def grants(self) -> bool:
        """Of a pin that holds a wish: whether it is held satisfied."""
        return self.value == "0" if self.kind == "amount" else bool(self.value)

    @property
    def restricts(self) -> bool:
        """Whether it only takes solutions away, through its `clauses`."""
        return self.kind in ("clause", "variable", "amount", "cell")

    @property
    def weight(self) -> Cost:
        assert not isinstance(self.value, str)
        return self.value

    def describe(self, instance: Instance, for_people: bool = True) -> str:
        """In words. `instance` is the original one."""
        if self.kind in GROUP_KINDS:
            return described(self)
        if self.kind == "variable":
            return f"{instance.variable_name(self.number)} = {'true' if self.value else 'false'}"
        if self.kind == "cell":
            return self.claim.describe(instance)
        if self.kind == "rule":
            (rule,) = rules_at(instance, np.arange(self.number), [self.number - 1])
            return f"set aside: {rule_text(instance, rule)}"
        name = clause_name(instance, self.number)
        if self.kind == "amount" and not self.grants and self.value != MISSED:
            return f"miss {name} by at most {format_number(Fraction(self.value))}"
        if self.restricts:
            return f"{verb_for(instance, self.grants, for_people).plain} {name}"
        what = rate_name(self._amount(instance)) if self.kind == "rate" else "weight"
        old = weight_value(instance, self.number)
        return f"{what} {format_cost(self.weight)} (was {old}) for {name}"

    def admits(self, solution: Solution) -> bool:
        if self.kind == "cap":
            return solution.costs.get(self.name, 0) <= self.weight
        if self.kind == "variable":
            return bool(solution.value(self.number) == self.value)
        if self.kind == "cell":
            return self.claim.holds_in(solution)
        if self.kind == "amount":
            miss = abs(Fraction(self._amount(solution.instance).of(solution.falsified_mask)))
            return miss > 0 if self.value == MISSED else miss <= Fraction(self.value)
        return not self.restricts or falsifies(solution, self.number) != self.value

    def clauses(self, instance: Instance) -> list[list[int]]:
        """The hard clauses that enforce it."""
        if not self.restricts:
            return []
        if self.kind == "variable":
            return [[self.number if self.value else -self.number]]
        if self.kind == "cell":
            return self.claim.clauses()
        if self.kind == "amount":
            if self.value == MISSED:
                return missed_at_all(instance, self._amount(instance))
            return missed_at_most(instance, self._amount(instance), Fraction(self.value))
        clause = instance.soft[self.number - 1]
        return [clause] if self.value else [[-literal] for literal in clause]

    def weights(self, instance: Instance) -> dict[int, Cost]:
        """The new weights that it gives, by soft clause."""
        if self.kind != "rate":
            return {self.number: self.weight} if self.kind == "weight" else {}
        amount, rate = self._amount(instance), Fraction(self.weight)
        prices = {step: as_cost(rate * priced_step(amount, step)) for step in set(amount.steps)}
        return {
            number: prices[step] for number, step in zip(amount.numbers, amount.steps, strict=True)
        }

    def _amount(self, instance: Instance) -> Amount:
        return wishes_of(instance).amounts[self.number]


Pins = tuple[Pin, ...]  # sorted, so that the order of pinning does not matter


def clauses_of(instance: Instance, pins: Iterable[Pin]) -> list[list[int]]:
    return [clause for pin in pins for clause in pin.clauses(instance)]


def weights_of(instance: Instance, pins: Iterable[Pin]) -> dict[int, Cost]:
    return {number: weight for pin in pins for number, weight in pin.weights(instance).items()}


def original_weight(instance: Instance, number: int) -> Fraction:
    """A wish's weight, its weight per unit, or an objective's factor."""
    amount = amount_at(instance, number)
    return rate_of(instance, amount) if amount else Fraction(instance.weight(number))


def aside_clauses(pins: Iterable[Pin]) -> list[int]:
    """The numbers of the hard clauses that are set aside."""
    ranges = (
        part.split("-") for pin in pins if pin.kind == "rule" for part in str(pin.value).split(",")
    )
    return [number for ends in ranges for number in range(int(ends[0]), int(ends[-1]) + 1)]


def _members(instance: Instance, group: str) -> list[int]:
    owner = wishes_of(instance).owner
    return [n for n, name in instance.meaning.groups.items() if name == group and owner(n) == n]


def scaled_group(instance: Instance, group: str, factor: Cost) -> list[Pin]:
    """New weights for the wishes of a group: the original ones times the factor."""
    if not (numbers := _members(instance, group)):
        raise UsageError(f"there is no group {group!r}")
    products = (original_weight(instance, number) * Fraction(factor) for number in numbers)
    weights = (parse_weight(format_number(each)) for each in products)
    return [Pin.weighing(instance, *each) for each in zip(numbers, weights, strict=True)]


def in_words(instance: Instance, pins: Pins, for_people: bool = True) -> list[tuple[str, Pins]]:
    """Each pin with its description. Those that scale a whole group count as one."""
    changed = {pin.number: pin for pin in pins if pin.weighs}
    entries: list[tuple[str, Pins]] = []
    for group in dict.fromkeys(filter(None, map(instance.meaning.groups.get, changed))):
        numbers = [n for n in _members(instance, group) if original_weight(instance, n)]
        if len(numbers) > 1 and all(number in changed for number in numbers):
            factors = {Fraction(changed[n].weight) / original_weight(instance, n) for n in numbers}
            if len(factors) == 1:
                entries.append(
                    (
                        f"weights times {float(*factors):g} for {group}",
                        tuple(map(changed.__getitem__, numbers)),
                    )
                )
    grouped = {pin for _, each in entries for pin in each}
    alone = (pin for pin in pins if pin not in grouped)
    return entries + [(pin.describe(instance, for_people), (pin,)) for pin in alone]


def checked_pin(instance: Instance, pin: Pin) -> Pin:
    if pin.kind in GROUP_KINDS:
        return checked_group_pin(instance, pin)
    pin = replace(pin, number=_checked_number(instance, pin.kind, pin.number))
    if pin.kind in ("amount", "rate"):
        _check_amount_pin(instance, pin)
    elif pin.kind == "cell":
        for variable in pin.claim.variables:
            _checked_number(instance, "variable", variable)
        pin = Pin.on_cell(pin.claim)
    elif pin.kind in ("clause", "weight") and amount_at(
        instance, owner := checked_wish(instance, pin.number)
    ):
        raise UsageError(
            f"soft clause {pin.number} is only a part of {clause_name(instance, owner)}: "
            "pin_clause and reweigh take the whole"
        )
    return pin


def _checked_number(instance: Instance, kind: str, number: int) -> int:
    what, highest = range_of(instance, kind)
    if not isinstance(number, int | np.integer) or not 1 <= number <= highest:
        raise UsageError(f"there is no {what} {number!r}: the instance has {highest:,}")
    return int(number)


def checked_wish(instance: Instance, clause: int) -> int:
    """The number of the wish that a soft clause is part of."""
    return wishes_of(instance).owner(_checked_number(instance, "clause", clause))


def _check_amount_pin(instance: Instance, pin: Pin) -> None:
    name = clause_name(instance, pin.number)
    if (amount := amount_at(instance, pin.number)) is None:
        raise UsageError(f"{name} is no wish per unit and no objective")
    if pin.kind == "rate":
        try:
            pin.weights(instance)
        except ValueError as error:
            raise UsageError(
                f"with this {rate_name(amount)}, a cost of {name} is not exact: {error}"
            ) from None
    elif amount.is_objective:
        raise UsageError(f"{name} is an objective. {OBJECTIVE_ADVICE}")
    elif not isinstance(pin.value, str) or not _LIMIT.fullmatch(pin.value):
        raise UsageError(f'the amount of {name} must be as "2", "3/2" or "{MISSED}"')


def range_of(instance: Instance, kind: str) -> tuple[str, int]:
    """What a pin's number counts, and how many there are."""
    others = {
        "variable": ("variable", instance.variable_count),
        "cell": ("variable", instance.variable_count),
        "rule": ("hard clause", len(instance.hard)),
    }
    return others.get(kind, ("soft clause", len(instance.soft)))


def parse_weight(given: Cost | float | str, what: str = "the weight") -> Cost:
    try:
        return parse_amount(str(given).strip())
    except ValueError as error:
        raise UsageError(f"{what} {error}") from None


def steer(instance: Instance, pins: Iterable[Pin]) -> Instance:
    """The instance under the pins. Variables and wishes keep their numbers."""
    pins = tuple(pins)
    if aside := aside_clauses(pins):
        kept = instance.hard.take(np.delete(np.arange(len(instance.hard)), np.array(aside) - 1))
        rows = instance.rows and instance.rows.moved(-len(aside))  # rules come before encodings
        instance = instance.changed(
            hard=kept, rows=rows, hard_labels={}, hard_lines=None, first_definition=None
        )
    if added := clauses_of(instance, pins):
        instance = instance.changed(hard=Clauses.join(instance.hard, Clauses.from_lists(added)))
    if weights := weights_of(instance, pins):
        decimals = max(instance.decimals, *map(decimal_places, weights.values()))
        changed = [to_units(weight, decimals) for weight in weights.values()]
        units = scaled_units(instance, 10 ** (decimals - instance.decimals), max(map(abs, changed)))
        for number, each in zip(weights, changed, strict=True):
            units[number - 1] = each
        instance = instance.changed(units=unit_array(units), decimals=decimals)
    return with_group_pins(instance, pins)


def scaled_units(instance: Instance, factor: int, room: int) -> Integers:
    """A copy of the weights times `factor`, in a type that also holds `room` more."""
    fits = (instance.total_units + 1) * factor + room < 1 << 62
    scaled: Integers = instance.units.astype(np.int64 if fits else object) * factor
    return scaled
