"""The caller's PySAT formulas as nodes.

They are only read. Making, negating or clausifying one would write to PySAT's global table, and
hashing one recurses, so they are known here by their `id`.
"""

from collections.abc import Callable, Sequence
from typing import Any

from pysat import formula as logic

from explorer.modelling import nodes
from explorer.modelling.nodes import Node
from explorer.modelling.walks import bottom_up

_KINDS: dict[type, type[Node]] = {
    logic.Neg: nodes.Not,
    logic.And: nodes.And,
    logic.Or: nodes.Or,
    logic.XOr: nodes.Xor,
    logic.Implies: nodes.Implies,
    logic.Equals: nodes.Iff,
    logic.ITE: nodes.IfThenElse,
}
_READABLE = (logic.Atom, *_KINDS)


def is_pysat_formula(given: object) -> bool:
    return isinstance(given, _READABLE)


def is_pysat_object(given: object) -> bool:
    """A formula, or a CNF. Iterating over either gives clauses, and may write to the table."""
    return isinstance(given, logic.Formula)


class PysatReader:
    """What formulas share stays shared. `read_other` gets what is not PySAT's, at any depth."""

    def __init__(self, read_other: Callable[[object], Node]) -> None:
        self._read_other = read_other
        self._nodes: dict[int, Node] = {}
        self._kept: list[object] = []  # alive, so that no other formula gets the same `id`

    def read(self, root: object) -> Node:
        for formula, operands in bottom_up(root, self._unread_operands):
            if id(formula) not in self._nodes:
                self._kept.append(formula)
                self._nodes[id(formula)] = (
                    _node(formula, tuple(self._nodes[id(operand)] for operand in operands))
                    if is_pysat_formula(formula)
                    else self._read_other(formula)
                )
        return self._nodes[id(root)]

    def _unread_operands(self, formula: object) -> Sequence[object]:
        return () if id(formula) in self._nodes else _operands(formula)


def _operands(formula: Any) -> Sequence[object]:
    match formula:
        case logic.Neg():
            return (formula.subformula,)
        case logic.Implies():
            return (formula.left, formula.right)
        case logic.ITE():
            return (formula.cond, formula.cons1, formula.cons2)
        case logic.And() | logic.Or() | logic.XOr() | logic.Equals():
            return tuple(formula.subformulas)
    return ()


def _node(formula: Any, operands: tuple[Node, ...]) -> Node:
    if isinstance(formula, logic.Atom):
        content = formula.object
        return nodes.Constant(content) if isinstance(content, bool) else nodes.Variable(content)
    return next(ours for theirs, ours in _KINDS.items() if isinstance(formula, theirs))(operands)
