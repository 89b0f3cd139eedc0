"""One of PySAT's incremental SAT solvers, run in slices and with its work metered."""

import contextlib
from array import array
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pysolvers
from pysat.solvers import Solver

from explorer.engine import prices
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.sat.glucose_leash import Leash, find_restart_factors
from explorer.engine.tuning import PORTFOLIO, SAT
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.frozen import frozen

# MiniSat answers easy questions fastest, and Glucose hard ones. `auto` starts a small formula on
# the first, and moves its clauses to the second when one question has taken many conflicts.
_QUICK, _STRONG = "minisat22", "glucose3"
KEEPS_PHASES = "minisat-gh"  # most others overwrite given phases with the last values they tried
# CaDiCaL in its stable mode and without simplifying, which finds solutions where others find none.
FINDS_SOLUTIONS = "cadical195 stable"
LONG_SERVING = "cadical195"  # for thousands of calls, some hard, as it goes on simplifying
# Each slice is a call of its own, in which lucky guesses and new phases would undo its progress.
_STEADY = {"lucky": 0, "walk": 0, "rephase": 0}
_OPTIONS = {FINDS_SOLUTIONS: {"stabilizeonly": 1, "inprocessing": 0, "ilb": 0, **_STEADY}}
_HANDLES = ("minisat", "glucose", "cadical")  # where PySAT's classes keep their solver


@frozen
class Model:
    values: Bools


@frozen
class Core:
    """Assumptions that cannot hold together. None at all, if the clauses alone cannot."""

    literals: list[int]


class Oracle:
    """Strategies that take turns may share one, so it keeps no answer: each call returns its own.

    `size` is about how many literals the formula will have. `record` allows `recorded`.
    Models show the first `shown` variables.

    After `allow_simplifying` it may eliminate those of them that nobody has asked it to `keep`.
    Their values in a model are then made up afterwards, so a clause or an assumption on one would
    not bind. That is an internal error.
    """

    def __init__(
        self,
        name: str,
        variable_count: int,
        meter: Meter,
        size: int,
        record: bool = False,
        shown: int = 0,
    ) -> None:
        self.meter = meter
        self.variable_count = variable_count
        is_small = size <= SAT.quick_up_to and variable_count <= SAT.quick_variables_up_to
        self._may_move = name == "auto" and is_small
        self._may_simplify = self._may_move and not record and size <= SAT.simplified_up_to
        self._record, self.shown, self._size = record, shown, size
        self._log, self._logged_lengths = array("i"), array("i")
        self._logged_rows: list[Integers] = []
        self._start(_QUICK if self._may_move else _STRONG if name == "auto" else name)
        self._conflicts_per_slice = SAT.first_budget
        self._longest_stretch = min(
            SAT.longest_stretch, max(1.0, size * SAT.stretch_per_literal / SAT.slice)
        )
        self.conflict_count = 0  # in all calls so far
        self._simplifies = False
        self._kept: list[Integers] = []
        self._eliminated: set[int] = set()  # both literals of each
        self._restore: Callable[[list[int]], list[int]] = lambda model: model
        self._simplifies_at = SAT.simplified_after + SAT.simplified_per_literal * size
        self.true = self.new_variable()
        self.add([self.true])

    def _start(self, name: str) -> None:
        self._solver = Solver(name=name.split()[0])
        if name in _OPTIONS:
            self._solver.configure(_OPTIONS[name])
        self._add = _adder(self._solver.solver)
        self._conflicts = self._propagations = 0
        self._conflict_price = prices.MINISAT_CONFLICT if "minisat" in name else prices.CONFLICT
        swept = self._size if name.startswith("cadical195") else 0
        self._probe_price = prices.PROBE + prices.LITERAL_SWEPT * swept
        factors = None if self.meter.repeatable else find_restart_factors(self._solver.solver)
        self._leash = Leash(self._solver, factors) if factors else None

    def _start_again(self, name: str, clauses: Clauses) -> None:
        self._may_move = name == _QUICK
        self._simplifies &= self._may_move
        self._start(name)
        del self._log[:], self._logged_lengths[:], self._logged_rows[:]
        self.add([self.true])
        self.add_clauses(clauses)
        if self._eliminated:
            add = self._add
            self._add = lambda clause: add(self._binding(clause))

    def allow_simplifying(self) -> None:
        self._simplifies = self._may_simplify

    def keep(self, literals: Integers) -> None:
        """Further clauses or assumptions will rely on these."""
        if self._eliminated:
            self._binding(literals.tolist())
        elif self._may_simplify:
            self._kept.append(literals)

    def _binding(self, literals: Sequence[int]) -> Sequence[int]:
        if self._eliminated and not self._eliminated.isdisjoint(literals):
            raise RuntimeError("internal error: a proof relies on a variable that was eliminated")
        return literals

    def _simplify(self, assumptions: Sequence[int]) -> None:
        from explorer.engine.sat.simplifying import Simplified

        clauses, self._simplifies = self.recorded(), False
        is_frozen = np.arange(self.variable_count) >= self.shown
        is_frozen[np.abs(np.concatenate([*self._kept, np.array(assumptions, int)])) - 1] = True
        simplified = Simplified(clauses, np.flatnonzero(is_frozen) + 1)
        self.meter.charge(prices.LITERAL_SIMPLIFIED, len(clauses.literals))
        left, given = (np.count_nonzero(each.lengths > 1) for each in (simplified.clauses, clauses))
        if left < SAT.worth_restarting * given:
            self._restore, gone = simplified.restore, np.flatnonzero(~is_frozen) + 1
            self._eliminated = {*gone.tolist(), *(-gone).tolist()}
            self._start_again(_QUICK, simplified.clauses)

    def recorded(self) -> Clauses:
        """Every clause that was added."""
        singles = Clauses.from_lengths(np.array(self._log), np.array(self._logged_lengths))
        blocks = map(Clauses.from_rows, self._logged_rows)
        return Clauses.join(*blocks, singles)

    def add(self, clause: Sequence[int]) -> None:
        self._add(clause)
        self.pass_on(clause)

    def pass_on(self, clause: Sequence[int]) -> None:
        """A clause that this solver has, or has learnt, for any that takes over from it."""
        if self._may_move or self._record:
            self._log.extend(clause)
            self._logged_lengths.append(len(clause))

    def new_variable(self) -> int:
        self.variable_count += 1
        return self.variable_count

    def new_variables(self, count: int) -> Integers:
        self.variable_count += count
        first = self.variable_count - count + 1
        return np.arange(first, first + count, dtype=np.int32)

    def add_lists(self, clauses: Iterable[Sequence[int]]) -> None:
        deque(map(self.add, clauses), maxlen=0)

    def add_rows(self, rows: Integers) -> None:
        self.meter.charge(prices.LITERAL_ADDED, rows.size)
        # Zipping columns builds no list for each clause, which halves the time.
        by_columns = 0 < rows.shape[1] < len(rows)
        clauses = zip(*rows.T.tolist(), strict=True) if by_columns else rows.tolist()
        deque(map(self._add, clauses), maxlen=0)
        if self._may_move or self._record:
            self._logged_rows.append(rows)

    def add_clauses(self, clauses: Clauses) -> None:
        for chunk in clauses.chunks():
            lengths = chunk.lengths
            for length in np.flatnonzero(np.bincount(lengths)):
                which = np.flatnonzero(lengths == length)
                rows = chunk.literals[chunk.offsets[which, None] + np.arange(length)]
                if rows.shape[1]:
                    self.add_rows(rows)
                else:
                    self.add([-self.true])

    def prefer(self, literals: Integers) -> None:
        """Ask the solver to try these values first."""
        self.meter.charge(prices.LITERAL_PASSED, len(literals))
        self._solver.set_phases(literals.tolist())

    def prefer_values(self, values: Bools) -> None:
        self.prefer(literals_of(values))

    def prefer_random_values(self, count: int, seed: int) -> None:
        self.prefer_values(np.random.default_rng(seed).random(count) < 0.5)

    def branch_first_on(self, variables: Integers) -> None:
        """Until conflicts reorder them, and only in the solvers that let PySAT do this."""
        with contextlib.suppress(NotImplementedError):
            self._solver.set_activities(dict.fromkeys(variables.tolist(), 1.0))

    def solve(
        self,
        assumptions: Sequence[int] = (),
        patience: int | None = None,
        read: int | None = None,
        guesses: Sequence[int] = (),
    ) -> Steps[Model | Core | None]:
        """A model of the assumptions, or a core of them; None after `patience` conflicts.

        The assumptions must be distinct. A model has the values of the first `read` variables,
        or else of those that the oracle was made to show. Reading them takes time.
        `guesses` are assumptions that only narrow the search, and that a model may break.
        """
        spent, stretch, meter = 0, 1.0, self.meter
        if meter.work - meter.yielded_at > PORTFOLIO.longest_slice:  # so no loop of calls can spin
            meter.yielded_at = meter.work
            yield None
        self._binding(assumptions)
        relied_on, assumptions = assumptions, [*assumptions, *guesses] if guesses else assumptions
        while True:
            if self._simplifies and self.conflict_count >= self._simplifies_at:
                self._simplify(relied_on)
            if self._may_move and spent >= SAT.hard_from:
                self._start_again(_STRONG, self.recorded())
            budget = int(self._conflicts_per_slice * stretch)
            if patience is not None:
                budget = min(budget, patience - spent)
            started, earlier_conflicts = meter.work, self._conflicts
            satisfied = self._run_slice(assumptions, budget, stretch)
            if satisfied:
                return Model(self._values(self.shown if read is None else read))
            if satisfied is not None:
                return Core((self._solver.get_core() or []) if assumptions else [])
            conflicts = self._conflicts - earlier_conflicts
            rate = conflicts / (meter.work - started)
            self._conflicts_per_slice = max(SAT.least_budget, int(SAT.slice * rate))
            stretch = min(2 * stretch, self._longest_stretch)
            spent += max(1, conflicts)
            yield None
            if patience is not None and spent >= patience:
                return None

    def decide(self, assumptions: Sequence[int]) -> Model | Core:
        """Like `solve`, in one go: for a question that unit propagation answers."""
        if self._solver.solve_limited(assumptions, expect_interrupt=True):
            return Model(self._values(self.shown))
        return Core(self._solver.get_core() or [])

    def many_models(
        self, assumptions: list[int], guard: int, variables: list[int], most: int
    ) -> list[list[int]]:
        """Models that differ in these variables, for as long as they come easily.

        Each is blocked by a clause that holds only if the guard is assumed too. This is the loop of
        `solve` without all that would take ten times as long as the solver does.
        """
        solver = self._solver.solver
        models: list[list[int]] = []
        self._binding(assumptions + variables)
        assumptions, places = [*assumptions, guard], [variable - 1 for variable in variables]
        if self._leash:
            self._leash.hold(SAT.slice + SAT.overrun)
        try:
            solver.conf_budget(self._conflicts_per_slice)
            while len(models) < most and solver.solve_limited(assumptions, expect_interrupt=True):
                models.append(model := self._restore(solver.get_model()))
                self._add([-guard, *[-model[place] for place in places]])
                solver.conf_budget(1 + SAT.least_budget // 10)
        finally:
            if self._leash:
                self._leash.release()
        self._charge(len(models) + 1, len(models) * self.variable_count)
        return models

    def _run_slice(self, assumptions: Sequence[int], budget: int, stretch: float) -> bool | None:
        solver, leash = self._solver, self._leash
        solver.conf_budget(budget)
        if leash:
            leash.hold(SAT.slice * stretch + SAT.overrun)
        try:
            # Told to expect an interrupt, PySAT lets threads run and leaves Ctrl-C to Python.
            satisfied: bool | None = solver.solve_limited(assumptions, expect_interrupt=True)
        finally:
            if leash:
                leash.release()
        self._charge(1, len(assumptions) + bool(satisfied) * self.variable_count)
        return satisfied

    def _charge(self, calls: int, literal_count: int) -> None:
        meter, counts = self.meter, self._solver.accum_stats()
        conflicts = max(0, counts["conflicts"] - self._conflicts)
        meter.charge(prices.SAT_CALL, calls)
        meter.charge(prices.LITERAL_PASSED, literal_count)
        meter.charge(prices.PROPAGATION, max(0, counts["propagations"] - self._propagations))
        meter.charge(self._conflict_price, conflicts)
        self.conflict_count += conflicts
        self._conflicts, self._propagations = counts["conflicts"], counts["propagations"]

    def _values(self, count: int) -> Bools:
        model = self._restore(self._solver.get_model() or []) if count else []
        self.meter.charge(prices.LITERAL_PASSED, len(model) + count)
        values = np.zeros(count, np.bool_)  # the solver omits variables that it has not seen
        known = min(count, len(model))
        values[:known] = np.fromiter(model, np.int32, known) > 0
        return values

    def implied(self, *assumed: int) -> list[int] | None:
        """What unit propagation derives from literals; None if it refutes them."""
        consistent, literals = self._solver.propagate(list(assumed)) if assumed else (True, [])
        self.meter.charge(self._probe_price + prices.LITERAL_PASSED * len(literals))
        return literals if consistent else None


def _adder(solver: Any) -> Callable[[Sequence[int]], object]:
    """PySAT's `add_clause` only passes a clause on to C, and that takes a quarter of the time."""
    add = getattr(pysolvers, f"{type(solver).__name__.lower()}_add_cl", None)
    handles = [getattr(solver, name) for name in _HANDLES if hasattr(solver, name)]
    return partial(add, handles[0]) if add and handles else solver.add_clause


def literals_of(values: Bools) -> Integers:
    variables = np.arange(1, len(values) + 1)
    return np.where(values, variables, -variables)


def holds(literals: Integers, values: Bools) -> Bools:
    result: Bools = values[np.abs(literals) - 1] == (literals > 0)
    return result
