"""LS-DTKMS, after the slides of Zhou, Liang, Yin and He, SAT 2023.

Each round builds a set of k assignments by local search, then replaces the member with the least
private weight while a new assignment beats it by enough. The slides give no constants: all those
below are our choice. They count clauses, where this sums weights.
"""

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.diverse.best_set import BestSet, Member, holder_counts
from explorer.engine.diverse.copies import copy_count
from explorer.engine.kernels.ls_dtkms import Aim, search
from explorer.engine.kernels.walk import TICKS, new_walk
from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Meter, Steps
from explorer.values.clauses import Bools, Integers

_FIRST_SAMPLE, _LARGEST_SAMPLE = 8, 64  # m0 and m_max of best-from-multiple-selections
_COVERAGE_FACTOR, _OWN_FACTOR = 10, 1  # λ1 and λ2
_RANDOM_START = 0.2  # the chance to start from random values, not from the previous assignment
_STEPS, _STEPS_PER_VARIABLE = 5000, 3  # for one assignment; doubled while none is feasible
_SOFT_RISES = 3  # how often a soft clause's weight may grow; a hard clause's has no limit
_FAILED_UPDATES = 3  # in a row end a round
_UNIT = 100  # the penalty of a soft clause of average weight


class LsDtkms:
    def __init__(self, best: BestSet, seed: int, meter: Meter) -> None:
        self._best, self._meter = best, meter
        self._plain = PlainForm(best.problem)
        self._formula = formula = self._plain.formula
        self._random = np.random.default_rng(seed)
        self._search = compiled(search)
        self._walk = new_walk(formula, seed)
        self._is_hard = np.arange(len(formula.weights)) < formula.hard_count
        self._relative = self._plain.relative_weights(_UNIT)
        self._clause_conf = np.ones(len(formula.weights), np.int8)
        self._previous: Integers | None = None
        self._steps = _STEPS + _STEPS_PER_VARIABLE * formula.variable_count

    def run(self) -> Steps[None]:
        if self._plain.has_empty_hard_clause:
            return
        best, k = self._best, copy_count(self._best)
        first_sample = sample_size = _FIRST_SAMPLE
        while True:
            if sample_size < _LARGEST_SAMPLE:
                sample_size *= 2
            else:
                sample_size = first_sample = first_sample % _LARGEST_SAMPLE + 1
            self._clause_conf[:] = 1
            members: list[Member] = []
            while len(members) < k:
                members.append((yield from self._find(members, sample_size)))
                best.offer(members)
            failures = 0
            while failures < _FAILED_UPDATES:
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
        own = np.where(self._is_hard, _UNIT * _COVERAGE_FACTOR, self._relative * _OWN_FACTOR)
        start = own + _COVERAGE_FACTOR * self._relative * uncovered
        while True:
            walk.penalties[:] = start
            if self._previous is None or random.random() < _RANDOM_START:
                walk.values[:] = random.integers(2, size=formula.variable_count)
            else:
                walk.values[:] = self._previous
            aim = Aim(
                random.permutation(np.flatnonzero(uncovered)),
                self._clause_conf,
                own,
                np.where(self._is_hard, 1 << 40, start + _SOFT_RISES * own),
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
            self._steps = min(2 * self._steps, 1_000_000 + 10 * formula.variable_count)
