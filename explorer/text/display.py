"""Instances and solutions as small pieces of HTML, for notebooks and the report."""

import html
from collections.abc import Collection, Iterable, Sequence
from functools import singledispatch
from itertools import zip_longest

import numpy as np

from explorer.text.apart import what_sets_apart
from explorer.text.clause_names import clause_label, rule_text
from explorer.text.explanations import conflict_heading, explanation_lines, repair_heading
from explorer.text.plain import counted, shortened
from explorer.text.spreads import spread_text
from explorer.text.wishes import (
    all_wishes_text,
    fold_changes,
    given_up_text,
    outcome_text,
    rules_text,
    settled_text,
    share_text,
    speaks_of_wishes,
    weight_text,
    wish_text,
    with_outcome,
    words_for,
)
from explorer.values.clauses import Bools
from explorer.values.costs import Cost, format_cost
from explorer.values.findings import Backbone, Spread, settled_wishes
from explorer.values.instance import Instance
from explorer.values.rules import Explanation, Rule
from explorer.values.solution import DiverseSet, Solution, given_up_count
from explorer.values.subtotals import Subtotal, subtotals
from explorer.values.wishes import Share, given_up, wish_list, wishes_of

ROWS = 20  # of a table that nobody asked to see in full
FEW = 12  # clauses, whose subtotals start open

# Greys are see-through and text inherits its colour, so light and dark themes both work.
CSS = """
.mx { line-height: 1.45; overflow-wrap: break-word; }
.mx p { margin: .35em 0; }
.mx .mx-quiet { opacity: .72; }
.mx table.mx-table { border-collapse: collapse; margin: .3em 0 .6em; table-layout: auto;
  font-size: inherit; color: inherit; }
.mx table.mx-table tbody tr { background: none; }
.mx table.mx-table :is(th, td) { padding: .2em .7em; text-align: left; vertical-align: top;
  border-bottom: 1px solid #8883; max-width: none; }
.mx table.mx-table th { border-bottom-color: #888a; white-space: nowrap; }
.mx table.mx-table .mx-number { text-align: right; white-space: nowrap; width: 1%;
  font-variant-numeric: tabular-nums; }
.mx summary { cursor: pointer; margin: .15em 0; }
.mx details > .mx-table { margin-left: 1em !important; }
.mx .mx-chip { display: inline-block; margin: .12em .15em .12em 0; padding: 0 .55em;
  border-radius: .8em; background: #2a78d626; }
"""
STYLE = f"<style>{CSS}</style>"


class Markup(str):
    """Finished HTML. Any other string is text, and is escaped."""


def escape(text: object) -> str:
    """Text that stays text. Control codes are spelled out."""
    if isinstance(text, Markup):
        return text
    return html.escape("".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text)))


def fragment(*parts: str) -> str:
    # Jupyter would read what stands between two dollar signs as mathematics.
    return f'<div class="mx tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def paragraph(text: str, lead: str = "", quiet: bool = False) -> str:
    bold = f"<b>{escape(lead)}</b> " if lead else ""
    opening = '<p class="mx-quiet">' if quiet else "<p>"
    return f"{opening}{bold}{escape(text)}</p>"


def table(
    headings: Sequence[object],
    rows: Iterable[Sequence[object]],
    text: Collection[int],
    attributes: Sequence[str] = (),
) -> str:
    """The columns in `text` are aligned left, the others as numbers. `attributes` go by row."""

    def cells(tag: str, row: Sequence[object]) -> str:
        return "".join(
            f"<{tag}{'' if column in text else ' class=mx-number'}>{escape(cell)}</{tag}>"
            for column, cell in enumerate(row)
        )

    head = f"<thead><tr>{cells('th', headings)}</tr></thead>"
    pairs = zip_longest(rows, attributes, fillvalue="")
    body = "".join(f"<tr {extra}>{cells('td', row)}</tr>" for row, extra in pairs)
    return f'<table class="mx-table">{head}<tbody>{body}</tbody></table>'


def signed(amount: Cost) -> str:
    return f"{'+' if amount > 0 else ''}{format_cost(amount)}"


def remainder(total: int, shown: int) -> str:
    return paragraph(f"… and {total - shown:,} more", quiet=True) if total > shown else ""


def wish_table(share: Share, limit: int = ROWS, noun: str = "") -> str:
    """With subtotals, where there are any, each of which opens to its wishes.

    `noun` is what to call one, in place of the instance's own word.
    """
    parts = subtotals(share)
    opening = "<details open>" if len(share.numbers) <= FEW else "<details>"
    folds = [
        f"{opening}<summary>{escape(subtotal_text(part, noun))}</summary>"
        f"{_plain_wish_table(part.share, limit, noun)}</details>"
        for part in parts[:ROWS]
    ]
    return "".join(folds) + remainder(len(parts), ROWS) or _plain_wish_table(share, limit, noun)


def _plain_wish_table(share: Share, limit: int, noun: str = "") -> str:
    instance = share.instance
    rows = [
        (number, weight_text(instance, number), wish_text(instance, number, share.sides))
        for number in share.numbers[:limit].tolist()
    ]
    headings = ["No.", "Weight", (noun or words_for(instance).noun).capitalize()]
    return (table(headings, rows, text=[2]) if rows else "") + remainder(len(share.numbers), limit)


def subtotal_text(part: Subtotal, noun: str = "") -> str:
    return f"{part.title}: {share_text(part.share, noun or 'clause')}"


def rule_list(instance: Instance, rules: Sequence[Rule]) -> str:
    items = "".join(f"<li>{escape(rule_text(instance, rule))}</li>" for rule in rules[:ROWS])
    return f"<ul>{items}</ul>{remainder(len(rules), ROWS)}"


def chips(texts: Sequence[str], total: int, lead: str = "") -> str:
    spans = "".join(f'<span class="mx-chip">{escape(text)}</span> ' for text in texts)
    return f"<p>{escape(lead)} {spans}</p>{remainder(total, len(texts))}"


def true_variables(solution: Solution, limit: int = 3 * ROWS) -> str:
    instance = solution.instance
    true = instance.in_sight(np.flatnonzero(solution.values) + 1)
    what = counted(len(true), "named variable" if instance.names else "variable")
    names = [instance.variable_name(variable) for variable in true[:limit].tolist()]
    return paragraph(what, lead="True:") + chips(names, len(true))


def solution_details(solution: Solution, limit: int = ROWS) -> str:
    instance = solution.instance
    lead = f"{words_for(instance).falsified.capitalize()}:"
    share, changes = fold_changes(given_up(instance, solution.falsified_mask))
    count = share_text(share) if changes else given_up_text(instance, given_up_count(solution))
    return (
        paragraph(count, lead)
        + wish_table(share, limit)
        + paragraph(f"{changes}.") * bool(changes)
        + true_variables(solution, 3 * limit)
    )


def size_text(instance: Instance) -> str:
    variables = counted(instance.variable_count, "variable")
    hard = counted(len(instance.hard) - len(instance.assumed), "hard clause")
    rules = rules_text(instance) if speaks_of_wishes(instance) else hard
    return f"{variables}, {rules}, {all_wishes_text(instance)}"


def coverage_text(team: DiverseSet) -> str:
    if not team.solutions:
        return "No solution exists." if team.proven else "No solution has been found."
    bound = f"Unproven: the best set may cover up to {format_cost(team.upper_bound)}."
    if team.provisional:
        bound += " The margin counts from the best solution in hand."
    return (
        f"{counted(len(team.solutions), 'solution')} with a coverage of "
        f"{format_cost(team.coverage)} of {format_cost(team.total)}. "
        f"{'Proven best.' if team.proven else bound}"
    )


def set_text(best: DiverseSet | Spread) -> str:
    return spread_text(best) if isinstance(best, Spread) else coverage_text(best)


def backbone_text(shared: Backbone, for_people: bool = True) -> str:
    if shared.proven and shared.optimum is None:
        return "there is no solution"
    instance = shared.instance
    asked = instance.distinction.variables
    literals = np.abs(np.array(shared.literals, np.int64))
    variables = counted(instance.variable_count if asked is None else len(asked), "variable")
    if asked is None and 0 < len(instance.names) < instance.variable_count:
        literals, variables = (
            instance.in_sight(literals),
            counted(len(instance.names), "named variable"),
        )
    wishes = settled_text(instance, np.concatenate([s.numbers for s in settled_wishes(shared)]))
    if not (for_people or instance.meaning.amounts):
        count = sum(len(each.numbers) for each in settled_wishes(shared))
        wishes = f"{count:,} of {counted(len(instance.soft), 'soft clause')}"
    return f"{len(literals):,} of {variables}{',' if ' and ' in wishes else ' and'} {wishes} " + (
        "are settled, and the others are open" if shared.proven else "are settled so far"
    )


def falsified_names(solution: Solution, limit: int = 5, common: Bools | None = None) -> list[str]:
    """The heaviest few, with the `common` ones last, as those tell no solutions apart."""
    instance = solution.instance
    share, changes = fold_changes(given_up(instance, solution.falsified_mask))
    sizes = np.abs(share.units) if instance.meaning.amounts else share.units
    numbers = share.numbers[np.argsort(-sizes, kind="stable")]
    if common is not None:
        numbers = numbers[np.argsort(common[numbers - 1], kind="stable")]
    names = [
        with_outcome(
            shortened(
                instance.labels.get(number) or f"#{number} {clause_label(instance, number)}", 60
            ),
            outcome_text(instance, number, share.sides),
        )
        for number in numbers[:limit].tolist()
    ]
    more = len(numbers) - len(names)
    return names + [f"and {more:,} more"] * (more > 0) + [changes] * bool(changes)


def solution_table(solutions: Sequence[Solution]) -> str:
    if not solutions:
        return ""
    rows = [
        (
            rank,
            format_cost(solution.cost),
            "proven" if solution.proven else "unproven",
            "; ".join(falsified_names(solution)) or "nothing",
        )
        for rank, solution in enumerate(solutions[:ROWS], 1)
    ]
    headings = ["Solution", "Cost", "Proof", words_for(solutions[0].instance).costs]
    return table(headings, rows, text=[2, 3]) + remainder(len(solutions), ROWS)


@singledispatch
def html_of(value: object) -> str:
    """What a notebook shows for a value."""
    return fragment(paragraph(repr(value)))


@html_of.register
def _instance_html(instance: Instance) -> str:
    return STYLE + fragment(
        paragraph(size_text(instance), lead=f"{instance.title}:"),
        *(paragraph(warning, lead="Warning:") for warning in instance.warnings),
        (wish_table if instance.meaning.groups else _plain_wish_table)(
            wish_list(instance, wishes_of(instance).numbers), ROWS
        ),
    )


@html_of.register
def _solution_html(solution: Solution) -> str:
    proof = "(proven)" if solution.proven else "(unproven)"
    lead = f"Solution of cost {format_cost(solution.cost)}"
    return STYLE + fragment(paragraph(proof, lead), solution_details(solution))


@html_of.register
def _set_html(team: DiverseSet | Spread) -> str:
    shown = zip(
        team.solutions[:ROWS], what_sets_apart(team.solutions, for_people=True), strict=False
    )
    rows = [
        (
            member,
            format_cost(solution.cost),
            "; ".join(falsified_names(solution)) or "nothing",
            apart,
        )
        for member, (solution, apart) in enumerate(shown, 1)
    ]
    return STYLE + fragment(
        paragraph(set_text(team), lead="Spread:" if isinstance(team, Spread) else "Diverse set:"),
        table(
            ["Member", "Cost", words_for(team.solutions[0].instance).costs, "What sets it apart"],
            rows,
            text=[2, 3],
        )
        if rows
        else "",
        remainder(len(team.solutions), ROWS),
    )


@html_of.register
def _backbone_html(shared: Backbone) -> str:
    instance, parts = shared.instance, [paragraph(f"{backbone_text(shared)}.", lead="Backbone:")]
    for word, sign in (("true", 1), ("false", -1)):
        signed_variables = np.array(shared.literals, np.int64) * sign
        if variables := instance.in_sight(signed_variables[signed_variables > 0]).tolist():
            names = [instance.variable_name(each) for each in variables[: 2 * ROWS]]
            parts.append(chips(names, len(variables), lead=f"Always {word}:"))
    words = words_for(instance)
    lost = "the same cost" if instance.meaning.amounts else words.falsified
    for word, share in zip((lost, words.satisfied), settled_wishes(shared), strict=True):
        if len(share.numbers):
            parts += [paragraph("", lead=f"Always {word}:"), wish_table(share)]
    return STYLE + fragment(*parts)


@html_of.register
def _explanation_html(trouble: Explanation) -> str:
    if trouble.cap_conflict:
        return STYLE + fragment(*map(paragraph, explanation_lines(trouble)))
    return STYLE + fragment(
        paragraph("", lead=conflict_heading(trouble)),
        rule_list(trouble.instance, trouble.conflict),
        paragraph("", lead=repair_heading(trouble)),
        rule_list(trouble.instance, trouble.repair),
    )
