"""Formulas to literals and clauses of a builder, with a helper variable for each gate."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial, reduce
from typing import Any

from explorer.building import Builder, Clause
from explorer.modelling.gates import GATES
from explorer.modelling.nodes import (
    And,
    Comparison,
    Constant,
    Implies,
    Node,
    Not,
    Or,
    Variable,
    Xor,
    flat_operands,
)
from explorer.modelling.numbers import ModelError, doubt
from explorer.modelling.walks import bottom_up, leaves

Signed = tuple[Node, bool]


class Encoder:
    def __init__(self) -> None:
        self.builder = Builder()
        self.variables: dict[str, tuple[int, bytes]] = {}  # by name, its number and who made it
        self._literals: dict[Node, int] = {}  # spares a second walk over what formulas share

    def __getstate__(self) -> dict[str, Any]:
        """A copy finds the same literals again through the builder."""
        return {**vars(self), "_literals": {}}

    def copy(self) -> Encoder:
        twin = Encoder()
        twin.builder, twin.variables = self.builder.copy(), dict(self.variables)
        return twin

    def clauses(self, parts: Sequence[Signed]) -> list[Clause]:
        """Clauses that hold just when all these parts of a conjunction do."""
        clauses = []
        for part, positive in parts:
            if positive and isinstance(part, Comparison):
                clauses += self.builder.clauses_within(self.terms(part), *part.limits)
            else:
                clauses.append(self.clause(part, positive))
        return clauses

    def clause(self, node: Node, positive: bool = True) -> Clause:
        """One clause that holds just when the formula does; or does not, unless `positive`."""
        parts = split(node, conjunction=False, positive=positive)
        return [self.literal(part) * (1 if sign else -1) for part, sign in parts]

    def terms(self, node: Comparison) -> list[tuple[int, int]]:
        literals = [self.literal(each, in_a_sum=node.is_written_as_sum) for each in node.operands]
        return list(zip(literals, node.units, strict=True))

    def literal(self, root: Node, in_a_sum: bool = False) -> int:
        if isinstance(root, Variable):
            return self._number(root, in_a_sum)
        literals = self._literals
        if root not in literals:
            for node, operands in bottom_up(root, self._operands_to_encode):
                if node not in literals and not isinstance(node, Variable):
                    literals[node] = self._combine(node, operands, in_a_sum)
        return literals[root]

    def _operands_to_encode(self, node: Node) -> Sequence[Node]:
        return () if node in self._literals else flat_operands(node)

    def _combine(self, node: Node, operands: Sequence[Node], in_a_sum: bool) -> int:
        if isinstance(node, Comparison):
            terms, (least, most) = self.terms(node), node.limits
            enough = [] if least is None else [self.builder.at_least(terms, least)]
            too_much = [] if most is None else [self.builder.at_least(terms, most + 1)]
            return self.builder.all_of([*enough, *(-each for each in too_much)])
        inputs = [self.literal(each, in_a_sum) for each in operands]
        match node:
            case Not():
                return -inputs[0]
            case Constant():
                return self._gate(And if node.value else Or, [])
            case Xor() if not inputs:  # all have cancelled
                return self._gate(Or, [])
            case Xor():
                return reduce(lambda left, right: self._gate(Xor, [left, right]), inputs)
        return self._gate(type(node), inputs)

    def _number(self, variable: Variable, in_a_sum: bool) -> int:
        name = variable.name
        if not isinstance(name, str) or name not in self.variables:
            raise ModelError(
                f"{name!r} is not a variable of this model: make it with model.variable(name)"
            )
        number, owner = self.variables[name]
        if variable.owner not in (None, owner):
            cause = f"{name!r} is a variable of another model, though this one has one of that name"
            advice = (
                "Was the model made anew, and the variable not? For a variant, use model.copy()"
            )
            if in_a_sum:
                raise ModelError(f"{cause}. {advice}")
            doubt(f"{cause}, which is taken instead. {advice}")  # programs have relied on that
        return number

    def _gate(self, kind: type[Node], inputs: Sequence[int]) -> int:
        if kind is And or len(inputs) == 1:
            return self.builder.all_of(inputs)
        return self.builder.defined((kind, *inputs), partial(GATES[kind], inputs=inputs))


def split(root: Node, conjunction: bool, positive: bool = True) -> list[Signed]:
    """The formula as a conjunction, or a disjunction, of parts with their signs."""

    def opened(part: Signed) -> list[Signed] | None:
        node, sign = part
        if isinstance(node, Not):
            return [(node.operands[0], not sign)]
        if isinstance(node, And if sign == conjunction else Or):
            return [(operand, sign) for operand in node.operands]
        if isinstance(node, Implies) and sign != conjunction:
            return [(node.operands[0], not sign), (node.operands[1], sign)]
        return None

    if (parts := opened((root, positive))) is None:
        return [(root, positive)]
    # Most rules are one clause over variables, for which the walk would take most of the time.
    plain = [
        (each.operands[0], not sign) if type(each) is Not else (each, sign) for each, sign in parts
    ]
    if all(type(each) is Variable for each, _ in plain):
        return plain
    return leaves((root, positive), opened)
