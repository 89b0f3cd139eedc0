"""The check of a spread: its members, their costs and distance, and a claim that none is better."""

from fractions import Fraction
from itertools import combinations

import numpy as np

from explorer.evaluation import claims
from explorer.evaluation.assignments import Checker
from explorer.evaluation.claims import shown
from explorer.evaluation.questions import CheaperSolution, FartherSet
from explorer.evaluation.referee import decide
from explorer.evaluation.verdict import Verdict
from explorer.evaluation.verify_diverse import read_members
from explorer.formats.solver_output import SolverOutput
from explorer.text.plain import counted
from explorer.values.instance import Instance


def verify_spread(instance: Instance, output: SolverOutput, k: int, deadline: float) -> Verdict:
    """The limit on the cost is the one that the output states."""
    verdict = read_members(Checker(instance), output, k)
    if not verdict.fault:
        claims.check_claim_of_existence(instance, output, verdict, deadline)
    if verdict.fault or not (members := verdict.solutions):
        return verdict
    distances = [np.count_nonzero(a.identity != b.identity) for a, b in combinations(members, 2)]
    distance, cheapest = int(min(distances, default=0)), min(each.units for each in members)
    limit = cheapest + instance.total_units
    if margin := claims.stated(output, r"within (\d{1,200}(?:\.\d{1,200})?)(%?) of the optimum"):
        unit = Fraction(abs(cheapest), 100) if margin[2] else 10**instance.decimals
        limit = cheapest + int(Fraction(margin[1]) * unit)
    stated = claims.stated(output, r"least distance (\d{1,20}) .*")
    if 0 in distances:
        verdict.reject(None, f"two members have the same {claims.identity_word(instance)}")
    elif stated and int(stated[1]) != distance:
        verdict.reject(None, f"the least distance is {distance}, not {stated[1]}")
    elif (dearest := max(each.units for each in members)) > limit:
        costs = shown(instance, dearest), shown(instance, limit)
        verdict.reject(None, "a member costs {}, and the limit is {}".format(*costs))
    else:
        what = "complete, feasible, within the limit, at a least distance of"
        verdict.holds.append(f"{counted(len(members), 'solution')}: {what} {distance}")
        if output.unproven_from is None:
            _check_proofs(instance, verdict, k, (cheapest, limit), distance, deadline)
    return verdict


def _check_proofs(
    instance: Instance,
    verdict: Verdict,
    k: int,
    costs: tuple[int, int],
    distance: int,
    deadline: float,
) -> None:
    count, rivals = len(verdict.solutions), {}
    if verdict.claim == claims.OPTIMUM and count > 1:
        rivals[f"no {count:,} lie farther apart"] = FartherSet(
            instance, costs[1], count, distance + 1
        )
    if verdict.claim == claims.OPTIMUM and count < k:
        rivals["no further solution is within the limit"] = FartherSet(
            instance, costs[1], count + 1, 1
        )
    cheaper, *answers = decide(
        [CheaperSolution(instance, (), costs[0]), *rivals.values()], deadline
    )
    if cheaper.witness is not None:
        verdict.reject(
            None, f"no member is optimal: cost {shown(instance, cheaper.witness)} is possible"
        )
        return
    for claim, answer in zip(["one of them is optimal", *rivals], [cheaper, *answers], strict=True):
        if answer.count:
            verdict.reject(None, f"it is not true that {claim}")
        elif answer.decided:
            verdict.holds.append(claim)
        else:
            verdict.unchecked.append(f"that {claim}")
