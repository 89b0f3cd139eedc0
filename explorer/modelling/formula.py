"""Formulas and sums as a model's author writes them, in covers that catch Python's silent mistakes.

With bare nodes `a or b` would be `a`. Here it is an error that says what to write.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from functools import wraps
from typing import Any, NoReturn, Self, TypeVar

import numpy as np

from explorer.modelling.description import describe
from explorer.modelling.evaluation import Lookup, total_of, truth_of
from explorer.modelling.linear import comparison, flattened
from explorer.modelling.nodes import (
    And,
    Comparison,
    Constant,
    Iff,
    Implies,
    Node,
    Not,
    Or,
    Total,
    Xor,
)
from explorer.modelling.numbers import ModelError, doubt, factor_of, is_number, is_rounded
from explorer.modelling.pysat_reading import PysatReader, is_pysat_formula
from explorer.modelling.truth import is_and_or, is_in_operator, is_list_method, no_truth_value

_Result = TypeVar("_Result")

WHY_CONSTANT = (
    "Is its sum empty, made from a generator that was already spent, or of a dictionary's keys in "
    "place of its values()? Does it compare whole arrays?"
)


def _also_for_arrays(method: Callable[[Any, Any], _Result]) -> Callable[[Any, Any], _Result]:
    """NumPy and pandas leave an operation with one of ours to us, so each element is ours too."""

    @wraps(method)
    def apply(self: Any, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return np.frompyfunc(lambda each: method(self, each), 1, 1)(other)
        if hasattr(other, "iloc"):
            return other.map(lambda each: method(self, each))
        return method(self, other)

    return apply


class Expression:
    """What formulas and sums share: a formula counts as 1 if it holds, and otherwise as 0."""

    __slots__ = ("__weakref__", "_node")
    __array_priority__ = 100
    _node: Node

    def __init__(self, node: Node) -> None:
        object.__setattr__(self, "_node", node)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a formula cannot be changed, so {name!r} cannot be set")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a formula cannot be changed, so {name!r} cannot be deleted")

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        return type(self), (self._node,)

    @_also_for_arrays
    def __add__(self, other: Any) -> Sum:
        return Sum(_combined(self, 1, other, 1))

    @_also_for_arrays
    def __radd__(self, other: Any) -> Sum:
        return Sum(_combined(self, 1, other, 1))

    @_also_for_arrays
    def __sub__(self, other: Any) -> Sum:
        return Sum(_combined(self, 1, other, -1))

    @_also_for_arrays
    def __rsub__(self, other: Any) -> Sum:
        return Sum(_combined(self, -1, other, 1))

    def __neg__(self) -> Sum:
        return Sum(Total((self._node,), (-1,)))

    def __pos__(self) -> Sum:
        return Sum(Total((self._node,), (1,)))

    @_also_for_arrays
    def __mul__(self, other: Any) -> Sum:
        if isinstance(other, Expression):
            raise ModelError(
                f"({self!s:.60}) * ({other!s:.60}) is a product of two sums, but one factor must "
                "be a number: for 'both of them' write a & b, which counts as 1 or 0"
            )
        return Sum(Total((self._node,), (self._number(other),), 0, is_rounded(other)))

    __rmul__ = __mul__

    @_also_for_arrays
    def __truediv__(self, other: Any) -> Sum:
        if isinstance(other, Expression) or not (divisor := self._number(other)):
            raise ModelError(f"{self!s:.60} can be divided only by a number other than 0")
        return Sum(Total((self._node,), (1 / Fraction(divisor),), 0, is_rounded(other)))

    def __abs__(self) -> NoReturn:
        raise ModelError(
            f"abs({self!s:.60}) is no sum: for a cost that grows with the distance, "
            "write model.wish(x == y, weight, per_unit=True)"
        )

    def _refuse_curve(self, *_: object) -> NoReturn:
        raise ModelError(
            f"a power, a remainder or a rounding of {self!s:.60} is no sum, nor is a division by "
            "it. For a cost that rises ever faster, add a wish per unit for each of x <= 1, "
            "x <= 2, ...; to round a result, round solution.value(x)"
        )

    __pow__ = __rpow__ = __floordiv__ = __rfloordiv__ = __mod__ = __rtruediv__ = _refuse_curve
    __round__ = __floor__ = __ceil__ = _refuse_curve

    def _number(self, given: object) -> int | Fraction:
        if type(given) is int and abs(given) >> 300 == 0:
            return given
        if not is_number(given):
            raise _no_number(self, given)
        try:
            return factor_of(given, "a sum")
        except ModelError:  # only now is it worth the time to name the place
            return factor_of(given, f"a sum with {self!s:.60}")

    def _compared(self, relation: str, other: Any) -> Node:
        terms, constant, rounded = flattened(_combined(self, 1, other, -1))
        return comparison([*terms], [*terms.values()], relation, -constant, rounded)

    @_also_for_arrays
    def __le__(self, other: Any) -> Formula:
        return Formula(self._compared("<=", other))

    @_also_for_arrays
    def __lt__(self, other: Any) -> Formula:
        return Formula(self._compared("<", other))

    @_also_for_arrays
    def __ge__(self, other: Any) -> Formula:
        return Formula(self._compared(">=", other))

    @_also_for_arrays
    def __gt__(self, other: Any) -> Formula:
        return Formula(self._compared(">", other))

    @_also_for_arrays
    def __eq__(self, other: Any) -> Any:
        return self._equality(other, wanted=True)

    @_also_for_arrays
    def __ne__(self, other: Any) -> Any:
        return self._equality(other, wanted=False)

    __hash__ = object.__hash__

    def _equality(self, other: Any, wanted: bool) -> Any:
        if not isinstance(other, Expression) and not is_number(other):
            is_data = other is None or isinstance(other, str | list | tuple | timedelta)
            is_data = is_data or type(other).__name__ == "NAType"
            return _Mismatch(self, other, not wanted) if is_data else NotImplemented
        if isinstance(self, Formula) and isinstance(other, Formula):  # quickly, as lists ask often
            node: Node = Comparison((self._node, other._node), (1, -1), "==", 0, 1)
            return _Equality(node if wanted else Not((node,)), (self is other) == wanted)
        node = self._compared("==", other)
        node = node if wanted else Not((node,))
        if isinstance(self, Sum) and is_number(other):  # x in (0, 2) is about its value
            return Formula(node)
        caller = sys._getframe(2).f_back  # beyond the operator and its wrapper
        return _Equality(node, None, caller.f_lasti if caller else -1)

    def __bool__(self) -> bool:
        raise no_truth_value(self._node)

    def __str__(self) -> str:
        return describe(self._node)


class Sum(Expression):
    """Formulas times numbers, plus a number. Compare it, or give it to `minimize` or `maximize`."""

    __slots__ = ()

    def _refuse_logic(self, *_: object) -> NoReturn:
        raise ModelError(f"{_sum_is_no_formula(self)}; & and | need brackets, as (x <= 3) | a")

    __invert__ = __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = _refuse_logic
    __rshift__ = __rrshift__ = _refuse_logic

    def _value_in(self, lookup: Lookup) -> int | Decimal | Fraction:
        return total_of(self._node, lookup)

    def __repr__(self) -> str:
        return f"<Sum {self}>"


class Formula(Expression):
    """A statement about variables. Combine them with `~`, `&`, `|`, `^`, `implies` and `iff`."""

    __slots__ = ()

    def __invert__(self) -> Formula:
        return Formula(Not((self._node,)))

    @_also_for_arrays
    def __and__(self, other: Formula | bool) -> Formula:
        return Formula(And((self._node, node_of(other)), chained=True))

    @_also_for_arrays
    def __or__(self, other: Formula | bool) -> Formula:
        return Formula(Or((self._node, node_of(other)), chained=True))

    @_also_for_arrays
    def __xor__(self, other: Formula | bool) -> Formula:
        return Formula(Xor((self._node, node_of(other)), chained=True))

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def implies(self, other: Formula | bool) -> Formula:
        """If this holds, so does the other. Also written `self >> other`."""
        return Formula(Implies((self._node, node_of(other))))

    __rshift__ = _also_for_arrays(implies)

    @_also_for_arrays
    def __rrshift__(self, other: bool) -> Formula:
        return Formula(Implies((node_of(other), self._node)))

    def iff(self, other: Formula | bool) -> Formula:
        """Both hold, or neither."""
        return Formula(Iff((self._node, node_of(other))))

    def _value_in(self, lookup: Lookup) -> bool:
        return truth_of(self._node, lookup, {})

    def __repr__(self) -> str:
        return f"<Formula {self}>"


class _Equality(Formula):
    """Lists and dictionaries compare with `==` too, and need to know whether two are the same."""

    __slots__ = ("_compared_at", "_truth")
    _truth: bool | None
    _compared_at: int

    def __init__(self, node: Node, truth: bool | None = None, compared_at: int = -1) -> None:
        super().__init__(node)
        object.__setattr__(self, "_truth", truth)
        object.__setattr__(self, "_compared_at", compared_at)

    def __bool__(self) -> bool:
        caller = sys._getframe(1)
        if self._truth is None:
            is_a_search = is_in_operator(caller) or is_list_method(caller, self._compared_at)
            return False if is_a_search else super().__bool__()
        if is_and_or(caller):  # programs may mean it, so it is no error
            doubt(
                f"beside and, or or a further comparison, {self!s:.60} only says whether the two "
                "are the same object. For a formula, write (a == b) & c or (a == b) | c"
            )
        return self._truth


class _Mismatch(Formula):
    """`x == "3"` is false to a list that is searched, and a mistake as part of a model."""

    __slots__ = ("_sides", "_truth")
    _sides: tuple[Expression, object]
    _truth: bool

    def __init__(self, expression: Expression, other: object, truth: bool) -> None:
        object.__setattr__(self, "_sides", (expression, other))
        object.__setattr__(self, "_truth", truth)

    @property
    def _node(self) -> Node:  # type: ignore[override]
        raise _no_number(*self._sides)

    def __bool__(self) -> bool:
        return self._truth

    def __str__(self) -> str:
        return str(self._truth)


def _no_number(expression: Expression, given: object) -> ModelError:
    if isinstance(given, str):
        hint = "convert text with int(...) or Decimal(...)"
    elif isinstance(given, timedelta):
        hint = "give a duration in some unit, as duration / timedelta(hours=1)"
    elif hasattr(given, "require"):
        hint = "add a rule with model.require(...)"
    else:
        hint = _hint(given) if isinstance(given, Iterable) else "is a value missing from the data?"
    kind = type(given).__name__
    return ModelError(
        f"{expression!s:.60} meets the {kind} {given!r:.60}, which is no number: {hint}"
    )


def _combined(first: Expression, factor: int, other: Any, other_factor: int) -> Total:
    if isinstance(other, Expression):
        return Total((first._node, other._node), (factor, other_factor))
    return Total((first._node,), (factor,), other_factor * first._number(other), is_rounded(other))


def sum_of(given: object, purpose: str) -> Node:
    if isinstance(given, Expression):
        return given._node
    if is_number(given):  # as the sum of an empty list is
        doubt(f"{purpose} got just the number {given}, which no choice changes. {WHY_CONSTANT}")
        return Total((), (), factor_of(given, purpose))
    raise ModelError(
        f"{purpose} takes a sum, as sum(prices[i] * chosen[i] for i in items), not {given!r:.60}"
    )


def node_of(given: object) -> Node:
    if isinstance(given, Formula):
        return given._node
    if isinstance(given, bool | np.bool_):
        return Constant(bool(given))
    if is_pysat_formula(given):
        return PysatReader(node_of).read(given)
    if isinstance(given, Sum):
        raise ModelError(_sum_is_no_formula(given))
    kind = type(given).__name__
    raise ModelError(f"expected a formula, not the {kind} {given!r:.60}: {_hint(given)}")


def _hint(given: object) -> str:
    if isinstance(given, str | int):
        return "use what model.variable(name) returns; a comparison beside & or | needs brackets"
    if isinstance(given, Iterable):
        return "join several formulas with all_of(...), any_of(...) or sum(...)"
    return "formulas are built from model.variable(name)"


def _sum_is_no_formula(given: Sum) -> str:
    return f"the sum {given!s:.60} is no formula: compare it, as x <= 3, and negate with ~a"
