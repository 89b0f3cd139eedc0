"""A spread in sentences."""

from fractions import Fraction
from math import ceil

from explorer.text.wishes import distance_text
from explorer.values.costs import format_cost
from explorer.values.findings import Spread


def spread_text(spread: Spread, under: str = "") -> str:
    """The proof of the cost, then that of the distance, then any `shortfall`."""
    if not spread.solutions:
        return "No solution exists." if spread.proven else "No solution has been found."
    first, count = spread.solutions[0], len(spread.solutions)
    sentences = [
        f"Best cost so far {format_cost(first.cost)}, unproven."
        if spread.provisional
        else f"Optimum {format_cost(first.cost)}{under}, proven."
    ]
    if count > 1:
        distance = distance_text(first.instance, spread.distance)
        proof = "proven best" if spread.proven else f"unproven, bound {spread.upper_bound:,}"
        sentences.append(f"Any two differ in at least {distance}: {proof}.")
    if spread.shortfall:
        sentences.append(f"{spread.shortfall.capitalize()}.")
    return " ".join(sentences)


def shortfall_text(spread: Spread, k: int) -> str:
    """Why there are fewer than k, and what would help. Empty if there are k, or provably none."""
    count = len(spread.solutions)
    if count >= k or (spread.proven and not count):
        return ""
    if not spread.proven:
        return f"{count:,} of {k:,} found so far; more time may find {'more' if count else 'some'}"
    if (margin := spread.needed_within) is None:
        where = "at any cost" if spread.none_beyond else "within the limit"
        return f"fewer than {k:,} solutions exist {where}"
    optimum = abs(Fraction(spread.solutions[0].cost))
    share = f", or {ceil(100 * Fraction(margin) / optimum)}%" if optimum else ""
    goal = f"fewer than {k:,} exist, and for all" if spread.none_beyond else f"for {k:,}"
    return f"the limit admits only {count:,}; {goal}, widen it to {format_cost(margin)}{share}"
