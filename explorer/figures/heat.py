"""Which solution falsifies which soft clause or, over variables, which has which."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from explorer.figures import common
from explorer.figures.common import INK, ORANGE, PALE, Figure
from explorer.text.clause_names import clause_label
from explorer.text.plain import counted, shortened
from explorer.text.wishes import (
    amount_text,
    distance_noun,
    speaks_of_wishes,
    value_text,
    weight_text,
)
from explorer.values.clauses import Bools
from explorer.values.instance import Instance
from explorer.values.solution import Solution
from explorer.values.wishes import amount_at, costs_by_wish, states, wishes_of

_BY_CLAUSES = ("Falsified soft clauses", "clause", "falsified", "satisfied")
_BY_WISHES = ("Wishes given up", "wish", "given up", "granted")
_BY_VARIABLES = ("True variables", "variable", "true", "false")
_MOST_ROWS, _MOST_COLUMNS = 24, 60
_MOST_WRITTEN = 15  # solutions, beyond which a cell is too narrow for its amount
_LIGHT_ORANGE = "#eb9a68"  # on which dark text can be read
_CELLS = {"hoverinfo": "text", "zmin": 0, "zmax": 1, "xgap": 2, "ygap": 2}


def heat_map(solutions: Iterable[Solution], ranks: Sequence[int] | None = None) -> Figure:
    """A row for each soft clause on which the solutions differ, a column for each solution.

    Solutions that were found over variables get a row for each of those.
    A wish per unit or an objective is one row, which shows its amounts.
    Of many clauses the heaviest are drawn and the rest share one row. Many solutions share
    columns. A shared cell is as dark as the part of it that is falsified.
    """
    items, ranks = common.listed(solutions, ranks)
    if not items:
        return common.empty(_BY_WISHES[0], "There is no solution to show.")
    instance = items[0].instance
    if instance.meaning.amounts and instance.distinction.variables is None:
        return _amount_map(items, ranks)
    words = _BY_WISHES if speaks_of_wishes(instance) else _BY_CLAUSES
    title, noun, on, off = words if instance.distinction.variables is None else _BY_VARIABLES
    varying, always = common.variation(items)
    never = len(items[0].identity_mask) - len(varying) - always
    if len(varying):
        hidden = _left_out(noun, {f"always {on}": always, f"never {on}": never})
    else:  # one solution: its own marks are what there is to see
        varying, always = np.flatnonzero(items[0].identity_mask), 0
        hidden = _left_out(noun, {off: never})
    if not len(varying):
        return common.empty(title, f"No {distance_noun(instance)} is {on}.")

    shown = _most_telling(items, varying)
    cells = common.marks_among(items, shown).T.astype(float)
    names, ticks, legend = _row_names(instance, shown)
    if rest := len(varying) - len(shown):
        marks = np.array([int.from_bytes(each.identity).bit_count() for each in items])
        cells = np.vstack([cells, (marks - always - cells.sum(axis=0)) / rest])
        names.append(f"the other {counted(rest, noun)}")
        ticks.append(names[-1])

    groups, columns = _columns(ranks)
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
        colorscale=[[0, PALE], [1, ORANGE]],
        showscale=summarised,
        colorbar={"tickformat": ".0%", "thickness": 12, "outlinewidth": 0},
        **_CELLS,
    )
    return _with_axes(figure, ticks, columns, len(items))


def _left_out(noun: str, counts: dict[str, int]) -> str:
    """How many are not drawn for each reason, or nothing if all are drawn."""
    parts = [f"{counted(count, noun)} {why}" for why, count in counts.items() if count]
    return f"Left out: {', '.join(parts)}." if parts else ""


def _amount_map(items: list[Solution], ranks: list[int]) -> Figure:
    instance, title = items[0].instance, "Wishes and their amounts"
    wishes, masks = wishes_of(instance), [item.falsified_mask for item in items]
    groups, columns = _columns(ranks)
    table = np.array([states(instance, mask) for mask in masks])
    varies = (table != table[0]).any(axis=0)
    chosen = np.flatnonzero(varies if varies.any() else wishes.counting(masks[0]))
    if not len(chosen):
        return common.empty(title, "No wish is given up.")
    costs = np.array([costs_by_wish(item.instance, item.falsified_mask)[chosen] for item in items])
    # A wish is measured from being granted, and an objective from its best value here.
    numbers = np.asarray(wishes.numbers)[chosen]
    above = np.abs(costs - np.where(np.isin(numbers, wishes.objectives), costs.min(axis=0), 0))
    rows = np.argsort(-above.max(axis=0), kind="stable")[:_MOST_ROWS]
    shades = (above / np.maximum(above.max(axis=0), 1)).astype(float).T[rows]
    shown = numbers[rows].tolist()
    left_out = {
        "the same in all": len(wishes.numbers) - len(chosen),
        "of less cost": len(chosen) - len(rows),
    }
    subtitle = "Darker: dearer, within its row. Weights are in brackets."
    if hidden := _left_out("row", left_out):
        subtitle += f"<br>{hidden}"
    cells = [
        [_cell(instance, n, [masks[index] for index in group]) for group in groups] for n in shown
    ]
    figure = common.blank(title, subtitle, "solution")
    figure.add_heatmap(
        z=[[float(row[group].mean()) for group in groups] for row in shades],
        customdata=[[int(group[0]) for group in groups]] * len(shown),
        text=[[short for short, _ in row] for row in cells],
        texttemplate="%{text}" if len(items) <= _MOST_WRITTEN else "",
        textfont={"color": INK},
        hovertext=[
            [
                f"{full}<br>in solution {column}"
                for (_, full), column in zip(row, columns, strict=True)
            ]
            for row in cells
        ],
        colorscale=[[0, PALE], [1, _LIGHT_ORANGE]],
        showscale=False,
        **_CELLS,
    )
    return _with_axes(figure, _wish_names(instance, shown)[1], columns, len(items))


def _cell(instance: Instance, number: int, masks: list[Bools]) -> tuple[str, str]:
    """What is written in it, and what its hover box says, of one solution or of several."""
    if amount := amount_at(instance, number):
        ends = [pick(masks, key=amount.of) for pick in (min, max)]
        short = " to ".join(dict.fromkeys(value_text(amount, mask) for mask in ends))
        state = amount_text(instance, number, ends).replace("→", "to")
    else:
        lost = sum(bool(mask[number - 1]) for mask in masks)
        short = "given up" if lost else ""
        state = {0: "granted", len(masks): "given up"}.get(lost, f"given up by {lost:,}")
    name = common.plain(shortened(clause_label(instance, number), 100))
    return "" if short == "met" else short, f"{name}: <b>{state}</b>"


def _columns(ranks: list[int]) -> tuple[list[NDArray[np.intp]], list[str]]:
    """The indices of the solutions that share each column, and its name."""
    size = math.ceil(len(ranks) / _MOST_COLUMNS)
    groups = [np.arange(len(ranks))[first : first + size] for first in range(0, len(ranks), size)]
    return groups, ["-".join(map(str, dict.fromkeys([ranks[g[0]], ranks[g[-1]]]))) for g in groups]


def _with_axes(figure: Figure, ticks: list[str], columns: list[str], count: int) -> Figure:
    labelled = range(0, len(columns), 1 if count <= 25 else 5 if count <= 60 else 10)
    figure.update_xaxes(tickvals=list(labelled), ticktext=[columns[n] for n in labelled])
    figure.update_yaxes(
        tickvals=list(range(len(ticks))),
        ticktext=[common.plain(tick) + " " for tick in ticks],
        autorange="reversed",
    )
    return figure.update_layout(
        height=150 + 22 * max(len(ticks), 3),
        margin_t=80,
        xaxis_showgrid=False,
        yaxis_showgrid=False,
    )


def _row_names(instance: Instance, shown: NDArray[np.intp]) -> tuple[list[str], list[str], str]:
    """In full, for the axis, and a legend with a place for what is left out."""
    if (variables := instance.distinction.variables) is not None:
        names = [instance.variable_name(each) for each in variables[shown].tolist()]
        return names, [shortened(name, 60) for name in names], "{}"
    names, ticks = _wish_names(instance, (shown + 1).tolist())
    legend = "Weights are in brackets. {}"
    if (instance.units[shown] < 0).any():
        legend += "<br>Falsifying a negative weight lowers the cost."
    return names, ticks, legend


def _wish_names(instance: Instance, numbers: list[int]) -> tuple[list[str], list[str]]:
    """In full, and for the axis."""
    names = [f"#{number} {clause_label(instance, number)}" for number in numbers]
    return names, [
        f"{shortened(name, 44)} ({shortened(weight_text(instance, number), 21)})"
        for name, number in zip(names, numbers, strict=True)
    ]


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
