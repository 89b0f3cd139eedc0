"""An instance's caps as hard clauses and rows, so that no strategy needs to know of them."""

from functools import cached_property

import numpy as np

from explorer.engine.encodings.choice import room_for_clauses
from explorer.engine.encodings.counters import Counter, Encoding, least_size
from explorer.engine.encodings.linear import Linear
from explorer.engine.portfolio import Meter
from explorer.engine.sat.oracle import Model, Oracle
from explorer.values.caps import Cap
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.costs import to_units
from explorer.values.errors import UsageError
from explorer.values.groups import group_members
from explorer.values.instance import Instance
from explorer.values.rows import Rows
from explorer.values.solution import Hints, pack, unpack


class CapEncoding:
    """Its helpers follow the instance's variables, which determine them."""

    def __init__(self, instance: Instance) -> None:
        self._original, soft, members = instance, instance.soft, group_members(instance)
        self._capped = np.sort(np.concatenate([members[cap.group] for cap in instance.caps]))
        self._literals = np.zeros(len(soft), np.int32)  # true just if the clause is satisfied
        is_unit = soft.lengths == 1
        self._literals[is_unit] = soft.literals[soft.offsets[:-1][is_unit]]
        self._selected = self._capped[~is_unit[self._capped]]
        self._top = instance.variable_count + len(self._selected)
        selectors = np.arange(instance.variable_count, self._top) + 1
        self._literals[self._selected] = selectors
        self._definitions = _equivalences(soft.take(self._selected), selectors)
        self._counters: list[Counter] = []
        self._demands = Clauses.from_lists(
            [clause for cap in instance.caps for clause in self._demand(cap, members[cap.group])]
        )
        encoding = Encoding(self._top, 0)
        for counter in self._counters:
            encoding.add(counter)
        self._counting, self._top = encoding.clauses(), encoding.top

    def _demand(self, cap: Cap, members: Integers) -> list[list[int]]:
        instance = self._original
        terms = zip(-self._literals[members], instance.units[members], strict=True)
        cost = Linear.of((int(literal), int(units)) for literal, units in terms)
        too_much = cost.level_for(to_units(cap.most, instance.decimals) + 1)
        if too_much <= 0:
            return [[]]
        pairs = list(zip(cost.literals, cost.weights, strict=True))
        demands = [[-literal] for literal, weight in pairs if weight >= too_much]
        light = [pair for pair in pairs if pair[1] < too_much]
        if sum(weight for _, weight in light) < too_much:
            return demands
        literals, weights = zip(*light, strict=True)
        if least_size(weights) > room_for_clauses():
            raise UsageError(f"the cap {cap} needs more clauses than fit in memory")
        self._top += 1
        self._counters.append(Counter(literals, weights, {too_much: self._top}))
        return [*demands, [-self._top]]

    @property
    def clauses(self) -> Clauses:
        return Clauses.join(self._definitions, self._counting, self._demands)

    @cached_property
    def instance(self) -> Instance:
        """Without caps. A capped wish is its selector, so that a relaxation ties it to the cap."""
        original, hard = self._original, self._original.hard
        old = original.rows if original.rows and original.rows.belong_to(hard) else None
        span = old.encoding if old else range(len(hard), len(hard))
        before, after = hard.take(np.arange(span.stop)), hard.take(np.arange(span.stop, len(hard)))
        hard = Clauses.join(before, self._counting, after, self._definitions, self._demands)
        order = np.arange(len(original.soft))
        order[self._selected] = len(order) + np.arange(len(self._selected))
        units = Clauses.from_rows(self._literals[self._selected, None])
        return original.changed(
            variable_count=self._top,
            hard=hard,
            soft=Clauses.join(original.soft, units).take(order),
            rows=self._rows(old, hard, range(span.start, span.stop + len(self._counting))),
            assumed=(),
            caps=(),
            first_helper=original.meaning.first_helper or original.variable_count + 1,
        )

    def _rows(self, old: Rows | None, hard: Clauses, encoding: range) -> Rows | None:
        new = [
            ([*each.literals], [*each.weights], [*each.marks.values()], [*each.marks])
            for each in self._counters
        ]
        if not new:
            return old
        terms, weights, marks, levels = zip(*(old or ()), *new, strict=True)
        return Rows.encoded_in(
            hard,
            encoding,
            Clauses.from_lists(terms),
            [weight for each in weights for weight in each],
            Clauses.from_lists(marks),
            [level for each in levels for level in each],
        )

    @cached_property
    def _definer(self) -> Oracle:
        clauses = Clauses.join(self._definitions, self._counting)
        oracle = Oracle("minisat22", self._top, Meter(), len(clauses.literals), shown=self._top)
        oracle.add_clauses(clauses)
        return oracle

    def completed(self, assignments: Hints) -> Hints:
        """Those of the original's variables, with the helpers' values after them."""
        count = self._original.variable_count
        return tuple(pack(self._with_helpers(unpack(each, count))) for each in assignments)

    def _with_helpers(self, values: Bools) -> Bools:
        inputs = np.unique(np.abs(self._original.soft.take(self._capped).literals))
        model = self._definer.decide(np.where(values[inputs - 1], inputs, -inputs).tolist())
        assert isinstance(model, Model)
        return np.concatenate([values, model.values[len(values) :]])


def _equivalences(clauses: Clauses, selectors: Integers) -> Clauses:
    backward = np.column_stack([-clauses.literals, selectors[clauses.owners]])
    return Clauses.join(clauses.extended(-selectors), Clauses.from_rows(backward))
