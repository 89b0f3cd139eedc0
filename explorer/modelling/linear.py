"""Sums as flat lists of terms, and their comparisons in whole numbers."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from explorer.modelling.nodes import Comparison, Constant, Node, Total
from explorer.modelling.numbers import Exact, doubt_rounding, unrounded
from explorer.modelling.walks import bottom_up


class Flat(NamedTuple):
    terms: dict[Node, Exact]  # from left to right
    constant: Exact
    is_rounded: bool


def flattened(root: Node) -> Flat:
    """In time that is linear, however the sum is nested and however much it shares."""
    order = [node for node, _ in bottom_up(root, _parts)]
    factors: dict[Node, Exact] = dict.fromkeys(order, 0)
    factors[root] = 1
    constant: Exact = 0
    is_rounded = False
    for node in reversed(order):
        if isinstance(node, Total):
            factor = factors.pop(node)
            constant, is_rounded = constant + factor * node.constant, is_rounded or node.is_rounded
            for operand, own in zip(node.operands, node.factors, strict=True):
                factors[operand] += factor * own
        elif isinstance(node, Constant):
            constant += factors.pop(node) * node.value
    return Flat(factors, constant, is_rounded)


def _parts(node: Node) -> Sequence[Node]:
    return node.operands if isinstance(node, Total) else ()


def comparison(
    operands: Sequence[Node],
    factors: Sequence[Exact],
    relation: str,
    bound: Exact,
    is_rounded: bool,
) -> Comparison:
    """The relation is an operator, or `at most`, `at least` or `exactly`."""
    numbers = [*factors, bound]
    if is_rounded:
        meant = {each: unrounded(each) for each in set(numbers)}
        numbers = [meant[each] for each in numbers]
        for each in meant.values():
            doubt_rounding(each)
    scale = lcm(*{each.denominator for each in numbers})
    *units, limit = [int(each * scale) for each in numbers]
    return Comparison(tuple(operands), tuple(units), relation, limit, scale)


def reach_of(node: Comparison) -> tuple[Fraction, Fraction]:
    """The least and the most that its sum can be, as far as its factors show."""
    lowest, highest = (sum(pick(0, each) for each in node.units) for pick in (min, max))
    return Fraction(lowest, node.scale), Fraction(highest, node.scale)


def can_hold(node: Comparison) -> bool:
    (least, most), (lowest, highest) = node.limits, reach_of(node)
    is_too_low = least is not None and highest * node.scale < least
    return not is_too_low and (most is None or lowest * node.scale <= most)
