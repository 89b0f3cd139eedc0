"""Formulas to clauses, with a helper variable for each gate and each limit.

Every helper variable that stands for a formula is *equivalent* to it. One direction would do for
a single optimum, but then a helper could be false for no reason, and one real solution would be
listed under several falsified sets.
"""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

from explorer.modelling.amounts import ModelError
from explorer.modelling.gates import GATES, Clause
from explorer.modelling.nodes import (
    And,
    Constant,
    Count,
    Implies,
    Node,
    Not,
    Or,
    Variable,
    Xor,
    flat_operands,
)
from explorer.modelling.sums import Terms, at_most, both_limits, negated, total
from explorer.modelling.walks import bottom_up, leaves

_Signed = tuple[Node, bool]


class Encoder:
    def __init__(self, variables: Mapping[str, int]) -> None:
        self.top = 0  # the highest variable in use
        self.definitions: list[Clause] = []  # they only give helper variables their meaning
        self._variables = variables
        self._helpers: dict[object, int] = {}
        self._literals: dict[Node, int] = {}  # spares a second walk over what formulas share

    def __getstate__(self) -> dict[str, Any]:
        """A copy finds the same literals again through `_helpers`."""
        return {**vars(self), "_literals": {}}

    def new_variable(self) -> int:
        self.top += 1
        return self.top

    def clauses(self, node: Node) -> list[Clause]:
        """Clauses that can be satisfied just when the formula holds."""
        clauses = []
        for part, positive in _split(node, conjunction=True):
            if positive and isinstance(part, Count):
                literals = [self._literal(operand) for operand in part.operands]
                for terms, most in both_limits(part, literals):
                    clauses += self._at_most(terms, most)
            else:
                clauses.append(self.clause(part, positive))
        return clauses

    def clause(self, node: Node, positive: bool = True) -> Clause:
        """One clause that holds just when the formula does; or does not, unless `positive`."""
        parts = _split(node, conjunction=False, positive=positive)
        return [self._literal(part) * (1 if sign else -1) for part, sign in parts]

    def _literal(self, root: Node) -> int:
        if isinstance(root, Variable):
            return self._number(root)
        literals = self._literals
        if root not in literals:
            for node, operands in bottom_up(root, self._operands_to_encode):
                if node not in literals:
                    literals[node] = self._combine(node, [literals[each] for each in operands])
        return literals[root]

    def _operands_to_encode(self, node: Node) -> Sequence[Node]:
        return () if node in self._literals else flat_operands(node)

    def _combine(self, node: Node, inputs: list[int]) -> int:
        match node:
            case Variable():
                return self._number(node)
            case Not():
                return -inputs[0]
            case Constant():
                return self._gate(And if node.value else Or, [])
            case Xor() if not inputs:  # all have cancelled
                return self._gate(Or, [])
            case Xor():
                return reduce(lambda left, right: self._gate(Xor, [left, right]), inputs)
            case Count():
                enough, not_too_many = (self._limit(*each) for each in both_limits(node, inputs))
                return self._gate(And, enough + not_too_many)
        return self._gate(type(node), inputs)

    def _number(self, variable: Variable) -> int:
        if not isinstance(variable.name, str) or variable.name not in self._variables:
            raise ModelError(
                f"{variable.name!r} is not a variable of this model: "
                "make it with model.variable(name)"
            )
        return self._variables[variable.name]

    def _gate(self, kind: type[Node], inputs: Sequence[int]) -> int:
        if len(inputs) == 1:
            return inputs[0]
        key = (kind, *inputs)
        if key not in self._helpers:
            self._helpers[key] = helper = self.new_variable()
            self.definitions += GATES[kind](helper, inputs)
        return self._helpers[key]

    def _limit(self, terms: Terms, most: int) -> list[int]:
        """A literal that says "these add up to at most `most`", or none if that is always so."""
        if most >= total(terms):
            return []
        key = (most, *terms)
        if key not in self._helpers:
            helper = self.new_variable()
            more = self._at_most(negated(terms), total(terms) - most - 1)
            fewer = self._at_most(terms, most)
            self.definitions += [[helper, *clause] for clause in more]
            self.definitions += [[-helper, *clause] for clause in fewer]
            self._helpers[key] = helper
        return [self._helpers[key]]

    def _at_most(self, terms: Terms, most: int) -> list[Clause]:
        clauses, self.top = at_most(terms, most, self.top)
        return clauses


def _split(root: Node, conjunction: bool, positive: bool = True) -> list[_Signed]:
    """The formula as a conjunction, or a disjunction, of parts with their signs."""

    def opened(part: _Signed) -> list[_Signed] | None:
        node, sign = part
        if isinstance(node, Not):
            return [(node.operands[0], not sign)]
        if isinstance(node, And if sign == conjunction else Or):
            return [(operand, sign) for operand in node.operands]
        if isinstance(node, Implies) and sign != conjunction:
            return [(node.operands[0], not sign), (node.operands[1], sign)]
        return None

    return leaves((root, positive), opened)
