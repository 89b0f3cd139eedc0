"""One tree on the linear relaxation, which lists the k best without starting again for each.

Where the relaxation settles every column, a SAT call completes that to a solution. The tree goes on
below each solution, and prunes by the k-th best. If it is not soon done, its root gets cuts.

After Davies and Bacchus, CP 2011, and Danna, Fenelon, Gu and Wunderling, IPCO 2007.
"""

from collections.abc import Callable

import numpy as np

from explorer.engine import prices
from explorer.engine.kernels.pseudo_costs import TELLING, WISHED
from explorer.engine.kernels.row_search import COMPLETE, CUT, DONE
from explorer.engine.kernels.seen_sets import new_seen, note
from explorer.engine.portfolio import Meter, Steps, limited
from explorer.engine.rows.cuts import cuts
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.rows.rivals import at_most_one, overfull
from explorer.engine.rows.tree import Tree
from explorer.engine.sat.oracle import Oracle
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.tuning import CUTS, RELAXATION, ROWS
from explorer.values.clauses import Clauses, Integers


class RowTree:
    """`oracle` gives a solver of the problem with exact selectors, once that is needed."""

    def __init__(
        self, ledger: Ledger, form: RowForm, oracle: Callable[[], Oracle], meter: Meter
    ) -> None:
        self._ledger, self._problem, self._form = ledger, ledger.problem, form
        self._oracle, self._meter = oracle, meter
        weights, self._unit = ledger.problem.coarse_weights(1 << 36)
        self._total, self._roles = int(weights.sum()), np.zeros(form.count, np.int32)
        self._roles[np.abs(form.wishes) - 1] = WISHED
        self._roles[np.abs(form.wishes[ledger.problem.telling]) - 1] = TELLING
        self._rows = Inequalities.join(form.rows, form.units)
        self._tree = Tree(form.rows, form.wishes, weights, self._roles, meter)
        self._cutoff, self._probed = ledger.ceiling, set[int]()
        self.bound, self.has_root = ledger.problem.offset, False

    def run(self) -> Steps[None]:
        ledger, tree, blocked, is_cut = self._ledger, self._tree, 0, False
        yield from self._add_rivals()
        self.has_root = True
        while True:
            for known in ledger.listed[blocked:] if ledger.min_distance > 1 else ():
                differing = np.where(ledger.given_up(known), 1, -1) * self._form.wishes
                row = _counting(differing[None, self._problem.telling], ledger.min_distance)
                self._rows = Inequalities.join(self._rows, row)
                tree.relax(row)
            blocked, horizon, self._cutoff = len(ledger.listed), ledger.horizon, ledger.ceiling
            tree.seen = new_seen(tree.seen.columns)  # the ledger may have dropped some
            tree.start(self._rows)
            while len(ledger.listed) < horizon:
                if not is_cut and tree.ticks >= CUTS.after and tree.has_inverse:
                    yield from self._add_cuts()
                    tree.start(self._rows)
                    is_cut = True
                    continue
                self._cutoff = min(self._cutoff, ledger.cutoff(horizon))
                if self._advance(self._cutoff) == COMPLETE:
                    yield from self._complete()
                yield None

    def share_done(self) -> float:
        return self._tree.share_done(self._weight_below(self._cutoff))

    def _weight_below(self, cost: int) -> int:
        return max(-1, min(self._total, (cost - 1 - self._problem.offset) // self._unit))

    def _advance(self, cutoff: int) -> int:
        most = self._weight_below(cutoff)
        phase, least = self._tree.advance(most), self._tree.least(most)
        cost = cutoff if least > most else self._problem.offset + self._unit * least
        self.bound = max(self.bound, cost)
        self._ledger.raise_floor(cost)
        return phase

    def _solve_root(self) -> Steps[bool]:
        """Its bound holds from the first slice on. False if there is no solution."""
        while (phase := self._advance(self._problem.beyond)) not in (CUT, DONE):
            yield None
        return phase == CUT

    def _add_rivals(self) -> Steps[None]:
        tree, groups = self._tree, set[frozenset[int] | None]()
        tree.start(self._rows, is_cutting=True)
        for _ in range(RELAXATION.cut_rounds):
            if not (yield from self._solve_root()):
                return
            if not self._problem.rows:
                yield from limited(self._probe(), self._meter, ROWS.probing)
            groups.clear()
            for group in overfull(self._form.rivals, tree.values):
                groups.add(group)
                self._meter.charge(prices.GROUP)
                yield None
            if not (found := sorted(sorted(each) for each in groups if each)):
                return
            tree.relax(at_most_one(found))

    def _probe(self) -> Steps[None]:
        """At-most-ones may hide in encodings, where unit propagation finds them."""
        form = self._form
        columns = set((np.flatnonzero(np.abs(self._tree.values - 0.5) < 0.49) + 1).tolist())
        for column in sorted(columns - self._probed):
            self._probed.add(column)
            for own in (column, -column):
                implied = self._oracle().implied(*form.to_literals(np.array([own]))) or []
                others = set((-form.to_columns(np.array(implied, np.int32))).tolist()) - {0, -own}
                form.rivals[own] |= others
                for other in others:
                    form.rivals[other].add(own)
                self._meter.charge(prices.GROUP / 2 + prices.ELEMENT_SORTED * len(others))
            yield None

    def _add_cuts(self) -> Steps[None]:
        """They make every node slower, so they stay only if they close enough of the gap."""
        tree, weights, first = self._tree, [], len(self._tree.relaxed.sides)
        tree.start(self._rows, is_cutting=True)
        while (yield from self._solve_root()) and tree.has_inverse:
            weights.append(tree.weight)
            if len(weights) > CUTS.rounds:
                break
            found = yield from cuts(tree.table, tree.basis, tree.values, self._meter)
            if not len(found.sides):
                break
            tree.relax(found)
        if len(weights) > 1:
            best = self._ledger.cheapest
            gap = self._weight_below(best.cost if best else self._cutoff) - weights[0]
            is_kept = tree.relaxed.surplus(tree.values) < 0.01
            is_kept &= weights[-1] - weights[0] > CUTS.least_gain * min(gap, weights[-1])
            is_kept[:first] = True
            tree.relax_only(tree.relaxed.take(is_kept))

    def _complete(self) -> Steps[None]:
        form, tree = self._form, self._tree
        if (values := (yield from tree.complete(form, self._oracle()))) is not None:
            cost = self._ledger.offer(values, keep_below=self._cutoff).cost
            # Over variables, a cheaper one may yet take its place.
            limit = self._weight_below(cost) if self._problem.is_over_variables else -1
            tree.seen = note(tree.seen, 1.0 * form.values_of(values), limit)


def _counting(rows: Integers, at_least: int) -> Inequalities:
    return Inequalities.counting(Clauses.from_rows(rows.astype(np.int32)), at_least)
