"""The rows and priced sums that no diagram has, each as a cost that depends on its level."""

from typing import NamedTuple

import numpy as np

from explorer.engine.rows.blocks.decomposition import Decomposition
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.inequalities import Inequalities, Matrix
from explorer.values.clauses import Bools, Clauses, Integers


class Costs(NamedTuple):
    constant: int
    of_places: Integers  # for being true
    of_steps: Integers  # in all, of a link whose level is on that step


class Links:
    """A link's level is the sum of the factors of its true places, and has to stay within limits.

    Its *steps* are stretches of levels that cost the same. A mere rule has one step.
    """

    def __init__(self, form: RowForm, parts: Decomposition) -> None:
        self._form, self.columns, self.diagrams = form, parts.columns, parts.diagrams
        rules, priced = parts.rows, parts.priced
        terms = Clauses.join(rules.terms, Clauses.from_lists(each.literals for each in priced))
        places = np.zeros(form.count + 1, np.int32)
        places[parts.columns + 1] = np.arange(len(parts.columns)) + 1
        terms = Clauses(places[np.abs(terms.literals)] * np.sign(terms.literals), terms.offsets)
        weights = np.array([weight for each in priced for weight in each.weights], np.int64)
        weights, self.count = np.append(rules.weights, weights), len(terms)
        self.matrix: Matrix = Inequalities(terms, weights, np.zeros(self.count, np.int64)).matrix()
        shift, self.rule_count = self.matrix.sides, len(rules.sides)
        self.least, self.most = shift, shift + np.add.reduceat(np.append(weights, 0), terms.offsets)[:-1]
        self.lowest = shift + np.array([*rules.sides, *(each.lowest for each in priced)], np.int64)
        self.highest = self.most.copy()
        self.highest[self.rule_count :] = shift[self.rule_count :] + [e.highest for e in priced]
        self.grains = ((self.most - self.least) // terms.lengths).clip(1)  # a typical factor
        steps = [[(-1, 0)]] * self.rule_count + [[(-1, 0), *sorted(e.marks)] for e in priced]
        self.marks = Clauses.from_lists([mark for _, mark in each] for each in steps)
        levels = np.array([level for each in steps for level, _ in each], np.int64)
        self.levels = levels + shift[self.marks.owners]  # at which each step begins

    def costs(self, weights: Integers) -> Costs:
        """With these weights on the wishes."""
        form, marks = self._form, self.marks.literals
        of_true = np.zeros(form.count + 1, np.int64)
        np.add.at(of_true, np.abs(form.wishes), -np.sign(form.wishes) * weights)
        constant = weights[form.wishes > 0].sum() + of_true[-marks[marks < 0]].sum()
        totals = np.cumsum(np.sign(marks) * of_true[np.abs(marks)])
        of_true[np.abs(marks)] = 0  # where a diagram has them too, they count only here
        of_places = of_true[self.columns + 1]
        of_true[self.columns + 1] = 0
        constant += of_true[form.known > 0].sum()
        return Costs(int(constant), of_places, totals - totals[self.marks.offsets[self.marks.owners]])

    def levels_of(self, values: Bools) -> Integers:
        return self.matrix.sums(self.matrix.factors * values[self.matrix.columns]).astype(np.int64)
