"""Scores as a table for the terminal, as CSV, and as a cactus plot."""

import html
from collections.abc import Sequence

from explorer.evaluation.scores import Score, mean_score
from explorer.formats.results import csv_line
from explorer.text.plain import printable, spreadsheet_text
from explorer.values.costs import format_cost


def _by_solver(scores: Sequence[Score]) -> dict[str, list[Score]]:
    groups: dict[str, list[Score]] = {}
    for score in scores:
        groups.setdefault(score.result.solver, []).append(score)
    return groups


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.4f}"


def _cells(score: Score, anytime: bool) -> list[str]:
    best = ["" if score.best is None else format_cost(score.best)] if anytime else []
    value = _number(None if score.value is None else float(score.value))
    return [value, score.basis, *best, f"{score.result.seconds:.2f}", score.result.status]


def _headings(anytime: bool) -> list[str]:
    basis = ["cost", "best"] if anytime else ["lines"]
    return ["instance", "solver", "score", *basis, "seconds", "check", "detail"]


def table_text(scores: Sequence[Score], anytime: bool) -> str:
    """A row for each run, then each solver's number, mean score and command."""
    groups = _by_solver(scores)
    numbers = {solver: str(number) for number, solver in enumerate(groups, 1)}
    runs = [
        [
            each.result.instance,
            numbers[each.result.solver],
            *_cells(each, anytime),
            each.result.detail,
        ]
        for each in scores
    ]
    means = [[numbers[name], _number(mean_score(group)), name] for name, group in groups.items()]
    summary = _aligned([["solver", "mean score", "command"], *means])
    return f"{_aligned([_headings(anytime), *runs])}\n{summary}"


def _aligned(rows: list[list[str]]) -> str:
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def csv_text(scores: Sequence[Score], anytime: bool) -> str:
    lines = [csv_line(_headings(anytime))]
    for score in scores:
        result = score.result
        # A spreadsheet would take 3/4 for a date.
        cells = [cell.replace("/", " of ") for cell in _cells(score, anytime)]
        cells[0] = "" if score.value is None else cells[0]
        texts = map(spreadsheet_text, (result.instance, result.solver))
        lines.append(csv_line([*texts, *cells, spreadsheet_text(result.detail)]))
    return "".join(lines)


def cactus_page(scores: Sequence[Score], anytime: bool) -> str:
    """Each solver's instances from best to worst, by score and by the time to a full answer."""
    from plotly.colors import qualitative
    from plotly.subplots import make_subplots

    finished = "optimum or unsatisfiability claimed" if anytime else "whole list given"
    figure = make_subplots(cols=2, subplot_titles=[f"Time: {finished}", "Score"])
    for number, (solver, group) in enumerate(_by_solver(scores).items()):
        times = sorted((each.result.seconds, each.result.instance) for each in group if _done(each))
        values = [(float(s.value), s.result.instance) for s in group if s.value is not None]
        for column, points in enumerate([times, sorted(values, reverse=True)], 1):
            figure.add_scatter(
                x=list(range(1, len(points) + 1)),
                y=[value for value, _ in points],
                text=[html.escape(printable(name), quote=False) for _, name in points],
                name=html.escape(printable(solver), quote=False),
                mode="lines+markers",
                line_color=qualitative.Safe[number % len(qualitative.Safe)],
                marker_symbol=number % 20,
                legendgroup=str(number),
                showlegend=column == 2,
                row=1,
                col=column,
            )
    figure.update_xaxes(title="instances", tickformat="d", rangemode="tozero")
    figure.update_yaxes(title="seconds", rangemode="tozero", col=1)
    figure.update_yaxes(title="score", range=[-0.02, 1.02], col=2)
    figure.update_layout(template="plotly_white", legend={"orientation": "h", "y": -0.15})
    return str(figure.to_html(include_plotlyjs=True, config={"displaylogo": False}))


def _done(score: Score) -> bool:
    result = score.result
    if result.status not in ("correct", "unchecked"):
        return False
    if result.lines_possible:
        return score.value == 1
    return result.claim in ("OPTIMUM FOUND", "UNSATISFIABLE")
