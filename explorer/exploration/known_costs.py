"""What known solutions cost under pins about groups, without evaluating them again."""

from collections.abc import Callable

import numpy as np

from explorer.exploration.earlier import falsified_in
from explorer.exploration.group_pins import pricing
from explorer.exploration.pins import Pins
from explorer.values.groups import group_units
from explorer.values.instance import Instance
from explorer.values.solution import Solution, pack


def cost_of_changes(steered: Instance) -> Callable[[Solution], int]:
    """In units, for an instance that is near an earlier solution."""
    earlier = steered.meaning.earlier
    assert earlier is not None
    signs = np.zeros(steered.variable_count, np.int8)
    signs[np.abs(earlier) - 1] = np.sign(earlier)
    watched, true = int.from_bytes(pack(signs != 0)), int.from_bytes(pack(signs > 0))
    weight = int(steered.units[-1])
    return lambda each: weight * ((int.from_bytes(each.packed_values) ^ true) & watched).bit_count()


class GroupUnits:
    """Remembers them for the latest weights, as a running list asks at every change of its rows."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._pricing: Pins = ()
        self._units: dict[bytes, dict[str, int]] = {}

    def under(self, steered: Instance, pins: Pins) -> Callable[[Solution], dict[str, int]]:
        if pricing(pins) != self._pricing or len(self._units) > 2 * self._capacity:
            self._pricing, self._units = pricing(pins), {}
        units = self._units

        def of(solution: Solution) -> dict[str, int]:
            if (key := solution.packed_values) not in units:
                units[key] = group_units(steered, falsified_in(steered, solution))
            return units[key]

        return of
