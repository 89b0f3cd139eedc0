"""The solutions that any list or question has found, for every other to start from."""

from collections.abc import Iterable
from heapq import nsmallest
from itertools import islice
from typing import NamedTuple

import numpy as np

from explorer.exploration.earlier import recast
from explorer.exploration.known_costs import GroupUnits, cost_of_changes
from explorer.exploration.pins import Pin, Pins, weights_of
from explorer.values.costs import to_units, unit_array
from explorer.values.instance import Instance
from explorer.values.solution import Hints, Solution

MOST_BYTES = 64 << 20
MOST_SOLUTIONS = 4000
_OVERHEAD = 400  # bytes for a solution besides its bits
_MISFITS = 2  # among the hints, besides the one in view


class _Entry(NamedTuple):
    units: int  # by the original weights
    arrival: int
    solution: Solution
    aside: frozenset[Pin]  # the rules that it may break


class Known:
    """Pins change no variable and no soft clause, so a solution's bits hold under all of them.

    The wishes to stay near a solution come and go, so it is stored without them.
    When it is full, it keeps the cheapest half, and the newest quarter.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.arrivals = 0
        self.in_view: Solution | None = None  # the first to repair, if it does not fit
        size = (instance.variable_count + len(instance.soft)) // 8 + _OVERHEAD
        self.capacity = max(2, min(MOST_SOLUTIONS, MOST_BYTES // size))
        self._entries: dict[bytes, _Entry] = {}
        self._group_units = GroupUnits(self.capacity)

    def __len__(self) -> int:
        return len(self._entries)

    def add(self, solutions: Iterable[Solution], pins: Pins = ()) -> None:
        weights, aside = self.instance.units, _aside(pins)
        for solution in solutions:
            if entry := self._entries.get(solution.packed_values):
                if not entry.aside <= aside:  # it obeys those rules after all
                    self._entries[solution.packed_values] = entry._replace(
                        aside=entry.aside & aside
                    )
                continue
            if len(self) == self.capacity:
                self._thin_out()
            if solution.instance.meaning.earlier is not None:
                solution = recast(self.instance, solution)
            same = solution.instance.units is weights
            units = solution.units if same else int(weights[solution.falsified_mask].sum())
            self.arrivals += 1
            self._entries[solution.packed_values] = _Entry(units, self.arrivals, solution, aside)

    def _thin_out(self) -> None:
        entries = list(self._entries.values())
        kept = nsmallest(self.capacity // 2, entries) + entries[len(entries) - self.capacity // 4 :]
        kept.sort(key=lambda entry: entry.arrival)
        self._entries = {entry.solution.packed_values: entry for entry in kept}

    def fitting(self, steered: Instance, pins: Pins, count: int, since: int = 0) -> list[Solution]:
        """The cheapest that obey the pins, as unproven solutions of the instance under them.

        Under `first`, only those count in which its groups cost the least.
        """
        factor = 10 ** (steered.decimals - self.instance.decimals)
        changed = np.array([*weights_of(self.instance, pins)], np.int64) - 1
        changes = unit_array(
            steered.units[changed].astype(object)
            - self.instance.units[changed].astype(object) * factor
        )

        def reweighed(entry: _Entry) -> _Entry:
            packed = np.frombuffer(entry.solution.packed_falsified, np.uint8)
            falsified = packed[changed >> 3] & (0x80 >> (changed & 7)) > 0
            return entry._replace(units=entry.units * factor + int(changes[falsified].sum()))

        aside, restricting = _aside(pins), [pin for pin in pins if pin.restricts]
        fit = [
            reweighed(entry) if len(changes) else entry
            for entry in self._entries.values()
            if entry.arrival > since
            and entry.aside <= aside
            and all(pin.admits(entry.solution) for pin in restricting)
        ]
        if steered.meaning.earlier is None:
            return [
                Solution(steered, solution.packed_values, solution.packed_falsified, units)
                for units, _, solution, _ in self._best(fit, steered, pins, count)
            ]
        moving = cost_of_changes(steered)
        fit = [entry._replace(units=entry.units + moving(entry.solution)) for entry in fit]
        return [recast(steered, entry.solution) for entry in self._best(fit, steered, pins, count)]

    def _best(self, fit: list[_Entry], steered: Instance, pins: Pins, count: int) -> list[_Entry]:
        if not (steered.caps or steered.first):
            return nsmallest(count, fit)
        units = self._group_units.under(steered, pins)
        caps = [(group, to_units(most, steered.decimals)) for group, most in steered.caps]
        allowed: Iterable[_Entry] = (
            entry
            for entry in sorted(fit)
            if all(units(entry.solution)[group] <= most for group, most in caps)
        )
        for group in steered.first:
            costed = [(units(entry.solution)[group], entry) for entry in allowed]
            least = min((cost for cost, _ in costed), default=0)
            allowed = [entry for cost, entry in costed if cost == least]
        return list(islice(allowed, count))

    def hints(self, first: Iterable[Solution], steered: Instance, pins: Pins, count: int) -> Hints:
        """What a search starts from: these, then what fits, and then what it could repair."""
        misfits = [entry.solution for entry in nsmallest(_MISFITS, self._entries.values())]
        solutions = [*first, *self.fitting(steered, pins, count), *filter(None, [self.in_view])]
        return tuple(dict.fromkeys(each.packed_values for each in solutions + misfits))


def _aside(pins: Pins) -> frozenset[Pin]:
    return frozenset(pin for pin in pins if pin.kind == "rule")
