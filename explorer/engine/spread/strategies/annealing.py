"""Driving the compiled annealing of a spread: ever longer coolings, each from the best set."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels.spread_annealing import (
    BEST_DISTANCE,
    BEST_SUM,
    TICKS,
    new_spreading,
)
from explorer.engine.kernels.spread_annealing import search as kernel
from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Meter, Slot, Steps
from explorer.engine.sets.members import Member
from explorer.engine.spread.search import SpreadSearch
from explorer.engine.spread.team import Team
from explorer.engine.tuning import ANNEALING, JOINS, SHARE, SPREAD

_HEATS = (0.5, 0.25, 1.0, 0.12)  # in units of distance, at the start of a cooling


def slots(search: SpreadSearch) -> Iterator[Slot]:
    if search.improvers.suits_flips and search.problem.size * search.team.k <= ANNEALING.up_to:
        start = partial(run, search.team, search.settings.seed, search.meter, search.take)
        slot = Slot("annealing", start, SHARE.improver, joins=JOINS.soon, kernels=("spread_annealing",))
        yield slot.only_if(search.has_begun)


def run(
    team: Team, seed: int, meter: Meter, offer: Callable[[list[Member], int], object]
) -> Steps[None]:
    problem, plain = team.problem, PlainForm(team.problem)
    formula, telling = plain.formula, np.zeros(len(problem.soft), np.bool_)
    if len(formula.weights) == formula.hard_count:
        return
    telling[problem.telling] = True
    state = new_spreading(formula, team.k, plain.by_clause(telling).view(np.int8), seed)
    meter.charge(prices.ELEMENT_SORTED, len(formula.literals))
    go_on, length = compiled(kernel), float(SPREAD.first_cooling)
    state.prices[:] = 1 / max(1.0, formula.weights[formula.hard_count :].mean())
    for cooling in count():
        members, least_loss = team.members, team.least_loss
        for index in range(team.k):
            state.values[index] = plain.from_problem(members[index % len(members)].member.values)
        state.limits[:] = plain.weight_below(problem.offset + team.most_loss + 1) - 1
        state.limits[0] = plain.weight_below(problem.offset + least_loss + 1) - 1
        state.counts[BEST_DISTANCE], state.counts[BEST_SUM] = team.distance * team.is_full, 0
        heat = _HEATS[cooling % len(_HEATS)]
        for index, temperature in enumerate(np.geomspace(heat, heat / SPREAD.cooling, int(length))):
            ticks, record = int(state.counts[TICKS]), state.counts[[BEST_DISTANCE, BEST_SUM]]
            margin = 2 + int(record[0]) // 16
            go_on(formula, state, temperature, margin, index == 0, ANNEALING.slice)
            meter.charge(prices.flip_tick(problem.size), int(state.counts[TICKS]) - ticks)
            if (state.counts[[BEST_DISTANCE, BEST_SUM]] != record).any():
                offer([Member.of(problem, plain.to_problem(row)) for row in state.best], team.k)
                meter.charge(prices.evaluation(len(problem.soft.literals)), 2 * team.k)
            yield None
            if team.least_loss < least_loss or team.distance > state.counts[BEST_DISTANCE] + margin:
                break
        else:
            length = min(length * SPREAD.growth, SPREAD.longest_cooling)
