"""A front: a scatter for two groups, and parallel coordinates for more.

Plotly's own `Parcoords` tells of no click, so each point is a line of its own.
"""

import textwrap
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from explorer.figures import common
from explorer.figures.common import BLUE, GREY, INK, ORANGE, Figure, plain
from explorer.text.front_display import axis_ends, costs_at, front_text, sample_places
from explorer.text.plain import shortened
from explorer.values.costs import format_cost
from explorer.values.errors import UsageError
from explorer.values.front import Front

_TITLE = "Trade-offs"
_MOST_MARKS, _MOST_LINES = 2000, 200
_FEW = 20  # points, which are drawn large and with their numbers
_STOPS = 72  # along a line, which answers the pointer only at these
_LONGEST_NAME = 40
_NAME_ROOM = 84  # characters, which the names of parallel axes share


def front_figure(front: Front, chosen: int | None = None, marked: Collection[int] = ()) -> Figure:
    """`chosen` and `marked` are indices of its solutions. What is unproven is hollow or dotted."""
    if not isinstance(front, Front):
        raise UsageError("this figure takes a front, such as explorer.pareto(instance)")
    special = [*marked, *([] if chosen is None else [chosen])]
    for place in special:
        if not isinstance(place, int | np.integer) or not 0 <= place < len(front.solutions):
            count = len(front.solutions)
            raise UsageError(f"there is no index {place!r:.60} in a front of {count:,} points")
    figure = figure_of(front, drawn_places(front, special), marked)
    if chosen is not None:
        figure.update_layout(shapes=common.selection_shapes(figure, chosen))
    return figure


def drawn_places(front: Front, special: Iterable[int]) -> list[int]:
    """As many as a picture can take, and these."""
    most = _MOST_MARKS if len(front.groups) == 2 else _MOST_LINES
    return sorted({*sample_places(front, most), *map(int, special)})


def compact_figure(
    front: Front, places: Sequence[int], marked: Collection[int], height: int, noun: str = "Point"
) -> Figure:
    """Without a title, for a page that says itself what is proven."""
    figure = figure_of(front, places, marked, noun)
    return figure.update_layout(title=None, margin_t=30, height=height)


def figure_of(
    front: Front, places: Sequence[int], marked: Collection[int] = (), noun: str = "Point"
) -> Figure:
    """Of the points at these places."""
    if not places:
        return common.empty(_TITLE, front_text(front))
    subtitle = f"{front_text(front)} Lower is better."
    if len(places) < len(front.solutions):
        subtitle += f" {len(places):,} are drawn."
    figure = common.blank(_TITLE, subtitle)
    hovers = {place: _hover(front, place, noun, place in marked) for place in places}
    (_scatter if len(front.groups) == 2 else _parallel)(figure, front, hovers, marked)
    has_kinds = bool(marked) or not all(front.solutions[place].proven for place in places)
    legend = {"itemclick": False, "itemdoubleclick": False}
    return figure.update_layout(showlegend=has_kinds, legend=legend, height=420)


def _hover(front: Front, place: int, noun: str, is_marked: bool) -> str:
    solution = front.solutions[place]
    lines = [
        f"<b>{noun} {place + 1:,}</b>{' (unproven)' * (not solution.proven)}{' ★' * is_marked}"
    ]
    lines += [
        f"{plain(shortened(group, 2 * _LONGEST_NAME))}: {format_cost(cost)}"
        for group, cost in zip(front.groups, costs_at(front, place), strict=True)
    ]
    return "<br>".join([*lines, f"cost in all: {format_cost(solution.cost)}"])


def _scatter(figure: Figure, front: Front, hovers: dict[int, str], marked: Collection[int]) -> None:
    places, columns = list(hovers), []
    by_group = zip(*(costs_at(front, place) for place in places), strict=True)
    for name, group, costs in zip(("xaxis", "yaxis"), front.groups, by_group, strict=True):
        heights, scale = common.cost_axis(costs)
        columns.append(dict(zip(places, heights, strict=True)))
        title = f"cost of {plain(shortened(group, _LONGEST_NAME))}"
        title += f"<br>{scale}" * (scale != "cost")
        figure.layout[name].update(common.cost_ticks(heights), title_text=title, minexponent=9)

    def at(some: Sequence[int]) -> dict[str, object]:
        return {axis: [own[each] for each in some] for axis, own in zip("xy", columns, strict=True)}

    # Steps, since nothing lies on a straight line between two points.
    steps = {"shape": "hv", "color": "#b5cdea", "width": 1.5}
    figure.add_scatter(**at(places), mode="lines", line=steps, hoverinfo="skip", showlegend=False)
    is_few = len(places) <= _FEW
    for proven in (True, False):
        if some := [place for place in places if front.solutions[place].proven == proven]:
            figure.add_scatter(
                **at(some),
                customdata=some,
                name="proven" if proven else "unproven",
                mode="markers+text" if is_few else "markers",
                text=[str(place + 1) for place in some] if is_few else None,
                textposition="top right",
                cliponaxis=False,
                marker=common.proof_marker(proven, 11 if is_few else 6),
                hovertext=[hovers[place] for place in some],
                hoverinfo="text",
            )
    if marked:
        star = {"symbol": "star-open", "size": 24, "color": INK}
        figure.add_scatter(
            **at(list(marked)), name="marked", mode="markers", marker=star, hoverinfo="skip"
        )


def _parallel(
    figure: Figure, front: Front, hovers: dict[int, str], marked: Collection[int]
) -> None:
    axes = np.arange(len(front.groups))
    between = max(2, _STOPS // (len(axes) - 1))
    stops = (np.arange((len(axes) - 1) * between + 1) / between).round(4)
    is_few, named, traces = len(hovers) <= _FEW, set[str](), []
    for place in sorted(hovers, key=lambda each: each in marked):
        proven, is_marked = front.solutions[place].proven, place in marked
        name = "marked" if is_marked else "proven" if proven else "unproven"
        traces.append(
            {
                "x": stops.tolist(),
                "y": np.interp(stops, axes, front.heights[place]).round(4).tolist(),
                "customdata": [place] * len(stops),
                "mode": "lines",
                "line": {
                    "color": INK if is_marked else BLUE if proven else ORANGE,
                    "dash": "solid" if proven else "dot",
                    "width": 2 if is_few or is_marked else 1.2,
                },
                "opacity": 0.75 if is_few or is_marked else 0.45,
                "name": name,
                "showlegend": name not in named,
                "hovertext": hovers[place],
                "hoverinfo": "text",
            }
        )
        named.add(name)
    figure.add_traces(traces)
    ends = []
    for column in axes.tolist():
        low, high = axis_ends(front, column)
        labels = [(low, 0, "top"), (high, 1, "bottom")] if low != high else [(low, 0.5, "bottom")]
        ends += [
            {"x": column, "y": y, "text": text, "yanchor": side}
            | {"showarrow": False, "bgcolor": "white", "yshift": 3 if y else -3}
            for text, y, side in labels
        ]
    width = max(12, _NAME_ROOM // len(axes))
    names = [textwrap.wrap(shortened(group, _LONGEST_NAME), width) for group in front.groups]
    figure.update_xaxes(
        tickvals=axes.tolist(),
        ticktext=["<br>".join(map(plain, lines)) for lines in names],
        range=[-0.3, len(axes) - 0.7],
        gridcolor=GREY,
    )
    figure.update_yaxes(
        range=[-0.09, 1.09], showgrid=False, showticklabels=False, title_text="cost"
    )
    figure.update_layout(annotations=ends)
