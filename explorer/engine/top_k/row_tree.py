"""One tree on the linear relaxation, which lists the k best without starting again.

It takes the open node with the least bound, and plunges from there. Where the relaxation settles
every column, a SAT call either completes that to a solution, or gives a core, which is one more set
to hit. The tree goes on below each solution. Every bound is made exact first.

After Davies and Bacchus, CP 2011, and Danna, Fenelon, Gu and Wunderling, IPCO 2007.
"""

from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.engine import prices
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.rows.form import RowForm
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.rows.linear_program import Bound, LinearProgram
from explorer.engine.rows.rivals import at_most_one, overfull
from explorer.engine.sat.at_most_one import find_rivals
from explorer.engine.sat.cores import minimise
from explorer.engine.sat.oracle import Core
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.tuning import CORES, RELAXATION, ROWS, SAT
from explorer.values.clauses import Clauses, Integers

_WHOLE = 1e-6  # it only decides where to branch


class _Node(NamedTuple):
    """Its literals are those that it shares with its siblings, and one of its own."""

    cost: int
    age: int
    shared: Integers
    own: int
    parent: tuple[float, float] | None = None  # its weight, and how far `own` was from true there


class RowTree:
    def __init__(self, ledger: Ledger, form: RowForm, wishes: Wishes, meter: Meter) -> None:
        self._ledger, self._problem, self._form, self._meter = ledger, ledger.problem, form, meter
        self._wishes, self._oracle = wishes, wishes.oracle
        weights, self._unit = ledger.problem.coarse_weights(1 << 36)
        self._program = LinearProgram(form.count, form.wishes, weights, meter)
        self._program.add_rows(form.rows)
        self._program.fix(form.known[1:])
        self._wished = np.unique(np.abs(form.wishes))
        self._is_telling = np.isin(
            np.arange(form.count + 1), np.abs(form.wishes[ledger.problem.telling])
        )
        # By literal: what making it true has added to the weight, for each unit, and how often.
        self._gains, self._tries = np.zeros((2, 2 * form.count + 1))
        self._cores: set[frozenset[int]] = set()
        self._nodes: list[_Node] = []
        self._stack: list[
            _Node
        ] = []  # takes new nodes while there are too many, and is emptied first
        self._serial, self._cutoff, self._horizon = count(), ledger.ceiling, 1
        self.bound = self.root_bound = ledger.problem.offset
        self.has_root = False

    def run(self) -> Steps[None]:
        ledger, form, blocked = self._ledger, self._form, 0
        yield from self._tighten_root()
        self.root_bound, self.has_root = self.bound, True
        while True:
            for known in ledger.listed[blocked:] if ledger.min_distance > 1 else ():
                differing = np.where(ledger.given_up(known), form.wishes, -form.wishes)
                row = Clauses.from_rows(differing[None, self._problem.telling])
                self._program.add_rows(Inequalities.counting(row, ledger.min_distance))
            blocked, self._horizon, self._cutoff = (
                len(ledger.listed),
                ledger.horizon,
                ledger.ceiling,
            )
            self._nodes, self._stack = [_Node(self.root_bound, 0, self._wished[:0], 0)], []
            while (self._nodes or self._stack) and len(ledger.listed) < self._horizon:
                yield from self._plunge(self._stack.pop() if self._stack else heappop(self._nodes))
                self._raise(
                    min([self._cutoff, *(each.cost for each in self._nodes[:1] + self._stack)])
                )
                yield None

    def _raise(self, cost: int) -> None:
        self.bound = max(self.bound, cost)
        self._ledger.raise_floor(cost)

    def _tighten_root(self) -> Steps[None]:
        """Its bound holds from the first slice on, and rises with each group of rivals."""
        program, form = self._program, self._form
        rivals = form.rivals
        if not self._problem.rows:  # its at-most-ones may hide in encodings
            literals = form.to_literals(np.arange(form.count) + 1)
            found, _ = yield from find_rivals(self._oracle, literals + [-each for each in literals])
            for literal, others in found.items():
                own, *rest = form.to_columns(np.array([literal, *others])).tolist()
                rivals[own].update(rest)
        for rounds_left in range(RELAXATION.cut_rounds, -1, -1):
            is_solved = False
            while not is_solved:
                is_solved, bound = program.advance(), program.bound()
                self._raise(self._cost(bound) if bound else self._problem.beyond)
                yield None
            groups = set()
            for group in overfull(rivals, program.values()) if bound and rounds_left else ():
                groups.add(group)
                self._meter.charge(prices.GROUP)
                yield None
            if not (groups := groups - {None}):
                return
            program.add_rows(at_most_one(sorted(sorted(each) for each in groups if each)))

    def _plunge(self, node: _Node) -> Steps[None]:
        """Down from a node until there is no way on, leaving the other branches for later."""
        ledger, program, (cost, _, fixed, own, parent) = self._ledger, self._program, node
        while True:
            self._cutoff = min(self._cutoff, ledger.cutoff(self._horizon))
            fixed = np.append(fixed, own) if own else fixed
            if cost >= self._cutoff or (known := self._propagated(fixed)) is None:
                return
            program.fix(known)
            most = (self._cutoff - 1 - self._problem.offset) // self._unit
            while not program.advance(most + 0.5):
                yield None
            bound = program.bound()
            weight = min(bound.least / bound.scale, most + 1) if bound else None
            if parent and weight is not None:
                self._gains[own] += max(0, weight - parent[0]) / parent[1]
                self._tries[own] += 1
            if (
                not bound
                or weight is None
                or (cost := max(cost, self._cost(bound))) >= self._cutoff
            ):
                return
            room = min(most * bound.scale - bound.least, 1 << 62)
            forced = np.flatnonzero((np.abs(bound.reduced) > room) & (known == 0))
            known[forced] = -np.sign(bound.reduced[forced])
            fixed, values = np.append(fixed, known[forced] * (forced + 1)), program.values()
            if own := self._choice(values, known):
                away = 1 - values[own - 1] if own > 0 else values[-own - 1]
                self._push(_Node(cost, 0, fixed, -own, (weight, 1 - away)))
                parent = weight, away
            elif (yield from self._try(cost, fixed, known, values, bound)):
                return
            else:
                parent = None
            yield None

    def _propagated(self, fixed: Integers) -> Integers | None:
        """By column, from 0, what follows from these literals. None if they cannot hold."""
        if (implied := self._oracle.implied(*self._form.to_literals(fixed))) is None:
            return None
        literals = np.append(self._form.to_columns(np.array(implied, np.int32)), fixed)
        known = self._form.known.copy()
        known[np.abs(literals)] = np.sign(literals)
        return known[1:]

    def _choice(self, values: NDArray[np.float64], known: Integers) -> int:
        """The literal to try first, of the column whose two ways have raised bounds most, or 0."""
        columns = np.flatnonzero((np.abs(values - 0.5) < 0.5 - _WHOLE) & (known == 0)) + 1
        if not len(columns):
            return 0
        shares, usual = values[columns - 1], (self._gains.sum() + 1) / (self._tries.sum() + 1)
        up, down = (
            np.where(
                self._tries[each], self._gains[each] / np.maximum(1, self._tries[each]), 3 * usual
            )
            for each in (columns, -columns)
        )
        place = int(np.argmax((up * (1 - shares) + usual / 1000) * (down * shares + usual / 1000)))
        return int(columns[place] if shares[place] > ROWS.rounded_up else -columns[place])

    def _cost(self, bound: Bound, extra: int = 0) -> int:
        weight = max(0, -(-(bound.least + extra) // bound.scale))
        return self._problem.round_up(self._problem.offset + self._unit * weight)

    def _try(
        self, cost: int, fixed: Integers, known: Integers, values: NDArray[np.float64], bound: Bound
    ) -> Steps[bool]:
        """Ask for a solution with these values. False if the node has to be solved again."""
        form, oracle, top = self._form, self._oracle, self._cutoff
        columns = np.flatnonzero(form.is_decision & (known == 0)) + 1
        rest = np.where(values[columns - 1] > 0.5, columns, -columns)
        answer = yield from oracle.solve(form.to_literals(np.append(fixed, rest)))
        if isinstance(answer, Core):
            core = yield from minimise(oracle, answer.literals, [], CORES.patience, SAT.slice)
            clause = -form.to_columns(np.array(core, np.int32))
            if frozenset(core) not in self._cores:
                self._cores.add(frozenset(core))
                self._program.add_rows(Inequalities.counting(Clauses.from_rows(clause[None, :])))
                return False
            rest = rest[np.isin(rest, -clause)]  # HiGHS has ignored it
        elif answer:
            top = self._ledger.offer(answer.values, keep_below=self._cutoff).cost
            columns = self._wished[known[self._wished - 1] == 0]
            rest = np.where(form.values_of(answer.values)[columns - 1], columns, -columns)
        # What is left of the node first differs in one of the rest. The dearest come first.
        extras = (-np.sign(rest) * bound.reduced[np.abs(rest) - 1]).clip(0)
        order = np.lexsort((-extras, ~self._is_telling[np.abs(rest)]))
        path = np.append(fixed, rest[order])
        for place, extra in enumerate(extras[order].tolist(), len(fixed)):
            # Once the telling wishes all agree with a solution, only a cheaper one is news.
            least, literal = max(cost, self._cost(bound, extra)), int(path[place])
            if least < top or self._is_telling[abs(literal)]:
                self._push(_Node(least, 0, path[:place], -literal))
        return True

    def _push(self, node: _Node) -> None:
        if node.cost < self._cutoff:
            if len(self._nodes) * (len(node.shared) + ROWS.node_size) > ROWS.most_literals:
                self._stack.append(node)
            else:
                heappush(self._nodes, node._replace(age=-next(self._serial)))
