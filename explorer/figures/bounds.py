"""What the search knew about the cost of the next solution, as time went by."""

from collections.abc import Iterable

from explorer.figures import common
from explorer.figures.common import BLUE, ORANGE, Figure
from explorer.values.costs import Cost, format_cost

Bounds = tuple[float, Cost | None, Cost | None]

_TITLE = "Bounds over time"
_MOST_POINTS = 500
_TOO_QUICK = 0.25  # seconds; results are fetched in batches, so they would all share one time


def bounds_over_time(bounds: Iterable[Bounds], x_title: str = "seconds") -> Figure:
    """`bounds` are (time, lower bound, upper bound), with `None` for a bound not yet known."""
    history = list(bounds)
    history = [history[index] for index in common.spread_out(len(history), _MOST_POINTS)]
    costs = [lower for _, lower, _ in history] + [upper for _, _, upper in history]
    if all(cost is None for cost in costs):
        return common.empty(_TITLE, "No bound has been recorded.")
    heights, y_title = common.cost_axis(costs)
    times = [time for time, _, _ in history]
    if times[-1] - times[0] < _TOO_QUICK:
        times = list(range(1, len(history) + 1))
        x_title = "changes of the bounds, in order (too quick to time)"
    subtitle = "Each time the bounds meet, a solution is proven, and work on the next begins."
    figure = common.blank(_TITLE, subtitle, x_title, y_title)
    for name, part, colour, symbol in [
        ("upper bound: best in hand", slice(len(history), None), ORANGE, "triangle-down"),
        ("lower bound: none is cheaper", slice(len(history)), BLUE, "triangle-up"),
    ]:
        figure.add_scatter(
            x=times,
            y=heights[part],
            name=name,
            mode="lines+markers",
            line={"shape": "hv", "color": colour},
            marker={"symbol": symbol, "size": 9 if len(history) <= 80 else 5},
            hovertext=[
                "" if cost is None else f"{name.partition(':')[0]} {format_cost(cost)}"
                for cost in costs[part]
            ],
            hoverinfo="text+x",
        )
    return figure.update_layout(showlegend=True)
