"""Solutions as points on a plane, about as far apart as their distances say."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from explorer.figures import common
from explorer.figures.common import INK, ORANGE, Figure
from explorer.text.plain import counted, plural
from explorer.text.wishes import distance_noun
from explorer.values.solution import Solution

Matrix = NDArray[np.float64]

_TITLE = "Map of solutions"
_MOST_POINTS, _MOST_LABELS = 150, 40
_CHUNK = 1 << 14  # clauses compared at once
_ROUNDS = 80


def distance_map(
    solutions: Iterable[Solution],
    ranks: Sequence[int] | None = None,
    diverse: Iterable[Solution] = (),
) -> Figure:
    """Near copies lie close together. The members of `diverse` are drawn too, as diamonds."""
    items, ranks = common.listed(solutions, ranks)
    if not items:
        return common.empty(_TITLE, "There is no solution to show.")
    chosen = common.spread_out(len(items), _MOST_POINTS)
    members = common.listed(diverse)[0][:_MOST_POINTS]
    drawn = common.listed([items[index] for index in chosen] + members)[0]
    distances = _distances(drawn)
    points = _place(distances)
    noun = distance_noun(drawn[0].instance).removeprefix("soft ")
    subtitle = (
        f"Close points agree in nearly all {plural(noun)}. A sketch: directions mean nothing."
    )
    if len(pairs := distances[distances > 0].astype(int)):
        span = f"{pairs.min():,} to " * bool(pairs.min() < pairs.max())
        subtitle += f"<br>Any two differ in {span}{counted(pairs.max(), noun)}."
    if len(chosen) < len(items):
        subtitle += f" {len(chosen)} of {counted(len(items), 'solution')} are drawn."
    figure = common.blank(_TITLE, subtitle)
    costs, cost_title = common.cost_axis([items[index].cost for index in chosen])
    labelled = len(chosen) <= _MOST_LABELS
    figure.add_scatter(
        x=points[: len(chosen), 0].tolist(),
        y=points[: len(chosen), 1].tolist(),
        customdata=chosen,
        name="listed solutions",
        mode="markers+text" if labelled else "markers",
        text=[str(ranks[index]) for index in chosen],
        textposition="top center",
        marker={
            "size": 14 if labelled else 9,
            "color": costs if len(set(costs)) > 1 else common.BLUE,
            "colorscale": [[0, "#123f7a"], [1, "#c5dcf7"]],
            "showscale": len(set(costs)) > 1,
            "colorbar": {"title": {"text": cost_title, "side": "right"}, "thickness": 12}
            | common.cost_ticks(costs),
            "line": {"width": 0.5, "color": INK},
        },
        hovertext=[common.hover(items[index], f"Solution {ranks[index]}") for index in chosen],
        hoverinfo="text",
    )
    if members:
        figure.add_scatter(
            x=points[len(chosen) :, 0].tolist(),
            y=points[len(chosen) :, 1].tolist(),
            name="diverse solutions",
            mode="markers",
            marker={"size": 20, "symbol": "diamond-open", "color": ORANGE, "line": {"width": 2}},
            hovertext=[common.hover(each, f"Member {n}") for n, each in enumerate(members, 1)],
            hoverinfo="text",
        )
    figure.update_xaxes(visible=False).update_yaxes(visible=False, scaleanchor="x")
    return figure.update_layout(
        height=440,
        margin={"l": 24, "b": 36, "t": 84},
        showlegend=bool(members),
        legend={"y": 0, "yanchor": "top"},
        plot_bgcolor="#f8f9fb",
    )


def _distances(solutions: list[Solution]) -> Matrix:
    varying = common.variation(solutions)[0]
    shared = np.zeros((len(solutions), len(solutions)))
    for first in range(0, len(varying), _CHUNK):
        bits = common.marks_among(solutions, varying[first : first + _CHUNK]).astype(np.float32)
        shared += bits @ bits.T
    distances: Matrix = shared.diagonal()[:, None] + shared.diagonal() - 2 * shared
    return distances


def _place(distances: Matrix) -> Matrix:
    """Multidimensional scaling: the classical solution, improved by stress majorisation."""
    count = len(distances)
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-0.5 * centring @ distances**2 @ centring)
    points: Matrix = np.zeros((count, 2))
    points[:, :count] = (vectors * np.sqrt(values.clip(0)))[:, ::-1][:, :2]
    # A nudge, or solutions that start on one spot could never part.
    points += np.random.default_rng(0).normal(scale=0.01, size=points.shape)
    for _ in range(_ROUNDS):
        drawn = np.linalg.norm(points[:, None] - points, axis=2)
        pull = distances / drawn.clip(1e-9)
        points = (pull.sum(axis=1)[:, None] * points - pull @ points) / count
    return points
