"""The check of a top-k list, and its score in the 2020 track.

One optimisation decides the whole order: a line is wrong exactly if a later line, or the cheapest
solution that is not listed at all, costs less.
"""

from collections.abc import Collection

from explorer.evaluation import claims
from explorer.evaluation.assignments import Checked, Checker, WrongLineError
from explorer.evaluation.claims import shown
from explorer.evaluation.questions import Answer, CheaperSolution, FurtherSolutions, Question
from explorer.evaluation.referee import decide
from explorer.evaluation.verdict import Verdict
from explorer.formats.named_literals import with_whole_v_lines
from explorer.formats.solver_output import Line, SolverOutput
from explorer.text.plain import counted
from explorer.values.instance import Instance


def verify_top_k(
    instance: Instance,
    output: SolverOutput,
    k: int,
    deadline: float,
    restrictions: Collection[str] = (),
) -> Verdict:
    """What one of `claims.restrictions` may explain is left unchecked, and there is no score."""
    output = with_whole_v_lines(instance, output)
    verdict, lines = Verdict(), output.v_lines[:k]
    if len(output.v_lines) > k:
        verdict.notes.append(f"only the first {k} of {len(output.v_lines)} v-lines count")
    listed = _read_list(Checker(instance), lines, verdict)
    verdict.solutions = list(listed)
    for index, solution in enumerate(listed[:-1]):
        if solution.units > listed[index + 1].units:
            cheapest = min(each.units for each in listed[index + 1 :])
            _drop_dearer(instance, lines, verdict, cheapest)
            break
    claimed = verdict.solutions[: output.unproven_from]
    judged = claimed[:1] if "minimum distance" in restrictions else claimed
    order, rest = _ask(instance, listed, judged, 0 if restrictions else k, verdict.ended, deadline)
    if order.witness is not None:
        _drop_dearer(instance, lines, verdict, order.witness)
    if verdict.ended and rest.count:
        verdict.ended = False
        verdict.reject(lines[len(listed)].number, "the empty v-line is early: a solution is left")
    if not restrictions:
        unsure = not rest.decided and not verdict.ended
        verdict.lines_possible = k if unsure else min(k, len(listed) + rest.count + 1)
        if unsure:
            verdict.notes.append(f"the score assumes that {k} v-lines were possible")
    if unproven := len(verdict.solutions[len(claimed) :]):
        verdict.solutions = claimed
        lines_are = "1 further line is" if unproven == 1 else f"{unproven:,} further lines are"
        verdict.holds.append(f"{lines_are} marked unproven: feasible, different and in order")
        verdict.notes.append("unproven lines claim no rank, and do not count for the score")
    _describe(instance, verdict, order, rest, bool(restrictions))
    if not verdict.fault:
        _check_other_lines(output, verdict, rest)
    return verdict


def _read_list(checker: Checker, lines: list[Line], verdict: Verdict) -> list[Checked]:
    """The solutions before the first line that is wrong in itself, or repeats a falsified set."""
    listed: list[Checked] = []
    seen: dict[bytes, int] = {}
    for line in lines:
        if verdict.ended:
            verdict.reject(line.number, "a v-line after the empty one")
            break
        if checker.is_empty_line(line, first=not listed):
            verdict.ended = True
            continue
        try:
            solution = checker.check(checker.complete_values([line]))
        except WrongLineError as error:
            verdict.reject(line.number, str(error))
            break
        earlier = seen.setdefault(solution.identity.tobytes(), line.number)
        if earlier != line.number:
            verdict.reject(
                line.number, f"the same {claims.identity_word(checker.instance)} as line {earlier}"
            )
            break
        listed.append(solution)
    claims.note_omissions(checker, verdict)
    return listed


def _ask(
    instance: Instance,
    listed: list[Checked],
    judged: list[Checked],
    k: int,
    ended: bool,
    deadline: float,
) -> tuple[Answer, Answer]:
    """Whether a cheaper solution was passed over, and how many are left that matter to k."""
    questions: dict[str, Question] = {}
    if judged:
        target = judged[-1].units
        cheaper = tuple(each.identity for each in listed if each.units < target)
        questions["order"] = CheaperSolution(instance, cheaper, target)
    if k and (enough := max(k - 1 - len(listed), int(ended))):
        sets = tuple(each.identity for each in listed)
        questions["rest"] = FurtherSolutions(instance, sets, enough)
    answers = dict(zip(questions, decide(list(questions.values()), deadline), strict=True))
    return answers.get("order", Answer(decided=True)), answers.get("rest", Answer(decided=bool(k)))


def _drop_dearer(instance: Instance, lines: list[Line], verdict: Verdict, units: int) -> None:
    """A solution of this cost was passed over, so the first line that costs more is wrong."""
    index = next(index for index, each in enumerate(verdict.solutions) if each.units > units)
    cost, passed = shown(instance, verdict.solutions[index].units), shown(instance, units)
    cause = f"solution {index + 1} costs {cost}, but one of cost {passed} was still to be listed"
    verdict.reject(lines[index].number, cause)
    verdict.solutions, verdict.ended = verdict.solutions[:index], False


def _describe(
    instance: Instance, verdict: Verdict, order: Answer, rest: Answer, restricted: bool
) -> None:
    count = len(verdict.solutions)
    sure = sum(order.bound is not None and each.units <= order.bound for each in verdict.solutions)
    why = ", because the list says that it is restricted" if restricted else ""
    different = claims.identity_word(instance).replace("set", "sets")
    if count:
        verdict.holds.append(
            f"{counted(count, 'solution')}: complete, feasible, with different {different}, "
            "in order of cost"
        )
    if sure:
        which = "any of them" if sure == count else f"any of the first {sure}"
        verdict.holds.append(f"no cheaper solution was passed over for {which}")
    if sure < count:
        verdict.unchecked.append(f"that none was passed over from solution {sure + 1} on{why}")
    if verdict.ended and rest.decided:
        verdict.holds.append("the empty v-line is right: no solution is left")
    elif verdict.ended:
        verdict.unchecked.append(f"that no solution is left after the empty v-line{why}")
    elif verdict.lines_accepted < (verdict.lines_possible or 0) and not verdict.fault:
        verdict.notes.append("the list stops early, which costs score but is no error")


def _check_other_lines(output: SolverOutput, verdict: Verdict, rest: Answer) -> None:
    if not (output.v_lines or output.s_lines or output.first_comments):
        verdict.reject(None, claims.NO_ANSWER)
    for line in output.s_lines:
        if line.words == claims.UNSATISFIABLE and (verdict.solutions or rest.count):
            verdict.reject(line.number, "the hard clauses are satisfiable")
