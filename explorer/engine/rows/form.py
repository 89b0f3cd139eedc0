"""The problem as inequalities: its sums as rows, in the place of the clauses that encode them.

Every solution obeys the inequalities. The converse may fail, as huge weights are rounded, so values
count as a solution only once a SAT call has completed them.
"""

from itertools import pairwise

import numpy as np

from explorer.engine import prices
from explorer.engine.plain_form import tidied
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.problem import Problem
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.rows.rivals import Rivals, at_most_one, covering, rivals_in
from explorer.engine.sat.wishes import Selectors
from explorer.engine.tuning import ROWS
from explorer.values.clauses import Bools, Clauses, Integers

_Row = tuple[list[int], list[int], int]  # literals, weights and side
_Tidy = tuple[list[tuple[int, int]], int]  # literals with their weights, and the side


class RowForm:
    """Its *columns* are the variables and selectors outside the encodings, numbered anew from 1."""

    rows: Inequalities  # once `build` has ended
    rivals: Rivals

    def __init__(self, problem: Problem, meter: Meter) -> None:
        self.problem, self._meter = problem, meter
        selectors, sums = Selectors(problem), problem.rows
        plain = Clauses.join(problem.plain, selectors.definitions(np.ones_like(problem.negative)))
        parts = [plain.literals, selectors.wishes]
        parts += [sums.terms.literals, sums.marks.literals] if sums else []
        self.variables: Integers = np.unique(np.abs(np.concatenate(parts)))  # by column, from 0
        self.count = len(self.variables)
        self._columns = np.zeros(selectors.variable_count + 1, np.int32)
        self._columns[self.variables] = np.arange(self.count) + 1
        self.wishes = self.to_columns(selectors.wishes)
        self.is_decision: Bools = self.variables <= problem.decision_count
        self.known = np.zeros(self.count + 1, np.int8)  # by column: 1, -1, or 0 if it is open
        meter.charge(prices.ELEMENT_SORTED, len(plain.literals))
        plain = tidied(Clauses(self.to_columns(plain.literals), plain.offsets))[0]
        self.clauses = self._propagated(plain)
        self.sums = sums and sums.renumbered(self.to_columns)
        rows = self._sum_rows(self.clauses)
        self.sum_rows = Inequalities.from_lists(rows)

    def to_columns(self, literals: Integers) -> Integers:
        """0 for those that have none."""
        columns: Integers = self._columns.take(np.abs(literals), mode="clip") * np.sign(literals)
        return np.where(np.abs(literals) < len(self._columns), columns, 0)

    def to_literals(self, columns: Integers) -> list[int]:
        literals: list[int] = (self.variables[np.abs(columns) - 1] * np.sign(columns)).tolist()
        return literals

    @property
    def units(self) -> Inequalities:
        """A row for each column that is known."""
        decided = np.flatnonzero(self.known)
        literals = (decided * self.known[decided]).astype(np.int32)
        return Inequalities.counting(Clauses.from_rows(literals[:, None]))

    def truths(self) -> list[int]:
        """`known` by literal. A negative one indexes it from its end."""
        return [*self.known.tolist(), *(-self.known[:0:-1]).tolist()]

    def values_of(self, values: Bools) -> Bools:
        """By column, from 0, for an assignment of the problem."""
        soft = self.problem.soft
        selectors = soft.satisfied(values)[soft.lengths != 1]
        by_column: Bools = np.concatenate([values, selectors])[self.variables - 1]
        return by_column

    def build(self) -> Steps[None]:
        clauses, sums = self.clauses, self.sum_rows
        is_lifted = clauses.lengths == 2
        is_lifted &= np.count_nonzero(is_lifted) <= ROWS.pairs_up_to
        pairs = list(clauses.take(is_lifted))
        self.rivals = rivals_in(pairs, sums)
        self._meter.charge(prices.ELEMENT_SORTED, 5 * (len(pairs) + len(sums.weights)))
        yield None
        groups = yield from covering(pairs, self.rivals, self._meter)
        others = Inequalities.counting(clauses.take(~is_lifted))
        self.rows = Inequalities.join(others, at_most_one(groups), sums)

    def _propagated(self, clauses: Clauses) -> Clauses:
        """Without what unit clauses decide."""
        for _ in range(ROWS.propagations):
            units = clauses.literals[clauses.offsets[:-1][clauses.lengths == 1]]
            if not len(units):
                break
            self.known[np.abs(units)] = np.sign(units)  # of opposite ones, one is then empty
            truth = self.known[np.abs(clauses.literals)] * np.sign(clauses.literals)
            owners, count = clauses.owners, len(clauses)
            lengths = np.bincount(owners[truth == 0], minlength=count)
            is_open = np.bincount(owners[truth > 0], minlength=count) == 0
            clauses = Clauses.from_lengths(clauses.literals[truth == 0], lengths).take(is_open)
            self._meter.charge(prices.evaluation(10 * len(truth)))
        return clauses

    def _sum_rows(self, clauses: Clauses) -> list[_Tidy]:
        """A sum is at least the steps up to each true mark, and less than the first false one."""
        if not self.sums:
            return []
        rows: list[_Row] = []
        truth = self.truths()
        costs = np.zeros(2 * self.count + 1)  # by literal, of being true
        np.add.at(costs, -self.wishes, self.problem.relative_weights())
        in_clauses = set(np.abs(clauses.literals).tolist())
        for literals, weights, marks, levels in self.sums:
            given = list(zip(marks, levels, strict=True))
            lowest = max([0, *(level for mark, level in given if truth[mark] > 0)])
            end = min([sum(weights) + 1, *(level for mark, level in given if truth[mark] < 0)])
            rows += [
                ([mark], [1], 1) for mark, level in given if level <= lowest and not truth[mark]
            ]
            rows += [([-mark], [1], 1) for mark, level in given if level >= end and not truth[mark]]
            marks = [mark for mark, level in given if lowest < level < end]
            levels = [lowest, *(level for _, level in given if lowest < level < end), end]
            steps = [high - low for low, high in pairwise(levels)]
            negated = [-each for each in literals]
            rows.append((literals + [-each for each in marks], weights + steps[:-1], levels[-2]))
            rows.append((negated + marks, weights + steps[1:], sum(weights) + 1 - levels[1]))
            # Where each next step costs as much or more, a relaxation takes them in order unasked.
            rates = [
                (costs[each] - costs[-each]) / step
                for each, step in zip(marks, steps, strict=False)
            ]
            if (
                rates != sorted(rates)
                or len(set(steps[1:-1])) > 1
                or not in_clauses.isdisjoint(map(abs, marks))
            ):
                rows += [([low, -high], [1, 1], 1) for low, high in pairwise(marks)]
        return [tidy for row in rows if (tidy := _tidied(row, truth))]


def _tidied(row: _Row, truth: list[int]) -> _Tidy | None:
    """Without decided literals, and with small weights. None if it always holds."""
    terms = list(zip(*row[:2], strict=True))
    side = row[2] - sum(weight for literal, weight in terms if truth[literal] > 0)
    if side <= 0:
        return None
    terms = [(literal, min(weight, side)) for literal, weight in terms if not truth[literal]]
    divisor = -(-side // ROWS.largest_side)  # rounding up keeps it true
    return [(each, -(-weight // divisor)) for each, weight in terms], -(-side // divisor)
