"""The pins about groups: caps, priorities, the solution to stay near, and the weight of a change.

They depend on each other, since the group `changes` exists only while there is such a solution.
"""

from collections.abc import Iterable
from dataclasses import replace

from explorer.exploration.earlier import earlier_text, without_changes
from explorer.exploration.pins import Pin, Pins, steer
from explorer.values.assumptions import without_assumptions
from explorer.values.caps import Cap
from explorer.values.errors import UsageError
from explorer.values.groups import checked_group, group_members
from explorer.values.instance import Instance
from explorer.values.near import CHANGES
from explorer.values.solution import Solution

NOT_NEAR = "there are no changes to count yet: first choose a solution to stay near"


def cap_pin(cap: Cap) -> Pin:
    return Pin("cap", 0, cap.most, cap.group)


def first_pins(groups: Iterable[str]) -> list[Pin]:
    return [Pin("first", place, True, group) for place, group in enumerate(groups, 1)]


def near_pin(near: Instance, name: str = "an earlier solution") -> Pin:
    """The pin for an instance that `values/near.py` has made."""
    assert near.meaning.earlier is not None
    return Pin("near", 0, earlier_text(near.meaning.earlier), name)


def of_kind(pins: Iterable[Pin], *kinds: str) -> Pins:
    return tuple(pin for pin in pins if pin.kind in kinds)


def pricing(pins: Iterable[Pin]) -> Pins:
    """Those that decide what a group costs, and so what a cap means."""
    return of_kind(pins, "weight", "rate", "near", "change")


def _strays(original: Instance, pins: Pins) -> Pins:
    """Those about a group that there is not."""
    is_near = bool(of_kind(pins, "near"))
    about_groups = of_kind(pins, "cap", "first")
    groups = [*group_members(original), *[CHANGES] * is_near] if about_groups else []
    unknown = tuple(pin for pin in about_groups if pin.name not in groups)
    return unknown + (() if is_near else of_kind(pins, "change"))


def require_groups(original: Instance, pins: Pins) -> None:
    for pin in _strays(original, pins):
        if pin.kind == "change" or pin.name == CHANGES:
            raise UsageError(NOT_NEAR)
        checked_group(steer(original, of_kind(pins, "near")), pin.name, pin.kind)


def in_order(original: Instance, given: Iterable[Pin]) -> Pins:
    """Without those that have lost their group or change nothing, and with no gap in `first`."""
    pins = tuple(sorted(given))
    idle = {*_strays(original, pins), Pin("change", 0, 1)}
    first = first_pins(pin.name for pin in of_kind(pins, "first") if pin not in idle)
    return tuple(sorted([*first, *(p for p in pins if p.kind != "first" and p not in idle)]))


def pins_in(instance: Instance) -> list[Pin]:
    """The caps, priorities and earlier solution that a `Restriction` has given it."""
    pins = [*map(cap_pin, instance.caps), *first_pins(instance.first)]
    if instance.meaning.earlier is None:
        return pins
    return [*pins, near_pin(instance), Pin("change", 0, instance.weight(len(instance.soft)))]


def unrestricted(instance: Instance) -> tuple[Instance, list[Pin]]:
    """The instance as it was before a `Restriction`, and that as pins, which can be removed."""
    if not (pins := pins_in(instance)):
        return instance, []
    plain = replace(without_changes(instance), caps=(), first=())
    assumed = set(instance.assumed)
    if not assumed or any(-literal in assumed for literal in assumed):  # no pins can say that
        return plain, pins
    return without_assumptions(plain), [*pins, *map(Pin.on_literal, assumed)]


def held_at(pins: Pins, solution: Solution) -> dict[Pin, Pin]:
    """For each pin, what stands for it in a question about this solution.

    A group that comes first is capped at what it costs there. Under `first` itself, a change
    would just move that cap, and its price would compare solutions of unequal standing.
    """
    costs = solution.costs if (first := of_kind(pins, "first")) else {}
    held = {pin: cap_pin(Cap(pin.name, costs[pin.name])) for pin in first}
    capped = {pin.name for pin in first}
    return held | {
        pin: pin
        for pin in pins
        if pin.kind != "first" and not (pin.kind == "cap" and pin.name in capped)
    }
