"""A spread in sentences."""

from fractions import Fraction
from math import ceil

from explorer.text.plain import counted
from explorer.values.costs import format_cost
from explorer.values.findings import Spread


def distance_text(spread: Spread) -> str:
    if not spread.solutions:
        return "No solution exists." if spread.proven else "No solution has been found."
    if len(spread.solutions) == 1:
        return f"1 solution, {'proven' if spread.proven else 'unproven'}."
    noun = spread.solutions[0].instance.distinction.noun
    proof = "proven best" if spread.proven else f"unproven, bound {spread.upper_bound:,}"
    return f"Any two differ in at least {counted(spread.distance, noun)}: {proof}."


def shortfall_text(spread: Spread, k: int) -> str:
    """Why there are fewer than k, and what would help. Empty unless that is proven."""
    count = len(spread.solutions)
    if not spread.proven or not 0 < count < k:
        return ""
    if (margin := spread.needed_within) is None:
        where = "at any cost" if spread.none_beyond else "within the limit"
        return f"fewer than {k:,} solutions exist {where}"
    optimum = abs(Fraction(spread.solutions[0].cost))
    share = f", or {ceil(100 * Fraction(margin) / optimum)}%" if optimum else ""
    goal = f"fewer than {k:,} exist, and for all" if spread.none_beyond else f"for {k:,}"
    return f"the limit admits only {count:,}; {goal}, widen it to {format_cost(margin)}{share}"
