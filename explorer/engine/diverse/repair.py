"""A local search on the set whose moves are SAT calls: one member takes on an uncovered wish.

A wish that stays uncovered grows more urgent, until it is worth a step downhill.
"""

import numpy as np

from explorer.engine import prices
from explorer.engine.diverse.best_set import BestSet, Member, holder_counts
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.portfolio import Steps
from explorer.engine.sat.exchange import Exchanger

_CHEAPENING = 0.3  # the share of such moves
_RETURN_CHANCE = 0.003  # of going back to the best set, at each move


def run(best: BestSet, solver: MemberSolver) -> Steps[None]:
    problem, random = best.problem, solver.random
    weights = problem.relative_weights()
    urgency = np.ones(len(weights))
    exchanger = Exchanger(random)
    members: list[Member] = []
    coverage = -1
    while True:
        yield None
        if best.coverage > coverage or random.random() < _RETURN_CHANCE:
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
        cheapening = random.random() < _CHEAPENING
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
