"""Improving by SAT calls with fixed phases: as in the solution, but with the wishes granted.

Each answer is then near the solution, and as good as the solver can easily make it, however many
hard clauses a change breaks. That makes few moves, but finds them where flips find none.

Nadel's TORC (FMCAD 2019), OBV-BS in Mrs Beaver (SAT 2018) and Polosat (FMCAD 2020).
"""

from __future__ import annotations  # or they would load `np.random` at start-up

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from explorer.engine import prices
from explorer.engine.anytime.aim import Aim
from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.problem import Problem
from explorer.engine.sat.oracle import FINDS_SOLUTIONS, KEEPS_PHASES, Core, Model, literals_of
from explorer.engine.sat.wishes import Wishes
from explorer.engine.tuning import IMPROVERS
from explorer.values.clauses import Bools

_NOISES = (0.1, 0.3, 0.3, 1.0)  # on the logarithm of a weight


class Granter:
    def __init__(self, problem: Problem, sat_solver: str, seed: int, meter: Meter) -> None:
        self._problem, self._meter = problem, meter
        self._sat_solver = sat_solver
        self._seed = seed
        self._phases: Bools | None = None

    @cached_property
    def _random(self) -> np.random.Generator:
        return np.random.default_rng(self._seed)

    @cached_property
    def wishes(self) -> Wishes:
        return Wishes(self._problem, self._sat_solver, self._meter, exact=False)

    @property
    def is_built(self) -> bool:
        return "wishes" in vars(self)

    def ask(
        self, near: Bools, wanted: Bools, assumptions: Sequence[int], patience: int
    ) -> Steps[Model | Core | None]:
        """A model that tends to keep these values, and to grant these wishes."""
        wishes, oracle = self.wishes, self.wishes.oracle
        phases = np.zeros(oracle.variable_count, np.bool_)
        phases[: len(near)] = near
        leaning = wishes.literals[wanted]
        phases[np.abs(leaning) - 1] = leaning > 0
        literals = literals_of(phases)
        kept = self._phases if self._sat_solver in (KEEPS_PHASES, FINDS_SOLUTIONS) else None
        oracle.prefer(literals if kept is None else literals[phases != kept])
        self._phases = phases
        self._meter.charge(prices.evaluation(len(phases)))
        return (yield from oracle.solve(assumptions, patience))

    def by_sweeps(self, aim: Aim) -> Steps[None]:
        """Go through the wishes from heavy to light, and hold on to each that can be granted.

        A sweep mostly sets out from where the last one ended, so as not to get stuck.
        """
        random, wanted = self._random, aim.weights > 0
        indices, point = np.flatnonzero(wanted), None
        record = 0
        while start := aim.start():
            if point is None or random.random() < IMPROVERS.return_chance:
                point, record = start, start.loss
            noise = random.choice(_NOISES)
            urgency = np.log(aim.weights[indices]) + noise * random.standard_normal(len(indices))
            order = indices[np.argsort(-urgency)]
            self._meter.charge(prices.ROUND + prices.ELEMENT_SORTED * len(order))
            literals, passed = self.wishes.literals[order], np.zeros(len(order), np.bool_)
            position = 0
            while (left := point.given_up[order[position:]]).any():
                position += int(left.argmax()) + 1
                held = dict.fromkeys(literals[:position][~passed[:position]].tolist())
                answer = yield from self.ask(
                    point.values, wanted, list(held), IMPROVERS.sweep_patience
                )
                if isinstance(answer, Model):
                    point = aim.consider(answer.values)
                else:
                    passed[position - 1] = True
                # While it descends it may yet overtake the others, though it is behind for now.
                if descends := point.loss < IMPROVERS.descent * record:
                    record = point.loss
                yield Progress.GAINING if descends else None
            yield None
