"""Good solutions fast: free some decisions of one, and let HiGHS find the best values for those.

Sums of one length tend to be one kind of thing, such as each nurse's hours, so a few of them make a
neighbourhood. Another kind spreads from a wish that is given up along the shortest rows, which gives
a stretch of days. Each kind grows while it is solved in time, and shrinks otherwise.

HiGHS only suggests. A SAT call completes its values, and the solution is evaluated like any other.
"""

import time
from collections.abc import Callable
from functools import partial

import highspy
import numpy as np
from numpy.typing import NDArray

from explorer.engine.anytime.aim import Aim, Point
from explorer.engine.anytime.bandit import Bandit
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.highs import Runner, add_rows, new_highs, sound
from explorer.engine.rows.inequalities import Matrix
from explorer.engine.sat.oracle import Model, Oracle
from explorer.engine.tuning import NEIGHBOURHOODS, SAT
from explorer.values.clauses import Bools, Clauses

Floats = NDArray[np.float64]
OPTIONS = {"mip_rel_gap": 0.0, "mip_detect_symmetry": False, "mip_allow_restart": False}
LOG = False


class Neighbourhoods:
    def __init__(
        self, form: RowForm, oracle: Oracle, random: np.random.Generator, meter: Meter
    ) -> None:
        self._form, self._oracle, self._random, self._meter = form, oracle, random, meter
        self._matrix = matrix = form.rows.matrix()
        self._is_open = form.known[1:] == 0
        self._can_choose = self._is_open & form.is_decision
        self._conductance = (
            1 / np.maximum(1, matrix.sums(self._can_choose[matrix.columns] + 0.0)) ** 2
        )
        self._sums = form.problem.rows and form.problem.rows.renumbered(form.to_columns)
        families = [partial(self._by_sums, each) for each in self._families()]
        self._kinds: list[Callable[[Bools], Floats]] = [*families, self._by_spreading]
        self._kinds += [partial(self._by_both, each) for each in families[:1]]
        self._sizes = np.full(len(self._kinds), float(NEIGHBOURHOODS.first_size))
        self._bandit, self._runner = Bandit(len(self._kinds), random), Runner()
        self._seconds = NEIGHBOURHOODS.seconds

    def _families(self) -> list[Clauses]:
        """Sums of one length, as columns. The longest come first."""
        if not (sums := self._sums):
            return []
        terms = Clauses(np.abs(sums.terms.literals), sums.terms.offsets)
        families = [terms.take(terms.lengths == each) for each in np.unique(terms.lengths)[::-1]]
        wide = [
            each
            for each in families
            if len(each) > 1
            and 2 * self._can_choose[np.unique(each.literals) - 1].sum() > self._can_choose.sum()
        ]
        return wide[: NEIGHBOURHOODS.families]

    def run(self, aim: Aim) -> Steps[None]:
        form, costs = self._form, np.zeros(self._form.count)
        np.add.at(costs, np.abs(form.wishes) - 1, -np.sign(form.wishes) * aim.weights)
        while self._can_choose.any() and (point := aim.start()):
            kind, started = self._bandit.choose(), time.thread_time()
            before = time.process_time()
            nearness = self._kinds[kind](self._troubled(point, aim)) * self._can_choose
            size = min(int(self._sizes[kind]), int(self._can_choose.sum()))
            free = np.zeros(form.count, np.bool_)
            free[np.argpartition(-nearness, size - 1)[:size]] = True
            values = form.values_of(point.values)
            found, is_solved = self._solve(self._with_helpers(free, values), values, costs)
            self._meter.charge(spent := time.process_time() - before)
            loss = point.loss
            if (found != values).any():
                columns = np.flatnonzero(form.is_decision) + 1
                literals = form.to_literals(np.where(found[columns - 1], columns, -columns))
                if isinstance(
                    answer := (yield from self._oracle.solve(literals, SAT.glance)), Model
                ):
                    loss = aim.consider(answer.values).loss
            is_quick = is_solved and spent < self._seconds / 2
            growth = NEIGHBOURHOODS.growth ** (1 if is_quick else -1 if not is_solved else 0)
            self._sizes[kind] = max(2, size * growth)
            self._seconds = min(
                NEIGHBOURHOODS.most_seconds,
                max(NEIGHBOURHOODS.seconds, self._seconds * (0.8 if loss < point.loss else 1.1)),
            )
            self._bandit.reward(
                kind,
                float(loss < point.loss) * min(1, 0.3 + 10 * (point.loss - loss) / point.loss)
                if point.loss
                else 0,
            )
            if LOG:
                print(kind, size, is_solved, round(spent, 2), point.loss, loss)
            yield None

    def _troubled(self, point: Point, aim: Aim) -> Bools:
        """The column of one wish that is given up, more likely of a heavy one."""
        troubled, stakes = np.zeros(self._form.count, np.bool_), aim.weights * point.given_up
        stakes = np.where(self._is_open[np.abs(self._form.wishes) - 1], stakes, 0)
        if stakes.any():
            wish = self._random.choice(len(stakes), p=stakes / stakes.sum())
            troubled[abs(self._form.wishes[wish]) - 1] = True
        else:
            troubled[self._random.choice(np.flatnonzero(self._can_choose))] = True
        return troubled

    def _by_sums(self, family: Clauses, troubled: Bools) -> Floats:
        nearness = np.zeros(self._form.count)
        np.maximum.at(
            nearness, family.literals - 1, self._random.random(len(family))[family.owners]
        )
        return nearness

    def _by_spreading(self, troubled: Bools) -> Floats:
        matrix, heat = self._matrix, troubled + 0.0
        for _ in range(NEIGHBOURHOODS.spreadings):
            flow = (matrix.sums(heat[matrix.columns]) * self._conductance)[matrix.rows]
            spread = np.bincount(matrix.columns, flow, len(heat))
            heat = heat + spread / max(1e-300, spread.sum())
        return heat * self._random.uniform(1, 1.2, len(heat)) + 1e-30 * self._random.random(
            len(heat)
        )

    def _by_both(self, by_sums: Callable[[Bools], Floats], troubled: Bools) -> Floats:
        return self._by_spreading(troubled) * (1e-9 + (by_sums(troubled) > 0.6))

    def _with_helpers(self, free: Bools, values: Bools) -> Bools:
        matrix, is_helper = self._matrix, self._is_open & ~self._form.is_decision
        for _ in range(NEIGHBOURHOODS.helper_depth):
            is_touched = matrix.sums(free[matrix.columns]) > 0
            free = free | is_helper & (
                np.bincount(matrix.columns, is_touched[matrix.rows], len(free)) > 0
            )
        if sums := self._sums:  # most marks are out of reach
            owners, columns = sums.terms.owners, np.abs(sums.terms.literals) - 1
            weights, holds = (
                sums.weights.astype(np.float64),
                values[columns] == (sums.terms.literals > 0),
            )
            least = np.bincount(owners, weights * (holds & ~free[columns]))[sums.marks.owners]
            most = np.bincount(owners, weights * (holds | free[columns]))[sums.marks.owners]
            is_in_reach = (least < sums.levels) & (sums.levels <= most)
            columns = np.abs(sums.marks.literals) - 1
            free[np.setdiff1d(columns, columns[is_in_reach])] = False
        return free

    def _solve(self, free: Bools, values: Bools, costs: Floats) -> tuple[Bools, bool]:
        """The values with the best that HiGHS finds for the free ones, and whether it has finished."""
        matrix, count = self._matrix, int(free.sum())
        is_free = free[matrix.columns]
        sides = matrix.sides - matrix.sums(matrix.factors * (values[matrix.columns] & ~is_free))
        can_fail = matrix.sums(np.minimum(0, matrix.factors) * is_free) < sides
        kept = is_free & can_fail[matrix.rows]
        rows, columns = (np.cumsum(each, dtype=np.int32) - 1 for each in (can_fail, free))
        highs = new_highs(
            time_limit=self._seconds, random_seed=int(self._random.integers(1 << 30)), **OPTIONS
        )
        everything = np.arange(count, dtype=np.int32)
        highs.addVars(count, np.zeros(count), np.ones(count))
        highs.changeColsCost(count, everything, costs[free])
        highs.changeColsIntegrality(count, everything, np.ones(count, np.uint8))
        add_rows(
            highs,
            Matrix(
                rows[matrix.rows[kept]],
                columns[matrix.columns[kept]],
                matrix.factors[kept],
                sides[can_fail],
            ),
        )
        start = highspy.HighsSolution()
        start.col_value = values[free] + 0.0
        highs.setSolution(start)
        self._runner.run(highs)
        found = values.copy()
        found[free] = sound(highs.getSolution().col_value, count) > 0.5
        return found, highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
