"""Plain words: for wishes, for what is proven, and for the terms of art in a search's notes."""

import re
from collections.abc import Iterable

from explorer.report.plans import Plans
from explorer.text.clause_names import clause_label
from explorer.text.display import escape
from explorer.text.plain import counted, shortened
from explorer.text.wishes import granted_or_not, value_text
from explorer.values.costs import format_cost
from explorer.values.findings import Spread
from explorer.values.instance import Instance
from explorer.values.solution import DiverseSet, Solution
from explorer.values.wishes import amount_at

_LONGEST_WISH = 300

# What to look for, the term, and its meaning.
_TERMS = (
    (r"solutions?", "Solution", "a plan"),
    (r"entry|entries", "Entry", "a plan, counted in the order of this page"),
    (r"rank", "Rank", "a plan's number"),
    (r"optimum", "Optimum", "the lowest cost that any plan can have"),
    (r"within|margin", "Within, margin", "how much more than the lowest cost a plan may cost"),
    (r"bound", "Bound", "a limit that is certain, though it may not be reached"),
    (r"unproven", "Unproven", "the best that was found, though a better one may exist"),
    (r"pins?|assuming", "Pin, assumption", "a condition that was added for this search"),
    (r"caps?", "Cap", "the most that a group of wishes may cost"),
    (r"front", "Front", "the plans that no other beats, each of which is one of its points"),
    (r"clauses?", "Clause", "a rule if it is hard, and a wish if it is soft, or part of one"),
    (r"(falsi|satis)fied", "Satisfied, falsified", "granted, and not granted"),
    (r"unsatisfiable", "Unsatisfiable", "no plan can keep all the rules"),
    (r"weights?", "Weight", "what it costs not to grant a wish"),
    (r"variables?", "Variable", "a decision, yes (true) or no (false)"),
    (r"over", "Over", "which decisions count when plans are told apart"),
    (r"distance", "Distance", "the number of wishes or decisions in which two plans differ"),
    (r"top-k", "Top-k", "the cheapest plans, in order"),
    (r"diverse", "Diverse", "chosen to grant as much as possible between them"),
    (r"coverage|covered", "Coverage", "the worth of the wishes that at least one plan grants"),
    (
        r"spread",
        "Spread",
        "plans that differ most. Of one, proven only says that the lowest cost is known",
    ),
)


def glossary(texts: Iterable[str]) -> str:
    """The terms that these texts use."""
    text = " ".join(texts).lower()
    entries = "".join(
        f"<li><b>{term}:</b> {escape(meaning)}.</li>"
        for pattern, term, meaning in _TERMS
        if re.search(rf"\b({pattern})\b", text)
    )
    return f'<ul class="mx-terms">{entries}</ul>' if entries else ""


def wish_name(instance: Instance, number: int) -> str:
    start, end = instance.soft.offsets[number - 1 : number + 1].tolist()
    if start == end and number not in instance.labels and not amount_at(instance, number):
        return "A fixed cost"
    return shortened(clause_label(instance, number), _LONGEST_WISH)


def wish_outcome(solution: Solution, number: int) -> str:
    """`granted`, `not granted`, `2 short`, or an objective's value."""
    instance, falsified = solution.instance, solution.falsified_mask
    if amount := amount_at(instance, number):
        return value_text(amount, falsified)
    return granted_or_not(instance, number, [bool(falsified[number - 1])])


def cost_text(plans: Plans) -> str:
    """What a cost is."""
    amounts = plans.instance.meaning.amounts
    text = "Each wish that is not granted has a price, and a plan's cost is the sum of these"
    if objectives := [each for each in amounts if each.is_objective]:
        text += " and of the other totals that count, its objectives"
        if sum(len(each.numbers) for each in objectives) == len(plans.instance.soft):
            text = "A plan's cost is the total by which plans are judged, its objective"
    has_gains = any(each.cost < 0 for each in plans.shown) or any(
        each.kind == "maximized" for each in objectives
    )
    return f"{text}. {'A gain counts as a negative cost. ' * has_gains}Lower is better."


def choice_text(plans: Plans) -> str:
    """How the plans were chosen, and what is proven of that."""
    if isinstance(plans.best_set, Spread):
        return _spread_text(plans.best_set)
    if isinstance(plans.best_set, DiverseSet):
        return _coverage_text(plans.best_set)
    if plans.stepwise:
        return "Each was chosen to grant as much as possible of what those before it do not."
    return ""


def proof_row(plans: Plans) -> tuple[str, list[bool], str]:
    """A heading, whether that holds of each plan, and what it means."""
    if isinstance(spread := plans.best_set, Spread):
        lowest = None if spread.provisional else spread.solutions[0].units
        return "Proven cheapest", [each.units == lowest for each in plans.shown], ""
    if plans.best_set is not None:
        return "Proven best together", [plans.best_set.proven] * len(plans.shown), ""
    meanings = {
        True: "Proven means that the search has shown that no plan would fill that place in the "
        "list better.",
        False: "A plan that is not proven keeps the rules and its cost is exact, but the search "
        "ended before it could rule out a better one.",
    }
    present = [each.proven for each in plans.shown]
    return (
        "Proven",
        present,
        " ".join(text for proven, text in meanings.items() if proven in present),
    )


def _spread_text(spread: Spread) -> str:
    first = spread.solutions[0]
    lowest = format_cost(first.cost)
    text = (
        f"The lowest cost found is {lowest}, and a cheaper plan may exist."
        if spread.provisional
        else f"It is proven that, under the same conditions, no plan costs less than {lowest}."
    )
    if len(spread.solutions) < 2:
        return text
    noun = "respect" if first.instance.distinction.variables is None else "decision"
    proof = (
        "which is proven to be the most possible"
        if spread.proven
        else "and plans that differ more may exist"
    )
    return (
        "They were chosen to differ as much as possible: any two differ in at least "
        f"{counted(spread.distance, noun)}, {proof}. {text}"
    )


def _coverage_text(team: DiverseSet) -> str:
    proof = (
        "It is proven that no other choice of as many plans grants more."
        if team.proven
        else f"Another choice might reach up to {format_cost(team.upper_bound)}."
    )
    return (
        "They were chosen to grant as much as possible between them: wishes worth "
        f"{format_cost(team.coverage)} of {format_cost(team.total)} are granted by at least one. "
        + proof
    )
