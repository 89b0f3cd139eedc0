"""The ways to good solutions of one problem. Each builds its solver once, when first used."""

from __future__ import annotations  # or they would load `np.random` at start-up

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from explorer.engine import prices
from explorer.engine.anytime.aim import Aim
from explorer.engine.anytime.bandit import Bandit
from explorer.engine.anytime.granting import Granter
from explorer.engine.compiler.loading import KernelError, Supplier, has_failed
from explorer.engine.portfolio import Meter, Steps, limited
from explorer.engine.problem import Problem
from explorer.engine.sat.oracle import FINDS_SOLUTIONS, KEEPS_PHASES, Core, Model
from explorer.engine.tuning import IMPROVERS
from explorer.values.clauses import Bools, Integers

if TYPE_CHECKING:
    from explorer.engine.rows.shared import SharedRows

FLIPPING_KERNEL = "clause_weighting"
BLOCK_KERNELS = ("diagram_building", "cheapest_paths", "block_sweeps", "completing")
_BLOCKS, _FLIPS, _SWEEPS, _NEIGHBOURHOODS = range(4)
_TOTAL_WEIGHT = 1 << 32  # leaves room to tilt the weights, and to make any of them outweigh all


class Improvers:
    def __init__(
        self, problem: Problem, sat_solver: str, seed: int, meter: Meter, supplier: Supplier
    ) -> None:
        self.problem, self.meter = problem, meter
        self._sat_solver, self._seed, self._supplier = sat_solver, seed, supplier
        chosen = None if sat_solver == "auto" else sat_solver
        self.granter = Granter(problem, chosen or KEEPS_PHASES, seed, meter)
        self._finder = self.granter if chosen else Granter(problem, FINDS_SOLUTIONS, seed, meter)

    def for_another(self, problem: Problem) -> Improvers:
        return Improvers(problem, self._sat_solver, self._seed, self.meter, self._supplier)

    @cached_property
    def random(self) -> np.random.Generator:
        return np.random.default_rng(self._seed)

    @cached_property
    def _scaled(self) -> tuple[Integers, int]:
        weights, unit = self.problem.coarse_weights(_TOTAL_WEIGHT)
        return np.maximum(weights, self.problem.weights > 0), unit

    @property
    def weights(self) -> Integers:
        """For an aim: about the problem's, in steps of `unit`."""
        return self._scaled[0]

    @property
    def unit(self) -> int:
        return self._scaled[1]

    @property
    def at_hand(self) -> Granter:
        """A solver that exists already, if one does."""
        return self._finder if self._finder.is_built and not self.granter.is_built else self.granter

    @cached_property
    def rows(self) -> SharedRows:
        from explorer.engine.rows.shared import SharedRows

        return SharedRows(self.problem, self._sat_solver, self._seed, self.meter, self._supplier)

    @cached_property
    def flips(self) -> Callable[[Aim], Steps[None]]:
        from explorer.engine.anytime.flipping import Flipper

        return Flipper(self.problem, self._seed, self.meter).run

    def first_solution(self) -> Steps[Model | Core | None]:
        """The solver's own heuristics do better at this than any leaning."""
        return (yield from self._finder.wishes.oracle.solve())

    def repair(self, misfit: Bools) -> Steps[Model | Core | None]:
        """A solution near an assignment that is none."""
        granted = ~self.problem.given_up(misfit)
        return (yield from self.granter.ask(misfit, granted, [], IMPROVERS.repair_patience))

    @property
    def suits_flips(self) -> bool:
        """Not where most clauses encode sums, as a flip then breaks many."""
        problem = self.problem
        is_plain = not problem.suits_rows or 2 * len(problem.plain) > len(problem.hard)
        return is_plain and problem.size <= IMPROVERS.flips_up_to

    def _has(self, *kernels: str) -> bool:
        return all(not has_failed(each) and self._supplier.is_ready(each) for each in kernels)

    @property
    def _has_blocks(self) -> bool:
        return self.problem.suits_rows and self._has(*BLOCK_KERNELS) and self.rows.may_have_blocks

    @cached_property
    def _ways(self) -> Bandit:
        return Bandit(4, self.random)

    def burst(self, aim: Aim, effort: float = 1) -> Steps[None]:
        """A short search, in the way that has done best in such searches.

        Weights may be negative if the problem suits rows, as the ways on those can take them.
        """
        assert aim.best
        problem, before, is_signed = self.problem, aim.best.loss, bool((aim.weights < 0).any())
        work = effort * (IMPROVERS.burst + prices.LITERAL_ADDED * problem.size)
        can_flip = not is_signed and self.suits_flips and self._has(FLIPPING_KERNEL)
        possible = [self._has_blocks, can_flip, not is_signed, problem.suits_rows]
        # Only the blocks can set out afresh, so the others get the turns that go to exploring.
        is_afresh = (
            aim.is_far and possible[_BLOCKS] and self.random.random() > IMPROVERS.exploration
        )
        way = _BLOCKS if is_afresh else self._ways.choose(possible)
        with suppress(KernelError):
            if way == _BLOCKS:
                yield from self.rows.by_blocks(aim, work)
            elif way == _NEIGHBOURHOODS:
                yield from limited(self.rows.by_neighbourhoods(aim), self.meter, work)
            else:
                steps = self.flips(aim) if way == _FLIPS else self.granter.by_sweeps(aim)
                yield from limited(steps, self.meter, work)
        gain = (before - aim.best.loss) / max(1, before - int(aim.weights.clip(None, 0).sum()))
        if not is_afresh:
            self._ways.reward(way, gain**0.5)
