"""The check of an output under `first`: each such group is capped at its cost in the output."""

import time
from collections.abc import Callable

from explorer.evaluation.assignments import group_cost
from explorer.evaluation.claims import UNSATISFIABLE, shown
from explorer.evaluation.questions import CheaperSolution
from explorer.evaluation.referee import decide
from explorer.evaluation.verdict import Verdict
from explorer.values.caps import Cap
from explorer.values.instance import Instance

Check = Callable[[Instance, float], Verdict]  # takes a deadline


def verify_with_priorities(
    instance: Instance, check: Check, is_claimed: bool, deadline: float
) -> Verdict:
    """With `is_claimed` the output claims a proof, and so that those costs are the least."""
    groups, instance = instance.first, instance.changed(first=())
    # With no time, only the lines themselves are checked.
    if not (groups and is_claimed and (solutions := check(instance, 0.0).solutions)):
        verdict = check(instance, deadline)
        if groups and not (verdict.fault or verdict.claim == UNSATISFIABLE):
            verdict.notes.append("no solution is called proven, so the priorities were not checked")
        return verdict
    costs = min(
        [group_cost(instance, each.falsified, name) for name in groups] for each in solutions
    )
    own = Verdict()
    for place, (group, units) in enumerate(zip(groups, costs, strict=True)):
        share = (deadline - time.monotonic()) / (len(groups) + 1 - place)
        (answer,) = decide([CheaperSolution(instance, (), units, group)], time.monotonic() + share)
        if answer.witness is not None:
            found, least = shown(instance, units), shown(instance, answer.witness)
            own.reject(None, f"{group} comes first and costs {found}, but can cost {least}")
            return own
        claim = f"the least that {group} can cost is {shown(instance, units)}"
        if answer.decided:
            own.holds.append(claim)
        else:
            own.unchecked.append(f"that {claim}")
        instance = instance.changed(caps=(*instance.caps, Cap(group, instance.amount(units))))
    verdict = check(instance, deadline)
    verdict.holds += own.holds
    verdict.unchecked += own.unchecked
    return verdict
