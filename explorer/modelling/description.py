"""A formula in a line of text. The far parts of a large one become dots."""

from explorer.modelling.nodes import (
    And,
    Constant,
    Count,
    Iff,
    IfThenElse,
    Implies,
    Node,
    Not,
    Or,
    Variable,
    Xor,
    flat_operands,
)
from explorer.values.costs import format_cost

_SIGNS = {And: " & ", Or: " | ", Xor: " ^ ", Implies: " implies ", Iff: " iff "}
_DEEPEST, _WIDEST = 4, 8  # how much of a formula its description spells out


def describe(node: Node) -> str:
    return _text(node, 0, {})


def _text(node: Node, depth: int, known: dict[tuple[Node, int], str]) -> str:
    if isinstance(node, Variable):
        return str(node.name)
    if isinstance(node, Constant):
        return str(node.value)
    if depth > _DEEPEST:
        return "..."
    if (node, depth) not in known:
        operands = flat_operands(node)
        parts = [_text(operand, depth + 1, known) for operand in operands[:_WIDEST]]
        parts += ["..."] * (len(operands) > _WIDEST)
        known[node, depth] = _joined(node, parts, nested=depth > 0)
    return known[node, depth]


def _joined(node: Node, parts: list[str], nested: bool) -> str:
    match node:
        case Count():
            factors = (f"{format_cost(weight)} * " for weight in node.weights[:_WIDEST])
            parts = [next(factors, "") + part for part in parts]
            return f"{node.words} of ({', '.join(parts)})"
        case Not():
            return f"~{parts[0]}"
        case IfThenElse():
            text = "if {} then {} else {}".format(*parts)
        case _:
            text = _SIGNS[type(node)].join(parts) or str(isinstance(node, And))
    return f"({text})" if nested else text
