"""The cost of each solution, by rank."""

from collections.abc import Iterable, Sequence

from explorer.figures import common
from explorer.figures.common import Figure
from explorer.text.plain import counted
from explorer.values.solution import Solution

_TITLE = "Cost ladder"
_MOST_MARKS = 300


def cost_ladder(solutions: Iterable[Solution], ranks: Sequence[int] | None = None) -> Figure:
    """One mark for each solution. A flat stretch is a tie; an unproven solution is hollow."""
    items, ranks = common.listed(solutions, ranks)
    if not items:
        return common.empty(_TITLE, "There is no solution to show.")
    heights, y_title = common.cost_axis([solution.cost for solution in items])
    marked = common.spread_out(len(items), _MOST_MARKS)
    subtitle = "Lower is better. Solutions on one level cost the same."
    if len(marked) < len(items):
        subtitle += f" {len(marked)} of {counted(len(items), 'solution')} are marked."
    figure = common.blank(_TITLE, subtitle, "solution", y_title)
    # The line needs only the two ends of each level.
    corners = [
        index
        for index in range(len(items))
        if not 0 < index < len(items) - 1 or len(set(heights[index - 1 : index + 2])) > 1
    ]
    figure.add_scatter(
        x=[ranks[index] for index in corners],
        y=[heights[index] for index in corners],
        mode="lines",
        line={"shape": "hvh", "color": "#b5cdea"},
        hoverinfo="skip",
        showlegend=False,
    )
    for proven in (True, False):
        if chosen := [index for index in marked if items[index].proven == proven]:
            figure.add_scatter(
                x=[ranks[index] for index in chosen],
                y=[heights[index] for index in chosen],
                customdata=chosen,
                name="proven" if proven else "unproven",
                mode="markers",
                marker=common.proof_marker(proven, 11 if len(marked) <= 50 else 6),
                hovertext=[common.hover(items[i], f"Solution {ranks[i]}") for i in chosen],
                hoverinfo="text",
            )
    figure.update_yaxes(common.cost_ticks(heights))
    figure.update_layout(showlegend=not all(items[index].proven for index in marked))
    return figure.update_xaxes(common.whole_ticks(min(ranks), max(ranks)), showgrid=False)
