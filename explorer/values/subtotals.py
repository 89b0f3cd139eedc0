"""Wishes summed up: by their groups or, in a long list, by their weights."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from explorer.values.clauses import Integers
from explorer.values.costs import Cost, format_cost
from explorer.values.instance import Instance
from explorer.values.wishes import Share

LONG_FROM = 20  # clauses
_MOST_WEIGHTS = 12  # with more, neighbouring ones share a subtotal


class Subtotal(NamedTuple):
    title: str
    share: Share
    group: str | None = None

    @property
    def numbers(self) -> Integers:
        return self.share.numbers

    @property
    def weight(self) -> Cost:
        return self.share.weight


_Parts = tuple[Integers, list[str]]  # for each soft clause its part, and their titles
_parts: WeakKeyDictionary[Instance, _Parts] = WeakKeyDictionary()


def subtotals(share: Share) -> list[Subtotal]:
    """The heaviest first. None if they would tell nothing."""
    instance, numbers = share.instance, share.numbers
    if not instance.meaning.groups and len(numbers) < LONG_FROM:
        return []
    if instance not in _parts:
        _parts[instance] = _by_group(instance) if instance.meaning.groups else _by_weight(instance)
    parts, titles = _parts[instance]
    if len(titles) == 1 and not instance.meaning.groups:
        return []
    own = parts[numbers - 1]
    pieces = np.split(np.argsort(own, kind="stable"), np.cumsum(np.bincount(own))[:-1])
    found = [
        Subtotal(title, share.take(piece), instance.meaning.groups.get(int(numbers[piece[0]])))
        for title, piece in zip(titles, pieces, strict=False)
        if len(piece)
    ]
    if share.measure != "none":
        found.sort(key=lambda each: max(each.weight, -each.weight), reverse=True)
    return found if instance.meaning.groups or len(found) > 1 else []


def _by_group(instance: Instance) -> _Parts:
    places = {
        name: place for place, name in enumerate(dict.fromkeys(instance.meaning.groups.values()))
    }
    parts = np.full(len(instance.soft), len(places), np.int32)
    parts[np.array(list(instance.meaning.groups)) - 1] = [
        places[name] for name in instance.meaning.groups.values()
    ]
    return parts, [*places, "in no group"]


def _by_weight(instance: Instance) -> _Parts:
    if not instance.meaning.amounts:
        is_even = instance.units.min() == instance.units.max()
        return (np.zeros(0, np.int8), [""]) if is_even else _bands(instance, instance.units)
    parts = np.full(len(instance.soft), 2, np.int8)
    for amount in instance.meaning.amounts:
        parts[amount.indices] = amount.is_objective
    plain = parts == 2
    bands, titles = _bands(instance, instance.units[plain]) if plain.any() else (parts[:0], [])
    parts[plain] += bands
    return parts, ["per unit", "objectives", *titles]


def _bands(instance: Instance, units: Integers) -> _Parts:
    weights, places = np.unique(units, return_inverse=True)
    bands = np.arange(len(weights)) * min(_MOST_WEIGHTS, len(weights)) // len(weights)
    titles = []
    for band in np.split(weights, np.flatnonzero(np.diff(bands)) + 1):
        ends = dict.fromkeys(format_cost(instance.amount(each)) for each in (band[0], band[-1]))
        titles.append(f"weight {' to '.join(ends)} each")
    return bands[places].astype(np.int8), titles
