"""Formulas to clauses, with PySAT's Tseitin and cardinality encodings.

Every helper variable that stands for a formula is *equivalent* to it. One direction would do for
a single optimum, but then a helper could be false for no reason, and one real solution would be
listed under several falsified sets.
"""

from collections.abc import Mapping, Sequence
from functools import cache, reduce
from typing import Any

from pysat import formula as logic

from explorer.modelling.amounts import ModelError
from explorer.modelling.formula import Count, Node, operands_of, pysat_context
from explorer.modelling.sums import Terms, at_most, both_limits, negated, total

Clause = list[int]


class Encoder:
    def __init__(self, variables: Mapping[str, int]) -> None:
        self.top = 0  # the highest variable in use
        self.definitions: list[Clause] = []  # they only give helper variables their meaning
        self._variables = variables
        self._helpers: dict[object, int] = {}

    def new_variable(self) -> int:
        self.top += 1
        return self.top

    def clauses(self, node: Node) -> list[Clause]:
        """Clauses that can be satisfied just when the formula holds."""
        clauses = []
        for part, positive in _split(node, conjunction=True):
            if positive and isinstance(part, logic.Atom) and isinstance(part.object, Count):
                literals = [self._literal(operand) for operand in part.object.operands]
                for terms, most in both_limits(part.object, literals):
                    clauses += self._at_most(terms, most)
            else:
                clauses.append(self.clause(part, positive))
        return clauses

    def clause(self, node: Node, positive: bool = True) -> Clause:
        """One clause that holds just when the formula does; or does not, unless `positive`."""
        parts = _split(node, conjunction=False, positive=positive)
        return [self._literal(part) * (1 if sign else -1) for part, sign in parts]

    def _literal(self, root: Node) -> int:
        # A loop, because a formula may be nested deeper than Python can recurse.
        literals: dict[int, int] = {}
        pending = [root]
        while pending:
            operands = operands_of(pending[-1])
            if missing := [each for each in operands if id(each) not in literals]:
                pending += reversed(missing)
            else:
                node = pending.pop()
                literals[id(node)] = self._combine(node, [literals[id(each)] for each in operands])
        return literals[id(root)]

    def _combine(self, node: Node, inputs: list[int]) -> int:
        match node:
            case logic.Neg():
                return -inputs[0]
            case logic.XOr():
                return reduce(lambda left, right: self._gate(logic.XOr, [left, right]), inputs)
            case logic.Atom(object=Count() as count):
                enough, not_too_many = (self._limit(*each) for each in both_limits(count, inputs))
                return self._gate(logic.And, enough + not_too_many)
            case logic.Atom(object=bool() as constant):
                return self._gate(logic.And if constant else logic.Or, [])
            case logic.Atom():
                if not isinstance(node.object, str) or node.object not in self._variables:
                    raise ModelError(
                        f"{node.object!r} is not a variable of this model: "
                        "make it with model.variable(name)"
                    )
                return self._variables[node.object]
        return self._gate(type(node), inputs)

    def _gate(self, kind: Any, inputs: Sequence[int]) -> int:
        if len(inputs) == 1:
            return inputs[0]
        key = (kind, *inputs)
        if key not in self._helpers:
            self._helpers[key] = self.new_variable()
            actual = [0, *inputs, self.top]
            self.definitions += [
                [actual[each] if each > 0 else -actual[-each] for each in clause]
                for clause in _gate_clauses(kind, len(inputs))
            ]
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


def _split(root: Node, conjunction: bool, positive: bool = True) -> list[tuple[Node, bool]]:
    """The formula as a conjunction, or a disjunction, of parts with their signs."""
    parts = []
    pending = [(root, positive)]
    while pending:
        node, sign = pending.pop()
        operands = operands_of(node)
        if isinstance(node, logic.Neg):
            pending.append((operands[0], not sign))
        elif isinstance(node, logic.And if sign == conjunction else logic.Or):
            pending += [(operand, sign) for operand in reversed(operands)]
        elif isinstance(node, logic.Implies) and sign != conjunction:
            pending += [(operands[1], sign), (operands[0], not sign)]
        else:
            parts.append((node, sign))
    return parts


@cache
def _gate_clauses(kind: Any, arity: int) -> list[Clause]:
    """Variable `arity + 1` is equivalent to the connective over the variables 1 to `arity`."""
    if arity == 0:
        return [[1 if kind is logic.And else -1]]
    context = object()
    with pysat_context(context):
        try:
            gate = kind(*map(logic.Atom, range(1, arity + 1)))
            logic.Formula.literals([gate])
            return [list(clause) for clause in gate.encoded]
        finally:
            logic.Formula.cleanup(context)
