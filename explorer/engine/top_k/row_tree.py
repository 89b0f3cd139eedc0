"""One tree on the linear relaxation, which lists the k best without starting again.

Where the relaxation settles every column, a SAT call completes that to a solution. The tree goes on
below each solution, and prunes by the k-th best.

After Davies and Bacchus, CP 2011, and Danna, Fenelon, Gu and Wunderling, IPCO 2007.
"""

from collections.abc import Callable

import numpy as np

from explorer.engine import prices
from explorer.engine.kernels.pseudo_costs import TELLING, WISHED
from explorer.engine.kernels.row_search import COMPLETE, CUT, DONE
from explorer.engine.kernels.seen_sets import note
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.rows.rivals import at_most_one, overfull
from explorer.engine.rows.tree import Tree
from explorer.engine.sat.oracle import Core, Oracle
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.tuning import RELAXATION
from explorer.values.clauses import Clauses


class RowTree:
    def __init__(
        self, ledger: Ledger, form: RowForm, oracle: Callable[[], Oracle], meter: Meter
    ) -> None:
        self._ledger, self._problem, self._form = ledger, ledger.problem, form
        self._oracle, self._meter = oracle, meter
        weights, self._unit = ledger.problem.coarse_weights(1 << 36)
        self._total, self._roles = int(weights.sum()), np.zeros(form.count, np.int32)
        self._roles[np.abs(form.wishes) - 1] = WISHED
        self._roles[np.abs(form.wishes[ledger.problem.telling]) - 1] = TELLING
        decided = np.flatnonzero(form.known)
        units = Clauses.from_rows((decided * form.known[decided]).astype(np.int32)[:, None])
        self._rows = Inequalities.join(form.rows, Inequalities.counting(units))
        self._tree = Tree(form.rows, form.wishes, weights, self._roles, meter)
        self.bound, self.has_root = ledger.problem.offset, False

    def run(self) -> Steps[None]:
        ledger, tree, blocked = self._ledger, self._tree, 0
        yield from self._tighten_root()
        self.has_root = True
        while True:
            for known in ledger.listed[blocked:] if ledger.min_distance > 1 else ():
                differing = np.where(ledger.given_up(known), 1, -1) * self._form.wishes
                terms = Clauses.from_rows(differing[None, self._problem.telling].astype(np.int32))
                tree.relax(row := Inequalities.counting(terms, ledger.min_distance))
                self._rows = Inequalities.join(self._rows, row)
            blocked, horizon, cutoff = len(ledger.listed), ledger.horizon, ledger.ceiling
            tree.start(self._rows)
            while len(ledger.listed) < horizon:
                cutoff = min(cutoff, ledger.cutoff(horizon))
                if self._advance(cutoff) == COMPLETE:
                    yield from self._complete(cutoff)
                yield None

    def _weight_below(self, cost: int) -> int:
        return max(-1, min(self._total, (cost - 1 - self._problem.offset) // self._unit))

    def _advance(self, cutoff: int) -> int:
        most = self._weight_below(cutoff)
        phase, least = self._tree.advance(most), self._tree.least(most)
        cost = cutoff if least > most else self._problem.offset + self._unit * least
        self.bound = max(self.bound, cost)
        self._ledger.raise_floor(cost)
        return phase

    def _tighten_root(self) -> Steps[None]:
        """Its bound holds from the first slice on, and rises with each round of further rows."""
        tree = self._tree
        tree.start(self._rows, is_cutting=True)
        for _ in range(RELAXATION.cut_rounds):
            while (phase := self._advance(self._problem.beyond)) not in (CUT, DONE):
                yield None
            groups = set()
            for group in overfull(self._form.rivals, tree.values) if phase == CUT else ():
                groups.add(group)
                self._meter.charge(prices.GROUP)
                yield None
            if not (groups := groups - {None}):
                return
            tree.relax(at_most_one(sorted(sorted(each) for each in groups if each)))

    def _complete(self, cutoff: int) -> Steps[None]:
        """Ask for a solution with the values at hand, and split what is left of the node."""
        form, tree = self._form, self._tree
        literals = np.where(tree.values > 0.5, 1, -1) * np.arange(1, form.count + 1)
        asked = literals[form.is_decision | (tree.trail.known != 0)]
        answer = yield from self._oracle().solve(form.to_literals(asked))
        if isinstance(answer, Core):
            tree.branch(form.to_columns(np.array(answer.literals, np.int32)))
        elif answer:
            cost = self._ledger.offer(answer.values, keep_below=cutoff).cost
            # Over variables, a cheaper one may yet take its place.
            limit = self._weight_below(cost) if self._problem.is_over_variables else -1
            tree.seen = note(tree.seen, 1.0 * form.values_of(answer.values), limit)
            tree.branch(literals[self._roles > 0])
        self._meter.charge(prices.ROUND)
