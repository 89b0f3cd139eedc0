"""Staying near an earlier solution: a wish for each variable to keep its value."""

from collections.abc import Iterable, Mapping
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from itertools import islice
from numbers import Integral
from typing import Any

import numpy as np

from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.costs import Cost, as_cost, decimal_places, to_units, unit_array
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.solution import Solution

CHANGES = "changes"
_NO_SOLUTION = "near: that holds no solution to stay near"
_MOST_DIGITS = 100  # of the weight

Earlier = Mapping[str, bool] | Mapping[int, bool]  # values by name, or by number


def decisions_of(instance: Instance) -> Integers:
    """The variables that people see: the named ones or, without names, all but helpers."""
    return instance.in_sight(np.arange(instance.variable_count) + 1)


def near(instance: Instance, given: Any, weight: Any = 1) -> Instance:
    """`given` is a solution, values by name or by number, literals, or None.

    If the two share only some of their variables, the last of the warnings says how many.
    """
    if given is None:
        return instance
    earlier, own = _values_of(given, instance), decisions_of(instance).tolist()
    if all(isinstance(key, str) for key in earlier):
        keys, count = [instance.variable_name(each) for each in own], len(earlier)
    else:  # numbers also stand for helpers, which say nothing of the other model's size
        has_helpers = len(own) < instance.variable_count or bool(instance.names)
        keys, count = own, 0 if has_helpers else len(earlier)
    pairs = zip(own, keys, strict=True)
    literals = [each if earlier[key] else -each for each, key in pairs if key in earlier]
    if not literals:
        example = f": it has {next(iter(earlier))!r:.60}, for example" if earlier else ""
        raise UsageError(f"near: the earlier solution shares no variable with this model{example}")
    result = staying_at(instance, np.array(literals), checked_weight(weight))
    if CHANGES in instance.meaning.groups.values():
        note = f"the model has a group {CHANGES!r} already, which the changes now join"
        result = result.changed(warnings=(*result.warnings, note))
    if len(literals) == len(own) >= count:
        return result
    note = f"the earlier solution shares {len(literals):,} of this model's {len(own):,} variables"
    note += f", and has {count - len(literals):,} more" * (count > len(literals))
    return result.changed(
        warnings=(*result.warnings, f"{note}; only those shared count as changes")
    )


def staying_at(instance: Instance, literals: Integers, weight: Cost = 1) -> Instance:
    """With a wish for each of these literals, after the instance's own wishes."""
    meaning, first = instance.meaning, len(instance.soft) + 1
    decimals = max(instance.decimals, decimal_places(weight))
    own = instance.units.astype(object) * 10 ** (decimals - instance.decimals)
    added = np.full(len(literals), to_units(weight, decimals), object)
    labels = {
        number: f"{instance.variable_name(abs(each))} stays {'true' if each > 0 else 'false'}"
        for number, each in enumerate(literals.tolist(), first)
    }
    return instance.changed(
        soft=Clauses.join(instance.soft, Clauses.from_rows(literals[:, None])),
        units=unit_array(np.concatenate([own, added])),
        decimals=decimals,
        labels={**meaning.labels, **labels},
        groups={**meaning.groups, **dict.fromkeys(labels, CHANGES)},
        earlier=literals,
    )


def moved(solution: Solution) -> Integers:
    """The variables that are not as in the earlier solution. None are if there is no such."""
    if (literals := solution.instance.meaning.earlier) is None:
        return np.zeros(0, np.int64)
    variables: Integers = np.abs(literals[solution.values[np.abs(literals) - 1] != (literals > 0)])
    return variables


def are_changes(instance: Instance, numbers: Integers) -> Bools:
    """Which of these wishes ask a variable to stay as it was."""
    earlier = instance.meaning.earlier
    return numbers > len(instance.soft) - (0 if earlier is None else len(earlier))


def checked_weight(given: Any) -> Cost:
    try:
        if (exact := Decimal(str(given))) > 0 and abs(exact.adjusted()) < _MOST_DIGITS:
            return as_cost(Fraction(exact))
    except (InvalidOperation, OverflowError):
        pass
    raise UsageError(f"near: the weight of a change must be a number above 0, not {given!r:.60}")


def values_by_key(earlier: Instance, values: Bools, instance: Instance) -> Mapping[Any, bool]:
    """An assignment of `earlier`: by name if both instances have names, or else by number."""
    theirs = decisions_of(earlier).tolist()
    keys = [earlier.names[each] for each in theirs] if instance.names and earlier.names else theirs
    return dict(zip(keys, values[np.array(theirs, int) - 1].tolist(), strict=True))


def _values_of(given: Any, instance: Instance) -> Mapping[Any, bool]:
    given = getattr(given, "solution", getattr(given, "solutions", given))
    if given is None:
        raise UsageError(_NO_SOLUTION)
    if isinstance(given, Solution):
        return values_by_key(given.instance, given.values, instance)
    if hasattr(given, "items"):
        return _checked_values(given.items(), instance)
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        if not (literals := list(islice(rest := iter(given), 1))):  # a list may have no end
            raise UsageError(_NO_SOLUTION)
        if isinstance(literals[0], Solution):
            return _values_of(literals[0], instance)
        literals += rest
        if all(isinstance(each, Integral) and not isinstance(each, bool) for each in literals):
            return {abs(int(each)): each > 0 for each in literals if each}
    raise UsageError(
        f"near takes a solution, a file, values by name or a list of literals, not {given!r:.60}"
    )


def _checked_values(pairs: Iterable[tuple[Any, Any]], instance: Instance) -> Mapping[Any, bool]:
    values = dict[Any, bool]()
    for key, value in pairs:
        if not isinstance(value, Integral | np.bool_) or value not in (0, 1):
            raise UsageError(
                f"near: the value of {key!s:.60} must be True or False, not {value!r:.60}"
            )
        values[int(key) if isinstance(key, Integral) else str(key)] = bool(value)
    if len(set(map(type, values))) > 1:
        return {
            instance.variable_name(key) if isinstance(key, int) else key: value
            for key, value in values.items()
        }
    return values
