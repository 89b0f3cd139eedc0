"""When each top-k strategy runs, for what share of the work, and why.

The cores start alone, since they finish most instances within a second. The others join where the
instance's shape suits them. All figures are in units of work, about a second each.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial

from explorer.engine.anytime.improvers import FLIPPING_KERNEL, FLIPS_UP_TO, LARGE_FROM
from explorer.engine.portfolio import Slot
from explorer.engine.problem import distinct
from explorer.engine.top_k.strategies import Strategies
from explorer.values.clauses import Bools
from explorer.values.settings import Settings

_BRANCHING_UP_TO = 500  # variables
_DENSE_FROM = 8  # soft literals for each variable
_MANY_WEIGHTS = 30
_FEW_WISHES = 250
_RELAXATION_UP_TO = 120_000  # literals
_ELIMINATION_UP_TO = 300_000  # literals
_SPLITTING, _ORDERING = 3e-6, 3e-5  # for each literal, about ten times the work of trying
_DEMANDS_UP_TO = 1_000_000  # wishes times the cost, which is about the size of its encoding
_LISTING_UP_TO = 20_000  # literals
_FOR_A_LIST, _FOR_A_LINE = 0.6, 0.06  # work
_FILLING_FIRST = 1.5  # work in which filling a list goes before building further solvers


class Schedule:
    """`anytime` says that good solutions matter as much as proofs. `misfit` is one to repair."""

    def __init__(
        self, run: Strategies, settings: Settings, job: int, anytime: bool, misfit: Bools | None
    ) -> None:
        self._run, self._ledger, self._settings = run, run.ledger, settings
        self._job, self._anytime, self._misfit = job, anytime, misfit
        self._large = run.ledger.problem.size >= LARGE_FROM
        self._filling_ends: float | None = None
        self._listing_began: float | None = None
        self._flips = partial(Slot, "local search", run.flips, kernel=FLIPPING_KERNEL)
        self._sweeps = partial(Slot, "improving by SAT calls", run.sweeps, when=self._has_solution)

    def slots(self) -> list[Slot]:
        slots = self._proving()
        if self._settings.algorithm == "auto":
            slots += self._improving() if self._anytime else self._narrowing()
        if not self._anytime and not self._job:
            slots = [_only(each, self._cores_need_help) if each.joins else each for each in slots]
        if self._job:  # the first job sees to the cores, so the further ones do the rest
            cores = replace(slots[0], share=0.3, gaining=None, stalled=None)
            slots = [cores, *(replace(each, joins=0) for each in slots[1:])]
        starting, filling = [], self._filling() if self._anytime else []
        if self._anytime and self._settings.algorithm == "auto":
            starting = self._starting()
            if self._large:  # flips may fill the list before a solver could be built
                filling = [_only(slot, self._run.neighbours.has_visited) for slot in filling]
                slots = [self._held_back(slot) for slot in slots]
        # While ties stream from the cores' solver, the others would only be in the way.
        others = [_only(slot, self._run.has_no_stream) for slot in filling + slots[1:]]
        return [*starting, slots[0], *others]

    def _proving(self) -> list[Slot]:
        run, algorithm = self._run, self._settings.algorithm
        has_help = self._settings.jobs > 1 and self._ledger.min_distance == 1
        cores = Slot("finding cores", run.cores, share=3 if has_help else 1)
        # Cheap, and where it works it lists ties without any SAT call.
        walk = partial(Slot, "trying neighbours", run.neighbours.run)
        neighbours = walk(when=run.neighbours.has_unvisited, share=0.25, gaining=3, stalled=0.02)
        if algorithm == "linear":
            return [Slot("demanding a lower cost", run.linear)]
        if algorithm == "hitting-set":
            return [Slot("integer programming", run.integer_program), neighbours]
        if algorithm == "branch-and-bound":
            return [self._branching(joins=0), self._flips(patience=0.1, stalled=0.02)]
        if algorithm == "core-guided":
            return [cores] if self._settings.trace else [cores, neighbours]
        # Where good solutions matter too, the improvers are to keep their part.
        gaining, stalled = (
            cores.share * each for each in ((3, 0.4) if self._anytime else (6, 0.2))
        )
        cores = replace(cores, start=run.judged_cores, gaining=gaining, stalled=stalled)
        return [cores, neighbours, *self._by_other_bounds(), *self._by_shape()]

    def _branching(self, joins: float) -> Slot:
        """It proves a whole list at once or nothing, so it gets nearly all work or nearly none."""
        run = self._run
        kernel = "cycle_search" if run.suits_cycles else "tree_search"
        branch = partial(Slot, "branch and bound", run.branching, joins=joins)
        return branch(
            kernel="clique_search" if run.graph else kernel, share=1.5, gaining=8, stalled=0.15
        )

    def _by_other_bounds(self) -> Iterator[Slot]:
        run, problem = self._run, self._ledger.problem
        if len(problem.soft) <= _FEW_WISHES and not self._large:
            # Its sum is small, and it often refutes in one call what takes the cores many.
            above = partial(
                Slot, "demanding a lower cost", run.from_above, when=self._cost_is_limitable
            )
            yield above(
                joins=0.25, gaining=1.5, patience=0.2, stalled=0.6 if self._anytime else 0.9
            )
        if self._can_branch:
            yield self._branching(self._branching_joins + 0.05)
        if problem.size <= _RELAXATION_UP_TO:
            # It is gaining while its bound is ahead of that of the plain cores.
            relax = partial(Slot, "using the linear relaxation", run.relaxation)
            joins, share = (0.3, 1.5) if self._has_many_weights else (1, 0.3)
            yield relax(joins=2 if self._dense else joins, share=share, gaining=6, stalled=0.2)

    def _by_shape(self) -> Iterator[Slot]:
        """Each of these soon ends or stalls, unless the instance has the shape that it needs."""
        run, problem = self._run, self._ledger.problem
        if len(problem.hard) and problem.size <= _LISTING_UP_TO and not problem.is_over_variables:
            yield Slot("listing all solutions", run.few_solutions, joins=0.03, share=30)
        if self._ledger.min_distance > 1:
            return
        if run.graph:
            deciding = partial(Slot, "deciding groups", run.by_groups, kernel="group_search")
            yield deciding(joins=self._branching_joins + 0.1, gaining=4, stalled=0.15)
        combine = partial(Slot, "combining parts", run.by_parts)
        yield combine(joins=0.1 + _SPLITTING * problem.size, share=0.5, gaining=8)
        if problem.size <= _ELIMINATION_UP_TO:
            eliminate = partial(Slot, "eliminating variables", run.elimination)
            yield eliminate(
                joins=0.05 + _ORDERING * problem.size, share=0.5, gaining=8, stalled=0.1
            )

    def _narrowing(self) -> list[Slot]:
        """Where only proofs count, candidates merely narrow the bands of cost and the tree."""
        slots = []
        # In a plain list they gain nothing, and on a large instance they double the memory.
        if self._job or (self._anytime and not self._large):
            slots.append(self._sweeps(joins=2.5, share=0.07, patience=1, stalled=0.02))
        if self._can_branch or (self._job and self._ledger.problem.size <= FLIPS_UP_TO):
            slots.append(
                self._flips(
                    joins=self._branching_joins, share=0.15, gaining=1, patience=0.1, stalled=0.05
                )
            )
        return slots

    def _improving(self) -> list[Slot]:
        """No one method suits all instances, so each keeps a large share only while it succeeds."""
        ledger = self._ledger
        demanding = partial(self._run.linear, leaning=True)
        nearby = partial(Slot, "solving a neighbourhood", demanding, when=self._cost_is_limitable)
        slots = [
            self._sweeps(joins=0.15, gaining=3, patience=0.7, stalled=0.4),
            nearby(joins=0.5, gaining=3, patience=0.7, stalled=0.4),
        ]
        if ledger.problem.size <= FLIPS_UP_TO:
            slots.append(self._flips(joins=0.05, share=2, gaining=3, patience=0.5, stalled=0.3))
        # With the optimum proven, the rest of the list is mostly a matter of proofs too.
        early = [_only(slot, lambda: not ledger.listed) for slot in slots]
        late = [_only(slot, lambda: bool(ledger.listed)) for slot in self._narrowing()]
        return early + late

    def _starting(self) -> list[Slot]:
        """A first solution comes before all else, unless the cores are quick to find one."""
        run, slots = self._run, []
        if self._misfit is not None:
            repair = partial(run.repair, self._misfit)
            slots.append(Slot("repairing the nearest solution", repair, share=8))
        if len(self._ledger.problem.hard):  # otherwise any assignment is one
            first = partial(Slot, "looking for a first solution", run.first_solution, share=8)
            slots.append(
                first(joins=0.1 if self._large else 0.2, when=lambda: not self._has_solution())
            )
        return slots

    def _filling(self) -> list[Slot]:
        fill = partial(Slot, "filling the list", self._run.filling, when=self._ledger.has_gaps)
        return [fill(joins=0.01 if self._large else 0.1, share=8, patience=1, stalled=0.1)]

    def _cores_need_help(self) -> bool:
        """Not while they list at a good pace, after finding the optimum on their own."""
        listed, work = self._ledger.listed, self._run.meter.work
        if not listed:
            return True
        if self._listing_began is None:
            self._listing_began = work if self._run.bound_of_cores >= listed[0].cost else -math.inf
        return work - self._listing_began > _FOR_A_LIST + _FOR_A_LINE * min(len(listed), 50)

    def _held_back(self, slot: Slot) -> Slot:
        """On a large instance, no solver is built while the user still waits for rows."""
        if slot.kernel or slot.start == self._run.neighbours.run:
            return replace(slot, joins=0)
        return _only(replace(slot, joins=slot.joins + 1.5), lambda: not self._is_filling())

    def _is_filling(self) -> bool:
        if not self._ledger.has_gaps():
            return False
        self._filling_ends = self._filling_ends or self._run.meter.work + _FILLING_FIRST
        return self._run.meter.work < self._filling_ends

    def _has_solution(self) -> bool:
        return self._ledger.cheapest is not None

    def _cost_is_limitable(self) -> bool:
        problem, cheapest = self._ledger.problem, self._ledger.cheapest
        steps = (cheapest.cost - problem.offset) // problem.step if cheapest else _DEMANDS_UP_TO
        return cheapest is not None and steps * len(problem.soft) < _DEMANDS_UP_TO

    @cached_property
    def _can_branch(self) -> bool:
        problem = self._ledger.problem
        variable_count = problem.variable_count + int(problem.negative.sum())  # as kernels see it
        is_small = variable_count <= _BRANCHING_UP_TO or self._run.suits_cycles
        is_small = is_small or self._run.graph is not None
        return is_small and self._ledger.min_distance == 1

    @property
    def _has_many_weights(self) -> bool:
        """A core is then worth little, as it counts only its least weight."""
        return len(distinct(self._ledger.problem.weights[:10_000])) > _MANY_WEIGHTS

    @property
    def _dense(self) -> bool:
        """Here cores are many and large, and the others need not wait for them."""
        problem = self._ledger.problem
        return (
            self._can_branch and len(problem.soft.literals) >= _DENSE_FROM * problem.variable_count
        )

    @property
    def _branching_joins(self) -> float:
        return 0.08 if self._run.graph else 0.15 if self._dense else 0.8


def _only(slot: Slot, condition: Callable[[], bool]) -> Slot:
    return replace(slot, when=lambda: condition() and slot.when())
