"""Good solutions fast: free some decisions of one, and let HiGHS find the best values for those.

Sums of one length tend to be one kind of thing, such as each nurse's hours, so a few of them make a
neighbourhood. Another kind spreads from a wish that is given up along the shortest rows, which
gives a stretch of days. A third frees what other good solutions have otherwise. Each kind grows
while it is solved in time, and shrinks otherwise.

HiGHS only suggests. Its values are completed, and the solution is evaluated like any other.
"""

from collections.abc import Callable
from functools import partial

import highspy
import numpy as np

from explorer.engine import prices
from explorer.engine.anytime.aim import Aim, Point
from explorer.engine.anytime.bandit import Bandit
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.rows.completion import Completer
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.highs import Runner, add_rows, new_highs, sound
from explorer.engine.rows.inequalities import Floats, Matrix
from explorer.engine.tuning import NEIGHBOURHOODS
from explorer.values.clauses import Bools, Clauses

# What pays in a long search only delays a short one. Older versions ignore the ones they lack.
_OPTIONS = {
    "mip_rel_gap": 0.0,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
    "mip_lp_age_limit": 2,
}


class Neighbourhoods:
    def __init__(
        self,
        form: RowForm,
        completer: Completer,
        usual: Floats,
        random: np.random.Generator,
        meter: Meter,
    ) -> None:
        self._form, self._completer, self._random, self._meter = form, completer, random, meter
        self._usual = usual  # by column: how true it has been in good solutions of late
        self._matrix = matrix = form.rows.matrix()
        self._is_open = form.known[1:] == 0
        self._can_choose = self._is_open & form.is_decision
        self._conductance = (
            1 / np.maximum(1, matrix.sums(self._can_choose[matrix.columns] + 0.0)) ** 2
        )
        self._sums = form.sums
        families = [partial(self._by_sums, each) for each in self._families()]
        self._kinds: list[Callable[[Bools, Bools], Floats]] = [self._by_doubt, self._by_spreading]
        self._kinds += families
        self._kinds += [partial(self._by_both, each) for each in families[:1]]
        self._sizes = np.full(len(self._kinds), float(NEIGHBOURHOODS.first_size))
        self._bandit, self._runner = Bandit(len(self._kinds), random), Runner()
        self._work = NEIGHBOURHOODS.work  # that one should take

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
            kind, started, loss = self._bandit.choose(), self._meter.work, point.loss
            values = form.values_of(point.values)
            nearness = self._kinds[kind](values, self._troubled(point, aim)) * self._can_choose
            size = min(int(self._sizes[kind]), int(self._can_choose.sum()))
            free = np.zeros(form.count, np.bool_)
            free[np.argpartition(-nearness, size - 1)[:size]] = True
            found, is_solved = self._solve(self._with_helpers(free, values), values, costs)
            spent = self._meter.work - started
            if (found != values).any():
                solution = yield from self._completer.complete(found)
                loss = loss if solution is None else aim.consider(solution).loss
            turn = -1 if spent > self._work or not is_solved else spent < self._work / 2
            self._sizes[kind] = max(2, size * NEIGHBOURHOODS.growth**turn)
            self._work *= 0.8 if loss < point.loss else 1.1
            self._work = min(max(NEIGHBOURHOODS.work, self._work), NEIGHBOURHOODS.most_work)
            gain = (point.loss - loss) / (1 + abs(point.loss))
            self._bandit.reward(kind, min(1, 0.3 + 10 * gain) * (gain > 0))
            yield None

    def _troubled(self, point: Point, aim: Aim) -> Bools:
        """The column of one wish that is given up, more likely of a heavy one."""
        troubled = np.zeros(self._form.count, np.bool_)
        stakes = np.where(point.given_up, aim.weights, -aim.weights).clip(0)
        stakes = stakes * self._is_open[np.abs(self._form.wishes) - 1]
        if stakes.any():
            wish = self._random.choice(len(stakes), p=stakes / stakes.sum())
            troubled[abs(self._form.wishes[wish]) - 1] = True
        else:
            troubled[self._random.choice(np.flatnonzero(self._can_choose))] = True
        return troubled

    def _by_doubt(self, values: Bools, troubled: Bools) -> Floats:
        doubts: Floats = (np.abs(self._usual - values) + 1e-4) * self._random.random(len(values))
        return doubts

    def _by_sums(self, family: Clauses, values: Bools, troubled: Bools) -> Floats:
        nearness = np.zeros(self._form.count)
        np.maximum.at(
            nearness, family.literals - 1, self._random.random(len(family))[family.owners]
        )
        return nearness

    def _by_spreading(self, values: Bools, troubled: Bools) -> Floats:
        matrix, heat = self._matrix, troubled + 0.0
        for _ in range(NEIGHBOURHOODS.spreadings):
            flow = (matrix.sums(heat[matrix.columns]) * self._conductance)[matrix.rows]
            spread = np.bincount(matrix.columns, flow, len(heat))
            heat = heat + spread / max(1e-300, spread.sum())
        return heat * self._random.uniform(1, 1.2, len(heat)) + 1e-30 * self._random.random(
            len(heat)
        )

    def _by_both(
        self, by_sums: Callable[[Bools, Bools], Floats], values: Bools, troubled: Bools
    ) -> Floats:
        return self._by_spreading(values, troubled) * (1e-9 + (by_sums(values, troubled) > 0.6))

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
        """The best values that HiGHS finds for the free ones, and whether it has finished."""
        matrix, count = self._matrix, int(free.sum())
        is_free = free[matrix.columns]
        sides = matrix.sides - matrix.sums(matrix.factors * (values[matrix.columns] & ~is_free))
        can_fail = matrix.sums(np.minimum(0, matrix.factors) * is_free) < sides
        kept = is_free & can_fail[matrix.rows]
        rows, columns = (np.cumsum(each, dtype=np.int32) - 1 for each in (can_fail, free))
        limits = {"mip_max_nodes": NEIGHBOURHOODS.nodes, "time_limit": NEIGHBOURHOODS.seconds}
        if self._meter.repeatable:
            del limits["time_limit"]
        highs = new_highs(random_seed=int(self._random.integers(1 << 30)), **limits, **_OPTIONS)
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
        start.col_value = values[free].astype(np.float64)
        highs.setSolution(start)
        self._runner.run(highs)
        iterations = min(max(0, highs.getInfo().simplex_iteration_count), 1 << 16)
        self._meter.charge(prices.INTEGER_PROGRAM + prices.INTEGER_ENTRY * int(kept.sum()))
        self._meter.charge(prices.INTEGER_ITERATION, iterations)
        self._meter.charge(prices.evaluation(20 * len(matrix.rows)))
        found = values.copy()
        found[free] = sound(highs.getSolution().col_value, count) > 0.5
        return found, highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
