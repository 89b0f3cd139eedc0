"""Sums whose marks only carry a price, so that a search can read their cost off their level.

A wish for all or any of some literals is such a sum too, with one mark.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from explorer.engine.kernels.formula import grouped
from explorer.engine.rows.form import RowForm
from explorer.values.clauses import Bools, Clauses


@dataclass
class PricedSum:
    """Over open columns, which rise. The first literal is positive."""

    literals: tuple[int, ...]
    weights: tuple[int, ...]
    lowest: int  # level that is allowed
    highest: int
    marks: list[tuple[int, int]] = field(default_factory=list)  # a level, and a literal


def priced_sums(form: RowForm) -> list[PricedSum]:
    """Their marks occur in no row but those that define them."""
    merged: dict[object, PricedSum] = {}
    uses = np.zeros(form.count + 1, np.int64)  # in sums
    if form.sums:
        np.add.at(uses, np.abs(np.append(form.sums.terms.literals, form.sums.marks.literals)), 1)
    for each in map(_in_one_form, [*_sums(form, uses == 1), *_gates(form, uses == 0)]):
        if (twin := merged.setdefault((each.literals, each.weights), each)) is not each:
            twin.lowest, twin.highest = max(twin.lowest, each.lowest), min(twin.highest, each.highest)
            twin.marks += each.marks
    return [each for each in merged.values() if each.lowest <= each.highest]


def _sums(form: RowForm, is_in_one_sum: Bools) -> Iterator[PricedSum]:
    truth = [*form.known.tolist(), *(-form.known[:0:-1]).tolist()]
    is_in_one_sum[np.abs(form.clauses.literals)] = False
    for literals, weights, marks, levels in form.sums or ():
        terms = [each for each in zip(literals, weights, strict=True) if not truth[each[0]]]
        given = sum(weight for each, weight in zip(literals, weights, strict=True) if truth[each] > 0)
        steps = [(level - given, mark) for level, mark in zip(levels, marks, strict=True)]
        priced = [(level, mark) for level, mark in steps if not truth[mark]]
        top = sum(weight for _, weight in terms)
        if terms and priced and top < 1 << 31 and all(is_in_one_sum[abs(m)] for _, m in priced):
            lowest = max([0, *(level for level, mark in steps if truth[mark] > 0)])
            highest = min([top, *(level - 1 for level, mark in steps if truth[mark] < 0)])
            reachable = [(min(max(level, 0), top + 1), mark) for level, mark in priced]
            yield PricedSum(*zip(*terms, strict=True), lowest, highest, reachable)  # type: ignore[call-arg]


def _gates(form: RowForm, is_in_no_sum: Bools) -> Iterator[PricedSum]:
    """Wished helpers whose clauses say only that they are true just if all their inputs are."""
    clauses: Clauses = form.clauses
    wished = np.unique(np.abs(form.wishes))
    candidates = wished[is_in_no_sum[wished] & ~form.is_decision[wished - 1]]
    is_own = np.isin(np.abs(clauses.literals), candidates)
    keys = 2 * np.abs(clauses.literals[is_own]) + (clauses.literals[is_own] < 0)
    starts, owners = grouped(keys, clauses.owners[is_own], 2 * form.count + 2)
    taken, lengths = set[int](), clauses.lengths
    for column in candidates[::-1].tolist():
        ways = [owners[starts[key] : starts[key + 1]] for key in (2 * column, 2 * column + 1)]
        for gate, (long, pairs) in ((column, ways), (-column, ways[::-1])):
            if len(long) != 1 or column in taken or (lengths[pairs] != 2).any():
                continue
            inputs = [-each for each in clauses[long[0]] if each != gate]
            implied = clauses.literals[clauses.offsets[pairs, None] + np.arange(2)].sum(axis=1) + gate
            if inputs and {*inputs} == {*implied.tolist()} and max(map(abs, inputs)) < column:
                taken.update(map(abs, [gate, *inputs]))
                yield PricedSum((*inputs,), (1,) * len(inputs), 0, len(inputs), [(len(inputs), gate)])


def _in_one_form(given: PricedSum) -> PricedSum:
    terms = sorted(zip(given.literals, given.weights, strict=True), key=lambda each: abs(each[0]))
    literals, weights = zip(*terms, strict=True)
    if literals[0] > 0:
        return PricedSum(literals, weights, given.lowest, given.highest, given.marks)
    top = sum(weights)
    marks = [(top + 1 - level, -mark) for level, mark in given.marks]
    negated = tuple(-each for each in literals)
    return PricedSum(negated, weights, top - given.highest, top - given.lowest, marks)
