"""One HTML file that can be sent to someone who has never heard of MaxSAT. It needs no network.

It calls a solution a plan. What only specialists read comes last, and is not printed.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from plotly.offline import get_plotlyjs

from explorer.api import load
from explorer.figures.bounds import Bounds
from explorer.figures.common import listed
from explorer.formats.scope import with_names
from explorer.report.appendix import appendix, figures_of
from explorer.report.conditions import conditions, other_notes
from explorer.report.front import front_sections
from explorer.report.overview import overview, remarks
from explorer.report.plans import Plans
from explorer.report.sheets import sheets
from explorer.text.display import CSS, escape, fragment
from explorer.text.drawing import Draw, require_draw
from explorer.text.front_display import sample_places
from explorer.text.tables import TABLE_CSS
from explorer.values.errors import UsageError
from explorer.values.findings import Spread
from explorer.values.front import Front
from explorer.values.layout import Layout
from explorer.values.solution import DiverseSet, Solution

__all__ = ["html_report"]

# The policy makes the browser refuse any request, whatever a label may hold.
_HEAD = """<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none';
  script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<link rel="icon" href="data:,">"""
_MOST_POINTS = 200  # of a front
_CSS = CSS + TABLE_CSS + (Path(__file__).parent / "style.css").read_text(encoding="utf-8")


def html_report(
    instance: Any,
    solutions: Sequence[Solution] | DiverseSet | Spread | Front,
    *,
    notes: Sequence[str] = (),
    ranks: Sequence[int] | None = None,
    diverse_set: DiverseSet | Spread | Front | None = None,
    stepwise: bool = False,
    bounds: Sequence[Bounds] = (),
    compared_with: Sequence[Solution] = (),
    draw: Draw | None = None,
    layout: Layout | None = None,
) -> str:
    """The page, for a top-k list unless it is `stepwise`, or a diverse set, a spread or a front.

    `instance` is a model, or anything else that `explorer.load` takes. `draw` is as for `explore`.
    `layout` is that of a table, as in `solution.table(rows=1).layout`, for the tables to follow.
    `compared_with` is a list of the other kind, for the coverage figure. Of a front, `ranks`
    chooses points by their numbers, from 1.
    """
    require_draw(draw)
    if layout is not None and not isinstance(layout, Layout):
        raise UsageError("layout must be that of a table, as in solution.table(rows=1).layout")
    instance = load(instance)
    if isinstance(solutions, DiverseSet | Spread | Front):
        diverse_set, solutions = solutions, solutions.solutions
    if isinstance(diverse_set, Front):
        places, count = sample_places(diverse_set, _MOST_POINTS), len(diverse_set.solutions)
        if are_chosen := ranks is not None and 0 < len(ranks) < count:
            places = _chosen_places(ranks or (), count)
        points, numbers = [diverse_set.solutions[at] for at in places], [at + 1 for at in places]
        plans, charts = Plans(points, numbers, None, False, layout, diverse_set, are_chosen), []
    else:
        plans = Plans(*listed(solutions, ranks), diverse_set, stepwise, layout)
        charts = figures_of(plans, bounds, compared_with)
    notes = with_names(notes, instance)
    if stated := conditions(instance, plans):
        notes = other_notes(notes, plans.instance if plans.solutions else instance)
    each_plan = sheets(plans, draw)
    body = fragment(
        f"<h1>{escape(instance.title)}</h1>",
        overview(plans, bool(notes)),
        stated,
        remarks(notes, instance.warnings),
        front_sections(plans.front, plans, each_plan) if plans.front else each_plan,
        appendix(instance, plans, charts),
    )
    script = f"<script>{get_plotlyjs()}</script>" if charts or plans.front else ""
    return (
        f'<!doctype html>\n<html lang="en"><head>{_HEAD}<style>{_CSS}</style>'
        f"<title>{escape(instance.title)} - MaxSAT Explorer</title>{script}</head>\n"
        f"<body><main>{body}</main></body></html>\n"
    )


def _chosen_places(ranks: Sequence[int], count: int) -> list[int]:
    for rank in ranks:
        if rank not in range(1, count + 1):
            raise UsageError(f"there is no point {rank!r:.60} in a front of {count:,}")
    return sorted({int(rank) - 1 for rank in ranks})[:_MOST_POINTS]
