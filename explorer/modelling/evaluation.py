"""What a formula or a sum comes to in a solution. It needs only the values of the variables."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter, mul

from explorer.modelling import nodes
from explorer.modelling.linear import flattened
from explorer.modelling.nodes import Node
from explorer.modelling.numbers import unrounded
from explorer.modelling.walks import bottom_up
from explorer.values.costs import as_number

Lookup = Callable[[str], bool]


def truth_of(root: Node, lookup: Lookup, known: dict[Node, bool]) -> bool:
    for node, operands in bottom_up(root, attrgetter("operands")):
        if node not in known:
            known[node] = _truth(node, [known[each] for each in operands], lookup)
    return known[root]


def total_of(root: Node, lookup: Lookup) -> int | Decimal | Fraction:
    (terms, constant, is_rounded), known = flattened(root), dict[Node, bool]()
    parts = [constant, *(factor for node, factor in terms.items() if truth_of(node, lookup, known))]
    return as_number(Fraction(sum(map(unrounded, parts) if is_rounded else parts)))


def _truth(node: Node, inputs: list[bool], lookup: Lookup) -> bool:
    match node:
        case nodes.Variable():
            return lookup(str(node.name))
        case nodes.Constant():
            return node.value
        case nodes.Comparison():
            total, (least, most) = sum(map(mul, node.units, inputs)), node.limits
            return (least is None or total >= least) and (most is None or total <= most)
    return _CONNECTIVES[type(node)](inputs)


_CONNECTIVES: dict[type[Node], Callable[[list[bool]], bool]] = {
    nodes.Not: lambda inputs: not inputs[0],
    nodes.And: all,
    nodes.Or: any,
    nodes.Xor: lambda inputs: sum(inputs) % 2 == 1,
    nodes.Implies: lambda inputs: inputs[0] <= inputs[1],
    nodes.Iff: lambda inputs: all(inputs) or not any(inputs),
    nodes.IfThenElse: lambda inputs: inputs[1] if inputs[0] else inputs[2],
}
