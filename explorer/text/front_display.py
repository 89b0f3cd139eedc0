"""A front in words and in HTML, and what its pictures share."""

from decimal import Decimal

import numpy as np

from explorer.text.display import ROWS, STYLE, fragment, paragraph, table
from explorer.text.plain import counted
from explorer.text.trade_offs import trade_text
from explorer.values.costs import Cost, format_cost
from explorer.values.front import Front

_LONGEST_COST = 12  # characters, on an axis


def front_text(front: Front) -> str:
    if not front.solutions:
        return "No solution exists." if front.proven else "No solution has been found."
    points = counted(len(front.solutions), "point")
    if front.proven:
        return f"{points}, proven complete."
    proven = sum(each.proven for each in front.solutions)
    return f"{points}, {proven:,} proven. Others may exist."


def sample_places(front: Front, most: int) -> list[int]:
    """At most so many: the best point of each group, and others evenly spaced through the front."""
    if (count := len(front.solutions)) <= most:
        return list(range(count))
    best = set(front.vectors.argmin(axis=0)[:most].tolist())
    others = np.delete(np.arange(count), list(best))
    spaced = np.linspace(0, len(others), most - len(best) + 2)[1:-1].astype(int)
    return sorted(best.union(others[spaced].tolist()))


def costs_at(front: Front, place: int) -> list[Cost]:
    """As `points[place]`, without working out all the others."""
    return list(map(front.solutions[place].instance.amount, front.vectors[place].tolist()))


def axis_cost(cost: Cost) -> str:
    """Exact if that is short, and else rounded, as `~1.23e+30`."""
    text = format_cost(cost)
    return text if len(text) <= _LONGEST_COST else f"~{Decimal(cost):.3g}"


def axis_ends(front: Front, column: int) -> tuple[str, str]:
    """A group's least and greatest cost. Where rounding hides the gap, the second is `least+5`."""
    amount, own = front.solutions[0].instance.amount, front.vectors[:, column]
    least, most = int(own.min()), int(own.max())
    low, high = axis_cost(amount(least)), axis_cost(amount(most))
    return low, f"least+{axis_cost(amount(most - least))}" if low == high and least < most else high


def front_html(front: Front) -> str:
    parts = [paragraph(front_text(front), lead=f"Front of {', '.join(front.groups)}:")]
    parts += map(paragraph, front.cap_conflict.lines if front.cap_conflict else ())
    return STYLE + fragment(*parts, points_html(front))


def points_html(front: Front) -> str:
    """With two groups, each row says what the row below it buys."""
    places, solutions = sample_places(front, ROWS), front.solutions
    headings = ["Point", *front.groups, "Cost", "Proof"]
    rows = [
        [
            f"{place + 1:,}",
            *map(format_cost, [*costs_at(front, place), solutions[place].cost]),
            "proven" if solutions[place].proven else "unproven",
        ]
        for place in places
    ]
    words = len(headings) - 1, len(headings)
    if len(front.groups) == 2 and len(places) > 1:
        headings.append("What the next row buys")
        for row, place, following in zip(rows, places, places[1:], strict=False):
            row.append(trade_text(solutions[place], solutions[following], front.groups))
        rows[-1].append("")
    parts = [table(headings, rows, text=words)] if rows else []
    if len(places) < len(solutions):
        parts.append(paragraph(f"{len(places)} are shown, from all over the front.", quiet=True))
    return "".join(parts)
