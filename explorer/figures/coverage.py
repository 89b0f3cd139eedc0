"""How much of the soft weight the first few solutions cover together."""

from collections.abc import Iterable, Iterator

import numpy as np

from explorer.figures import common
from explorer.figures.common import BLUE, GREY, ORANGE, Figure
from explorer.text.plain import counted
from explorer.values.costs import format_cost
from explorer.values.solution import Solution

_TITLE = "Coverage"
_MOST_POINTS = 100


def coverage_curves(top_k: Iterable[Solution] = (), diverse: Iterable[Solution] = ()) -> Figure:
    """The coverage of the first 1, 2, 3, ... solutions of each list. Either may be missing."""
    cheapest, members = common.listed(top_k)[0], common.listed(diverse)[0]
    if not cheapest and not members:
        return common.empty(_TITLE, "There is no solution to show.")
    instance = common.listed(cheapest[:1] + members[:1])[0][0].instance
    total = instance.amount(instance.total_units)
    longest = max(len(cheapest), len(members))
    subtitle = (
        "The weight of the wishes that at least one of the solutions grants. Higher is better."
    )
    if longest > _MOST_POINTS:
        subtitle += f"<br>The first {_MOST_POINTS} solutions are drawn."
    figure = common.blank(_TITLE, subtitle, "number of solutions taken together", "coverage")
    for name, solutions, colour, symbol in [
        ("top-k", cheapest, BLUE, "circle"),
        ("diversified top-k", members, ORANGE, "diamond"),
    ]:
        if amounts := [instance.amount(units) for units in _running(solutions[:_MOST_POINTS])]:
            figure.add_scatter(
                x=list(range(1, len(amounts) + 1)),
                y=[float(amount) for amount in amounts],
                name=name,
                mode="lines+markers",
                marker={"color": colour, "symbol": symbol, "size": 9 if longest <= 50 else 5},
                hovertext=[
                    f"<b>{name}</b>, {counted(count, 'solution')}<br>"
                    f"coverage {format_cost(amount)} of {format_cost(total)}"
                    for count, amount in enumerate(amounts, 1)
                ],
                hoverinfo="text",
            )
    last = min(longest, _MOST_POINTS)
    figure.add_scatter(
        x=[0.7, last + 0.3],
        y=[float(total)] * 2,
        name=f"the weight of all wishes: {format_cost(total)}",
        mode="lines",
        line={"color": GREY, "dash": "dot", "width": 1.5},
        hoverinfo="skip",
    )
    return figure.update_xaxes(common.whole_ticks(1, last), showgrid=False)


def _running(solutions: list[Solution]) -> Iterator[int]:
    if solutions:
        instance = solutions[0].instance
        covered = np.zeros(len(instance.soft), np.bool_)
        for solution in solutions:
            covered |= instance.covered(solution.falsified_mask)
            yield instance.coverage_units(covered)
