"""CPMpy's expressions, copied and evaluated without a change to the caller's.

CPMpy is optional and slow to load, so it is imported only once one of its objects is met.
"""

import copy
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from explorer.values.integer_names import bit_name, value_name

_MOST_NAMED_VALUES = 128


def is_cpmpy(given: object, *kinds: str) -> bool:
    """Whether it is of one of the classes that have these names in CPMpy."""
    return "cpmpy" in sys.modules and any(
        kind.__name__ in kinds and kind.__module__.startswith("cpmpy.")
        for kind in type(given).__mro__
    )


def has_named_values(lowest: int, highest: int) -> bool:
    """Whether an integer has a variable for each value. Otherwise it has one for each bit."""
    return highest - lowest < _MOST_NAMED_VALUES


def rebuilt(given: Any, variable: Callable[[Any], Any], constant: Callable[[Any], Any]) -> Any:
    """A copy without descriptions, in which the two functions replace the leaves."""
    from cpmpy.expressions.core import Expression
    from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

    copies: dict[int, Any] = {}

    def walk(part: Any) -> Any:
        if isinstance(part, NegBoolView):
            return ~variable(~part)
        if isinstance(part, _NumVarImpl):
            return variable(part)
        if isinstance(part, Expression):
            if id(part) not in copies:
                copies[id(part)] = twin = copy.copy(part)
                twin._description = None
                twin.update_args([walk(each) for each in part.args])
            return copies[id(part)]
        if isinstance(part, np.ndarray) and part.dtype.kind not in "biu":
            cells = np.fromiter(map(walk, part.flat), object, part.size)
            return cells.reshape(part.shape).view(type(part))
        return type(part)(map(walk, part)) if isinstance(part, list | tuple) else constant(part)

    return walk(given)


def cpmpy_value(given: Any, truth_of: Callable[[str], bool]) -> Any:
    """As CPMpy's `value()`. So in an array, what rests on a variable of no constraint is None."""
    from cpmpy.expressions.utils import argval

    def assigned(variable: Any) -> Any:
        twin = copy.copy(variable)
        twin._value = (
            truth_of(variable.name) if variable.is_bool() else _integer(variable, truth_of)
        )
        return twin

    if not isinstance(given, np.ndarray):
        return argval(rebuilt(given, assigned, lambda number: number))
    cells = [None] * given.size
    for place, cell in enumerate(given.flat):
        with suppress(KeyError):
            cells[place] = cpmpy_value(cell, truth_of)
    return np.array(cells).reshape(given.shape)


def _integer(variable: Any, truth_of: Callable[[str], bool]) -> int:
    name, lowest, highest = variable.name, int(variable.lb), int(variable.ub)
    with suppress(KeyError):
        if not has_named_values(lowest, highest):
            places = range((highest - lowest).bit_length())
            return lowest + sum(truth_of(bit_name(name, lowest, each)) << each for each in places)
        for value in range(lowest, highest + 1):
            if truth_of(value_name(name, value)):
                return value
    raise KeyError(f"the model has no integer variable {name!r} from {lowest} to {highest}")
