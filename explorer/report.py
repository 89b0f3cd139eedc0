"""One HTML file with the figures and the table of solutions. It needs no network."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

import numpy as np
from plotly.offline import get_plotlyjs

from explorer import figures
from explorer.figures.bounds import Bounds
from explorer.figures.common import TOOLBAR, Figure, listed
from explorer.text import display
from explorer.text.apart import what_sets_apart
from explorer.text.display import Markup, escape, paragraph
from explorer.text.plain import counted
from explorer.text.wishes import words_for
from explorer.values.clauses import Bools
from explorer.values.costs import format_cost
from explorer.values.findings import Spread
from explorer.values.instance import Instance
from explorer.values.solution import DiverseSet, Solution
from explorer.values.subtotals import subtotals
from explorer.values.v_lines import v_line_length
from explorer.values.wishes import given_up, states, wish_list, wishes_of

__all__ = ["html_report"]

_MOST_ROWS, _MOST_GROUPS = 500, 20
_CLAUSE_ROWS = 10_000  # shared among the solutions
_V_LINE_BYTES = 4_000_000  # likewise
_NAME_BYTES = 8  # about, for a variable in a v-line by name
_LITERAL_V_LINE = 200  # variables; a longer v-line is given in bits

# The policy makes the browser refuse any request, whatever a label may hold.
_HEAD = """<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none';
  script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<link rel="icon" href="data:,">
<style>
body { font: 15px system-ui, sans-serif; color: #222b38; background: #f4f6f9; margin: 0; }
main { max-width: 62rem; margin: auto; padding: 1.5rem 1rem 3rem; }
h1 { margin: 0; }
h2 { font-size: 16px; font-weight: 400; margin: .4rem 0; }
section { background: white; border: 1px solid #dfe3ea; border-radius: 8px; margin-top: 1rem;
  padding: .6rem 1rem; overflow: auto; }
section:has(> .mx-table) { max-height: 44rem; }
section > .mx-table { width: 100%; }
summary { cursor: pointer; }
code { display: block; max-height: 6em; overflow-y: auto; font-size: 12px; user-select: all; }
td details { overflow-wrap: anywhere; }
</style>"""


def html_report(
    instance: Instance,
    solutions: Sequence[Solution],
    *,
    notes: Sequence[str] = (),
    ranks: Sequence[int] | None = None,
    diverse_set: DiverseSet | Spread | None = None,
    stepwise: bool = False,
    bounds: Sequence[Bounds] = (),
    compared_with: Sequence[Solution] = (),
) -> str:
    """The page, for a top-k list unless it is `stepwise`, or of a `diverse_set` or a spread.

    `compared_with` is a list of the other kind, for the coverage figure.
    """
    items, ranks = listed(solutions, ranks)
    diverse = diverse_set is not None or stepwise
    charts = []
    if items:
        charts += [figures.cost_ladder(items, ranks), figures.heat_map(items, ranks)]
    if len(items) > 1:
        charts.append(figures.distance_map(items, ranks))
    whole_list = ranks == list(range(1, len(items) + 1))
    if (
        whole_list
        and not isinstance(diverse_set, Spread)
        and (len(items) > 1 or (items and compared_with))
    ):
        lists = (compared_with, items) if diverse else (items, compared_with)
        charts.append(figures.coverage_curves(*lists))
    if bounds:
        charts.append(figures.bounds_over_time(bounds))
    body = display.fragment(
        f"<h1>{escape(instance.title)}</h1>",
        paragraph(display.size_text(instance), quiet=True),
        paragraph(_summary(items) if diverse_set is None else display.set_text(diverse_set)),
        *(paragraph(note, lead="Note:") for note in notes),
        *(paragraph(warning, lead="Warning:") for warning in instance.warnings),
        _apart(items, ranks) if diverse_set is not None and len(items) > 1 else "",
        _solution_table(items, ranks) if items else "",
        _group_table(items, ranks) if items and instance.meaning.groups else "",
        *(_chart(figure, number) for number, figure in enumerate(charts, 1)),
    )
    script = f"<script>{get_plotlyjs()}</script>" if charts else ""
    return (
        f'<!doctype html>\n<html lang="en"><head>{_HEAD}{display.STYLE}'
        f"<title>{escape(instance.title)} - MaxSAT Explorer</title>{script}</head>\n"
        f"<body><main>{body}</main></body></html>\n"
    )


def _summary(solutions: list[Solution]) -> str:
    if not solutions:
        return "No solution is listed."
    lowest, highest = (format_cost(pick(each.cost for each in solutions)) for pick in (min, max))
    costs = lowest if lowest == highest else f"{lowest} to {highest}"
    meaning = "the weight of the soft clauses that it falsifies"
    if solutions[0].instance.meaning.amounts:
        meaning = "that of the wishes that it gives up, and of any objectives"
    unproven = sum(not solution.proven for solution in solutions)
    return (
        f"{counted(len(solutions), 'solution')} of cost {costs}, "
        f"{f'{unproven:,} unproven' if unproven else 'proven'}. "
        f"A solution's cost is {meaning}."
    )


def _apart(members: list[Solution], ranks: list[int]) -> str:
    lines = list(zip(ranks, what_sets_apart(members), strict=True))[:_MOST_ROWS]
    paragraphs = "".join(paragraph(line, lead=f"Solution {rank}:") for rank, line in lines)
    return f"<section><h2>What sets each apart</h2>{paragraphs}</section>"


def _solution_table(solutions: list[Solution], ranks: list[int]) -> str:
    shown = solutions[:_MOST_ROWS]
    lowest = min(solution.units for solution in solutions)
    common = _common(shown)
    words = words_for(solutions[0].instance)
    rows = [
        (
            ranks[index],
            format_cost(solution.cost),
            display.signed(solution.instance.amount(solution.units - lowest)),
            f"{solution.distance(shown[index - 1]):,}" if index else "",
            "proven" if solution.proven else "unproven",
            _details(solution, len(shown), common),
        )
        for index, solution in enumerate(shown)
    ]
    return (
        "<section><h2>Solutions</h2>"
        + paragraph(
            "The gap is to the cheapest one here. The distance counts the "
            f"{solutions[0].instance.distinction.noun}s in which a solution "
            "differs from the row above. Click a row's "
            f"{words.plural.removeprefix('soft ')} for details.",
            quiet=True,
        )
        + display.table(["No.", "Cost", "Gap", "Distance", "Proof", words.costs], rows, (4, 5))
        + display.remainder(len(solutions), len(shown))
        + "</section>"
    )


def _common(solutions: list[Solution]) -> Bools:
    """At the number of each wish, whether it is the same in all of them."""
    instance = solutions[0].instance
    first = states(instance, solutions[0].falsified_mask)
    varies = reduce(or_, (states(instance, each.falsified_mask) != first for each in solutions))
    common = np.ones(len(instance.soft), np.bool_)
    common[wishes_of(instance).numbers_at(varies) - 1] = False
    return common


def _group_table(solutions: list[Solution], ranks: list[int]) -> str:
    instance = solutions[0].instance
    groups = subtotals(wish_list(instance, wishes_of(instance).numbers))[:_MOST_GROUPS]
    rows = []
    for rank, solution in zip(ranks, solutions[:_MOST_ROWS], strict=False):
        share = given_up(solution.instance, solution.falsified_mask)
        own = {part.title: part.weight for part in subtotals(share)}
        amounts = [solution.cost, *(own.get(group.title, 0) for group in groups)]
        rows.append([rank, *map(format_cost, amounts)])
    table = display.table(["No.", "Cost", *(group.title for group in groups)], rows, ())
    return f"<section><h2>Cost by group of wishes</h2>{table}</section>"


def _details(solution: Solution, among: int, common: Bools) -> Markup:
    summary = "; ".join(display.falsified_names(solution, 3, common)) or "nothing"
    variables, by_name = v_line_length(solution.instance), solution.instance.meaning.v_names
    if variables * among * (_NAME_BYTES if by_name else 1) > _V_LINE_BYTES:
        v_line = paragraph("The v-line is too long for this page: export it as text.", quiet=True)
    else:
        text = solution.v_line("literals" if by_name or variables <= _LITERAL_V_LINE else "bits")
        v_line = f"<code>{escape(text)}</code>"
    details = display.solution_details(solution, min(_CLAUSE_ROWS // among, 100))
    return Markup(f"<details><summary>{escape(summary)}</summary>{details}{v_line}</details>")


def _chart(figure: Figure, number: int) -> str:
    chart = figure.to_html(
        full_html=False,
        include_plotlyjs=False,
        div_id=f"figure-{number}",
        default_height=f"{figure.layout.height}px",
        config=TOOLBAR,
    )
    return f"<section>{chart}</section>"
