"""Which solution falsifies which soft clause or, over variables, which has which."""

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
from explorer.values.instance import Instance
from explorer.values.solution import Solution

_BY_WISHES = ("Falsified soft clauses", "clause", "falsified", "satisfied")
_BY_VARIABLES = ("True variables", "variable", "true", "false")
_MOST_ROWS, _MOST_COLUMNS = 24, 60


def heat_map(solutions: Iterable[Solution], ranks: Sequence[int] | None = None) -> Figure:
    """A row for each soft clause on which the solutions differ, a column for each solution.

    Solutions that were found over variables get a row for each of those.
    Of many clauses the heaviest are drawn and the rest share one row. Many solutions share
    columns. A shared cell is as dark as the part of it that is falsified.
    """
    items, ranks = common.listed(solutions, ranks)
    if not items:
        return common.empty(_BY_WISHES[0], "There is no solution to show.")
    instance = items[0].instance
    title, noun, on, off = _BY_WISHES if instance.distinction.variables is None else _BY_VARIABLES
    varying, always = common.variation(items)
    never = len(items[0].identity_mask) - len(varying) - always
    if len(varying):
        by = "by" if on == "falsified" else "in"
        hidden = f"Left out: {always:,} {on} {by} all, {never:,} {by} none."
    else:  # one solution: its own marks are what there is to see
        varying, always = np.flatnonzero(items[0].identity_mask), 0
        hidden = f"Left out: {never:,} {off}."
    if not len(varying):
        return common.empty(title, f"No {instance.distinction.noun} is {on}.")

    shown = _most_telling(items, varying)
    cells = common.marks_among(items, shown).T.astype(float)
    names, ticks, legend = _row_names(instance, shown)
    if rest := len(varying) - len(shown):
        marks = np.array([int.from_bytes(each.identity).bit_count() for each in items])
        cells = np.vstack([cells, (marks - always - cells.sum(axis=0)) / rest])
        names.append(f"the other {counted(rest, noun)}")
        ticks.append(names[-1])

    size = math.ceil(len(items) / _MOST_COLUMNS)
    groups = [np.arange(len(items))[first : first + size] for first in range(0, len(items), size)]
    columns = ["-".join(map(str, dict.fromkeys([ranks[g[0]], ranks[g[-1]]]))) for g in groups]
    shares = np.array([cells[:, group].mean(axis=1) for group in groups]).T
    summarised = bool(rest) or len(groups) < len(items)
    key = f"Darker: more often {on}." if summarised else f"A filled cell: {on}."
    figure = common.blank(title, f"{key} {legend.format(hidden)}", "solution")
    figure.add_heatmap(
        z=shares.tolist(),
        customdata=[[int(group[0]) for group in groups]] * len(names),
        hovertext=[
            [
                _hover(name, column, share, on, off)
                for column, share in zip(columns, row, strict=True)
            ]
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


def _row_names(instance: Instance, shown: NDArray[np.intp]) -> tuple[list[str], list[str], str]:
    """In full, for the axis, and a legend with a place for what is left out."""
    if (variables := instance.distinction.variables) is not None:
        names = [instance.variable_name(each) for each in variables[shown].tolist()]
        return names, [shortened(name, 60) for name in names], "{}"
    names = [f"#{n} {clause_label(instance, n)}" for n in (shown + 1).tolist()]
    weights = [format_cost(instance.weight(n)) for n in (shown + 1).tolist()]
    ticks = [
        f"{shortened(name, 44)} ({shortened(weight, 21)})"
        for name, weight in zip(names, weights, strict=True)
    ]
    legend = "Weights are in brackets. {}"
    if (instance.units[shown] < 0).any():
        legend += "<br>Falsifying a negative weight lowers the cost."
    return names, ticks, legend


def _most_telling(solutions: list[Solution], varying: NDArray[np.intp]) -> NDArray[np.intp]:
    """The heaviest clauses first, and among equals those that split the solutions most evenly."""
    sample = common.spread_out(len(solutions), _MOST_COLUMNS)
    share = common.marks_among([solutions[index] for index in sample], varying).mean(axis=0)
    if solutions[0].instance.distinction.variables is not None:
        return np.sort(varying[np.argsort(np.abs(share - 0.5), kind="stable")[:_MOST_ROWS]])
    weights = np.abs(solutions[0].instance.units[varying].astype(float))
    return varying[np.lexsort((np.abs(share - 0.5), -weights))[:_MOST_ROWS]]


def _hover(name: str, column: str, share: float, on: str, off: str) -> str:
    state = {0.0: off, 1.0: on}.get(share, f"{100 * share:.3g}% {on}")
    plural = "s" * ("-" in column)
    return f"{common.plain(shortened(name, 100))}<br><b>{state}</b> in solution{plural} {column}"
