"""The kernel's tree over some rows, with HiGHS in the place of its simplex method where need be.

That is so for a program too large for a dense inverse, and where the kernel has to run as Python.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import KernelError, compiled
from explorer.engine.kernels import open_nodes, row_search
from explorer.engine.kernels.basis import AGE, is_full, new_basis
from explorer.engine.kernels.dual_simplex import new_simplex
from explorer.engine.kernels.exact_bound import new_proof
from explorer.engine.kernels.pseudo_costs import TELLING, Guide, new_guide
from explorer.engine.kernels.row_search import CHOICE, IS_CUTTING, LIMIT, PHASE, USES_HIGHS
from explorer.engine.kernels.row_table import new_table
from explorer.engine.kernels.row_trail import make_true, new_trail
from explorer.engine.kernels.seen_sets import new_seen
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.sat.oracle import Core, Oracle
from explorer.engine.tuning import ROWS
from explorer.values.clauses import Bools, Integers

if TYPE_CHECKING:  # loading HiGHS takes longer than most trees
    from explorer.engine.rows.linear_program import LinearProgram


class Tree:
    """It minimises the weight of the false wishes. `roles` are those of `pseudo_costs.py`."""

    def __init__(
        self, rows: Inequalities, wishes: Integers, weights: Integers, roles: Integers, meter: Meter
    ) -> None:
        self._objective, self._roles, self._meter = (len(roles), wishes, weights), roles, meter
        self._search: Callable[..., int]
        try:
            self._search, self._price = compiled(row_search.search), prices.ROW_TICK
        except KernelError:
            self._search, self._price = row_search.search, prices.PYTHON_TICK
        self._program: LinearProgram | None = None
        self._guide: Guide | None = None
        self._nodes = open_nodes.new_nodes(len(roles))
        self._proof, self.ticks = new_proof(len(roles)), 0
        self.seen = new_seen(np.flatnonzero(roles == TELLING).astype(np.int32))
        self.relax_only(rows)

    @property
    def has_inverse(self) -> bool:
        return self._program is None

    def relax_only(self, rows: Inequalities) -> None:
        """Make these the relaxation."""
        self.relaxed, self.table = rows, (table := new_table(rows.matrix(), *self._objective))
        self._meter.charge(5 * prices.ROUND + prices.ELEMENT_SORTED * len(rows.weights))
        is_large = min(len(table.costs), len(table.lows)) > ROWS.dense_up_to
        if is_large or self._program or self._search is row_search.search:
            self._turn_to_highs()
        rank = ROWS.largest_rank * self.has_inverse
        self.basis, self._saved = new_basis(table, rank), new_basis(table, rank)
        self._simplex = new_simplex(table)

    def relax(self, rows: Inequalities) -> None:
        """Add these to the relaxation, which keeps its basis."""
        self.relaxed, old = Inequalities.join(self.relaxed, rows), self.basis
        if self._program:
            self._program.add_rows(rows)
            return
        self.relax_only(self.relaxed)
        if self.has_inverse:
            self.basis.places[: len(old.places)] = old.places
            self.basis.norms[: len(old.places)] = old.norms
            self.basis.counts[AGE] = ROWS.lifetime

    def _turn_to_highs(self) -> None:
        from explorer.engine.rows.linear_program import LinearProgram

        self._program = LinearProgram(*self._objective, self._meter)
        self._program.add_rows(self.relaxed)

    def start(self, rows: Inequalities, is_cutting: bool = False) -> None:
        """At the root. These rows are propagated."""
        self.trail = new_trail(*rows, len(self._roles))
        self._spare = self.trail.spare.copy()
        self._guide = self._guide or new_guide(self.trail, self._roles)
        self._meter.charge(4 * prices.ROUND + prices.ELEMENT_SORTED * len(rows.weights))
        self.start_again(is_cutting=is_cutting)

    def start_again(self, literals: Sequence[int] = (), is_cutting: bool = False) -> None:
        """At a root where these hold, each of another column."""
        count, size, trail = len(self._roles), len(self.basis.places), self.trail
        trail.spare[:], trail.known[:], trail.counts[:] = self._spare, 0, 0
        for literal in literals:
            make_true(trail, literal)
        open_nodes.clear(self._nodes)
        self.state, self.values = np.zeros(9, np.int64), np.zeros(count)
        self.state[IS_CUTTING] = is_cutting
        rounds = 1 + ROWS.most_pivots * size // ROWS.pivots
        self._tree = row_search.Tree(ROWS.pivots, rounds, self.state, self.values, np.zeros(1))
        self._meter.charge(prices.ROUND + 10 * prices.ELEMENT_SORTED * len(literals))

    def advance(self, most: int) -> int:
        """One slice among the solutions that weigh at most this. Returns the next phase."""
        if self.has_inverse and is_full(self.basis):
            self._turn_to_highs()
        self.state[USES_HIGHS] = not self.has_inverse
        if self.state[PHASE] == row_search.CUT:
            self.state[[PHASE, row_search.ROUNDS]] = row_search.SOLVE, 0
        if self.state[PHASE] in (row_search.SOLVE, row_search.ASK_HIGHS) and self._program:
            self._ask_highs(self._program)
        relaxation = self.table, self.basis, self._saved, self._simplex, self._proof
        ticks = max(1, int(ROWS.slice * prices.ROW_TICK / self._price))
        parts = self._tree, self.trail, *relaxation, self._nodes, self._guide, self.seen
        self._meter.charge(self._price, spent := int(self._search(*parts, most, ticks)))
        self.ticks += spent
        return int(self.state[PHASE])

    def _ask_highs(self, program: "LinearProgram") -> None:
        self.state[PHASE] = row_search.ASK_HIGHS
        program.fix(self.trail.known)
        before = self._meter.work
        is_solved = program.advance(self.state[LIMIT] + 0.5, ROWS.highs_slice)
        self._meter.charge(self._meter.work - before, prices.SIMPLEX_IN_A_TREE - 1)
        if not (bound := program.bound()):
            self.state[PHASE] = row_search.NEXT
        elif is_solved:
            self._proof.totals[:], self._proof.reduced[:] = (
                (bound.least, bound.scale),
                bound.reduced,
            )
            self.values[:], self.state[PHASE] = program.values(), row_search.JUDGE
        else:
            here = self._nodes.counts[open_nodes.HERE]
            self._nodes.bounds[here] = max(self._nodes.bounds[here], -(-bound.least // bound.scale))

    @property
    def weight(self) -> float:
        """Of the relaxation at the node at hand."""
        return float(self._tree.weight[0])

    def least(self, most: int) -> int:
        """No solution that is still to be found weighs less."""
        is_done = self.state[PHASE] == row_search.DONE
        return most + 1 if is_done else open_nodes.least_bound(self._nodes, most)

    def share_done(self, most: int) -> float:
        self._meter.charge(prices.evaluation(10 * int(self._nodes.counts[open_nodes.HEAPED])))
        return 1 - open_nodes.share_left(self._nodes, most)

    def complete(self, form: RowForm, oracle: Oracle) -> Steps[Bools | None]:
        """Ask for a solution with the whole values at hand, and split what is left of the node."""
        own = slice(form.count)  # a caller may have further columns after the form's
        literals = np.where(self.values[own] > 0.5, 1, -1) * np.arange(1, form.count + 1)
        asked = literals[form.is_decision | (self.trail.known[own] != 0)]
        answer = yield from oracle.solve(form.to_literals(asked))
        self._meter.charge(prices.ROUND)
        if isinstance(answer, Core):
            self.branch(form.to_columns(np.array(answer.literals, np.int32)))
        elif answer:
            self.branch(literals[self._roles[own] > 0])
            return answer.values
        return None

    def branch(self, literals: Integers) -> None:
        """After whole values: on the open one of these that decides most. Else the node is done."""
        assert self._guide
        literals = literals[self.trail.known[np.abs(literals) - 1] == 0]
        self.state[PHASE] = row_search.BRANCH if len(literals) else row_search.NEXT
        if len(literals):
            pulls = self._guide.pulls[len(self._roles) + literals]
            self.state[CHOICE] = literals[
                np.lexsort((pulls, self._roles[np.abs(literals) - 1]))[-1]
            ]
