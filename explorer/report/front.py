"""The report of a front: its picture, its points, and the plan that is chosen in either."""

import json
from pathlib import Path

from explorer.figures.common import all_selection_shapes
from explorer.figures.front import compact_figure, drawn_places
from explorer.report.pictures import chart_html
from explorer.report.plans import Plans
from explorer.text.display import Markup, escape, paragraph, table
from explorer.text.front_display import costs_at
from explorer.text.plain import counted
from explorer.text.trade_offs import trade_offs, trade_text
from explorer.values.costs import format_cost
from explorer.values.front import Front

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def front_summary(front: Front, plans: Plans) -> str:
    count, shown = len(front.solutions), len(plans.shown)
    text = (
        "One plan beats another if it costs less in one of these groups and more in none. "
        "No plan here beats another, so the choice among them is yours. "
    ) * (count > 1)
    if front.proven:
        text += (
            "The search is complete: it is proven that, under the same conditions, "
            "no other plan offers a further trade-off or a better one."
        )
    else:
        text += "The search has not ruled out further trade-offs"
        text += "." if all(each.proven for each in front.solutions) else ", or better ones."
    if shown < count:
        which = "marked in the picture" if plans.are_chosen else "from all over the range"
        text += f" This page has {shown:,} of the {count:,}, {which}."
    groups = f"{', '.join(front.groups[:-1])} and {front.groups[-1]}"
    return paragraph(text, lead=f"Trade-offs between {groups}: {counted(count, 'plan')}.")


def front_sections(front: Front, plans: Plans, sheets: str) -> str:
    places = [rank - 1 for rank in plans.ranks]
    drawn, marked = (drawn_places(front, places), places) if plans.are_chosen else (places, [])
    figure = compact_figure(front, drawn, marked, height=360, noun="Plan")
    outlines = json.dumps(all_selection_shapes(figure))
    mark = "marked " * plans.are_chosen + ("dot" if len(front.groups) == 2 else "line")
    is_sample = plans.are_chosen and len(drawn) < len(front.solutions)
    sample = f" {len(drawn):,} of the plans are drawn." * is_sample
    return (
        '<div id="front"><section class="mx-picture"><h2>Trade-offs</h2>'
        f'<p class="mx-quiet mx-screen">Click a {mark} to see its plan below.{sample}</p>'
        f"{chart_html(figure.to_dict(), 'front-figure')}</section>"
        f"{_points(front, plans)}{sheets}</div>"
        f"<script>{{ const outlines = {outlines};\n{_SCRIPT}}}</script>"
    )


def steps_html(plans: Plans, place: int) -> str:
    """What the steps from one plan to its neighbours on this page buy."""
    if plans.shown_front is None:
        return ""
    costs = zip(plans.shown_front.groups, costs_at(plans.shown_front, place), strict=True)
    own = ", ".join(f"{format_cost(cost)} is for {group}" for group, cost in costs)
    steps = "".join(
        f"<li>{plans.link(step.place)}: {escape(step.text)}</li>"
        for step in trade_offs(plans.shown_front, place)
    )
    proof = "Proven" if plans.shown[place].proven else "Not proven"
    return paragraph(f"Of that, {own}. {proof}.") + f"<ul>{steps}</ul>" * bool(steps)


def _points(front: Front, plans: Plans) -> str:
    shown, headings = plans.shown, ["", *front.groups, "Cost in all", "Proven"]
    rows: list[list[str]] = [
        [
            plans.link(at),
            *map(format_cost, costs_at(front, rank - 1)),
            Markup(f"<b>{format_cost(each.cost)}</b>"),
            "yes" if each.proven else "no",
        ]
        for at, (rank, each) in enumerate(zip(plans.ranks, shown, strict=True))
    ]
    words = 0, len(headings)
    if len(front.groups) == 2 and len(shown) > 1:
        headings.append("What the next plan buys")
        for row, here, there in zip(rows, shown, [*shown[1:], None], strict=True):
            row.append(trade_text(here, there, front.groups) if there else "")
    meaning = "Proven means that the search has shown that no plan at all beats it."
    if not all(each.proven for each in shown):
        meaning += " One that is not proven keeps the rules too, and its costs are exact."
    listed = table(headings, rows, words, [f"data-index={rank - 1}" for rank in plans.ranks])
    return (
        f'<section class="mx-points"><h2>The plans</h2>{listed}'
        f"{paragraph(meaning, quiet=True)}</section>"
    )
