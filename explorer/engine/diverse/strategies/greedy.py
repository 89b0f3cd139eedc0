"""k greedy steps. No set covers more than any set plus k times the best step from it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.search import DiverseSearch
from explorer.engine.diverse.step import best_step
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.sets.members import Member
from explorer.engine.tuning import DIVERSE


def slots(search: DiverseSearch) -> Iterator[Slot]:
    yield Slot("adding the best step", partial(_run, search.best, search.solver), essential=True)


def _run(best: BestSet, solver: MemberSolver) -> Steps[None]:
    members: list[Member] = []
    covered = np.zeros(len(best.problem.soft), np.bool_)
    while len(members) < best.k:
        step = yield from best_step(
            solver,
            covered,
            DIVERSE.greedy / min(best.k, DIVERSE.longest_plan),
            first=not members,
            on_better=lambda member: best.offer([*members, member]),
        )
        if step is None:
            break
        best.bound_by(best.problem.weight_of(covered) + best.k * step.most_gain)
        members.append(step.member)
        covered = covered | step.member.granted
    else:
        return
    if members:
        best.rule_out(~covered)
    else:
        best.declare_unsatisfiable()
