"""Sums whose helpers only carry a price, so that a search can read their cost off their level.

A wish for all or any of some literals is such a sum too, with one mark.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.engine.kernels.formula import grouped
from explorer.engine.rows.form import RowForm
from explorer.values.clauses import Bools, Clauses

_Sum = tuple[list[int], list[int], list[int], list[int]]  # literals, weights, marks and levels
_LARGEST = 1 << 31  # level


class Hinge(NamedTuple):
    """Its binary digits are at least how far the level is above the base, or below it."""

    base: int
    is_above: bool
    digits: list[int]  # columns, the lowest first


class PricedSum(NamedTuple):
    """Over open columns."""

    terms: tuple[tuple[int, int], ...]  # a literal and its weight
    lowest: int  # level that is allowed
    highest: int
    marks: tuple[tuple[int, int], ...] = ()  # a level, and a literal that says it is reached
    hinges: tuple[Hinge, ...] = ()

    @property
    def top(self) -> int:
        return sum(weight for _, weight in self.terms)

    @property
    def helpers(self) -> list[int]:
        digits = [digit for each in self.hinges for digit in each.digits]
        return digits + [abs(mark) for _, mark in self.marks]

    def in_one_form(self) -> "PricedSum":
        """Its columns rise, and its first literal is positive."""
        terms, top = sorted(self.terms, key=lambda each: abs(each[0])), self.top
        if terms[0][0] > 0:
            return self._replace(terms=tuple(terms))
        return PricedSum(
            tuple((-literal, weight) for literal, weight in terms),
            top - self.highest,
            top - self.lowest,
            tuple((top + 1 - level, -mark) for level, mark in self.marks),
            tuple(Hinge(top - base, not above, digits) for base, above, digits in self.hinges),
        )


def priced_sums(form: RowForm) -> list[PricedSum]:
    """Each can stand for all the rows that have one of its helpers."""
    merged: dict[object, PricedSum] = {}
    for each in map(PricedSum.in_one_form, _Finder(form).all()):
        if twin := merged.get(each.terms):
            lowest, highest = max(twin.lowest, each.lowest), min(twin.highest, each.highest)
            each = PricedSum(
                each.terms, lowest, highest, twin.marks + each.marks, twin.hinges + each.hinges
            )
        merged[each.terms] = each
    return [each for each in merged.values() if each.lowest <= each.highest]


class _Finder:
    def __init__(self, form: RowForm) -> None:
        self._form = form
        self._truth = form.truths()
        self._uses = np.zeros(form.count + 1, np.int64)  # in sums
        if sums := form.sums:
            np.add.at(self._uses, np.abs(np.append(sums.terms.literals, sums.marks.literals)), 1)
        self._is_helper = np.append(False, ~form.is_decision) & (form.known == 0)
        self._can_be_digit = self._is_helper & (self._uses == 1)
        self._can_be_digit &= np.isin(np.arange(form.count + 1), -form.wishes)
        self._can_be_digit[form.wishes[form.wishes > 0]] = False

    def all(self) -> Iterator[PricedSum]:
        form, others, digits = self._form, [], []
        is_in_no_sum = self._uses == 0
        for row in form.sums or ():
            if hinged := self._with_hinge(row):
                digits += hinged.helpers
                np.subtract.at(self._uses, np.abs(row[2]), 1)
                yield hinged
            else:
                others.append(row)
        clauses, is_kept = form.clauses, np.ones(len(form.clauses), np.bool_)
        is_kept[clauses.owners[np.isin(np.abs(clauses.literals), digits)]] = False
        is_pure = self._uses == 1
        is_pure[np.abs(clauses.take(is_kept).literals)] = False
        yield from filter(None, (self._with_marks(row, is_pure) for row in others))
        yield from _gates(form, clauses.take(is_kept), is_in_no_sum & self._is_helper)

    def _open(self, literals: list[int], weights: list[int]) -> tuple[PricedSum, int]:
        """The sum of the open terms, and the weight of the true ones."""
        terms = list(zip(literals, weights, strict=True))
        left = tuple(each for each in terms if not self._truth[each[0]])
        given = sum(weight for literal, weight in terms if self._truth[literal] > 0)
        return PricedSum(left, 0, sum(weight for _, weight in left)), given

    def _with_marks(self, row: _Sum, is_pure: Bools) -> PricedSum | None:
        truth, (literals, weights, marks, levels) = self._truth, row
        own = [abs(mark) for mark in marks if not truth[mark]]
        if not own or not is_pure[own].all():
            return None
        found, given = self._open(literals, weights)
        if not 0 < (top := found.highest) < _LARGEST:
            return None
        steps = [(level - given, mark) for level, mark in zip(levels, marks, strict=True)]
        return PricedSum(
            found.terms,
            max([0, *(level for level, mark in steps if truth[mark] > 0)]),
            min([top, *(level - 1 for level, mark in steps if truth[mark] < 0)]),
            tuple((min(max(level, 0), top + 1), mark) for level, mark in steps if not truth[mark]),
        )

    def _with_hinge(self, row: _Sum) -> PricedSum | None:
        """A sum that ends in the digits of an excess, and has a limit. That is a wish per unit."""
        literals, weights, marks, levels = row
        count = weights[-1].bit_length()
        digits = [-each for each in literals[-count:]]
        if not (
            weights[-count:] == [1 << place for place in range(count)]
            and min(digits) > 0
            and self._can_be_digit[digits].all()
            and self._truth[marks[-1]] < 0
        ):
            return None
        found, given = self._open(literals[:-count], weights[:-count])
        hinge = Hinge(levels[-1] - given - (1 << count), True, digits)
        # Its slope times any level has to fit into 64 bits.
        fits = max(found.highest, abs(hinge.base)) < min(_LARGEST, 64 << count)
        return found._replace(hinges=(hinge,)) if found.terms and fits else None


def _gates(form: RowForm, clauses: Clauses, can_be_gate: Bools) -> Iterator[PricedSum]:
    """Wished helpers whose clauses say only that they are true just if all their inputs are."""
    wished = np.unique(np.abs(form.wishes))
    candidates = wished[can_be_gate[wished]]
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
            implied = clauses.take(pairs).literals.reshape(-1, 2).sum(axis=1) + gate
            if inputs and {*inputs} == {*implied.tolist()} and max(map(abs, inputs)) < column:
                taken.update(map(abs, [gate, *inputs]))
                terms, count = tuple((each, 1) for each in inputs), len(inputs)
                yield PricedSum(terms, 0, count, ((count, gate),))
