"""The clauses that count a sum, once for all its comparisons and only as far as they need.

A counter is a totalizer while that is small, since it propagates best. Beyond that it has two
digits, and beyond that it is a tree of binary adders, so its size is in proportion to the sum's. In
each, the sum's literals determine every helper by unit propagation.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from explorer.engine.encodings import adders, choice
from explorer.engine.encodings.circuit import Circuit, ClauseList, Sum
from explorer.engine.encodings.weighted_totalizer import Trees, renumbered
from explorer.engine.tuning import COUNTERS
from explorer.values.clauses import Clauses, Integers

_CLAUSES_PER_BIT = 14  # of a weight, in the adders
_HIGHEST_CAP = 1 << 40  # for a totalizer, whose values have 64 bits


class Excess(NamedTuple):
    """Binary digits, lowest first, for how far the level is above `base`. They are 0 below it."""

    base: int
    digits: tuple[int, ...]
    of_false: bool  # it is about the weight of the false literals


@dataclass
class Counter:
    literals: tuple[int, ...]
    weights: tuple[int, ...]
    marks: dict[int, int] = field(default_factory=dict)  # by level: true just if it is reached
    excesses: tuple[Excess, ...] = ()


def least_size(weights: Sequence[int]) -> int:
    """About how many clauses a counter has, if it is as small as can be."""
    return _CLAUSES_PER_BIT * sum(weight.bit_count() for weight in weights)


class _Template(NamedTuple):
    """Its inputs are the variables from 1, and its helpers follow them."""

    clauses: Clauses
    variable_count: int
    at_most: Sum
    bits: Sequence[int] = ()  # of the level, if it has adders


class Encoding:
    """Of several counters. `true` is a variable that is, and new ones follow `top`."""

    def __init__(self, top: int, true: int) -> None:
        self._sink, self._true = ClauseList(top), true
        self._parts: list[Clauses] = []
        self._trees = Trees(COUNTERS.per_term, COUNTERS.spare)
        self._templates: dict[tuple[tuple[int, ...], int], _Template] = {}

    @property
    def top(self) -> int:
        return self._sink.variable_count

    def clauses(self) -> Clauses:
        return Clauses.join(*self._parts, Clauses.from_lists(self._sink.clauses))

    def add(self, counter: Counter) -> None:
        top, marks, sign = sum(counter.weights), counter.marks, 1
        if not counter.excesses and top + 1 - min(marks) < max(marks):  # the false ones are fewer
            marks, sign = {top + 1 - level: -mark for level, mark in marks.items()}, -1
        cap = 0 if counter.excesses else max(marks)
        weights, literals = zip(
            *sorted(zip(counter.weights, counter.literals, strict=True)), strict=True
        )
        key = tuple(min(weight, cap or weight) for weight in weights), cap
        if key not in self._templates:
            self._templates[key] = self._template(*key)
        template = self._templates[key]
        helpers = np.arange(template.variable_count - len(literals)) + self.top + 1
        self._sink.variable_count += len(helpers)
        numbers: Integers = np.concatenate([sign * np.array(literals), helpers])
        moved = renumbered(template.clauses.literals, numbers)
        self._parts.append(Clauses(moved, template.clauses.offsets))

        def own(clause: Sequence[int]) -> list[int]:
            return [int(numbers[each - 1] if each > 0 else -numbers[-each - 1]) for each in clause]

        for level, mark in marks.items():
            self._define(-mark, list(map(own, template.at_most(level - 1))))
        for excess in counter.excesses:
            self._subtract(
                [own([bit])[0] if bit else -self._true for bit in template.bits], excess, top
            )

    def _template(self, weights: tuple[int, ...], cap: int) -> _Template:
        """Without a cap it has the exact level in bits."""
        if 0 < cap < _HIGHEST_CAP and (tree := self._trees.tree(weights, cap)):
            values, outputs, rows, helper_count = tree
            return _Template(
                Clauses.from_lengths(rows[rows != 0], np.count_nonzero(rows, axis=1)),
                len(weights) + helper_count,
                lambda bound: [[-int(outputs[values.searchsorted(bound + 1)])]],
            )
        sink, terms = ClauseList(len(weights)), list(enumerate(weights, 1))
        circuit, bits = Circuit(sink, both_ways=True), list[int]()
        room = COUNTERS.per_term * len(weights)
        if 0 < cap < _HIGHEST_CAP and choice.estimate("modulo", [*weights], cap - 1, True) <= room:
            at_most = choice.encode("modulo", circuit, terms, cap - 1)
        else:
            at_most = adders.bounded(bits := adders.add_up(circuit, terms))
        return _Template(Clauses.from_lists(sink.clauses), sink.variable_count, at_most, bits)

    def _define(self, literal: int, clauses: list[list[int]]) -> None:
        """It is true just if all the clauses hold."""
        sink, holding = self._sink, []
        for clause in clauses:
            if len(clause) != 1:
                sink.variable_count += 1
                self._define(-sink.variable_count, [[-each] for each in clause])
            holding.append(clause[0] if len(clause) == 1 else sink.variable_count)
        sink.clauses += [[-literal, each] for each in holding]
        sink.add([literal, *(-each for each in holding)])

    def _subtract(self, bits: list[int], excess: Excess, top: int) -> None:
        """Adding the base's complement gives the difference, and a carry if it is 0 or more."""
        base, width = excess.base, len(bits)
        if excess.of_false:
            bits, base = [-bit for bit in bits], base + (1 << width) - 1 - top
        complement = [self._true * ((1 << width) - base >> place & 1) for place in range(width + 1)]
        total = adders.add(Circuit(self._sink, both_ways=True), bits, complement)
        for digit, bit in zip(excess.digits, total, strict=False):
            self._define(digit, [[bit], [total[width]]])
