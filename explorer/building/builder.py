"""Collecting rules, wishes and sums over literals, and making an instance of them.

Every helper variable is determined by the named ones. Otherwise it could be false for no reason,
and one real solution would be listed under several falsified sets. A comparison of a sum is such a
helper too, so a rule about a sum is one short clause, and can be set aside like any other.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from explorer.engine.encodings.choice import room_for_clauses
from explorer.engine.encodings.counters import Counter, Encoding, Excess, least_size
from explorer.engine.encodings.linear import Linear, Terms
from explorer.engine.encodings.weighted_totalizer import renumbered
from explorer.values.amounts import Amount, AmountKind
from explorer.values.clauses import Clauses
from explorer.values.costs import Cost, as_cost, common_units
from explorer.values.instance import Instance
from explorer.values.meaning import Meaning
from explorer.values.rows import Rows

Clause = list[int]

_UNARY_UP_TO = 32  # soft clauses for a wish per unit, or two for each term; beyond, it is binary


class TooLargeError(Exception):
    """A sum's clauses would not fit in memory. Whoever catches it knows the sum's name."""


class _Rule(NamedTuple):
    clause: Clause
    label: str | None
    line: int


class _Wish(NamedTuple):
    clause: Clause
    weight: Cost
    label: str | None
    group: str | None
    text: str | None  # the formula, for a clause that has helpers


class Builder:
    """Variables are numbered as they are made. In the instance, those of the author come first."""

    def __init__(self) -> None:
        self.top = 0
        self.wishes: list[_Wish] = []
        self._own: list[int] = []
        self._rules: list[_Rule] = []
        self._definitions: list[Clause] = []
        self._helpers: dict[object, int] = {}
        self._counters: dict[tuple[tuple[int, ...], tuple[int, ...]], Counter] = {}
        self._amounts: list[Amount] = []
        self._room = room_for_clauses()

    def copy(self) -> Builder:
        twin = copy.copy(self)
        vars(twin).update({name: copy.copy(part) for name, part in vars(self).items()})
        twin._counters = {
            key: replace(each, marks={**each.marks}) for key, each in self._counters.items()
        }
        return twin

    def new_variable(self) -> int:
        """One of the author's."""
        self._own.append(self.new_helper())
        return self.top

    def new_helper(self) -> int:
        self.top += 1
        return self.top

    def define(self, clauses: Iterable[Clause]) -> None:
        """Clauses that say what variables mean. They are no rule, and are never set aside."""
        self._definitions += clauses

    def defined(self, key: object, clauses_for: Callable[[int], list[Clause]]) -> int:
        """The helper that these clauses determine. One that has the same key is used again."""
        if key not in self._helpers:
            self._helpers[key] = helper = self.new_helper()
            self._definitions += clauses_for(helper)
        return self._helpers[key]

    def all_of(self, literals: Sequence[int]) -> int:
        """A literal that is true just if all of these are. So of none, it is always true."""
        if len(literals) == 1:
            return literals[0]
        return self.defined(
            ("all", *literals),
            lambda gate: [
                *([each, -gate] for each in literals),
                [gate, *(-each for each in literals)],
            ],
        )

    def at_least(self, terms: Terms, least: int) -> int:
        """A literal that is true just if the sum is at least so much."""
        linear = Linear.of(terms)
        return self._reaches(linear, linear.level_for(least))

    def clauses_within(self, terms: Terms, least: int | None, most: int | None) -> list[Clause]:
        """Clauses that hold just if the sum is within the limits that are given."""
        clauses = []
        for linear, bound in _sides(terms, least, most):
            plain = linear.plain_clauses(level := linear.level_for(bound))
            clauses += [[self._reaches(linear, level)]] if plain is None else plain
        return clauses

    def require(self, clauses: Iterable[Clause], label: str | None, line: int = 0) -> None:
        self._rules += [_Rule(clause, label, line) for clause in clauses]

    def wish(
        self,
        clause: Clause,
        weight: Cost,
        label: str | None,
        group: str | None,
        text: str | None = None,
    ) -> None:
        self.wishes.append(_Wish(clause, weight, label, group, text))

    def misses(self, terms: Terms, least: int | None, most: int | None) -> list[tuple[Clause, int]]:
        """Clauses with steps. Those that are falsified add up to how far the sum is out of limits.

        Steps are negative below the limits. Two solutions that miss by as much falsify the same.
        """
        signs = [-1] * (least is not None) + [1] * (most is not None)
        found = [
            (clause, sign * step)
            for sign, (linear, bound) in zip(signs, _sides(terms, least, most), strict=True)
            for clause, step in self._steps_above(linear.negated(), -bound)
        ]
        return found or [([self.all_of([])], signs[0])]

    def _steps_above(self, linear: Linear, most: int) -> list[tuple[Clause, int]]:
        first = max(0, linear.level_for(most + 1))
        if first > linear.top:
            return []
        levels = linear.levels_from(first, max(_UNARY_UP_TO, 2 * len(linear.weights)))
        steps, reached = [], most
        above = [level for level in levels or [first] if level]
        # With a gate for its first or last step, the row would have a far weaker relaxation.
        literals = map(self._marker(linear) if above[1:] else partial(self._reaches, linear), above)
        for level in levels or [first]:
            clause = [-next(literals)] if level else []
            steps.append((clause, linear.value_at(level) - reached))
            reached = linear.value_at(level)
        if levels is None:
            digits = self._excess(linear, first)
            steps += [([-digit], linear.step << place) for place, digit in enumerate(digits)]
        return steps

    def add_amount(
        self,
        kind: AmountKind,
        steps: Sequence[tuple[Clause, Fraction]],
        weight: Cost,
        label: str | None,
        group: str | None,
        texts: Sequence[str | None] = (),
    ) -> None:
        """One wish of several soft clauses, each with what it adds to the amount when falsified.

        Raises `ValueError` if a step does not cost a decimal number.
        """
        price = Fraction(weight) * (-1 if kind == "maximized" else 1)
        prices = {
            step: as_cost(price * (abs(step) if kind == "missed" else step))
            for step in {each for _, each in steps}
        }
        self._amounts.append(Amount(len(self.wishes) + 1, kind, tuple(step for _, step in steps)))
        for (clause, step), text in zip(steps, texts or [None] * len(steps), strict=True):
            self.wish(clause, prices[step], label, group, text)

    def _reaches(self, linear: Linear, level: int) -> int:
        top, lightest = linear.top, min(linear.weights, default=0)
        if not 0 < level <= top:
            return self.all_of([]) * (1 if level <= 0 else -1)
        if level > top - lightest:
            return self.all_of(linear.literals)
        if level <= lightest:
            return -self.all_of([-literal for literal in linear.literals])
        return self._marker(linear)(level)

    def _marker(self, linear: Linear) -> Callable[[int], int]:
        """It gives the output of the sum's counter for a level."""
        if linear.literals[0] < 0:  # a sum and its negation share their counter
            opposite, top = self._marker(linear.negated()), linear.top
            return lambda level: -opposite(top + 1 - level)
        marks = self._counter(linear).marks
        return lambda level: marks.get(level) or marks.setdefault(level, self.new_helper())

    def _excess(self, linear: Linear, base: int) -> tuple[int, ...]:
        of_false = linear.literals[0] < 0
        counter = self._counter(linear.negated() if of_false else linear)
        for known in counter.excesses:
            if (known.base, known.of_false) == (base, of_false):
                return known.digits
        reached = self._marker(linear)(base) if base else self.all_of([])
        digits = tuple(self.new_helper() for _ in range((linear.top - base).bit_length()))
        counter.excesses += (Excess(base, digits, of_false),)
        self._definitions += [[-digit, reached] for digit in digits]  # the rows do not say this
        return digits

    def _counter(self, linear: Linear) -> Counter:
        if (key := (linear.literals, linear.weights)) not in self._counters:
            if (size := least_size(linear.weights)) > self._room:
                raise TooLargeError(
                    f"a sum of {len(linear.weights):,} terms needs about {size:.2g} clauses, more "
                    "than fit in memory: split it, or use numbers with fewer digits"
                )
            self._room -= size
            self._counters[key] = Counter(*key)
        return self._counters[key]

    def instance(self, **meaning: Any) -> Instance:
        """The author's variables come first, and soft clauses stand in the order of the wishes."""
        counters = list(self._counters.values())
        true = self.top + 1 if any(each.excesses for each in counters) else 0
        encoding = Encoding(true or self.top, true)
        for counter in counters:
            encoding.add(counter)
        constant = [[true]] if true else []  # once for the rows, and once for their encoding
        plain = Clauses.from_lists(
            [*(rule.clause for rule in self._rules), *self._definitions, *constant]
        )
        hard = Clauses.join(plain, Clauses.from_lists(constant), encoding.clauses())
        is_own = np.isin(np.arange(encoding.top) + 1, self._own)
        numbers = np.empty(encoding.top, np.int32)
        numbers[np.argsort(~is_own, kind="stable")] = np.arange(encoding.top) + 1

        def in_order(clauses: Clauses) -> Clauses:
            return Clauses(renumbered(clauses.literals, numbers), clauses.offsets)

        hard, soft = (
            in_order(hard),
            in_order(Clauses.from_lists(each.clause for each in self.wishes)),
        )
        rows = _rows_of(counters, true, in_order, hard, len(plain)) if counters else None
        units, decimals = common_units(wish.weight for wish in self.wishes)
        meant = replace(self._meaning(len(hard), soft, encoding.top), **meaning)
        return Instance(encoding.top, hard, soft, units, decimals, meaning=meant, rows=rows)

    def _meaning(self, hard_count: int, soft: Clauses, top: int) -> Meaning:
        rules, wishes, own = self._rules, list(enumerate(self.wishes, 1)), len(self._own)
        with_helpers = set((soft.owners[np.abs(soft.literals) > own] + 1).tolist())
        lines = np.pad([rule.line for rule in rules], (0, hard_count - len(rules)))
        return Meaning(
            labels={number: wish.label for number, wish in wishes if wish.label},
            hard_labels={number: rule.label for number, rule in enumerate(rules, 1) if rule.label},
            groups={number: wish.group for number, wish in wishes if wish.group},
            formulas={n: wish.text for n, wish in wishes if wish.text and n in with_helpers},
            first_definition=len(rules) + 1 if hard_count > len(rules) else None,
            hard_lines=lines if lines.any() else None,
            first_helper=own + 1 if top > own else None,
            amounts=tuple(self._amounts),
        )


def _sides(terms: Terms, least: int | None, most: int | None) -> list[tuple[Linear, int]]:
    """Each limit that is given as a lower one."""
    linear = Linear.of(terms)
    lower = [] if least is None else [(linear, least)]
    return lower if most is None else [*lower, (linear.negated(), -most)]


def _rows_of(
    counters: list[Counter],
    true: int,
    in_order: Callable[[Clauses], Clauses],
    hard: Clauses,
    first: int,
) -> Rows:
    sums = list(counters)
    for counter in counters:
        top = sum(counter.weights)
        for base, digits, of_false in counter.excesses:
            # Less its digits, the level is the base once it has reached that, and never more.
            literals = tuple(-each if of_false else each for each in counter.literals)
            reached = base and (-counter.marks[top + 1 - base] if of_false else counter.marks[base])
            level = base + (1 << len(digits)) - 1
            weights = counter.weights + tuple(1 << place for place in range(len(digits)))
            marks = {level: reached or true, level + 1: -true}
            sums.append(Counter(literals + tuple(-each for each in digits), weights, marks))
    return Rows.encoded_in(
        hard,
        range(first, len(hard)),
        in_order(Clauses.from_lists(each.literals for each in sums)),
        [weight for each in sums for weight in each.weights],
        in_order(
            Clauses.from_lists([each.marks[level] for level in sorted(each.marks)] for each in sums)
        ),
        [level for each in sums for level in sorted(each.marks)],
    )
