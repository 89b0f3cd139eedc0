"""The wishes that staying near an earlier solution adds, and solutions with and without them."""

import re

import numpy as np

from explorer.values.clauses import Bools, Integers
from explorer.values.costs import decimal_places, unit_array
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.solution import Solution, pack

_SIGNS = b"0-1"  # false, free to change, true


def earlier_text(literals: Integers) -> str:
    """A character for each variable. A pin holds this, as it is quick to hash and to compare."""
    signs = np.zeros(np.abs(literals).max(), np.int8)
    signs[np.abs(literals) - 1] = np.sign(literals)
    return bytes(np.frombuffer(_SIGNS, np.uint8)[signs + 1]).decode()


def earlier_literals(text: str) -> Integers:
    signs = np.frombuffer(text.encode(), np.uint8)
    variables = np.flatnonzero(signs != _SIGNS[1]) + 1
    return np.where(signs[variables - 1] == _SIGNS[2], variables, -variables)


def check_earlier(instance: Instance, text: object) -> None:
    count = instance.variable_count
    if not isinstance(text, str) or len(text) > count or not re.fullmatch("[01-]*[01]", text):
        raise UsageError(
            f"an earlier solution takes 0, 1 or - for each of at most {count:,} variables, "
            "and ends in 0 or 1"
        )


def own_count(instance: Instance) -> int:
    """Of the soft clauses that come before those for staying."""
    earlier = instance.meaning.earlier
    return len(instance.soft) - (0 if earlier is None else len(earlier))


def staying_literal(instance: Instance, number: int) -> int:
    """What a soft clause wishes to stay, or 0 if it is one of the instance's own."""
    return instance.soft[number - 1][0] if number > own_count(instance) else 0


def without_changes(instance: Instance) -> Instance:
    """As it was before `staying_at`."""
    if (count := own_count(instance)) == len(instance.soft):
        return instance
    units, decimals = instance.units[:count], instance.decimals
    if decimals == decimal_places(instance.weight(count + 1)):  # a change may have added places
        while decimals and not (units % 10).any():
            units, decimals = units // 10, decimals - 1
    return instance.changed(
        soft=instance.soft.take(np.arange(count)),
        units=unit_array(units),
        decimals=decimals,
        labels={n: text for n, text in instance.labels.items() if n <= count},
        groups={n: name for n, name in instance.meaning.groups.items() if n <= count},
        earlier=None,
        caps=(),
        first=(),
    )


def falsified_in(instance: Instance, solution: Solution) -> Bools:
    """For a solution that was found near another one than the instance is, or near none."""
    earlier = instance.meaning.earlier
    if earlier is solution.instance.meaning.earlier:
        return solution.falsified_mask
    own = solution.falsified_mask[: own_count(instance)]
    if earlier is None:
        return own
    return np.concatenate([own, solution.values[np.abs(earlier) - 1] != (earlier > 0)])


def recast(instance: Instance, solution: Solution) -> Solution:
    """With the instance's wishes and weights. Its pins are not checked."""
    falsified = falsified_in(instance, solution)
    units = int(instance.units[falsified].sum())
    return Solution(instance, solution.packed_values, pack(falsified), units)
