"""What the figures share: colours, layout, and text that stays text.

Where a mark stands for a solution, its `customdata` is that solution's index in the list.
"""

import html
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from explorer.text.display import escape, falsified_names
from explorer.text.wishes import words_for
from explorer.values.clauses import Bools
from explorer.values.costs import Cost, format_cost
from explorer.values.errors import UsageError
from explorer.values.solution import Solution, given_up_count, unpack

Figure = Any  # plotly has no type hints

BLUE, ORANGE, GREY, PALE, INK = "#2a78d6", "#d9631e", "#7b8494", "#eef1f5", "#222b38"

TOOLBAR = {"displaylogo": False, "modeBarButtons": [["toImage", "zoom2d", "pan2d", "autoScale2d"]]}

_OUTLINE: dict[str, object] = {"line": {"color": INK, "width": 2}, "fillcolor": "rgba(0,0,0,0)"}
_FLOAT_RESOLUTION = 10**5  # a spread this much smaller than the amounts would not show on an axis


def blank(title: str, subtitle: str, x_title: str = "", y_title: str = "") -> Figure:
    axis = {"gridcolor": PALE, "zeroline": False, "automargin": True, "exponentformat": "power"}
    return go.Figure(
        layout={
            "template": "none",
            "title": {
                "text": title,
                "subtitle": {"text": subtitle, "font": {"size": 12, "color": "#5b6472"}},
                "font": {"size": 16},
                "x": 0,
                "xanchor": "left",
                "y": 1,
                "yanchor": "top",
                "pad": {"l": 12, "t": 14},
            },
            "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
            "height": 380,
            "margin": {"l": 60, "r": 24, "t": 96, "b": 52},
            "xaxis": axis | {"title": {"text": x_title, "standoff": 8}},
            "yaxis": axis | {"title": {"text": y_title, "standoff": 8}},
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
            "hovermode": "closest",
            "hoverlabel": {"align": "left", "bgcolor": "white", "font": {"color": INK}},
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
        }
    )


def empty(title: str, reason: str) -> Figure:
    figure = blank(title, "")
    figure.add_annotation(text=reason, showarrow=False, xref="paper", yref="paper", x=0.5, y=0.6)
    return figure.update_layout(height=180, xaxis_visible=False, yaxis_visible=False)


def plain(text: str) -> str:
    """Plotly reads tags, entities and `$mathematics$` in any text, but knows no `&quot;`."""
    return html.escape(html.unescape(escape(text)), quote=False).replace("$", "&#36;")


def listed(
    solutions: Iterable[Solution], ranks: Sequence[int] | None = None
) -> tuple[list[Solution], list[int]]:
    given = getattr(solutions, "solutions", solutions)  # a diverse set will do too
    items = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(item, Solution) for item in items):
        raise UsageError("a figure takes solutions, such as explorer.top_k(instance, 10)")
    if len({len(item.instance.soft) for item in items}) > 1:
        raise UsageError("the solutions in one figure must belong to one instance")
    if ranks is not None and len(ranks) != len(items):
        raise UsageError(f"there are {len(items)} solutions but {len(ranks)} ranks")
    if items:  # all are told apart as the first is
        items = [item.told_apart_by(items[0].instance.distinction) for item in items]
    return items, list(ranks or range(1, len(items) + 1))


def hover(solution: Solution, name: str) -> str:
    lines = [f"<b>{name}</b>{'' if solution.proven else ' (unproven)'}"]
    count = f"{given_up_count(solution):,} {words_for(solution.instance).falsified}"
    lines.append(f"cost {format_cost(solution.cost)}, {count}")
    lines += [f"· {plain(clause)}" for clause in falsified_names(solution)]
    return "<br>".join(lines)


def proof_marker(proven: bool, size: int) -> dict[str, object]:
    return {
        "size": size,
        "color": BLUE if proven else ORANGE,
        "symbol": "circle" if proven else "circle-open",
        "line": {"width": 0 if proven else 2},
    }


def cost_axis(costs: Sequence[Cost | None]) -> tuple[list[float | None], str]:
    """Heights and an axis title. Huge costs that lie close are drawn from the lowest of them."""
    known = [cost for cost in costs if cost is not None]
    lowest = min(known)
    spread = Fraction(max(known)) - Fraction(lowest)
    close = abs(Fraction(lowest)) > _FLOAT_RESOLUTION * (spread or 1)
    base = Fraction(lowest) if close else 0
    heights = [None if cost is None else float(Fraction(cost) - base) for cost in costs]
    return heights, f"cost above {format_cost(lowest)}" if close else "cost"


def whole_ticks(first: float, last: float) -> dict[str, object]:
    """Axis settings for what is counted: no ticks at halves."""
    return {"tickformat": ",d"} | ({"dtick": 1} if last - first <= 12 else {})


def cost_ticks(heights: Sequence[float | None]) -> dict[str, object]:
    """No ticks at halves where all costs are whole."""
    known = [height for height in heights if height is not None]
    whole = all(height.is_integer() for height in known)
    return {"dtick": 1} if whole and max(known) - min(known) <= 6 else {}


def variation(solutions: Sequence[Solution]) -> tuple[NDArray[np.intp], int]:
    """Of what tells the solutions apart: the indices where they differ, and how many all have."""
    some, every = 0, -1
    for solution in solutions:
        bits = int.from_bytes(solution.identity)
        some, every = some | bits, every & bits
    packed = (some ^ every).to_bytes(len(solutions[0].identity))
    return np.flatnonzero(unpack(packed, len(solutions[0].identity_mask))), every.bit_count()


def marks_among(solutions: Sequence[Solution], indices: NDArray[np.intp]) -> Bools:
    """A row for each solution and a column for each of these soft clauses, or variables."""
    places, masks = indices >> 3, (0x80 >> (indices & 7)).astype(np.uint8)
    return np.array(
        [np.frombuffer(each.identity, np.uint8)[places] & masks > 0 for each in solutions]
    )


def spread_out(count: int, most: int) -> list[int]:
    """At most `most` indices below `count`, evenly spaced, with the first and the last."""
    indices: list[int] = np.linspace(0, count - 1, min(count, most)).round().astype(int).tolist()
    return indices


def selection_shapes(figure: Figure, index: int) -> list[dict[str, object]]:
    """An outline round the marks of the solution at this index, if the figure has any."""
    for trace in figure.data:
        if trace.type == "heatmap":
            column = bisect_right(trace.customdata[0], index) - 1
            box = {"x0": column - 0.5, "x1": column + 0.5, "y0": -0.5, "y1": len(trace.z) - 0.5}
            return [_OUTLINE | box | {"type": "rect"}]
        if trace.customdata is not None and index in trace.customdata:
            return [_outline(trace, trace.customdata.index(index))]
    return []


def all_selection_shapes(figure: Figure) -> dict[int, list[dict[str, object]]]:
    """By index, for a page that selects without Python. Not for a heat map."""
    shapes = dict[int, list[dict[str, object]]]()
    for trace in figure.data:
        for place, index in enumerate(trace.customdata or ()):
            if index not in shapes:
                shapes[index] = [_outline(trace, place)]
    return shapes


def _outline(trace: Any, place: int) -> dict[str, object]:
    if trace.mode == "lines":  # the whole line is one solution
        path = "L".join(f"{x},{y}" for x, y in zip(trace.x, trace.y, strict=True))
        line = {"color": INK, "width": 4, "dash": trace.line.dash}
        return _OUTLINE | {"type": "path", "path": f"M{path}", "line": line}
    ring = {"x0": -10, "x1": 10, "y0": -10, "y1": 10, "type": "circle"}
    anchor = {"xanchor": trace.x[place], "yanchor": trace.y[place]}
    return _OUTLINE | ring | anchor | {"xsizemode": "pixel", "ysizemode": "pixel"}
