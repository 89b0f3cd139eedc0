"""Candidates from a local search whose moves are SAT calls.

A wish that stays given up grows more urgent, until it is worth a step uphill.
"""

import numpy as np

from explorer.engine.portfolio import Steps
from explorer.engine.sat.exchange import Exchanger
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.ledger import Candidate, Ledger

_RETURN_CHANCE = 0.01  # of going back to a best solution, at each move


def first_candidate(ledger: Ledger, wishes: Wishes, patience: int | None = None) -> Steps[None]:
    """Any solution at all, so that there is something to show."""
    answer = yield from wishes.oracle.solve(patience=patience)
    if isinstance(answer, Model):
        ledger.offer(answer.values)
        yield None


def run(ledger: Ledger, wishes: Wishes, seed: int) -> Steps[None]:
    random = np.random.default_rng(seed)
    if not ledger.pool and not ledger.listed:
        wishes.oracle.prefer(wishes.preferred(ledger.problem.weights > 0))
        yield from first_candidate(ledger, wishes)
    weights = ledger.problem.relative_weights()
    urgency = np.ones(len(weights))
    exchanger = Exchanger(random)
    current: Candidate | None = None
    best_cost = ledger.problem.beyond
    while best := ledger.listed[-20:] or ledger.pool[:1]:
        if current is None or best[0].cost < best_cost or random.random() < _RETURN_CHANCE:
            current, best_cost = best[random.integers(len(best))], best[0].cost
            urgency[:] = 1
        given_up = ledger.given_up(current)
        if not given_up.any():
            return
        wish = int(random.choice(np.flatnonzero(given_up)))
        urgency[wish] += 0.3
        stakes = weights * urgency
        model = yield from exchanger.grant(wishes, wish, stakes, ~given_up, ledger.values(current))
        if model:
            moved = ledger.offer(model.values)
            if stakes[ledger.given_up(moved)].sum() <= stakes[given_up].sum():
                current = moved
        yield None
