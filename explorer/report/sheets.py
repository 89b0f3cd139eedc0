"""A section for each plan: its tables, a user's own picture, and what it gives up."""

from collections.abc import Iterator

import numpy as np

from explorer.report.front import steps_html
from explorer.report.pictures import picture_html
from explorer.report.plans import Plans
from explorer.report.words import wish_name, wish_outcome
from explorer.text.differences import differing_cells, differing_text
from explorer.text.display import chips, escape, paragraph, remainder, table
from explorer.text.drawing import Draw, drawn
from explorer.text.moves import shown_cells
from explorer.text.tables import (
    NOTHING_CHOSEN,
    family_name,
    key_html,
    moved_key,
    table_html,
    width_of,
)
from explorer.text.wishes import fold_changes
from explorer.values.clauses import Integers
from explorer.values.costs import format_cost
from explorer.values.near import moved
from explorer.values.solution import Solution
from explorer.values.subtotals import subtotals
from explorer.values.table import Table
from explorer.values.wishes import Share, given_up, wishes_of

_OPEN_PLANS, _DRAWN_PLANS = 10, 50
_CELLS, _LINES = 100_000, 10_000  # shared among the plans
_MOST_LINES = 200  # of one plan
_MOST_FAMILIES, _MOST_GROUPS = 12, 20
_PAGE_WIDTH = 135  # characters of small print across A4
_LONGEST_LINE = 24  # characters; a longer heading or cell wraps


def sheets(plans: Plans, draw: Draw | None) -> str:
    parts = [_sheet(plans, place, draw) for place in range(len(plans.shown))]
    if len(parts) > _OPEN_PLANS and plans.front is None:
        note = "The other plans open with a click on the screen, and are printed only if open."
        parts.insert(_OPEN_PLANS, paragraph(note, quiet=True))
    return "".join(parts)


def _sheet(plans: Plans, place: int, draw: Draw | None) -> str:
    solution = plans.shown[place]
    lines = _MOST_LINES if place < _OPEN_PLANS else min(_LINES // len(plans.shown), _MOST_LINES)
    heading = f"<h2>{plans.names[place]}: cost {format_cost(solution.cost)}</h2>"
    content = steps_html(plans, place) + _tables(plans, place, lines)
    content += _other_decisions(plans, place, lines)
    if draw and place < _DRAWN_PLANS:
        content += picture_html(drawn(draw, solution), f"drawing-{place + 1}")
    content += _given_up(solution, lines)
    if place >= _OPEN_PLANS:
        folded = f"<details><summary>{heading}</summary>{content}</details>"
        return f'<section id="plan-{place + 1}" class="mx-screen">{folded}</section>'
    return f'<section id="plan-{place + 1}" class="mx-sheet">{heading}{content}</section>'


def _tables(plans: Plans, place: int, lines: int) -> str:
    layouts = plans.layouts[:_MOST_FAMILIES]
    cells = sum(len(each.rows) * len(each.columns) for each in layouts if not each.is_list)
    if place and cells * (place + 1) > _CELLS:
        return paragraph("Its tables are left out, to keep this file small.", quiet=True)
    parts, other = [], plans.reference(place)
    tables = plans.tables(plans.shown[other]), plans.tables(plans.shown[place])
    for layout, before, own in zip(layouts, *tables, strict=False):
        differing = differing_cells(before, own)
        if len(layouts) > 1:
            parts.append(
                f"<h3>{escape(family_name(plans.shown[place].instance, layout.family))}</h3>"
            )
        if layout.is_list:
            variables = layout.variables[layout.variables > 0]
            parts.append(_chosen(plans, place, variables, lines) or paragraph(NOTHING_CHOSEN))
            continue
        if own.earlier is not None:  # two kinds of difference in one table would confuse
            parts.append(moved_key(own, "plan"))
            differing[:] = False
        elif place:
            text = f"{differing_text(differing)[:-1]} from {plans.names[other].lower()}."
            parts.append(f"<p>{key_html('mx-differs', text) if differing.any() else text}</p>")
        parts += [
            f'<div class="mx-fitted" style="--characters: {width}">'
            f"{table_html(own, {'mx-differs': differing}, columns=columns)}</div>"
            for columns, width in _blocks(own)
        ]
    if more := len(plans.layouts) - len(layouts):
        parts.append(paragraph(f"Tables left out: {more:,}.", quiet=True))
    return "".join(parts)


def _blocks(own: Table) -> Iterator[tuple[range, int]]:
    """Runs of columns that fit on a page beside the row headings, each with its width."""

    def width(*texts: str) -> int:
        return min(max(map(width_of, texts)), _LONGEST_LINE) + 1

    start, side = 0, width(*own.rows)
    total = side
    for column, (heading, *cells) in enumerate(zip(own.columns, *shown_cells(own), strict=True)):
        needed = width(*heading.split(), *cells)
        if total + needed > _PAGE_WIDTH:
            yield range(start, column), total
            start, total = column, side
        total += needed
    yield range(start, len(own.columns)), total


def _other_decisions(plans: Plans, place: int, most: int) -> str:
    """Those that are in no family."""
    variables = plans.instance.in_sight(np.arange(plans.instance.variable_count) + 1)
    for layout in plans.layouts:
        variables = variables[~np.isin(variables, layout.variables)]
    chosen = _chosen(plans, place, variables, most)
    return "<h3>Other decisions</h3>" + chosen if chosen and plans.layouts else chosen


def _chosen(plans: Plans, place: int, variables: Integers, most: int) -> str:
    """The true ones of these variables, and how they differ from the earlier plan or another."""
    other, name = plans.reference(place), plans.instance.variable_name
    here, there = (plans.shown[at].values[variables - 1] for at in (place, other))
    first = plans.names[other].lower()
    if plans.shown[place].instance.meaning.earlier is not None:
        there, first = here ^ np.isin(variables, moved(plans.shown[place])), "the earlier plan"
    return "".join(
        chips([name(each) for each in variables[mask][:most].tolist()], int(mask.sum()), lead)
        for lead, mask in (
            ("Chosen:", here),
            (f"Chosen here, and not in {first}:", here & ~there),
            (f"Chosen in {first}, and not here:", there & ~here),
        )
        if mask.any()
    )


def _given_up(solution: Solution, most: int) -> str:
    instance = solution.instance
    share, changes = fold_changes(given_up(instance, solution.falsified_mask), "plan")
    made = paragraph(f"{changes}.") * bool(changes)
    if not len(share.numbers):
        return made + paragraph(f"It grants every {'other ' * bool(changes)}wish.")
    wishes, earlier = wishes_of(instance), instance.meaning.earlier
    if len(wishes.numbers) == len(wishes.objectives) == 1:
        return ""  # the heading has said it all
    heading = "What makes up its cost" if len(wishes.objectives) else "What it gives up"
    count = len(share.numbers) - len(wishes.objectives)
    total = len(wishes.numbers) - len(wishes.objectives) - (0 if earlier is None else len(earlier))
    html = f"<h3>{heading}</h3>{made}"
    if total:
        html += paragraph(f"Not granted: {count:,} of {total:,} wish{'es' * (total != 1)}.")
    groups = subtotals(share) if instance.meaning.groups else []
    for group in groups[:_MOST_GROUPS]:
        html += _wish_table(solution, group.share, group.title, most // len(groups) + 1)
    if not groups:
        html += _wish_table(solution, share, "", most)
    return html + remainder(len(groups), _MOST_GROUPS)


def _wish_table(solution: Solution, share: Share, title: str, most: int) -> str:
    """The dearest first."""
    instance = solution.instance
    share_shown = share.take(np.argsort(-np.abs(share.units), kind="stable")[:most])
    rows = [
        (
            f"{wish_name(instance, number)}: {wish_outcome(solution, number)}",
            format_cost(instance.amount(units)),
        )
        for number, units in zip(share_shown.numbers.tolist(), share_shown.units, strict=True)
    ]
    listed = table([title, f"cost {format_cost(share.weight)}" if title else "Cost"], rows, [0])
    return listed + remainder(len(share.numbers), len(rows))
