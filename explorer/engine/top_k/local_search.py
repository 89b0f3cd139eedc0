"""Candidates from the compiled local search. It proves nothing, but others prove sooner."""

from itertools import count

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels.clause_weighting import Weighting, search
from explorer.engine.kernels.walk import TICKS, new_walk
from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.top_k.ledger import Ledger

_TICKS_PER_SLICE = 2_000_000
_SOFT_RISES = (10, 1000, 1)
_UNIT = 1000  # the penalty step of a soft clause of average weight


def run(ledger: Ledger, seed: int, meter: Meter) -> Steps[None]:
    plain = PlainForm(ledger.problem)
    formula = plain.formula
    if not formula.variable_count or plain.has_empty_hard_clause:
        return
    walk = new_walk(formula, seed)
    random = np.random.default_rng(seed)
    is_hard = np.arange(len(formula.weights)) < formula.hard_count
    relative = plain.relative_weights(_UNIT)
    weighting = Weighting(
        np.where(is_hard, _UNIT, relative),
        np.zeros_like(relative),
        np.zeros(1 << 16, np.int64),
        np.zeros((8, formula.variable_count), np.int8),
    )
    go_on = compiled(search)
    meter.charge(prices.ELEMENT_SORTED, len(formula.literals))
    for attempt in count():
        # No one limit on the soft penalties suits all instances, so the attempts differ.
        rises = _SOFT_RISES[attempt % len(_SOFT_RISES)]
        weighting.limits[:] = np.where(is_hard, 1 << 40, relative * rises)
        walk.penalties[:] = weighting.increments
        if ledger.pool and attempt % 2 == 0:
            start = ledger.pool[random.integers(min(len(ledger.pool), 10))]
            walk.values[:] = plain.from_problem(ledger.values(start))
        else:
            walk.values[:] = random.integers(2, size=formula.variable_count)
        patience = max(_TICKS_PER_SLICE, 100 * len(formula.literals)) * (1 + attempt // 3)
        give_up_at, restart = walk.totals[TICKS] + patience, True
        while walk.totals[TICKS] < give_up_at:
            cutoff, ticks = ledger.cutoff(), int(walk.totals[TICKS])
            below = plain.weight_below(cutoff)
            harvested = go_on(formula, walk, weighting, restart, below, _TICKS_PER_SLICE)
            for values in weighting.harvest[:harvested]:
                ledger.offer(plain.to_problem(values))
            meter.charge(prices.FLIP_TICK, int(walk.totals[TICKS]) - ticks)
            restart = False
            yield None
            if ledger.cutoff() < cutoff:
                give_up_at = walk.totals[TICKS] + patience
            elif walk.totals[TICKS] == ticks:  # nothing is falsified, so there is no move
                break
