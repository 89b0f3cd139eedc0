"""Finding the blocks: which rows go into diagrams, and which are left to link them.

Rows of about one length and span tend to be one rule, stated for every nurse and day. Such *kinds*
are tried from the most frequent on, and a kind is taken if the diagrams stay narrow with it.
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
from explorer.engine.rows.blocks.ordering import best_order, declared_positions, spans
from explorer.engine.rows.blocks.priced import PricedSum, priced_sums
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.tuning import BLOCKS
from explorer.values.clauses import Bools, Clauses, Integers


class Decomposition(NamedTuple):
    columns: Integers  # by place, from 0
    diagrams: Diagrams
    rows: Inequalities  # that no diagram has
    priced: list[PricedSum]  # likewise


class Decomposer:
    def __init__(self, form: RowForm, meter: Meter) -> None:
        self._form, self._meter = form, meter
        rows = Inequalities.join(Inequalities.counting(form.clauses), form.sum_rows)
        self._rows = rows = rows.take(rows.terms.lengths > 0)
        self._declared, self._priced = declared_positions(form), priced_sums(form)
        self._marks = Clauses.from_lists([abs(m) for _, m in each.marks] for each in self._priced)
        sums = np.full(form.count + 1, -1)
        sums[self._marks.literals] = self._marks.owners
        self._sum_of_row = np.full(len(rows.sides), -1)  # the priced one that can stand for it
        np.maximum.at(self._sum_of_row, rows.terms.owners, sums[np.abs(rows.terms.literals)])
        self._ranks = self._rank_kinds()
        meter.charge(3 * prices.ELEMENT_SORTED, len(rows.weights) + len(self._marks.literals))

    def _rank_kinds(self) -> Integers:
        """By row. Rules come before priced sums, and the rows of one such sum stay together."""
        terms = Clauses.from_lists(each.literals for each in self._priced)
        is_rule = self._sum_of_row < 0
        both = Clauses.join(self._rows.terms.take(is_rule), terms)
        is_priced = np.arange(len(both)) >= len(both) - len(terms)
        length, span = (
            np.log2(each + 1).astype(np.int64)
            for each in (both.lengths, spans(both, self._declared))
        )
        keys, kinds, counts = np.unique(
            is_priced << 12 | length << 6 | span, return_inverse=True, return_counts=True
        )
        by_unit = np.argsort(np.lexsort((-counts, keys >> 12)))[kinds]
        ranks = np.empty(len(is_rule), np.int64)
        ranks[is_rule] = by_unit[~is_priced]
        ranks[~is_rule] = by_unit[is_priced][self._sum_of_row[~is_rule]]
        return ranks

    def run(self) -> Steps[Decomposition | None]:
        """None if some block has no path, or the diagrams do not fit."""
        self._blocks, self._taken = np.arange(self._form.count), np.zeros(len(self._ranks), np.bool_)
        self._width = BLOCKS.width
        for rank in np.unique(self._ranks).tolist():
            self._try(self._ranks == rank)
            yield None
        return (yield from self._build())

    def _try(self, new: Bools) -> None:
        """Judged by the largest block that they touch."""
        terms, starts = self._rows.terms.take(new), self._rows.terms.offsets[:-1]
        ends = self._blocks[np.abs(terms.literals) - 1]
        others = ends[terms.offsets[terms.owners]]
        blocks = roots_of(ends, others, len(self._blocks), self._meter)[self._blocks]
        sizes = np.bincount(blocks)
        largest = blocks[ends[np.argmax(sizes[blocks[ends]])]]
        if sizes[largest] > BLOCKS.columns_up_to:
            return
        is_inside = blocks[np.abs(self._rows.terms.literals[starts]) - 1] == largest
        columns = np.flatnonzero(blocks == largest)
        _, entries, _, shop = self._laid_out((self._taken | new) & is_inside, columns, blocks, 1)
        if self._built(entries, shop, 0, len(columns), BLOCKS.width) != building.TOO_LARGE:
            self._blocks, self._taken = blocks, self._taken | new

    def _laid_out(
        self, which: Bools, columns: Integers, blocks: Integers, leeway: int
    ) -> tuple[Integers, building.Entries, Integers, building.Workshop]:
        """These columns in their order, and these rows by place."""
        rows, numbers = self._rows.take(which), np.zeros(self._form.count + 1, np.int32)
        numbers[columns + 1] = np.arange(len(columns)) + 1
        terms = Clauses(numbers[np.abs(rows.terms.literals)], rows.terms.offsets)
        labels = np.unique(blocks[columns], return_inverse=True)[1]
        order = best_order(terms, labels, self._declared[columns])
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
        is_placed[self._marks.literals - 1] = False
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
        rules = self._rows.take(~taken & (self._sum_of_row < 0))
        return Decomposition(columns, diagrams, rules, priced)
