"""LS-DTKMS, after the slides of Zhou, Liang, Yin and He, SAT 2023.

Each round builds a set of k assignments by local search, then replaces the member with the least
private weight while a new assignment beats it by enough. The slides give no constants: all those
below are our choice. They count clauses, where this sums weights.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.search import DiverseSearch
from explorer.engine.kernels.ls_dtkms import Aim
from explorer.engine.kernels.ls_dtkms import search as kernel
from explorer.engine.kernels.walk import TICKS, new_walk
from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Meter, Slot, Steps
from explorer.engine.sets.members import Member, holder_counts
from explorer.engine.tuning import LS_DTKMS, SHARE
from explorer.values.clauses import Bools, Integers

_UNIT = 100  # the penalty of a soft clause of average weight


def slots(search: DiverseSearch) -> Iterator[Slot]:
    start = partial(LsDtkms, search.best, search.settings.seed, search.meter)
    yield Slot("LS-DTKMS", lambda: start().run(), SHARE.urgent, kernels=("ls_dtkms",), essential=True)


class LsDtkms:
    def __init__(self, best: BestSet, seed: int, meter: Meter) -> None:
        self._best, self._meter = best, meter
        self._plain = PlainForm(best.problem)
        self._formula = formula = self._plain.formula
        self._random = np.random.default_rng(seed)
        self._search = compiled(kernel)
        self._walk = new_walk(formula, seed)
        self._is_hard = np.arange(len(formula.weights)) < formula.hard_count
        self._relative = self._plain.relative_weights(_UNIT)
        self._clause_conf = np.ones(len(formula.weights), np.int8)
        self._previous: Integers | None = None
        self._steps = LS_DTKMS.steps + LS_DTKMS.steps_per_variable * formula.variable_count

    def run(self) -> Steps[None]:
        if self._plain.has_empty_hard_clause:
            return
        best, k = self._best, self._best.useful_size
        first_sample = sample_size = LS_DTKMS.first_sample
        while True:
            if sample_size < LS_DTKMS.largest_sample:
                sample_size *= 2
            else:
                sample_size = first_sample = first_sample % LS_DTKMS.largest_sample + 1
            self._clause_conf[:] = 1
            members: list[Member] = []
            while len(members) < k:
                members.append((yield from self._find(members, sample_size)))
                best.offer(members)
            failures = 0
            while failures < LS_DTKMS.failed_updates:
                replaced = yield from self._update(members, sample_size)
                failures = 0 if replaced else failures + 1
            best.offer(members)

    def _update(self, members: list[Member], sample_size: int) -> Steps[bool]:
        problem = self._best.problem
        counts = holder_counts(problem, members)
        private = [problem.weight_of((counts == 1) & member.granted) for member in members]
        weakest = private.index(min(private))
        member = yield from self._find(members[:weakest] + members[weakest + 1 :], sample_size)
        gain = problem.weight_of((counts == members[weakest].granted) & member.granted)
        if (gain - private[weakest]) * len(members) <= problem.weight_of(counts > 0):
            return False
        members[weakest] = member
        return True

    def _find(self, others: list[Member], sample_size: int) -> Steps[Member]:
        formula, walk, plain, random = self._formula, self._walk, self._plain, self._random
        uncovered: Bools = plain.by_clause(holder_counts(plain.problem, others) == 0)
        own = np.where(
            self._is_hard, _UNIT * LS_DTKMS.coverage_factor, self._relative * LS_DTKMS.own_factor
        )
        start = own + LS_DTKMS.coverage_factor * self._relative * uncovered
        while True:
            walk.penalties[:] = start
            if self._previous is None or random.random() < LS_DTKMS.random_start:
                walk.values[:] = random.integers(2, size=formula.variable_count)
            else:
                walk.values[:] = self._previous
            aim = Aim(
                random.permutation(np.flatnonzero(uncovered)),
                self._clause_conf,
                own,
                np.where(self._is_hard, 1 << 40, start + LS_DTKMS.soft_rises * own),
                np.zeros_like(walk.values),
            )
            cost_limit = plain.weight_below(self._best.cost_limit + 1) - 1
            ticks = int(walk.totals[TICKS])
            found = self._search(formula, walk, aim, sample_size, self._steps, cost_limit)
            self._meter.charge(
                prices.ROUND
                + prices.flip_tick(self._best.problem.size) * (int(walk.totals[TICKS]) - ticks)
            )
            yield None
            if found:
                self._previous = aim.best
                return Member.of(plain.problem, plain.to_problem(aim.best))
            self._steps = min(2 * self._steps, LS_DTKMS.most_steps + 10 * formula.variable_count)
