"""The report's first page: the plans side by side."""

from collections.abc import Sequence

import numpy as np

from explorer.report import words
from explorer.report.front import front_summary
from explorer.report.plans import Plans
from explorer.text.differences import differing_cells
from explorer.text.display import Markup, paragraph, remainder, signed, table
from explorer.text.group_columns import group_columns
from explorer.text.plain import counted
from explorer.values.costs import format_cost
from explorer.values.near import are_changes, moved
from explorer.values.solution import Solution, given_up_count
from explorer.values.wishes import costs_by_wish, states, wishes_of

_ABREAST = 6  # plans; more get a row each
_MOST_GROUP_ROWS, _MOST_GROUP_COLUMNS = 20, 5
_MOST_WISHES = 12

_Line = tuple[str, Sequence[object]]  # a heading, and a value for each plan


def overview(plans: Plans, has_notes: bool) -> str:
    if not plans.solutions:
        is_none = any(each is not None and each.proven for each in (plans.best_set, plans.front))
        conflict = plans.front.cap_conflict if plans.front is not None else None
        causes = [f"{line[0].upper()}{line[1:]}." for line in conflict.lines] if conflict else []
        return "".join(
            map(paragraph, ["No plan exists." if is_none else "No plan is listed.", *causes])
        )
    if plans.front:
        return front_summary(plans.front, plans) + paragraph(_rules(plans, has_notes))
    return _summary(plans, has_notes) + _side_by_side(plans) + _apart(plans)


def remarks(notes: Sequence[str], warnings: Sequence[str]) -> str:
    lines = "".join(
        [paragraph(note, lead="Note:") for note in notes]
        + [paragraph(warning, lead="Warning:") for warning in warnings]
    )
    terms = words.glossary([*notes, *warnings])
    return lines and f"<section><h2>About this search</h2>{lines}{terms}</section>"


def _summary(plans: Plans, has_notes: bool) -> str:
    costs = [each.cost for each in plans.solutions]
    span = " to ".join(dict.fromkeys(map(format_cost, (min(costs), max(costs)))))
    lead = f"{counted(len(costs), 'plan')}, at a cost of {span}."
    choice = words.choice_text(plans)
    return paragraph(_rules(plans, has_notes), lead) + paragraph(choice) * bool(choice)


def _rules(plans: Plans, has_notes: bool) -> str:
    rules = "Each keeps" if len(plans.solutions) > 1 else "It keeps"
    rules += (
        " all the rules in force; see also the notes below." if has_notes else " all the rules."
    )
    return f"{rules} {words.cost_text(plans)}"


def _side_by_side(plans: Plans) -> str:
    shown, is_abreast = plans.shown, len(plans.shown) <= _ABREAST
    groups = group_columns(shown, _MOST_GROUP_ROWS if is_abreast else _MOST_GROUP_COLUMNS)
    by_group = zip(*map(groups.cells, shown), strict=True)
    proof, proven, meaning = words.proof_row(plans)
    lines: list[_Line] = [
        ("Cost", [Markup(f"<b>{format_cost(each.cost)}</b>") for each in shown]),
        *zip((f"of which {title}" for title in groups.titles), by_group, strict=True),
        *_comparisons(plans),
        (proof, ["yes" if each else "no" for each in proven]),
    ]
    links = map(plans.link, range(len(shown)))
    grid = [("", *links), *((heading, *values) for heading, values in lines)]
    head, *rows = grid if is_abreast else zip(*grid, strict=True)
    return (
        f'<section class="mx-overview"><h2>{"Side by side" if len(shown) > 1 else "In short"}</h2>'
        f"{table(head, rows, text=[0])}{remainder(len(plans.solutions), len(shown))}"
        f"{paragraph(meaning, quiet=True)}</section>"
    )


def _comparisons(plans: Plans) -> list[_Line]:
    shown, wishes, lines = plans.shown, wishes_of(plans.instance), list[_Line]()
    if len(shown) > 1:
        lowest = min(each.units for each in plans.solutions)
        gaps = [signed(each.instance.amount(each.units - lowest)) for each in shown]
        lines.append(("Above the cheapest here", gaps))
    if len(wishes.numbers) > len(wishes.objectives):
        lines.append(
            (
                "Wishes not granted",
                [f"{given_up_count(each) - len(moved(each)):,}" for each in shown],
            )
        )
    if len(shown) > 1:
        noun = "Cells" if _counts_cells(plans) else "Decisions"
        counts = [f"{_difference(plans, each):,}" for each in shown[1:]]
        lines.append((f"{noun} that differ from {plans.names[0].lower()}", ["", *counts]))
    return lines


def _counts_cells(plans: Plans) -> bool:
    return any(not layout.is_list for layout in plans.layouts)


def _difference(plans: Plans, solution: Solution) -> int:
    first = plans.shown[0]
    if _counts_cells(plans):
        pairs = zip(plans.tables(first), plans.tables(solution), strict=True)
        return sum(int(differing_cells(*pair).sum()) for pair in pairs)
    return len(plans.instance.in_sight(np.flatnonzero(first.values != solution.values) + 1))


def _apart(plans: Plans) -> str:
    """The wishes on which the first few plans disagree, led by those where most is at stake."""
    shown, instance = plans.shown[:_ABREAST], plans.instance
    if len(shown) < 2 or not len(instance.soft):
        return ""
    masks = [each.falsified_mask for each in shown]
    seen = np.array([states(instance, mask) for mask in masks])
    varies = (seen != seen[0]).any(axis=0)
    if (others := varies & ~are_changes(instance, np.asarray(wishes_of(instance).numbers))).any():
        varies = others  # each plan's tables tell its changes better
    costs = np.array([costs_by_wish(instance, mask)[varies] for mask in masks])
    order = np.argsort(costs.min(axis=0) - costs.max(axis=0), kind="stable")[:_MOST_WISHES]
    numbers = wishes_of(instance).numbers_at(varies)
    rows = []
    for place in order.tolist():
        number, own = int(numbers[place]), costs[:, place]
        outcomes = [words.wish_outcome(each, number) for each in shown]
        cells = [
            Markup(f"<b>{text}</b>") if cost > own.min() else text
            for text, cost in zip(outcomes, own, strict=True)
        ]
        rows.append([words.wish_name(instance, number), *cells])
    which = f"first {len(shown)} plans" if len(plans.shown) > len(shown) else "plans"
    if rows:
        key = f"Where the {which} disagree, with the most at stake first. Bold costs more."
        content = (
            paragraph(key, quiet=True)
            + table(["", *plans.names[: len(shown)]], rows, text=[0])
            + remainder(len(numbers), len(rows))
        )
    else:
        content = paragraph(f"The {which} do equally well in every respect that has a cost.")
    return f'<section class="mx-overview"><h2>What sets each apart</h2>{content}</section>'
