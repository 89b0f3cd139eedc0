"""Which solution falsifies which soft clause."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from explorer.figures import common
from explorer.figures.common import ORANGE, PALE, Figure
from explorer.text.clause_names import clause_label
from explorer.text.display import shortened
from explorer.text.plain import counted
from explorer.values.costs import format_cost
from explorer.values.solution import Solution

_TITLE = "Falsified soft clauses"
_MOST_ROWS, _MOST_COLUMNS = 24, 60


def heat_map(solutions: Iterable[Solution], ranks: Sequence[int] | None = None) -> Figure:
    """A row for each soft clause on which the solutions differ, a column for each solution.

    Of many clauses the heaviest are drawn and the rest share one row. Many solutions share
    columns. A shared cell is as dark as the part of it that is falsified.
    """
    items, ranks = common.listed(solutions, ranks)
    if not items:
        return common.empty(_TITLE, "There is no solution to show.")
    instance = items[0].instance
    varying, always = common.variation(items)
    never = len(instance.soft) - len(varying) - always
    if len(varying):
        hidden = f"Left out: {always:,} falsified by all, {never:,} by none."
    else:  # one solution: its own falsified set is what there is to see
        varying, always = np.flatnonzero(items[0].falsified_mask), 0
        hidden = f"Left out: {never:,} satisfied."
    if not len(varying):
        return common.empty(_TITLE, "No soft clause is falsified.")

    shown = _most_telling(items, varying)
    cells = common.falsified_among(items, shown).T.astype(float)
    names = [f"#{n} {clause_label(instance, n)}" for n in (shown + 1).tolist()]
    weights = [format_cost(instance.weight(n)) for n in (shown + 1).tolist()]
    ticks = [
        f"{shortened(name, 44)} ({shortened(weight, 21)})"
        for name, weight in zip(names, weights, strict=True)
    ]
    if rest := len(varying) - len(shown):
        counts = np.array([each.falsified_count for each in items]) - always - cells.sum(axis=0)
        cells = np.vstack([cells, counts / rest])
        names.append(f"the other {counted(rest, 'clause')}")
        ticks.append(names[-1])

    size = math.ceil(len(items) / _MOST_COLUMNS)
    groups = [np.arange(len(items))[first : first + size] for first in range(0, len(items), size)]
    columns = ["-".join(map(str, dict.fromkeys([ranks[g[0]], ranks[g[-1]]]))) for g in groups]
    shares = np.array([cells[:, group].mean(axis=1) for group in groups]).T
    summarised = bool(rest) or len(groups) < len(items)
    key = "Darker: more often falsified." if summarised else "A filled cell: falsified."
    figure = common.blank(_TITLE, f"{key} Weights are in brackets. {hidden}", "solution")
    if (instance.units[shown] < 0).any():
        figure.layout.title.subtitle.text += "<br>Falsifying a negative weight lowers the cost."
    figure.add_heatmap(
        z=shares.tolist(),
        customdata=[[int(group[0]) for group in groups]] * len(names),
        hovertext=[
            [_hover(name, column, share) for column, share in zip(columns, row, strict=True)]
            for name, row in zip(names, shares.tolist(), strict=True)
        ],
        hoverinfo="text",
        zmin=0,
        zmax=1,
        colorscale=[[0, PALE], [1, ORANGE]],
        showscale=summarised,
        colorbar={"tickformat": ".0%", "thickness": 12, "outlinewidth": 0},
        xgap=2,
        ygap=2,
    )
    labelled = range(0, len(columns), 1 if len(items) <= 25 else 5 if len(items) <= 60 else 10)
    figure.update_xaxes(tickvals=list(labelled), ticktext=[columns[n] for n in labelled])
    figure.update_yaxes(
        tickvals=list(range(len(ticks))),
        ticktext=[common.plain(tick) + " " for tick in ticks],
        autorange="reversed",
    )
    return figure.update_layout(
        height=150 + 22 * max(len(names), 3),
        margin_t=80,
        xaxis_showgrid=False,
        yaxis_showgrid=False,
    )


def _most_telling(solutions: list[Solution], varying: NDArray[np.intp]) -> NDArray[np.intp]:
    """The heaviest clauses first, and among equals those that split the solutions most evenly."""
    sample = common.spread_out(len(solutions), _MOST_COLUMNS)
    share = common.falsified_among([solutions[index] for index in sample], varying).mean(axis=0)
    weights = np.abs(solutions[0].instance.units[varying].astype(float))
    return varying[np.lexsort((np.abs(share - 0.5), -weights))[:_MOST_ROWS]]


def _hover(name: str, column: str, share: float) -> str:
    state = {0.0: "satisfied", 1.0: "falsified"}.get(share, f"{100 * share:.3g}% falsified")
    plural = "s" * ("-" in column)
    return f"{common.plain(shortened(name, 100))}<br><b>{state}</b> in solution{plural} {column}"
