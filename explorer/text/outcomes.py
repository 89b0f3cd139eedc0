"""What `solve` has found, as a notebook shows it."""

from collections.abc import Sequence

from explorer.text.display import ROWS, STYLE, chips, fragment, html_of, paragraph
from explorer.values.caps import CapConflict
from explorer.values.costs import Cost, format_cost
from explorer.values.outcome import Outcome
from explorer.values.solution import Solution


def outcome_html(outcome: Outcome) -> str:
    if outcome.proven and outcome.solution is None:
        return _unsatisfiable_html(outcome._conflict_names, outcome.cap_conflict)
    return _found_html(outcome.solution, outcome.lower_bound)


def _found_html(solution: Solution | None, lower_bound: Cost | None) -> str:
    """A solution or, after a time limit or an interrupt, as much as is known."""
    if solution is not None and solution.proven:
        return html_of(solution)
    bound = "" if lower_bound is None else f" None costs less than {format_cost(lower_bound)}."
    if solution is None:
        text = f"The search was stopped before a solution was found. One may still exist.{bound}"
        return STYLE + fragment(paragraph(text))
    text = f"The search was stopped early, so there may be a better solution.{bound}"
    return fragment(paragraph(text)) + html_of(solution)


def _unsatisfiable_html(assumptions: Sequence[str], caps: CapConflict | None) -> str:
    """With the assumptions and caps at fault, as far as those are known."""
    parts = [paragraph("", lead="There is no solution.")]
    if assumptions:
        parts.append(chips(assumptions[:ROWS], len(assumptions), "The assumptions at fault:"))
    if caps:
        parts += map(paragraph, caps.lines)
    if not assumptions and not caps:
        parts.append(paragraph("If rules contradict each other, explorer.explain names them."))
    return STYLE + fragment(*parts)
