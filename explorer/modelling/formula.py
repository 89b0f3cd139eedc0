"""PySAT's formulas, in a cover that catches the mistakes Python would let through.

With bare PySAT formulas `a or b` is silently `a`. Here it is an error that says what to write.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NoReturn

from pysat import formula as logic

from explorer.modelling.amounts import ModelError, exact
from explorer.values.costs import Cost, decimal_places, format_cost, from_units, to_units

Node = Any  # a formula of PySAT


@dataclass(frozen=True, eq=False)
class Count:
    """The `units` of the operands that hold add up to between `least` and `most`.

    PySAT carries it inside an atom. `weights` are the units as they were written, if any were.
    """

    least: int
    most: int
    operands: tuple[Node, ...]
    words: str
    units: tuple[int, ...]
    weights: tuple[Cost, ...] = ()


@contextmanager
def pysat_context(context: object) -> Iterator[None]:
    """PySAT keeps formulas in a global table for each context, and in none under `None`."""
    before = logic.Formula._context
    logic.Formula.set_context(context)
    try:
        yield
    finally:
        logic.Formula.set_context(before)


class Formula:
    """A statement about variables. Combine them with `~`, `&`, `|`, `^`, `implies` and `iff`."""

    def __init__(self, kind: Any, *operands: object) -> None:
        with pysat_context(None):
            self._node: Node = kind(*operands)

    def __invert__(self) -> Formula:
        return Formula(logic.Neg, self._node)

    def __and__(self, other: Formula) -> Formula:
        return _chain(logic.And, self, other)

    def __or__(self, other: Formula) -> Formula:
        return _chain(logic.Or, self, other)

    def __xor__(self, other: Formula) -> Formula:
        return _chain(logic.XOr, self, other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def implies(self, other: Formula) -> Formula:
        """If this holds, so does the other. Also written `self >> other`."""
        return Formula(logic.Implies, self._node, node_of(other))

    __rshift__ = implies

    def iff(self, other: Formula) -> Formula:
        """Both hold, or neither."""
        return Formula(logic.Equals, self._node, node_of(other))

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
    return Formula(logic.And, *_nodes("all_of", formulas))


def any_of(formulas: Iterable[Formula]) -> Formula:
    """At least one of the formulas holds."""
    return Formula(logic.Or, *_nodes("any_of", formulas))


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
    if isinstance(given, logic.Formula) and not isinstance(given, logic.CNF):
        return given
    if isinstance(given, bool):
        hint = "== and != compare Python objects, so write a.iff(b) or a ^ b"
    elif isinstance(given, str | int):
        hint = "use what model.variable(name) returns"
    elif isinstance(given, Iterable):
        hint = "join several formulas with all_of(...) or any_of(...)"
    else:
        hint = "formulas are built from model.variable(name)"
    raise ModelError(f"expected a formula, not the {type(given).__name__} {given!r:.60}: {hint}")


def operands_of(node: Node) -> list[Node]:
    match node:
        case logic.Atom():
            return list(node.object.operands) if isinstance(node.object, Count) else []
        case logic.Neg():
            operands = [node.subformula]
        case logic.Implies():
            operands = [node.left, node.right]
        case logic.ITE():
            operands = [node.cond, node.cons1, node.cons2]
        case _:
            operands = node.subformulas
    return [node_of(operand) for operand in operands]


_SIGNS = {logic.And: " & ", logic.Or: " | ", logic.XOr: " ^ "}
_SIGNS |= {logic.Implies: " implies ", logic.Equals: " iff "}
_DEEPEST, _WIDEST = 4, 8  # how much of a formula its description spells out


def describe(node: Node, depth: int = 0) -> str:
    """The formula in a line of text. The far parts of a large one become dots."""
    operands = operands_of(node)
    if isinstance(node, logic.Atom) and not isinstance(node.object, Count):
        return str(node.object)
    if depth > _DEEPEST:
        return "..."
    parts = [describe(operand, depth + 1) for operand in operands[:_WIDEST]]
    parts += ["..."] * (len(operands) > _WIDEST)
    match node:
        case logic.Atom():
            factors = (f"{format_cost(weight)} * " for weight in node.object.weights[:_WIDEST])
            parts = [next(factors, "") + part for part in parts]
            return f"{node.object.words} of ({', '.join(parts)})"
        case logic.Neg():
            return f"~{parts[0]}"
        case logic.ITE():
            text = "if {} then {} else {}".format(*parts)
        case _:
            text = _SIGNS[type(node)].join(parts) or str(isinstance(node, logic.And))
    return f"({text})" if depth else text


def _chain(kind: Any, *formulas: Formula) -> Formula:
    """Flat, so that `total = total | a` in a loop does not nest a thousand deep."""
    operands: list[Node] = []
    for node in map(node_of, formulas):
        operands += node.subformulas if isinstance(node, kind) else [node]
    return Formula(kind, *operands)


def _nodes(function: str, formulas: Iterable[Formula]) -> list[Node]:
    if isinstance(formulas, Mapping):
        formulas = formulas.values()
    if isinstance(formulas, str | logic.Formula) or not isinstance(formulas, Iterable):
        raise ModelError(f"{function} takes a list of formulas, as [a, b], not {formulas!r:.60}")
    return [node_of(formula) for formula in formulas]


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
    nodes, limit = tuple(_nodes(function, formulas)), exact(count, usage)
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
    return Formula(logic.Atom, Count(least, most, nodes, words, units, written))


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
