"""Top-k by cores: OLL on one SAT solver, in which each listed solution is blocked.

Blocking only adds clauses, so every core stays valid and the search goes on where it was.
"""

from collections.abc import Callable
from functools import cached_property
from random import Random

import numpy as np

from explorer.engine.events import CoreFound
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.problem import distinct
from explorer.engine.sat.at_most_one import relax_groups
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oll import Oll
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.cores.core_trace import describe_core
from explorer.engine.top_k.cores.many_ties import ManyTies
from explorer.engine.top_k.cores.nearby_ties import NearbyTies
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.top_k.list_blocker import ListBlocker, look_for_any
from explorer.engine.tuning import CORES, SAT, TIES
from explorer.values.clauses import Bools
from explorer.values.settings import Settings


class CoreGuided:
    def __init__(self, ledger: Ledger, settings: Settings, meter: Meter) -> None:
        self._ledger, self._settings, self._meter = ledger, settings, meter
        self._relaxed: list[int] = []
        self.many_ties = ManyTies(ledger)
        self.bound = ledger.problem.offset  # its own contribution to the floor

    @cached_property
    def wishes(self) -> Wishes:
        return Wishes(self._ledger.problem, self._settings.sat_solver, self._meter)

    @cached_property
    def _has_many_weights(self) -> bool:
        return len(distinct(self._objective.weights)) > CORES.bands_from

    def run(self, head_start: Callable[[Wishes], Objective] | None = None) -> Steps[None]:
        ledger, problem = self._ledger, self._ledger.problem
        wishes = self.wishes
        wishes.oracle.allow_simplifying()
        self._blocker = ListBlocker(wishes, ledger, self._settings.trace)
        self._objective = objective = (
            head_start(wishes) if head_start else (yield from self._start())
        )
        self._raise_floor(objective.bound)
        oll = Oll(objective, self._offer, self._raise_floor, self._note_core)
        oll.bound_early = not self._settings.trace  # a trace shows the cause first
        random, verdict = Random(self._settings.seed), None
        ties, conflicts = NearbyTies(ledger, wishes.oracle, random), 0
        steps_in_vain = 0
        while verdict is not False:
            yield None
            if self._bands_pay():
                from explorer.engine.top_k.cores import cost_bands

                wishes.make_exact()
                yield from cost_bands.run(ledger, wishes, objective, self._blocker, self.many_ties)
                return
            if verdict and self.bound == ledger.floor and self._lists_many_ties():
                yield from self.many_ties.run(wishes, objective.terms())
            yield from self._blocker.catch_up()
            if verdict and ledger.min_distance == 1:
                # From here on a large core comes from the blocking clauses, and needs its terms.
                term_count = int(np.count_nonzero(objective.weights))
                oll.largest_polished = min(oll.largest_polished, term_count // 4)
            if verdict and ledger.listed and len(objective.limits) < CORES.many_totalizers:
                # The next solution is likely to be near a known one.
                known = ledger.listed[random.randrange(len(ledger.listed))]
                wishes.oracle.prefer_values(ledger.values(known))
                if conflicts >= TIES.hard_call and (
                    tie := (yield from ties.find(objective.terms()))
                ):
                    self._offer(tie.values)
                    continue
            steps_in_vain = 0 if verdict else steps_in_vain + 1
            if (
                steps_in_vain % CORES.steps_in_vain == CORES.steps_in_vain - 1
                and ledger.listed
                and not self._settings.trace
            ):
                yield from look_for_any(ledger, wishes)
            before = wishes.oracle.conflict_count
            verdict = yield from oll.step()
            conflicts = wishes.oracle.conflict_count - before
        ledger.raise_floor(problem.beyond)

    def _start(self) -> Steps[Objective]:
        wishes, problem, oracle = self.wishes, self._ledger.problem, self.wishes.oracle
        if self._settings.seed:
            oracle.prefer_random_values(problem.variable_count, self._settings.seed)
        if not self._ledger.cheapest:  # so that there is something to show
            answer = yield from oracle.solve(patience=SAT.glance)
            if isinstance(answer, Model):
                self._ledger.offer(answer.values)
                yield None
        objective = Objective(oracle, wishes.literals, problem.weights, problem.offset)
        if not self._settings.trace:  # a trace is to show each core
            yield from relax_groups(objective)
            wishes.make_literals_exact(objective.literals[objective.weights == 0])
        return objective

    def _bands_pay(self) -> bool:
        ledger = self._ledger
        if self._settings.trace or ledger.min_distance > 1 or not ledger.listed:
            return False
        return self._has_many_weights and self.bound >= ledger.listed[0].cost

    def _lists_many_ties(self) -> bool:
        return self.many_ties.is_due and not self._settings.trace

    def _raise_floor(self, scaled_bound: int) -> None:
        self.bound = max(self.bound, -(-scaled_bound // self._objective.scale))
        self._ledger.raise_floor(self.bound)

    def _offer(self, values: Bools) -> None:
        self._ledger.offer(values)
        # Only a literal that has been in a core can be false in a model that meets the bound.
        self.wishes.make_literals_exact(np.array(self._relaxed, np.int32))
        self._relaxed.clear()

    def _note_core(self, core: list[int], weight: int) -> CoreFound | None:
        self._relaxed += core
        if self._settings.trace:
            return describe_core(self.wishes, self._objective, core, weight)
        return None
