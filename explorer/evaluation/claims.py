"""The s-line, and what the checks of all three kinds of output have in common."""

import re
from dataclasses import replace

from explorer.evaluation.assignments import Checker
from explorer.evaluation.questions import FurtherSolutions
from explorer.evaluation.referee import decide
from explorer.evaluation.verdict import Verdict
from explorer.formats.solver_output import SolverOutput
from explorer.text.plain import quoted
from explorer.values.costs import format_cost
from explorer.values.instance import Instance

OPTIMUM, UNSATISFIABLE = "OPTIMUM FOUND", "UNSATISFIABLE"
NO_ANSWER = "there is no s-line and no v-line"
_CLAIMS = (OPTIMUM, UNSATISFIABLE, "SATISFIABLE", "UNKNOWN")
_RESTRICTION = re.compile(r"(within) \S+ of the optimum|(minimum distance) \d+")


def shown(instance: Instance, units: int) -> str:
    return format_cost(instance.amount(units))


def read_claim(output: SolverOutput, verdict: Verdict) -> None:
    """Set the verdict's claim, or its fault if the s-line is wrong on its face."""
    if not output.s_lines:
        if not output.v_lines and not output.last_o_line:
            verdict.reject(None, NO_ANSWER)
        return
    first = output.s_lines[0]
    if first.words == "UNSUPPORTED":  # a pseudo-Boolean solver declines, and claims nothing
        first = replace(first, text=b"UNKNOWN")
    if first.words not in _CLAIMS:
        verdict.reject(first.number, f"{quoted(first.words)} is none of {', '.join(_CLAIMS)}")
    elif len(output.s_lines) > 1:
        verdict.reject(output.s_lines[1].number, "a second s-line")
    else:
        verdict.claim = first.words


def check_claim_of_existence(
    instance: Instance, output: SolverOutput, verdict: Verdict, deadline: float
) -> None:
    """Whether there is a solution: the s-line must agree with the v-lines, and with the truth."""
    if verdict.claim == "UNKNOWN":
        if not verdict.solutions:
            verdict.holds.append("no solution is given, and nothing is claimed")
        return
    line = output.s_lines[0].number
    if verdict.claim != UNSATISFIABLE:
        if not verdict.solutions:
            verdict.reject(line, f"{verdict.claim} needs a v-line, and there is none")
        return
    if not verdict.solutions:
        (answer,) = decide([FurtherSolutions(instance, (), 1)], deadline)
        if not answer.count:
            findings = verdict.holds if answer.decided else verdict.unchecked
            findings.append("the hard clauses are unsatisfiable")
            return
    verdict.reject(line, "the hard clauses are satisfiable")


def note_omissions(checker: Checker, verdict: Verdict) -> None:
    if checker.left_out:
        verdict.notes.append("variables that occur in no clause were left without a value")


def restrictions(output: SolverOutput) -> set[str]:
    """Which of `within` and `minimum distance` this tool's own first comments announce."""
    matches = (_RESTRICTION.fullmatch(line.words) for line in output.first_comments)
    return {match[1] or match[2] for match in matches if match}


def stated(output: SolverOutput, pattern: str) -> re.Match[str] | None:
    """The first of this tool's own first comments that fits."""
    return next(
        filter(None, (re.fullmatch(pattern, line.words) for line in output.first_comments)), None
    )


def identity_word(instance: Instance) -> str:
    return "falsified set" if instance.distinction.variables is None else "values"
