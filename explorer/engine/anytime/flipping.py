"""Driving the compiled local search, in attempts that differ in their start and their weighting.

No one weighting suits all instances. Each is tried, and those that have done best get the most.
"""

from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from explorer.engine import prices
from explorer.engine.anytime.aim import Aim
from explorer.engine.anytime.bandit import Bandit, luby
from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels import index_set
from explorer.engine.kernels.clause_weighting import (
    DECIMATE,
    GO_ON,
    RESTART,
    Finds,
    Weighting,
    search,
)
from explorer.engine.kernels.decimation import new_decimation
from explorer.engine.kernels.formula import Formula
from explorer.engine.kernels.walk import TICKS, Walk, new_walk
from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.problem import Problem
from explorer.engine.tuning import IMPROVERS

_UNIT = 1000  # the penalty of a soft clause of average weight
_NEVER = 1 << 60
_GUIDED_BY_A_SOLUTION, _FROM_A_SOLUTION, _AFRESH = range(3)


class Recipe(NamedTuple):
    """Penalties: a soft clause's in multiples of its weight, a hard one's of the average."""

    soft_start: int
    soft_limit: int
    hard_step: int = 1
    together: bool = False
    smoothing: int = 0
    noise: int = 100
    sample_size: int = 40


RECIPES = (
    Recipe(1, 10),
    Recipe(0, 0, together=True, noise=12, sample_size=50),
    Recipe(400, 950, hard_step=400, smoothing=500, noise=20, sample_size=94),
    Recipe(30, 100, smoothing=500, noise=20, sample_size=94),
    Recipe(1, 1000),
    Recipe(0, 0, hard_step=5, together=True, noise=3, sample_size=50),
    Recipe(1, 1),
)


class Flipper:
    def __init__(self, problem: Problem, seed: int, meter: Meter) -> None:
        self._problem, self._meter = problem, meter
        self._random = np.random.default_rng(seed)
        self._recipes, self._starts = Bandit(len(RECIPES), self._random), Bandit(3, self._random)

    @cached_property
    def _plain(self) -> PlainForm:
        self._meter.charge(prices.ELEMENT_SORTED / 3, self._problem.size)
        return PlainForm(self._problem)

    def run(self, aim: Aim) -> Steps[None]:
        plain, random = self._plain, self._random
        formula, unavoidable = plain.reweighted(aim.weights)
        if not formula.variable_count or plain.has_empty_hard_clause:
            return
        walk, decimation = new_walk(formula, int(random.integers(1 << 62))), new_decimation(formula)
        finds, go_on = _new_finds(formula), compiled(search)
        size, typical = len(formula.literals), int(aim.weights[aim.weights > 0].min(initial=_NEVER))
        for attempt in count():
            best = aim.best
            bound = _NEVER
            if best:
                useful = min(aim.wanted_below, 2 * best.loss + typical + 1)
                bound = max(best.loss + 1, useful) - unavoidable
            recipe, way = self._recipes.choose(), self._starts.choose()
            weighting = _weighting(formula, walk, RECIPES[recipe], bound)
            start = self._set_out(aim, walk, way)
            random.shuffle(decimation.order)
            self._meter.charge(prices.ROUND + 5 * prices.ELEMENT_SCANNED * len(formula.weights))
            patience = max(IMPROVERS.flips_patience, 3 * size) * luby(1 + attempt // 3)
            heaviest = int(formula.weights[walk.binding == 0].max(initial=0))
            begun, finds.best_cost[0], calm = int(walk.totals[TICKS]), _NEVER, False
            give_up_at, record = begun + patience, _NEVER if best is None else best.loss
            while (ticks := int(walk.totals[TICKS])) < give_up_at:
                least, wanted_below = int(finds.best_cost[0]), aim.wanted_below
                # While it descends, a harvest would be outdated by the next slice.
                cutoff = wanted_below - unavoidable if calm else 0
                length = max(IMPROVERS.flips_slice, 3 * size)
                harvested = go_on(
                    formula, walk, decimation, weighting, finds, start, cutoff, length
                )
                self._meter.charge(
                    prices.ROUND + prices.flip_tick(size) * (int(walk.totals[TICKS]) - ticks)
                )
                if start != GO_ON:  # setting out earns the walk no patience
                    begun = int(walk.totals[TICKS]) - length
                loss, start = int(finds.best_cost[0]) + unavoidable, GO_ON
                calm = finds.best_cost[0] == least or loss >= record
                if finds.best_cost[0] < least and loss <= max(record, wanted_below):
                    aim.consider(plain.to_problem(finds.best))
                for values in finds.harvest[:harvested]:
                    aim.consider(plain.to_problem(values))
                yield None
                if finds.best_cost[0] < least or aim.wanted_below < wanted_below:
                    now = int(walk.totals[TICKS])
                    give_up_at = min(
                        now + max(patience, now - begun), begun + IMPROVERS.flips_stretch * patience
                    )
                if walk.totals[TICKS] == ticks:  # nothing is falsified, so there is no move
                    break
                if loss < min(record, heaviest):
                    break  # more clauses are as good as hard now
            # Coming near the best counts for something, unless it was given the best to start from.
            nearness = (
                0 if way != _AFRESH and loss == record else min(1, (record + 1) / (loss + 1)) ** 4
            )
            reward = 1.0 if loss < record else 0.3 * nearness
            self._recipes.reward(recipe, reward)
            self._starts.reward(way, reward)

    def _set_out(self, aim: Aim, walk: Walk, way: int) -> int:
        point = aim.start()
        if point is None or way == _AFRESH:
            walk.values[:] = self._random.integers(2, size=len(walk.values))
        else:
            walk.values[:] = self._plain.from_problem(point.values)
        return RESTART if point and way == _FROM_A_SOLUTION else DECIMATE


def _new_finds(formula: Formula) -> Finds:
    count = formula.variable_count
    return Finds(
        np.zeros(count, np.int8),
        np.zeros(1, np.int64),
        index_set.empty(count),
        np.zeros(1 << 16, np.int64),
        np.zeros((8, count), np.int8),
    )


def _weighting(formula: Formula, walk: Walk, recipe: Recipe, bound: int) -> Weighting:
    """Also sets which clauses bind the walk: no solution of use falsifies the heaviest."""
    binding = formula.weights >= max(1, bound)
    binding[: formula.hard_count] = True
    weights = np.where(binding, 0, formula.weights)
    mean = max(1.0, weights.sum() / max(1, np.count_nonzero(weights)))
    steps = np.where(binding, _UNIT * recipe.hard_step, np.ceil(weights * (_UNIT / mean)))
    steps = steps.astype(np.int64)
    floors = np.where(binding, steps, steps * recipe.soft_start)
    walk.binding[:], walk.penalties[:] = binding, floors
    limits = np.where(binding, _NEVER, steps * recipe.soft_limit)
    return Weighting(steps, floors, limits, *recipe[3:])
