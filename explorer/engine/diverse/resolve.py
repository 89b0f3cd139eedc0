"""Seeding a set with SAT calls, then solving one member at a time anew against the others."""

from functools import partial
from itertools import count

import numpy as np

from explorer.engine import prices
from explorer.engine.diverse.best_set import BestSet, Member, holder_counts
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.portfolio import Steps, limited

_FIRST_WORK = 0.1  # for one member; it grows whenever a member needed more


def run(best: BestSet, solver: MemberSolver) -> Steps[None]:
    work = _FIRST_WORK
    for turn in count():
        yield from fill(best, solver)
        if best.proven:
            return
        others = list(best.members)
        others.pop(turn % len(others))
        # Two at a time get out of a set that no single member can improve.
        if len(others) > 0 and turn // best.k % 2:
            others.pop(solver.random.integers(len(others)))
        while len(others) < best.k and not best.proven:
            weights = np.where(holder_counts(best.problem, others), 0, best.problem.weights)
            weights[best.impossible] = 0
            if not weights.any():
                break
            if turn >= best.k and weights.dtype != object and weights.sum() < 1 << 56:
                weights = weights * np.where(best.covered, 2, 3)  # the uncovered win a tie
            found: list[Member] = []
            most = solver.grant_most(solver.wishes(), weights, partial(_note, best, others, found))
            if (yield from limited(most, solver.meter, work)) is None:
                work *= 2 ** (2 / (best.k + 1))
            if not found:
                break
            others.append(max(found, key=lambda member: weights[member.granted].sum()))
        yield None


def _note(best: BestSet, others: list[Member], found: list[Member], member: Member) -> None:
    found[:] = [*found[-7:], member]
    best.offer([*others, member])
    best.offer_member(member)


def fill(best: BestSet, solver: MemberSolver) -> Steps[None]:
    """One SAT call for each missing member."""
    while len(best.members) < best.k and not best.proven:
        wanted = ~best.covered & ~best.impossible & (best.problem.weights > 0)
        had_members = bool(best.members)
        member = yield from solver.lean_towards(wanted, insist=had_members)
        solver.meter.charge(prices.SLICE, len(best.members))
        if member is not None:
            best.offer_member(member)
        elif had_members:
            best.rule_out(wanted)
        else:
            best.declare_unsatisfiable()
        yield None
