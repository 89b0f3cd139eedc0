"""Finding the blocks: which rows go into diagrams, and which are left to link them.

Kinds of rows are tried one after another, and a kind is taken if the diagrams stay narrow with it.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels import diagram_building as building
from explorer.engine.kernels.cheapest_paths import Diagrams
from explorer.engine.parts import roots_of
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.rows.blocks.entries import entries_of
from explorer.engine.rows.blocks.ordering import best_order, starting_positions
from explorer.engine.rows.blocks.kinds import ranks_of, statements_of
from explorer.engine.rows.blocks.priced import PricedSum, priced_sums
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.rows.rivals import at_most_one, covering, rivals_in
from explorer.engine.tuning import BLOCKS
from explorer.values.clauses import Bools, Clauses, Integers


class Decomposition(NamedTuple):
    columns: Integers  # by place, from 0
    diagrams: Diagrams
    rules: Inequalities  # that no diagram has
    priced: list[PricedSum]  # likewise


class Decomposer:
    def __init__(self, form: RowForm, meter: Meter) -> None:
        self._form, self._meter = form, meter
        rows = Inequalities.join(Inequalities.counting(form.clauses), form.sum_rows)
        can_hold = np.bincount(rows.terms.owners, rows.weights, len(rows.sides)) >= rows.sides
        self._rows = rows = rows.take(can_hold)
        self._starts, self._priced = starting_positions(form), priced_sums(form)
        self._helpers = Clauses.from_lists(each.helpers for each in self._priced)
        sums = np.full(form.count + 1, -1)
        sums[self._helpers.literals] = self._helpers.owners
        self._sum_of_row = np.full(len(rows.sides), -1)  # the priced one that can stand for it
        np.maximum.at(self._sum_of_row, rows.terms.owners, sums[np.abs(rows.terms.literals)])
        self._statements = statements_of(rows, self._sum_of_row)
        self._ranks = ranks_of(rows.terms, self._statements, self._sum_of_row >= 0, self._starts[0])
        self._firsts = np.abs(rows.terms.literals[rows.terms.offsets[:-1]]) - 1  # a column of each
        self._blocks, self._taken = np.arange(form.count), np.zeros(len(rows.sides), np.bool_)
        self._limits = self._firsts[:0]  # a column of each statement that is to be a limit
        meter.charge(3 * prices.ELEMENT_SORTED, len(rows.weights) + len(self._helpers.literals))

    def run(self) -> Steps[Decomposition | None]:
        """None if some block has no path, or the diagrams do not fit."""
        postponed = []
        for rank in np.unique(self._ranks).tolist():
            if not self._try(kind := self._ranks == rank):
                postponed.append(kind)
            yield None
        for kind in postponed:
            terms, own = self._rows.terms.take(kind), self._blocks[self._firsts[kind]]
            is_apart = self._blocks[np.abs(terms.literals) - 1] != own[terms.owners]
            if (inside := kind & ~np.isin(self._statements, self._statements[kind][terms.owners[is_apart]])).any():
                self._try(inside)
            yield None
        return (yield from self._build())

    def _try(self, new: Bools) -> bool:
        """Judged by the largest block that they touch. False if they may fit once others are in."""
        terms = self._rows.terms.take(new)
        ends = self._blocks[np.abs(terms.literals) - 1]
        others = ends[terms.offsets[terms.owners]]
        blocks = roots_of(ends, others, len(self._blocks), self._meter)[self._blocks]
        sizes = np.bincount(blocks)
        largest = blocks[ends[np.argmax(sizes[blocks[ends]])]]
        main_parts = np.zeros_like(sizes)
        np.maximum.at(main_parts, blocks, np.bincount(self._blocks)[self._blocks])
        joined = len(blocks) - main_parts.sum()
        if sizes[largest] > BLOCKS.columns_up_to or len(ends) < BLOCKS.least_density * joined:
            return False
        is_inside = blocks[self._firsts] == largest
        columns = np.flatnonzero(blocks == largest)
        _, entries, _, shop = self._laid_out((self._taken | new) & is_inside, columns, blocks, 1)
        # A few rules in each of several blocks can be kept to without being in their diagrams.
        limits = np.append(self._limits, self._firsts[new][np.unique(self._statements[new], True)[1]])
        can_be_limits = np.bincount(blocks[limits]).max() <= BLOCKS.limits_up_to
        can_be_limits &= len(ends) > BLOCKS.short_up_to * (len(limits) - len(self._limits))
        can_be_limits &= 2 * sizes[largest] <= np.count_nonzero(self._form.is_decision)
        width = BLOCKS.width_with_limits if can_be_limits else BLOCKS.width
        if self._built(entries, shop, 0, len(columns), min(width, BLOCKS.width)) != building.TOO_LARGE:
            self._blocks, self._taken = blocks, self._taken | new
        elif can_be_limits:
            self._blocks, self._limits = blocks, limits
        else:
            return False
        return True

    def _laid_out(
        self, which: Bools, columns: Integers, blocks: Integers, leeway: int
    ) -> tuple[Integers, building.Entries, Integers, building.Workshop]:
        """These columns in their order, and these rows by place."""
        rows, numbers = self._rows.take(which), np.zeros(self._form.count + 1, np.int32)
        numbers[columns + 1] = np.arange(len(columns)) + 1
        terms = Clauses(numbers[np.abs(rows.terms.literals)], rows.terms.offsets)
        labels = np.unique(blocks[columns], return_inverse=True)[1]
        order = best_order(terms, labels, self._starts[:, columns])
        places = (np.argsort(order) + 1)[terms.literals - 1] * np.sign(rows.terms.literals)
        entries, merged = entries_of(rows._replace(terms=Clauses(places, terms.offsets)), len(order))
        self._meter.charge(10 * prices.ROUND + 3 * prices.ELEMENT_SORTED * len(places))
        width = leeway * BLOCKS.width
        nodes = min(BLOCKS.most_nodes, width * int(np.bincount(labels).max()))
        shop = building.new_workshop(len(terms), len(columns), width, BLOCKS.open_rows, nodes)
        return columns[order], entries, merged, shop

    def _built(
        self, entries: building.Entries, shop: building.Workshop, first: int, end: int, width: int
    ) -> int:
        shop.totals[building.TICKS] = 0
        root = compiled(building.search)(entries, shop, first, end, width)
        self._meter.charge(prices.SLICE + prices.DIAGRAM_TICK * int(shop.totals[building.TICKS]))
        return root

    def _build(self) -> Steps[Decomposition | None]:
        taken, is_placed = self._taken, self._form.known[1:] == 0
        is_placed[self._helpers.literals - 1] = False
        is_placed[np.abs(self._rows.terms.take(taken).literals) - 1] = True
        if not is_placed.any():
            return None
        columns, entries, merged, shop = self._laid_out(
            taken, np.flatnonzero(is_placed), self._blocks, BLOCKS.leeway
        )
        places = np.flatnonzero(np.diff(self._blocks[columns], prepend=-1, append=-1))
        ranks, parts, roots, room = np.full(len(merged), len(taken)), [], [], BLOCKS.most_nodes
        np.minimum.at(ranks, merged, self._ranks[taken])
        width = BLOCKS.leeway * BLOCKS.width
        for first, end in zip(places[:-1].tolist(), places[1:].tolist(), strict=True):
            own = entries.rows[entries.starts[first] : entries.starts[end]]
            share = 2 + BLOCKS.leeway * room * (end - first) // (len(columns) - first)
            # One that is wider than the one that was tried does without the latest kinds.
            while (root := self._built(entries, shop, first, end, width)) == building.TOO_LARGE or (
                shop.totals[building.COUNT] > min(room, share)
            ):
                if not len(own := own[shop.is_wanted[own] != 0]):
                    return None
                shop.is_wanted[own[ranks[own] == ranks[own].max()]] = 0
                yield None
            if root == building.DEAD:
                return None
            roots.append(root)
            parts.append(shop.nodes[: shop.totals[building.COUNT]].copy())
            room -= len(parts[-1])
            yield None
        taken[taken] = shop.is_wanted[merged] != 0
        starts = np.cumsum([0, *map(len, parts)])
        diagrams = Diagrams(places, starts, np.array(roots, np.int32), np.concatenate(parts))
        left = np.unique(self._sum_of_row[~taken]).tolist()
        priced = [self._priced[each] for each in left if each >= 0]
        rules = yield from self._grouped(self._rows.take(~taken & (self._sum_of_row < 0)))
        limits = [(each.terms, each.lowest) for each in priced]
        limits += [([(-one, weight) for one, weight in e.terms], e.top - e.highest) for e in priced]
        limited = Inequalities.from_lists([each for each in limits if each[1] > 0])
        return Decomposition(columns, diagrams, Inequalities.join(rules, limited), priced)

    def _grouped(self, rules: Inequalities) -> Steps[Inequalities]:
        """An at-most-one links far better as one row than as pairs."""
        is_pair = rules.are_pairs()
        pairs, others = list(rules.terms.take(is_pair)), rules.take(~is_pair)
        rivals = rivals_in(pairs, others.take(np.zeros(len(others.sides), np.bool_)))
        return Inequalities.join(others, at_most_one((yield from covering(pairs, rivals, self._meter))))
