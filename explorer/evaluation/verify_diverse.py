"""The check of a diverse set: its members, its coverage, and a claim that none is better."""

import re
from collections.abc import Collection

from explorer.evaluation import claims
from explorer.evaluation.assignments import Checker, WrongLineError
from explorer.evaluation.claims import shown
from explorer.evaluation.questions import BetterCover
from explorer.evaluation.referee import decide
from explorer.evaluation.verdict import Verdict
from explorer.formats.named_literals import with_whole_v_lines
from explorer.formats.solver_output import SolverOutput
from explorer.text.plain import counted
from explorer.values.instance import Instance


def verify_diverse(
    instance: Instance,
    output: SolverOutput,
    k: int,
    deadline: float,
    restrictions: Collection[str] = (),
) -> Verdict:
    checker = Checker(instance)
    verdict = read_members(checker, output, k)
    members = tuple(solution.falsified for solution in verdict.solutions)
    total = checker.uncovered_units([])
    verdict.coverage_units = total - checker.uncovered_units(members)
    if members:
        verdict.holds.append(f"{counted(len(members), 'solution')}: complete and feasible")
    if not verdict.fault:
        _check_stated_coverage(shown(instance, verdict.coverage_units), output, verdict)
    if not verdict.fault:
        claims.check_claim_of_existence(instance, output, verdict, deadline)
    if verdict.fault or verdict.claim != claims.OPTIMUM:
        return verdict
    claim = f"no set of {counted(k, 'solution')} covers more"
    if restrictions:
        verdict.unchecked.append(f"that {claim}, because the set says that it is restricted")
        return verdict
    (answer,) = decide([BetterCover(instance, members, k)], deadline)
    if answer.witness is not None:
        better = shown(instance, total - answer.witness)
        verdict.reject(output.s_lines[0].number, f"not an optimum: coverage {better} is possible")
    elif answer.decided:
        verdict.holds.append(claim)
    else:
        verdict.unchecked.append(f"that {claim}")
    return verdict


def read_members(checker: Checker, output: SolverOutput, k: int) -> Verdict:
    verdict = Verdict()
    claims.read_claim(output, verdict)
    for line in with_whole_v_lines(checker.instance, output).v_lines:
        if verdict.fault or checker.is_empty_line(line, first=not verdict.solutions):
            continue
        try:
            if len(verdict.solutions) == k:
                raise WrongLineError(f"more than {counted(k, 'solution')}")
            verdict.solutions.append(checker.check(checker.complete_values([line])))
        except WrongLineError as error:
            verdict.reject(line.number, str(error))
    claims.note_omissions(checker, verdict)
    return verdict


def _check_stated_coverage(coverage: str, output: SolverOutput, verdict: Verdict) -> None:
    for line in output.first_comments:
        if match := re.match(r"coverage ([\d.]{1,300}) total ", line.words):
            if match[1] == coverage:
                verdict.holds.append("the stated coverage is right")
            else:
                verdict.reject(line.number, f"the coverage is {coverage}, not {match[1]}")
            return
