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
from explorer.values.clauses import Bools, Integers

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
        random, indices = self._random, np.flatnonzero(aim.weights > 0)
        point, record = None, 0
        while start := aim.start():
            if point is None or random.random() < IMPROVERS.return_chance:
                point, record = start, start.loss
            noise = random.choice(_NOISES)
            urgency = np.log(aim.weights[indices]) + noise * random.standard_normal(len(indices))
            self._meter.charge(prices.ROUND + prices.ELEMENT_SORTED * len(indices))
            sweep = _Sweep(indices[np.argsort(-urgency)], self.wishes.literals)
            while demands := sweep.next_demands(point.given_up):
                wanted = aim.weights > 0
                wanted[sweep.passed] &= ~point.given_up[sweep.passed]  # each try is a conflict
                answer = yield from self.ask(
                    point.values, wanted, demands, IMPROVERS.sweep_patience
                )
                sweep.note(answer)
                if isinstance(answer, Model):
                    point = aim.consider(answer.values)
                # While it descends it may yet overtake the others, though it is behind for now.
                if descends := point.loss < IMPROVERS.descent * record:
                    record = point.loss
                yield Progress.GAINING if descends else None
            yield None


class _Sweep:
    """Which wishes to demand next: all that are held so far, and a stride of further ones.

    The stride doubles while they are granted, so a poor solution improves in a few calls.
    """

    def __init__(self, order: Integers, literals: Integers) -> None:
        self._order, self._literals = order, literals[order]
        self._is_passed = np.zeros(len(order), np.bool_)
        self._settled, self._stride = 0, 1  # how many of the order are held or passed
        self._tried = order[:0]  # places in the order

    @property
    def passed(self) -> Integers:
        """The wishes that could not be granted beside the heavier ones."""
        return self._order[self._is_passed]

    def next_demands(self, given_up: Bools) -> list[int]:
        """None are left at the end of the sweep."""
        left = given_up[self._order[self._settled :]] & ~self._is_passed[self._settled :]
        self._tried = self._settled + np.flatnonzero(left)[: self._stride]
        end = int(self._tried.max(initial=-1)) + 1
        return list(dict.fromkeys(self._literals[:end][~self._is_passed[:end]].tolist()))

    def note(self, answer: Model | Core | None) -> None:
        tried = self._tried
        if isinstance(answer, Model):
            self._settled, self._stride = int(tried[-1]) + 1, 2 * len(tried)
        elif len(tried) == 1:
            self._is_passed[tried], self._settled = True, int(tried[0]) + 1
        elif answer:
            at_fault = tried[np.isin(self._literals[tried], answer.literals)]
            self._is_passed[at_fault[-1] if len(at_fault) else tried[-1]] = True  # the lightest
        else:
            self._stride = max(1, len(tried) // 2)
