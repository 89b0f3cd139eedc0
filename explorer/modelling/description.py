"""A formula in a line of text. The far parts of a large one become dots."""

from collections.abc import Sequence
from fractions import Fraction

from explorer.modelling.linear import flattened
from explorer.modelling.nodes import (
    And,
    Comparison,
    Constant,
    Iff,
    IfThenElse,
    Implies,
    Node,
    Not,
    Or,
    Total,
    Variable,
    Xor,
    flat_operands,
)
from explorer.values.costs import format_number

_SIGNS = {And: " & ", Or: " | ", Xor: " ^ ", Implies: " implies ", Iff: " iff "}
_DEEPEST, _WIDEST = 4, 8  # how much of a formula its description spells out


def describe(node: Node) -> str:
    if isinstance(node, Total):
        (terms, constant, _), known = flattened(node), dict[tuple[Node, int], str]()
        parts = [_text(each, 1, known) for each in list(terms)[:_WIDEST]] + ["..."] * (
            len(terms) > _WIDEST
        )
        return _sum_text(parts, list(terms.values()), constant)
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
        case Comparison():
            factors = [Fraction(each, node.scale) for each in node.units[:_WIDEST]]
            bound = format_number(Fraction(node.bound, node.scale))
            if not node.is_written_as_sum:
                is_weighted = set(node.units) - {node.scale}
                words = (f"{format_number(each)} * " for each in factors if is_weighted)
                listed = ", ".join(next(words, "") + each for each in parts)
                return f"{node.relation} {bound} of ({listed})"
            text = f"{_sum_text(parts, factors)} {node.relation} {bound}"
        case Not():
            return f"~{parts[0]}"
        case IfThenElse():
            text = "if {} then {} else {}".format(*parts)
        case _:
            text = _SIGNS[type(node)].join(parts) or str(isinstance(node, And))
    return f"({text})" if nested else text


def _sum_text(
    parts: list[str], factors: Sequence[int | Fraction], constant: int | Fraction = 0
) -> str:
    """A part beyond the widest is the dots."""
    pairs = zip(parts, [*factors[:_WIDEST], 1], strict=False)
    signed = [
        (factor, part if abs(factor) == 1 else f"{format_number(max(factor, -factor))} * {part}")
        for part, factor in pairs
    ]
    signed += [(constant, format_number(max(constant, -constant)))] * bool(constant or not parts)
    text = " ".join(f"{'-' if sign < 0 else '+'} {part}" for sign, part in signed)
    return text[2:] if text[0] == "+" else f"-{text[2:]}"
