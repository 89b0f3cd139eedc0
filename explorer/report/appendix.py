"""The end of the report, for specialists: the instance's size, the figures and the v-lines."""

from collections.abc import Sequence

from explorer import figures
from explorer.figures.bounds import Bounds
from explorer.figures.common import Figure
from explorer.report.pictures import chart_html
from explorer.report.plans import Plans
from explorer.report.words import glossary
from explorer.text.display import escape, paragraph, size_text
from explorer.values.findings import Spread
from explorer.values.instance import Instance
from explorer.values.solution import Solution
from explorer.values.v_lines import v_line_length

_V_LINE_BYTES = 500_000  # shared among the solutions
_NAME_BYTES = 8  # about, for a variable in a v-line by name
_LITERAL_V_LINE = 200  # variables; a longer v-line is given in bits
_FIGURE_TERMS = "solution variable clause falsified weight unproven distance coverage top-k bound"


def figures_of(
    plans: Plans, bounds: Sequence[Bounds], compared_with: Sequence[Solution]
) -> list[Figure]:
    items, ranks, charts = plans.solutions, plans.ranks, []
    if items:
        charts += [figures.cost_ladder(items, ranks), figures.heat_map(items, ranks)]
    if len(items) > 1:
        charts.append(figures.distance_map(items, ranks))
    if (
        ranks == list(range(1, len(items) + 1))
        and not isinstance(plans.best_set, Spread)
        and (len(items) > 1 or (items and compared_with))
    ):
        is_diverse = plans.best_set is not None or plans.stepwise
        lists = (compared_with, items) if is_diverse else (items, compared_with)
        charts.append(figures.coverage_curves(*lists))
    if bounds:
        charts.append(figures.bounds_over_time(bounds))
    return charts


def appendix(instance: Instance, plans: Plans, charts: Sequence[Figure]) -> str:
    drawn = "".join(
        f"<section>{chart_html(figure.to_dict(), f'figure-{number}')}</section>"
        for number, figure in enumerate(charts, 1)
    )
    return (
        '<div id="specialists" class="mx-screen"><section><h2>For specialists</h2>'
        + paragraph("The plans can be read without this part, and it is not printed.", quiet=True)
        + paragraph(f"The problem has {size_text(instance)}. From here on, these terms are used:")
        + glossary([_FIGURE_TERMS if plans.front is None else "variable clause"])
        + (_v_lines(plans) if plans.shown else "")
        + f"</section>{drawn}</div>"
    )


def _v_lines(plans: Plans) -> str:
    variables, by_name = v_line_length(plans.instance), plans.instance.meaning.v_names
    if variables * len(plans.shown) * (_NAME_BYTES if by_name else 1) > _V_LINE_BYTES:
        return paragraph("The v-lines are too long for this page: export them as text.", quiet=True)
    is_literal = by_name or variables <= _LITERAL_V_LINE
    lines = "".join(
        paragraph("", lead=name)
        + f"<code>{escape(solution.v_line('literals' if is_literal else 'bits'))}</code>"
        for name, solution in zip(plans.names, plans.shown, strict=True)
    )
    summary = "Each plan as a v-line, which other solvers read"
    return f"<details><summary>{summary}</summary>{lines}</details>"
