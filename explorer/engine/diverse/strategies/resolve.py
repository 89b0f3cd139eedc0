"""Seeding a set with SAT calls, then solving one member at a time anew against the others."""

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from explorer.engine import prices
from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.search import DiverseSearch
from explorer.engine.improvers import Improvers
from explorer.engine.portfolio import Slot, Steps, limited
from explorer.engine.sat.oracle import Model
from explorer.engine.sets.members import Member, holder_counts
from explorer.engine.tuning import DIVERSE, JOINS, SHARE


def slots(search: DiverseSearch) -> Iterator[Slot]:
    best, look = search.best, partial(_first_member, search.best, search.improvers)
    yield Slot(
        "re-solving members", partial(run, best, search.solver), SHARE.improver, essential=True
    )
    first = Slot("looking for a first solution", look, SHARE.urgent, joins=JOINS.later)
    yield first.only_if(lambda: not best.members)


def _first_member(best: BestSet, improvers: Improvers) -> Steps[None]:
    answer = yield from improvers.first_solution()
    if isinstance(answer, Model):
        best.offer_member(Member.of(best.problem, answer.values))
    elif answer:
        best.declare_unsatisfiable()
    yield None


def run(best: BestSet, solver: MemberSolver) -> Steps[None]:
    work = DIVERSE.resolving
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
