"""A local search on the set whose moves are SAT calls: one member takes on an uncovered wish.

A wish that stays uncovered grows more urgent, until it is worth a step downhill.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine import prices
from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.exchange import Exchanger
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.search import DiverseSearch
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.sets.members import Member, holder_counts
from explorer.engine.tuning import DIVERSE, JOINS, SHARE


def slots(search: DiverseSearch) -> Iterator[Slot]:
    start = partial(run, search.best, search.solver)
    yield Slot(
        "repairing members", start, SHARE.specialist, joins=JOINS.soon, when=search.is_seeded
    )


def run(best: BestSet, solver: MemberSolver) -> Steps[None]:
    problem, random = best.problem, solver.random
    weights = problem.relative_weights()
    urgency = np.ones(len(weights))
    exchanger = Exchanger(random)
    members: list[Member] = []
    coverage = -1
    while True:
        yield None
        if best.coverage > coverage or random.random() < DIVERSE.return_chance:
            members, coverage = list(best.members), best.coverage
            members += members[: best.k - len(members)]
            urgency[:] = 1
        counts = holder_counts(problem, members)
        solver.meter.charge(prices.evaluation(len(weights) * len(members) // 2))
        uncovered = (counts == 0) & ~best.impossible & (weights > 0)
        if not members or not uncovered.any():
            coverage = -1
            continue
        index = random.integers(len(members))
        member, wishes = members[index], solver.wishes()
        # Some moves only make a member cheaper: the way to a hard wish may lead through others.
        cheapening = random.random() < DIVERSE.cheapening
        options = ~member.granted & ~best.impossible & (weights > 0) if cheapening else uncovered
        wish = int(random.choice(np.flatnonzero(options)))
        urgency[wish] += 0.3 * uncovered[wish]
        stakes = weights * urgency * np.where(counts == member.granted, 1, 0.01 * cheapening)
        start = solver.start_from(member)
        if model := (yield from exchanger.grant(wishes, wish, stakes, member.granted, start)):
            moved = solver.member_from(model.values)
            if stakes[moved.granted].sum() >= stakes[member.granted].sum():
                members[index] = moved
                improved_elsewhere = best.coverage > coverage
                best.offer(members)
                coverage = coverage if improved_elsewhere else best.coverage
        elif exchanger.refuted:
            best.rule_out(wishes.literals == wishes.literals[wish])
