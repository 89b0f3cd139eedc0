"""Upper bounds on the coverage of any k solutions, from single solutions alone."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.search import DiverseSearch
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.sat.at_most_one import find_rivals, grow_group
from explorer.engine.sat.oracle import Core
from explorer.engine.tuning import JOINS, SAT, SHARE
from explorer.values.clauses import Bools


def slots(search: DiverseSearch) -> Iterator[Slot]:
    best, solver, is_auto = search.best, search.solver, search.is_auto
    if is_auto and search.job:  # proofs need doing only once
        return
    slot = partial(
        Slot, joins=JOINS.early * is_auto, when=lambda: not is_auto or search.is_seeded()
    )
    shares = (SHARE.steady, SHARE.improver) if is_auto else (SHARE.background,) * 2
    yield slot("bounding", partial(run, best, solver), shares[0])
    single = partial(_by_best_single, best, solver, offer=is_auto)
    yield slot("finding the best single solution", single, shares[1])


def run(best: BestSet, solver: MemberSolver) -> Steps[None]:
    while not best.members:
        answer = yield from solver.wishes().oracle.solve(patience=SAT.glance, read=0)
        if isinstance(answer, Core):
            best.declare_unsatisfiable()
        if answer is not None:
            break
    yield from _by_groups(best, solver)
    possible = best.problem.weights == 0
    patience = 100
    while not (possible | best.impossible).all():
        yield from _find_impossible(best, solver, possible, patience)
        patience *= 2


def _find_impossible(
    best: BestSet, solver: MemberSolver, possible: Bools, patience: int
) -> Steps[None]:
    """Wishes that no solution grants."""
    possible |= best.covered
    refuted: list[int] = []
    wishes = solver.wishes()
    for wish in np.flatnonzero(~possible & ~best.impossible).tolist():
        if possible[wish] or best.covered[wish]:
            continue
        answer = yield from wishes.oracle.solve([int(wishes.literals[wish])], patience)
        if isinstance(answer, Core):
            refuted.append(wish)
            if len(refuted) * 500 < len(possible):
                continue
        elif answer:
            possible |= solver.member_from(answer.values).granted
        best.rule_out(np.array(refuted, int))
        refuted.clear()
        yield None
    best.rule_out(np.array(refuted, int))


def _by_groups(best: BestSet, solver: MemberSolver) -> Steps[None]:
    """Of wishes that exclude one another, k solutions grant at most k."""
    wishes = solver.wishes()
    weights: dict[int, int] = {}
    for literal, weight in zip(
        wishes.literals.tolist(), best.problem.weights.tolist(), strict=True
    ):
        weights[literal] = weights.get(literal, 0) + weight
    rivals, _ = yield from find_rivals(wishes.oracle, list(weights))
    lost = 0
    for first in sorted(rivals, key=lambda literal: len(rivals[literal])):
        if weights[first]:
            group = grow_group(first, rivals, weights)
            lost += sum(sorted((weights[literal] for literal in group), reverse=True)[best.k :])
            weights |= dict.fromkeys(group, 0)
    best.bound_by(best.problem.instance.total_units - lost)


def _by_best_single(best: BestSet, solver: MemberSolver, offer: bool) -> Steps[None]:
    """k solutions cover at most k times what the best one does, which makes a good member too."""
    total = best.problem.instance.total_units
    yield from solver.grant_most(
        solver.wishes(),
        best.problem.weights,
        on_member=lambda member: best.offer_member(member) if offer else None,
        on_bound=lambda loss: best.bound_by(best.k * (total - loss)),
    )
