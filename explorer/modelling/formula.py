"""Formulas as a model's author writes them, in a cover that catches Python's silent mistakes.

With bare nodes `a or b` would be `a`. Here it is an error that says what to write.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any, NoReturn

from explorer.modelling.amounts import ModelError, exact
from explorer.modelling.description import describe
from explorer.modelling.nodes import And, Count, Iff, Implies, Node, Not, Or, Xor
from explorer.modelling.pysat_reading import PysatReader, is_pysat_formula, is_pysat_object
from explorer.values.costs import Cost, decimal_places, format_cost, from_units, to_units


class Formula:
    """A statement about variables. Combine them with `~`, `&`, `|`, `^`, `implies` and `iff`."""

    __slots__ = ("__weakref__", "_node")
    _node: Node

    def __init__(self, node: Node) -> None:
        object.__setattr__(self, "_node", node)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a formula cannot be changed, so {name!r} cannot be set")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a formula cannot be changed, so {name!r} cannot be deleted")

    def __reduce__(self) -> tuple[type[Formula], tuple[Node]]:
        return Formula, (self._node,)

    def __invert__(self) -> Formula:
        return Formula(Not((self._node,)))

    def __and__(self, other: Formula) -> Formula:
        return Formula(And((self._node, node_of(other)), chained=True))

    def __or__(self, other: Formula) -> Formula:
        return Formula(Or((self._node, node_of(other)), chained=True))

    def __xor__(self, other: Formula) -> Formula:
        return Formula(Xor((self._node, node_of(other)), chained=True))

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def implies(self, other: Formula) -> Formula:
        """If this holds, so does the other. Also written `self >> other`."""
        return Formula(Implies((self._node, node_of(other))))

    __rshift__ = implies

    def iff(self, other: Formula) -> Formula:
        """Both hold, or neither."""
        return Formula(Iff((self._node, node_of(other))))

    def __bool__(self) -> NoReturn:
        raise ModelError(
            "a formula has no truth value yet: write ~a, a & b, a | b, all_of(...) or any_of(...) "
            "in place of not, and, or, all and any; read a result with solution.value(name)"
        )

    def _refuse_arithmetic(self, *_: object) -> NoReturn:
        raise ModelError(
            "formulas are not numbers: negate with ~a, count with at_most, at_least or exactly, "
            "and give a weight with model.wish(formula, weight)"
        )

    __neg__ = __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _refuse_arithmetic
    __le__ = __lt__ = __ge__ = __gt__ = _refuse_arithmetic

    def __str__(self) -> str:
        return describe(self._node)

    def __repr__(self) -> str:
        return f"<Formula {self}>"


def all_of(formulas: Iterable[Formula]) -> Formula:
    """Every one of the formulas holds."""
    return Formula(And(_nodes("all_of", formulas)))


def any_of(formulas: Iterable[Formula]) -> Formula:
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


def node_of(given: object) -> Node:
    if isinstance(given, Formula):
        return given._node
    if is_pysat_formula(given):
        return PysatReader(node_of).read(given)
    if isinstance(given, bool):
        hint = "== and != compare Python objects, so write a.iff(b) or a ^ b"
    elif isinstance(given, str | int):
        hint = "use what model.variable(name) returns"
    elif isinstance(given, Iterable):
        hint = "join several formulas with all_of(...) or any_of(...)"
    else:
        hint = "formulas are built from model.variable(name)"
    raise ModelError(f"expected a formula, not the {type(given).__name__} {given!r:.60}: {hint}")


def _nodes(function: str, formulas: Iterable[Formula]) -> tuple[Node, ...]:
    if isinstance(formulas, Mapping):
        formulas = formulas.values()
    if isinstance(formulas, str) or is_pysat_object(formulas) or not isinstance(formulas, Iterable):
        raise ModelError(f"{function} takes a list of formulas, as [a, b], not {formulas!r:.60}")
    reader = PysatReader(node_of)  # one for all, as they may share their parts
    return tuple(
        each._node if isinstance(each, Formula) else reader.read(each) for each in formulas
    )


def _counting(
    function: str, count: Any, formulas: Iterable[Formula], weights: Iterable[Any] | None
) -> Formula:
    is_whole = not isinstance(count, bool) and hasattr(count, "__index__") and count >= 0
    if weights is None and not is_whole:
        raise ModelError(
            f"{function} takes first a whole number of at least 0, as {function}(1, [a, b]), "
            f"not {count!r:.60}"
        )
    usage = f"{function}(40, shifts, weights=hours)"
    nodes, limit = _nodes(function, formulas), exact(count, usage)
    written = () if weights is None else _weights(formulas, weights, len(nodes), usage)
    decimals = max(map(decimal_places, (limit, *written)))
    units = tuple(to_units(each, decimals) for each in written) or (1,) * len(nodes)
    lowest, highest = sum(min(0, each) for each in units), sum(max(0, each) for each in units)
    least = lowest if function == "at_most" else max(lowest, to_units(limit, decimals))
    most = highest if function == "at_least" else min(highest, to_units(limit, decimals))
    if least > most:
        ends = (format_cost(from_units(each, decimals)) for each in (lowest, highest))
        cause = (
            f"its sum is from {' to '.join(ends)}" if written else f"it has {len(nodes)} formulas"
        )
        raise ModelError(f"{function}({count}, ...) can never hold: {cause}")
    words = f"{function.replace('_', ' ')} {format_cost(limit)}"
    return Formula(Count(nodes, least, most, words, units, written))


def _weights(formulas: object, weights: object, count: int, usage: str) -> tuple[Cost, ...]:
    if isinstance(weights, Mapping) and isinstance(formulas, Mapping):
        if missing := [key for key in formulas if key not in weights]:
            raise ModelError(f"weights has none for {missing[0]!r:.60}")
        weights = [weights[key] for key in formulas]
    if isinstance(weights, str | Mapping | Set) or not isinstance(weights, Iterable):
        raise ModelError(
            "weights takes a list in the order of the formulas, or a dictionary if they are one, "
            f"not {weights!r:.60}: write {usage}"
        )
    amounts = tuple(exact(weight, usage) for weight in weights)
    if len(amounts) != count:
        raise ModelError(f"there are {count:,} formulas but {len(amounts):,} weights")
    return amounts
