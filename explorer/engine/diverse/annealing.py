"""Driving the compiled annealing: ever longer coolings, and the sets that they find."""

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.diverse.best_set import BestSet, Member
from explorer.engine.diverse.copies import copy_count
from explorer.engine.kernels.cover import MISSING, TICKS, clear, new_cover
from explorer.engine.kernels.cover_annealing import LEAST_MISSING, new_annealing, search
from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Meter, Steps

_TICKS_PER_SLICE = 5_000_000
# As a share of a clause's weight. Sets take shape in between, and below it they only freeze.
_HOT, _COLD = 0.28, 0.16
# Where they do differs by instance. So a cooling centres on where the last came this near its best.
_NEAR, _ABOVE, _BELOW = 0.02, 1.13, 0.87
_FIRST_COOLING, _LONGEST_COOLING = 20, 2000  # slices
_GROWTH = 2.2


def run(best: BestSet, seed: int, meter: Meter) -> Steps[None]:
    problem, k = best.problem, copy_count(best)
    plain = PlainForm(problem)
    formula = plain.formula
    if not formula.weights.any():
        return
    cover, state = new_cover(formula, k), new_annealing(formula, k, seed)
    meter.charge(prices.ELEMENT_SORTED, len(formula.literals))
    go_on = compiled(search)
    light, heavy = np.quantile(formula.weights[formula.weights > 0], [0.3, 0.7])
    length, hot, cold = float(_FIRST_COOLING), _HOT, _COLD
    while True:
        while not best.members:  # a falling limit has taken them all
            yield None
        for index in range(k):
            cover.values[index] = plain.from_problem(best.members[index % len(best.members)].values)
        clear(cover)
        state.counts[LEAST_MISSING] = 1 << 62
        shares = np.geomspace(hot, cold, int(length))
        temperatures = shares * np.geomspace(heavy, light, int(length))
        length = min(length * _GROWTH, _LONGEST_COOLING)
        missing = []
        for index, temperature in enumerate(temperatures):
            ticks, least_missing = int(cover.totals[TICKS]), state.counts[LEAST_MISSING]
            cost_limit = plain.weight_below(best.cost_limit + 1) - 1
            go_on(formula, cover, state, temperature, cost_limit, index == 0, _TICKS_PER_SLICE)
            meter.charge(prices.ANNEALING_TICK, int(cover.totals[TICKS]) - ticks)
            if state.counts[LEAST_MISSING] < least_missing:
                best.offer([Member.of(problem, plain.to_problem(row)) for row in state.best])
                meter.charge(prices.evaluation(len(problem.soft.literals)), 1.5 * k)
            missing.append(int(cover.totals[MISSING]))
            yield None
            if missing[-1] == 0:
                break
        least = int(state.counts[LEAST_MISSING])
        far = np.count_nonzero(np.array(missing) > least + _NEAR * (formula.weights.sum() - least))
        centre = np.clip(shares[min(int(far), len(shares) - 1)], _COLD, _HOT)
        hot, cold = _ABOVE * centre, _BELOW * centre
