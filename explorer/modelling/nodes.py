"""What formulas are made of: immutable nodes, one class for each kind, compared by identity.

A new kind is a class here, and a case in `description.py`, `evaluation.py` and `encoder.py`. Its
fields other than `operands` must hold no nodes.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from operator import attrgetter
from typing import Any

from explorer.modelling.walks import bottom_up, leaves


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Node:
    operands: tuple[Node, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        """As a flat list, because `pickle` and `deepcopy` recurse. Leaves keep their identity."""
        if not self.operands:
            return type(self), _arguments(self)
        places: dict[Node, int] = {}
        steps: list[_Step] = []
        for node, operands in bottom_up(self, attrgetter("operands")):
            places[node] = len(steps)
            inputs = [places[operand] for operand in operands]
            steps.append((type(node), inputs, _arguments(node)[1:]) if operands else node)
        return _rebuilt, (steps,)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Variable(Node):
    operands: tuple[Node, ...] = field(default=(), init=False)
    name: object  # an atom of PySAT may hold anything, which the encoder then refuses
    owner: bytes | None = None  # the mark of the model that made it


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Constant(Node):
    operands: tuple[Node, ...] = field(default=(), init=False)
    value: bool


class Not(Node):
    __slots__ = ()


class Implies(Node):
    __slots__ = ()


class Iff(Node):
    """All operands hold, or none."""

    __slots__ = ()


class IfThenElse(Node):
    __slots__ = ()


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Junction(Node):
    """If `chained`, it stands for one flat junction with its operands of the same kind.

    So `a | b | c` is a single gate, and yet `total = total | a` in a loop copies nothing.
    """

    chained: bool = False


class And(Junction):
    __slots__ = ()


class Or(Junction):
    __slots__ = ()


class Xor(Junction):
    __slots__ = ()


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Total(Node):
    """A sum: the operands, which may be sums too, times their factors, plus a constant."""

    factors: tuple[int | Fraction, ...]
    constant: int | Fraction = 0
    is_rounded: bool = False  # some number was a float with very many digits


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Comparison(Node):
    """The `units` of the operands that hold, beside a bound. `scale` units make 1."""

    units: tuple[int, ...]
    relation: str  # an operator, or "at most", "at least" or "exactly"
    bound: int
    scale: int

    @property
    def is_written_as_sum(self) -> bool:
        return not self.relation[0].isalpha()

    @property
    def limits(self) -> tuple[int | None, int | None]:
        """The least and the most units with which it holds."""
        relation, bound = self.relation, self.bound
        least = None if relation in ("<", "<=", "at most") else bound + (relation == ">")
        return least, None if relation in (">", ">=", "at least") else bound - (relation == "<")


def flat_operands(node: Node) -> Sequence[Node]:
    """The operands, with a chain written out."""
    if not isinstance(node, Junction) or not node.chained:
        return node.operands
    kind = type(node)
    if kind not in map(type, node.operands):
        return node.operands

    def opened(link: tuple[Node, bool]) -> list[tuple[Node, bool]] | None:
        part, in_chain = link
        if in_chain and isinstance(part, kind):
            return [(operand, part.chained) for operand in part.operands]
        return None

    start: tuple[Node, bool] = (node, True)
    return [part for part, _ in leaves(start, opened, pairs_cancel=kind is Xor)]


_Step = Node | tuple[type[Node], list[int], tuple[Any, ...]]


def _arguments(node: Node) -> tuple[Any, ...]:
    return tuple(getattr(node, each.name) for each in fields(node) if each.init)


def _rebuilt(steps: list[_Step]) -> Node:
    nodes: list[Node] = []
    for step in steps:
        if isinstance(step, Node):
            nodes.append(step)
        else:
            kind, inputs, details = step
            nodes.append(kind(tuple(nodes[place] for place in inputs), *details))
    return nodes[-1]
