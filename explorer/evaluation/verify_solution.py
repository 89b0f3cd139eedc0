"""The check of one solution, as the complete and the anytime tracks ask for it."""

from explorer.evaluation import claims
from explorer.evaluation.assignments import Checker, WrongLineError
from explorer.evaluation.claims import shown
from explorer.evaluation.o_lines import NEGATIVE_WEIGHTS, by_objectives, explain_difference
from explorer.evaluation.questions import CheaperSolution
from explorer.evaluation.referee import decide
from explorer.evaluation.verdict import Verdict
from explorer.formats.limits import MAX_DIGITS
from explorer.formats.named_literals import with_whole_v_lines
from explorer.formats.numbers import parse_amount
from explorer.formats.solver_output import Line, SolverOutput
from explorer.values.clauses import Bools
from explorer.values.instance import Instance


def verify_solution(instance: Instance, output: SolverOutput, deadline: float) -> Verdict:
    verdict, checker = Verdict(), Checker(instance)
    claims.read_claim(output, verdict)
    lines = [line for line in output.v_lines if not checker.is_empty_line(line, first=True)]
    if lines and not verdict.fault:
        try:
            verdict.solutions = [checker.check(_values(checker, lines, output, verdict))]
        except WrongLineError as error:
            verdict.reject(lines[-1].number, str(error))
        else:
            cost = shown(instance, verdict.solutions[0].units)
            verdict.holds += ["the assignment is complete", "every hard clause is satisfied"]
            verdict.holds.append(f"the cost is {cost}")
            claims.note_omissions(checker, verdict)
    if output.last_o_line and not verdict.fault:
        _check_o_line(instance, output.last_o_line, verdict)
    if not verdict.fault:
        claims.check_claim_of_existence(instance, output, verdict, deadline)
    if verdict.claim == claims.OPTIMUM and not verdict.fault:
        _check_optimality(instance, output.s_lines[0], verdict, deadline)
    elif not verdict.fault and any(NEGATIVE_WEIGHTS in note for note in verdict.notes):
        # An o-line on another scale cannot be compared with a known optimum.
        _check_optimality(instance, None, verdict, deadline)
    return verdict


def _values(checker: Checker, lines: list[Line], output: SolverOutput, verdict: Verdict) -> Bools:
    """One solution may be split over all v-lines. If they are several, the last one counts."""
    try:
        return checker.complete_values(lines)
    except WrongLineError as error:
        fault = error
    after = output.last_o_line.number if output.last_o_line else 0
    whole = with_whole_v_lines(checker.instance, SolverOutput(v_lines=lines)).v_lines
    for part in ([line for line in lines if line.number > after], whole[-1:]):
        if 0 < len(part) < len(lines):
            try:
                values = checker.complete_values(part)
            except WrongLineError:
                continue
            verdict.notes.append("of several solutions the last was checked; see also --top-k")
            return values
    raise fault


def _check_o_line(instance: Instance, line: Line, verdict: Verdict) -> None:
    if verdict.solutions and (note := by_objectives(instance, verdict.solutions[0], line.words)):
        verdict.holds.append(note)
        return
    try:
        claimed = parse_amount(line.words, 3 * MAX_DIGITS)  # a sum is longer than its terms
    except ValueError as error:
        verdict.reject(line.number, f"the o-line has no cost: {error}")
        return
    if verdict.solutions:
        units = verdict.solutions[0].units
        if claimed == instance.amount(units):
            verdict.holds.append("the last o-line gives that cost")
        elif notes := explain_difference(instance, units, line.words, claimed):
            verdict.notes += notes
        else:
            cause = f"the last o-line says {line.words}, but the cost is {shown(instance, units)}"
            verdict.reject(line.number, cause)
    elif verdict.claim == claims.UNSATISFIABLE:
        verdict.reject(line.number, "an o-line claims a solution, and the s-line denies it")
    else:
        verdict.unchecked.append(f"the cost {line.words}, which comes without a v-line")


def _check_optimality(
    instance: Instance, line: Line | None, verdict: Verdict, deadline: float
) -> None:
    """`line` is the one that claims it, if any does."""
    units = verdict.solutions[0].units
    (answer,) = decide([CheaperSolution(instance, (), units)], deadline)
    if answer.witness is not None:
        cause = f"not an optimum: a solution of cost {shown(instance, answer.witness)} exists"
        if line:
            verdict.reject(line.number, cause)
        else:
            verdict.notes.append(cause)
    elif answer.decided:
        verdict.holds.append("no solution is cheaper, so the assignment is optimal")
    elif answer.bound is None:
        verdict.unchecked.append("that no solution is cheaper")
    else:
        bound = shown(instance, answer.bound)
        verdict.unchecked.append(f"that no solution is cheaper; none costs less than {bound}")
