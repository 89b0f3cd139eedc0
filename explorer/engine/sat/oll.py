"""Core-guided minimisation: assume that nothing more is given up, and learn from each refusal.

- Stratification assumes the heavy terms first, so that cores are worth much.
  Ansótegui, Bonet, Gabàs and Levy, CP 2012.
- Weight-aware core extraction finds all the cores it can before it adds their totalizers, which
  keeps the formula small. Berg and Järvisalo, CP 2017.
- Minimisation shrinks a core, and exhaustion asks at once whether more than one of its terms
  must be false. Ignatiev, Morgado and Marques-Silva, JSAT 2019.
- After a core of neighbouring terms, the next is sought among the terms that follow. An instance
  of many loosely coupled parts then takes linear time, and not a pass over all terms a core.
"""

from collections.abc import Callable

import numpy as np

from explorer.engine.events import Event
from explorer.engine.portfolio import Steps
from explorer.engine.sat.cores import minimise
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oracle import Core, Model, literals_of
from explorer.engine.tuning import CORES
from explorer.values.clauses import Bools


class Oll:
    """Minimises an objective, under `given` assumptions that never count as part of a core.

    It calls `on_model` with the values of each model, `on_bound` with each lower bound, and
    `on_core` with each core and its weight.
    """

    def __init__(
        self,
        objective: Objective,
        on_model: Callable[[Bools], object],
        on_bound: Callable[[int], object] = lambda bound: None,
        on_core: Callable[[list[int], int], Event | None] = lambda core, weight: None,
        given: list[int] | None = None,
    ) -> None:
        self.objective = objective
        self._oracle = objective.oracle
        self._on_model, self._on_bound, self._on_core = on_model, on_bound, on_core
        self._given = given or []
        self.bound_early = True  # as soon as a core is found, since that may be all that is missing
        self.largest_polished = CORES.largest_polished
        self._stratum: int | None = None
        self._window: list[int] = []
        self._window_credit = CORES.window_credit
        self._earned = CORES.first_polishing  # work, less what polishing has used up
        self._shrinkage = 0.5  # the part of a core that it has removed of late

    @property
    def _share(self) -> float:
        return min(
            CORES.most_polishing,
            CORES.least_polishing + CORES.polishing_by_shrinkage * self._shrinkage,
        )

    @property
    def _polishing(self) -> float:
        """The work that it may still take."""
        return self._earned * self._share

    def minimise(self) -> Steps[bool]:
        """Go on until a model meets the bound. False if there is no model at all."""
        while (verdict := (yield from self.step())) is None:
            yield None
        return verdict

    def step(self) -> Steps[bool | None]:
        """One SAT call and what follows from it: the verdict of `minimise`, or None for not yet."""
        objective, oracle = self.objective, self._oracle
        if self._stratum is None:
            self._stratum = self._next_stratum() or 1
        started = oracle.meter.work
        answer = yield from self._ask(self._stratum)
        work = oracle.meter.work - started
        self._earned += work
        if isinstance(answer, Core):
            core = answer.literals
            if self._given:
                core = list(set(core).difference(self._given))
            if core:
                core = yield from self._shrink(core, work)
            if not core:
                return False
            yield self._on_core(core, objective.relax(core, self._given))
            self._on_bound(objective.bound)
            if self._window_credit > 0:
                self._window = objective.window(core, CORES.window, self._stratum)
            return None
        if answer:
            self._on_model(answer.values[: oracle.shown])
        if objective.pending:
            many = len(objective.pending) >= CORES.many_totalizers
            yield None
            yield from self._spell_out()
            if answer and many:
                # Finding the model again leaves the solver with fitting values for the totalizers.
                yield from oracle.solve([], 1, 0, guesses=literals_of(answer.values).tolist())
        elif stratum := self._next_stratum():
            self._stratum = stratum
        else:
            return True
        return None

    def _ask(self, stratum: int) -> Steps[Model | Core | None]:
        """Only a call with all the terms has to be answered. Any other may give way to that."""
        objective, oracle = self.objective, self._oracle
        window, self._window = self._window, []
        if window:
            answer = yield from oracle.solve(self._given + window, CORES.patience, read=0)
            if isinstance(answer, Core):
                self._window_credit = min(self._window_credit + 1, CORES.window_credit)
                return answer
            self._window_credit -= 1
        partial = objective.pending or self._next_stratum()
        patience = CORES.patience_for_part if partial else None
        read = oracle.variable_count if len(objective.pending) >= CORES.many_totalizers else None
        return (yield from oracle.solve(self._given + objective.terms(stratum), patience, read))

    def _next_stratum(self) -> int | None:
        weights = self.objective.weights
        lighter = weights if self._stratum is None else weights[weights < self._stratum]
        heaviest = int(lighter.max(initial=0))
        return heaviest // 2 + 1 if heaviest else None

    def _shrink(self, core: list[int], work: float) -> Steps[list[int]]:
        if len(core) == 1:
            return core
        weights = self.objective.weights_of(core)
        if self.bound_early:
            self._on_bound(self.objective.bound + int(weights.min()))
            yield None
        # Each of its terms takes a call, which may be as hard as the one that found it.
        too_dear = len(core) > CORES.small and len(core) * work > self._polishing
        if too_dear or len(core) > self.largest_polished:
            return core
        # The light terms are tried first: without them the core is worth more.
        core = [core[index] for index in np.argsort(-weights, kind="stable")]
        meter = self._oracle.meter
        started = meter.work
        part = yield from minimise(self._oracle, core, self._given, CORES.patience, self._polishing)
        if meter.work > started:
            self._earned -= (meter.work - started) / self._share
            self._shrinkage += (1 - len(part) / len(core) - self._shrinkage) / 4
        return part

    def _spell_out(self) -> Steps[None]:
        objective = self.objective
        for index, limit in enumerate(objective.pending):
            size = len(limit.totalizer.literals)
            if limit.count == 1 and size <= min(CORES.small, self.largest_polished):
                yield from self._exhaust(index)
        objective.spell_out_pending()

    def _exhaust(self, index: int) -> Steps[None]:
        objective, oracle = self.objective, self._oracle
        while self._polishing > 0 and not (limit := objective.pending[index]).is_trivial:
            term = limit.totalizer.at_most(limit.count)
            started = oracle.meter.work
            answer = yield from oracle.solve([*self._given, term], CORES.patience, read=0)
            self._earned -= (oracle.meter.work - started) / self._share
            if not isinstance(answer, Core):
                break
            objective.exceed(index, term)
            yield self._on_core([term], limit.weight)
            self._on_bound(objective.bound)
            oracle.add([-term, *(-literal for literal in self._given)])
