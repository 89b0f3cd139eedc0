"""Formulas about a list of formulas: all of them, any, or so many."""

from collections.abc import Iterable, Iterator, KeysView, Mapping, Set
from typing import Any

import numpy as np

from explorer.modelling.formula import Formula, node_of
from explorer.modelling.linear import comparison
from explorer.modelling.nodes import And, Node, Or
from explorer.modelling.numbers import ModelError, doubt, factor_of, is_number, is_rounded
from explorer.modelling.pysat_reading import PysatReader, is_pysat_object

_VALUES: Any = type({}.values())


def all_of(formulas: Iterable[Formula | bool]) -> Formula:
    """Every one of the formulas holds."""
    return Formula(And(_nodes("all_of", formulas)))


def any_of(formulas: Iterable[Formula | bool]) -> Formula:
    """At least one of the formulas holds."""
    return Formula(Or(_nodes("any_of", formulas)))


def at_most(
    count: Any, formulas: Iterable[Formula], *, weights: Iterable[Any] | None = None
) -> Formula:
    """No more than `count` of the formulas hold, each counting as its weight if it has one."""
    return _counting("at_most", count, formulas, weights)


def at_least(
    count: Any, formulas: Iterable[Formula], *, weights: Iterable[Any] | None = None
) -> Formula:
    """No fewer than `count` of the formulas hold, each counting as its weight if it has one."""
    return _counting("at_least", count, formulas, weights)


def exactly(
    count: Any, formulas: Iterable[Formula], *, weights: Iterable[Any] | None = None
) -> Formula:
    """Just `count` of the formulas hold, each counting as its weight if it has one."""
    return _counting("exactly", count, formulas, weights)


def _nodes(function: str, formulas: Iterable[Any]) -> tuple[Node, ...]:
    if isinstance(formulas, Mapping):
        formulas = formulas.values()
    if isinstance(formulas, str) or is_pysat_object(formulas) or not isinstance(formulas, Iterable):
        raise ModelError(f"{function} takes a list of formulas, as [a, b], not {formulas!r:.60}")
    if hasattr(formulas, "columns"):  # iterating would give their titles
        raise ModelError(
            f"{function} takes a list, not a table: give it one column, or table.stack()"
        )
    if getattr(formulas, "dtype", None) == np.bool_:
        doubt(
            f"{function} was given an array of just True and False, as == between arrays of "
            "formulas makes. Compare them one by one, as [x == y for x, y in zip(xs, ys)]"
        )
    if isinstance(formulas, np.ndarray):
        formulas = formulas.ravel()
    reader = PysatReader(node_of)  # one for all, as they may share their parts
    nodes = tuple(
        each._node if isinstance(each, Formula) else reader.read(each) for each in formulas
    )
    if not nodes and isinstance(formulas, Iterator):
        doubt(
            f"{function} was given a generator that is empty. If it was used before, it is spent: "
            "make it a list, with [...] in place of (...)"
        )
    return nodes


def _counting(function: str, count: Any, formulas: Iterable[Formula], weights: Any) -> Formula:
    usage = f"{function}(40, shifts, weights=hours)"
    if weights is None:
        is_count = is_number(count) and not isinstance(count, bool)
        if not is_count or (limit := factor_of(count, function)) < 0 or limit.denominator > 1:
            raise ModelError(
                f"{function} takes first a whole number of at least 0, as {function}(1, [a, b]), "
                f"not {count!r:.60}"
            )
    nodes = _nodes(function, formulas)
    written = [1] * len(nodes) if weights is None else _paired(formulas, weights, len(nodes), usage)
    *factors, limit = [factor_of(each, usage) for each in (*written, count)]
    rounded = any(map(is_rounded, (*written, count)))
    return Formula(comparison(nodes, factors, function.replace("_", " "), limit, rounded))


def _paired(formulas: Any, weights: Any, count: int, usage: str) -> list[Any]:
    """The weights in the order of the formulas: by their labels if both have some."""
    if isinstance(formulas, Set) and not isinstance(formulas, KeysView) and count > 1:
        raise ModelError(
            "a set of formulas has no order, so it cannot be paired with weights: "
            "give a list, or two dictionaries with the same keys"
        )
    if hasattr(weights, "columns"):  # iterating would give their titles
        raise ModelError("weights takes a list, not a table: give it one column, or table.stack()")
    if _has_labels(formulas) and _has_labels(weights):
        weights = _by_labels(list(formulas.keys()), weights)
    elif _are_in_other_orders(formulas, weights):
        doubt(
            "the formulas and the weights have the same keys in different orders, but values() "
            "pairs them by position. Give both without values(), to pair them by key"
        )
    if isinstance(formulas, np.ndarray) and formulas.ndim > 1:
        if np.shape(weights) != formulas.shape:
            raise ModelError(
                f"the formulas have the shape {formulas.shape}, but the weights {np.shape(weights)}"
            )
        weights = np.ravel(weights)
    if isinstance(weights, str | Mapping | Set) or not isinstance(weights, Iterable):
        raise ModelError(
            "weights takes a list in the order of the formulas, or a dictionary if they are one, "
            f"not {weights!r:.60}: write {usage}"
        )
    if len(listed := list(weights)) != count:
        raise ModelError(f"there are {count:,} formulas but {len(listed):,} weights")
    return listed


def _by_labels(keys: list[Any], weights: Any) -> Any:
    if list(weights.keys()) == keys:
        return list(weights.values() if isinstance(weights, Mapping) else weights)
    missing = [key for key in keys if key not in weights]
    if type(getattr(weights, "index", None)).__name__ == "RangeIndex" and missing == keys:
        return weights  # a series that was never given labels is a list
    if missing:
        raise ModelError(f"weights has none for {missing[0]!r:.60}")
    if repeated := [key for key in keys if hasattr(weights[key], "iloc")]:
        raise ModelError(f"weights has several for {repeated[0]!r:.60}")
    return [weights[key] for key in keys]


def _are_in_other_orders(formulas: Any, weights: Any) -> bool:
    first, second = (
        list(whole.keys()) if _has_labels(whole) else []
        for whole in (
            each.mapping if isinstance(each, _VALUES) else each for each in (formulas, weights)
        )
    )
    return first != second and set(first) == set(second)


def _has_labels(given: object) -> bool:
    return isinstance(given, Mapping) or hasattr(given, "iloc")
