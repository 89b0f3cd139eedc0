"""Tseitin's clauses, which make a variable equivalent to a connective over some literals."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from explorer.building import Clause
from explorer.modelling.nodes import Iff, IfThenElse, Implies, Node, Or, Xor


def _or(output: int, inputs: Sequence[int]) -> list[Clause]:
    return [[*inputs, -output], *([output, -each] for each in inputs)]


def _implies(output: int, inputs: Sequence[int]) -> list[Clause]:
    condition, consequence = inputs
    return _or(output, [-condition, consequence])


def _iff(output: int, inputs: Sequence[int]) -> list[Clause]:
    clauses = []
    for left, right in pairwise(inputs):
        clauses += [[-left, right, -output], [left, -right, -output]]
    return [*clauses, [output, *(-each for each in inputs)], [output, *inputs]]


def _xor(output: int, inputs: Sequence[int]) -> list[Clause]:
    left, right = inputs
    return [
        [-left, -right, -output],
        [left, right, -output],
        [output, -left, right],
        [output, left, -right],
    ]


def _if_then_else(output: int, inputs: Sequence[int]) -> list[Clause]:
    condition, then, otherwise = inputs
    return [
        [-condition, then, -output],
        [condition, otherwise, -output],
        [output, -condition, -then],
        [output, condition, -otherwise],
        [output, -then, -otherwise],
    ]


GATES: dict[type[Node], Callable[..., list[Clause]]] = {
    Or: _or,
    Implies: _implies,
    Iff: _iff,
    Xor: _xor,
    IfThenElse: _if_then_else,
}
