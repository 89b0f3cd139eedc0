"""What one pin about groups says, may hold, and does. `group_pins.py` has how they interact."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Literal, get_args

from explorer.exploration.earlier import check_earlier, earlier_literals
from explorer.values.caps import Cap
from explorer.values.costs import format_cost
from explorer.values.groups import capped, checked_most
from explorer.values.instance import Instance
from explorer.values.near import checked_weight, staying_at

if TYPE_CHECKING:
    from explorer.exploration.pins import Pin, Pins

GroupKind = Literal["cap", "first", "near", "change"]
GROUP_KINDS: tuple[GroupKind, ...] = get_args(GroupKind)


def described(pin: Pin) -> str:
    if pin.kind == "cap":
        return str(Cap(pin.name, pin.weight))
    if pin.kind == "first":
        place = "first" if pin.number == 1 else f"next (priority {pin.number})"
        return f"put {pin.name} {place}"
    if pin.kind == "near":
        return f"stay near {pin.name}"
    return f"each change costs {format_cost(pin.weight)} (was 1)"


def checked_group_pin(instance: Instance, pin: Pin) -> Pin:
    """Whether its group exists depends on the other pins, and is not checked here."""
    if pin.kind == "near":
        check_earlier(instance, pin.value)
        return replace(pin, number=0, name=pin.name or "an earlier solution")
    if pin.kind == "cap":
        return replace(pin, number=0, value=checked_most(pin.name, pin.value))
    if pin.kind == "change":
        return replace(pin, number=0, value=checked_weight(pin.value), name="")
    return replace(pin, value=True)


def with_group_pins(instance: Instance, pins: Pins) -> Instance:
    for near in (pin for pin in pins if pin.kind == "near"):
        weight = next((pin.weight for pin in pins if pin.kind == "change"), 1)
        instance = staying_at(instance, earlier_literals(str(near.value)), weight)
    caps = {pin.name: pin.weight for pin in pins if pin.kind == "cap"}
    return capped(instance, caps, [pin.name for pin in pins if pin.kind == "first"])
