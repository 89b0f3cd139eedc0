"""The rules and priced sums that no diagram has, each as a cost that depends on its level."""

from typing import NamedTuple

import numpy as np

from explorer.engine.rows.blocks.decomposition import Decomposition
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.inequalities import Inequalities, Matrix
from explorer.values.clauses import Bools, Clauses, Integers


class Costs(NamedTuple):
    """On a step, a link costs the step's base and its slope times the level."""

    constant: int
    of_places: Integers  # for being true
    bases: Integers
    slopes: Integers


class Links:
    """A link's level is the sum of the factors of its true places. It is from `least` to `most`.

    The rules come first. Each has to reach its `lowest` level, and costs nothing. A priced sum has
    *steps*, which are stretches of levels on which its cost is linear.
    """

    def __init__(self, form: RowForm, parts: Decomposition) -> None:
        self._form, self.columns, self.diagrams = form, parts.columns, parts.diagrams
        priced = Inequalities.from_lists([(each.terms, 0) for each in parts.priced])
        rows = Inequalities.join(parts.rules, priced)
        self.rule_count, self.count = len(parts.rules.sides), len(rows.sides)
        places, literals = np.zeros(form.count + 1, np.int32), rows.terms.literals
        places[parts.columns + 1] = np.arange(len(parts.columns)) + 1
        terms = Clauses(places[np.abs(literals)] * np.sign(literals), rows.terms.offsets)
        self.matrix: Matrix = rows._replace(terms=terms).matrix()
        self.lowest, self.least = self.matrix.sides, self.matrix.sides - rows.sides
        ranges = np.diff(np.append(0, np.cumsum(rows.weights))[terms.offsets])
        self.most, self.grains = self.least + ranges, (ranges // terms.lengths).clip(1)

        steps = [[(-1, 0)]] * self.rule_count + [
            [(-1, 0), *sorted([*each.marks, *((max(0, h.base), 0) for h in each.hinges)])]
            for each in parts.priced
        ]
        self.marks = Clauses.from_lists([mark for _, mark in each] for each in steps)
        levels = np.array([level for each in steps for level, _ in each], np.int64)
        self.levels = levels + self.least[self.marks.owners]  # at which each step begins
        self._hinges = [
            (link, hinge)
            for link, each in enumerate(parts.priced, self.rule_count)
            for hinge in each.hinges
        ]

    def costs(self, weights: Integers) -> Costs:
        """With these weights on the wishes. Unless one is negative, no solution costs less."""
        form, marks, offsets = self._form, self.marks.literals, self.marks.offsets
        of_true = np.zeros(form.count + 1, np.int64)
        np.add.at(of_true, np.abs(form.wishes), -np.sign(form.wishes) * weights)
        constant = weights[form.wishes > 0].sum() + of_true[-marks[marks < 0]].sum()
        totals = np.cumsum(np.sign(marks) * of_true[np.abs(marks)])
        bases, slopes = totals - totals[offsets[self.marks.owners]], 0 * totals
        of_true[np.abs(marks)] = 0  # where a diagram has them too, they count only here
        for link, (base, is_above, digits) in self._hinges:
            slope = (of_true[digits] >> np.arange(len(digits))).min() * (1 if is_above else -1)
            own, level = np.arange(offsets[link], offsets[link + 1]), base + self.least[link]
            own = own[(self.levels[own] >= level) == is_above]
            bases[own] -= slope * level
            slopes[own] += slope
            of_true[digits] = 0
        of_places = of_true[self.columns + 1]
        of_true[self.columns + 1] = 0
        return Costs(int(constant + of_true[form.known > 0].sum()), of_places, bases, slopes)

    def levels_of(self, values: Bools) -> Integers:
        return self.matrix.sums(self.matrix.factors * values[self.matrix.columns]).astype(np.int64)

    def steps_at(self, levels: Integers) -> Integers:
        reached = np.bincount(self.marks.owners, self.levels <= levels[self.marks.owners])
        return self.marks.offsets[:-1] + reached.astype(np.int64) - 1
