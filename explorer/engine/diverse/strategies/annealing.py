"""Driving the compiled annealing: ever longer coolings, and the sets that they find."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.search import DiverseSearch
from explorer.engine.kernels.cover import MISSING, TICKS, clear, new_cover
from explorer.engine.kernels.cover_annealing import LEAST_MISSING, new_annealing
from explorer.engine.kernels.cover_annealing import search as kernel
from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Meter, Slot, Steps
from explorer.engine.sets.members import Member
from explorer.engine.tuning import ANNEALING, JOINS, SHARE

_KERNEL = "cover_annealing"


def slots(search: DiverseSearch) -> Iterator[Slot]:
    """Its estimates are exact where all hard clauses are binary, as for cliques."""
    if search.improvers.suits_flips and search.problem.size * search.best.useful_size <= ANNEALING.up_to:
        is_binary = search.problem.hard.lengths.max(initial=0) <= 2
        share, joins = SHARE.urgent if is_binary else SHARE.prover, JOINS.later
        if search.awaits_optimum:
            share, joins = SHARE.background, JOINS.last
        start = partial(run, search.best, search.settings.seed, search.meter)
        yield Slot("local search", start, share, joins=joins, when=search.is_seeded, kernels=(_KERNEL,))


def run(best: BestSet, seed: int, meter: Meter) -> Steps[None]:
    problem, k = best.problem, best.useful_size
    plain = PlainForm(problem)
    formula = plain.formula
    if not formula.weights.any():
        return
    cover, state = new_cover(formula, k), new_annealing(formula, k, seed)
    meter.charge(prices.ELEMENT_SORTED, len(formula.literals))
    go_on = compiled(kernel)
    light, heavy = np.quantile(formula.weights[formula.weights > 0], [0.3, 0.7])
    length, hot, cold = float(ANNEALING.first_cooling), ANNEALING.hot, ANNEALING.cold
    while True:
        while not best.members:  # a falling limit has taken them all
            yield None
        for index in range(k):
            cover.values[index] = plain.from_problem(best.members[index % len(best.members)].values)
        clear(cover)
        state.counts[LEAST_MISSING] = 1 << 62
        shares = np.geomspace(hot, cold, int(length))
        temperatures = shares * np.geomspace(heavy, light, int(length))
        length = min(length * ANNEALING.growth, ANNEALING.longest_cooling)
        missing = []
        for index, temperature in enumerate(temperatures):
            ticks, least_missing = int(cover.totals[TICKS]), state.counts[LEAST_MISSING]
            cost_limit = plain.weight_below(best.cost_limit + 1) - 1
            go_on(formula, cover, state, temperature, cost_limit, index == 0, ANNEALING.slice)
            meter.charge(prices.ANNEALING_TICK, int(cover.totals[TICKS]) - ticks)
            if state.counts[LEAST_MISSING] < least_missing:
                best.offer([Member.of(problem, plain.to_problem(row)) for row in state.best])
                meter.charge(prices.evaluation(len(problem.soft.literals)), 1.5 * k)
            missing.append(int(cover.totals[MISSING]))
            yield None
            if missing[-1] == 0:
                break
        least = int(state.counts[LEAST_MISSING])
        far = np.count_nonzero(
            np.array(missing) > least + ANNEALING.near * (formula.weights.sum() - least)
        )
        centre = np.clip(shares[min(int(far), len(shares) - 1)], ANNEALING.cold, ANNEALING.hot)
        hot, cold = (1 + ANNEALING.width) * centre, (1 - ANNEALING.width) * centre
