"""Pins, the instance that they make of the original, and their undo history."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from explorer.exploration.matrix import falsifies
from explorer.formats.numbers import parse_amount
from explorer.text.clause_names import clause_name
from explorer.values.clauses import Clauses, Integers
from explorer.values.costs import Cost, decimal_places, format_cost, to_units, unit_array
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.solution import Solution

PinKind = Literal["clause", "variable", "weight"]
PIN_KINDS: tuple[PinKind, ...] = get_args(PinKind)


@dataclass(frozen=True, order=True)
class Pin:
    """A soft clause held satisfied or falsified, a variable held at a value, or a new weight."""

    kind: PinKind
    number: int
    value: bool | Cost

    def describe(self, instance: Instance) -> str:
        """In words. `instance` is the original one."""
        if self.kind == "variable":
            return f"{instance.variable_name(self.number)} = {'true' if self.value else 'false'}"
        name = clause_name(instance, self.number)
        if self.kind == "clause":
            return f"{'satisfy' if self.value else 'falsify'} {name}"
        old = format_cost(instance.weight(self.number))
        return f"weight {format_cost(self.value)} (was {old}) for {name}"

    def admits(self, solution: Solution) -> bool:
        if self.kind == "variable":
            return solution.value(self.number) == self.value
        return self.kind == "weight" or falsifies(solution, self.number) != self.value

    def clauses(self, instance: Instance) -> list[list[int]]:
        """The hard clauses that enforce it."""
        if self.kind == "weight":
            return []
        if self.kind == "variable":
            return [[self.number if self.value else -self.number]]
        clause = instance.soft[self.number - 1]
        return [clause] if self.value else [[-literal] for literal in clause]


Pins = tuple[Pin, ...]  # sorted, so that the order of pinning does not matter


def checked_pin(instance: Instance, pin: Pin) -> Pin:
    what, highest = (
        ("variable", instance.variable_count)
        if pin.kind == "variable"
        else ("soft clause", len(instance.soft))
    )
    if not isinstance(pin.number, int | np.integer) or not 1 <= pin.number <= highest:
        raise UsageError(f"there is no {what} {pin.number!r}: the instance has {highest:,}")
    return replace(pin, number=int(pin.number))


def parse_weight(given: Cost | float | str) -> Cost:
    try:
        return parse_amount(str(given).strip())
    except ValueError as error:
        raise UsageError(f"the weight {error}") from None


def steer(instance: Instance, pins: Iterable[Pin]) -> Instance:
    """The instance whose solutions are those under the pins. Every number keeps its meaning."""
    pins = tuple(pins)
    if added := [clause for pin in pins for clause in pin.clauses(instance)]:
        instance = replace(instance, hard=Clauses.join(instance.hard, Clauses.from_lists(added)))
    if weights := {pin.number: pin.value for pin in pins if pin.kind == "weight"}:
        decimals = max(instance.decimals, *map(decimal_places, weights.values()))
        changed = [to_units(weight, decimals) for weight in weights.values()]
        units = scaled_units(instance, 10 ** (decimals - instance.decimals), max(map(abs, changed)))
        for number, each in zip(weights, changed, strict=True):
            units[number - 1] = each
        instance = replace(instance, units=unit_array(units), decimals=decimals)
    return instance


def scaled_units(instance: Instance, factor: int, room: int) -> Integers:
    """A copy of the weights times `factor`, in a type that also holds `room` more."""
    fits = (instance.total_units + 1) * factor + room < 1 << 62
    scaled: Integers = instance.units.astype(np.int64 if fits else object) * factor
    return scaled


class History:
    """Every set of pins so far, and the place among them."""

    def __init__(self, states: Iterable[Pins] = ((),), position: int = 0) -> None:
        self.states = list(states)
        self.position = position

    @property
    def pins(self) -> Pins:
        return self.states[self.position]

    def push(self, pins: Iterable[Pin]) -> None:
        if (state := tuple(sorted(pins))) != self.pins:
            self.position += 1
            self.states[self.position :] = [state]

    def can_move(self, steps: int) -> bool:
        return 0 <= self.position + steps < len(self.states)

    def move(self, steps: int) -> bool:
        possible = self.can_move(steps)
        if possible:
            self.position += steps
        return possible
