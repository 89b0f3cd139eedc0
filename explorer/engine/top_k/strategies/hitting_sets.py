"""Top-k by implicit hitting sets: a tree over the wishes, bounded by a linear program.

The program starts with the clauses and with groups of rivals. Where it settles every wish, a SAT
call either finds a solution that agrees, or a core, which is one more set to hit. The tree goes on
below each solution, so one pass gives a whole list. Every bound is made exact first.

After Davies and Bacchus, CP 2011, and Danna, Fenelon, Gu and Wunderling, IPCO 2007.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

import numpy as np

from explorer.engine.linear_program import Bound, LinearProgram
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.sat.at_most_one import find_rivals
from explorer.engine.sat.cores import minimise
from explorer.engine.sat.oracle import Core
from explorer.engine.sat.wishes import Selectors, Wishes
from explorer.engine.top_k.candidates import take
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import CORES, RELAXATION, SAT
from explorer.values.clauses import Clauses, Integers

_WHOLE = 1e-6  # it only decides where to branch


def slots(context: Context) -> Iterator[Slot]:
    yield Slot("finding hitting sets", lambda: _Tree(context).run(), essential=True)


class _Tree:
    def __init__(self, context: Context) -> None:
        self._ledger, self._problem = ledger, problem = context.ledger, context.problem
        self._wishes = Wishes(problem, context.settings.sat_solver, context.meter)
        self._wishes.make_exact()
        selectors, (weights, self._unit) = Selectors(problem), problem.coarse_weights(1 << 36)
        self._count, literals = selectors.variable_count, selectors.wishes
        self._program = LinearProgram(self._count, literals, weights, context.meter)
        self._program.add_rows(Clauses.join(problem.hard, selectors.definitions(weights >= 0)))
        self._variables = np.unique(np.abs(literals))
        self._is_telling = np.isin(np.arange(self._count + 1), np.abs(literals[problem.telling]))
        self._gains = np.ones((2, 2 * self._count + 1))  # by literal: their sum, and their number
        self._cores: set[frozenset[int]] = set()
        # A node is its bound, its age, and its fixed literals: those that it shares, and its own.
        self._nodes: list[tuple[int, int, Integers, list[int]]] = []
        self._serial, self._cutoff = count(), ledger.ceiling

    def run(self) -> Steps[None]:
        ledger, blocked = self._ledger, 0
        yield from take(ledger, self._wishes.oracle.solve(patience=SAT.glance))
        yield from self._add_rivals()
        while True:
            for known in ledger.listed[blocked:] if ledger.min_distance > 1 else ():
                differing = np.where(ledger.given_up(known), 1, -1) * self._wishes.literals
                row = Clauses.from_rows(differing[None, self._problem.telling])
                self._program.add_rows(row, ledger.min_distance)
            blocked, self._horizon, self._cutoff = (
                len(ledger.listed),
                ledger.horizon,
                ledger.ceiling,
            )
            self._nodes = [(self._problem.offset, 0, self._variables[:0], [])]
            while self._nodes and len(ledger.listed) < self._horizon:
                cost, _, shared, own = heappop(self._nodes)
                yield from self._plunge(cost, np.append(shared, own).astype(np.int32))
                ledger.raise_floor(min([self._cutoff, *(node[0] for node in self._nodes[:1])]))
                yield None

    def _add_rivals(self) -> Steps[None]:
        """Literals that exclude one another are far stronger as one row than as pairs."""
        literals = [sign * each for each in range(1, self._count + 1) for sign in (1, -1)]
        rivals, _ = yield from find_rivals(self._wishes.oracle, literals)
        for _ in range(RELAXATION.cut_rounds):
            yield from self._program.solve()
            values = self._program.values()[:-1]
            truth, groups = [0, *values.tolist(), *(1 - values[::-1]).tolist()], set()
            for first in (each for each in rivals if _WHOLE < truth[each] < 1 - _WHOLE):
                group, possible = [first], rivals[first]
                while possible:
                    group.append(max(possible, key=lambda each: (truth[each], -abs(each))))
                    possible = possible & rivals[group[-1]]
                if sum(truth[each] for each in group) > 1 + 1000 * _WHOLE:
                    groups.add(frozenset(-each for each in group))
                yield None
            if not groups:
                return
            rows = Clauses.from_lists(map(list, groups))
            self._program.add_rows(rows, rows.lengths - 1)

    def _plunge(self, cost: int, fixed: Integers) -> Steps[None]:
        """Down from a node until there is no way on, leaving the other branches for later."""
        ledger, program, above = self._ledger, self._program, None
        while True:
            self._cutoff = min(self._cutoff, ledger.cutoff(self._horizon))
            if cost >= self._cutoff:
                return
            program.fix(fixed)
            yield from program.solve()
            if (bound := program.bound()) is None:
                return
            if above:
                self._gains[:, fixed[-1]] += (
                    max(0, bound.least / bound.scale - above[0]) / above[1],
                    1,
                )
            if (cost := max(cost, self._cost(bound))) >= self._cutoff:
                return
            fixed, values = self._with_forced(fixed, bound), program.values()
            free = np.setdiff1d(self._variables, np.abs(fixed), assume_unique=True)
            shares = values[free - 1]
            if (is_open := np.abs(shares - 0.5) < 0.5 - _WHOLE).any():
                free, shares, gains = (
                    free[is_open],
                    shares[is_open],
                    self._gains[0] / self._gains[1],
                )
                place = int(np.argmax(gains[free] * (1 - shares) * gains[-free] * shares))
                literal = int(free[place] if shares[place] > 0.5 else -free[place])
                above = bound.least / bound.scale, min(shares[place], 1 - shares[place])
                self._push(cost, fixed, -literal)
                fixed = np.append(fixed, literal)
            elif (yield from self._try(cost, fixed, np.where(shares > 0.5, free, -free), bound)):
                return
            else:
                above = None
            yield None

    def _cost(self, bound: Bound, extra: int = 0) -> int:
        weight = -(-(bound.least + extra) // bound.scale)
        return self._problem.round_up(self._problem.offset + self._unit * weight)

    def _with_forced(self, fixed: Integers, bound: Bound) -> Integers:
        """And the wishes whose other value would cost too much."""
        most = (self._cutoff - 1 - self._problem.offset) // self._unit * bound.scale - bound.least
        free = np.setdiff1d(self._variables, np.abs(fixed), assume_unique=True)
        free = free[np.abs(bound.reduced[free - 1]) > min(most, 1 << 62)]
        return np.append(fixed, np.where(bound.reduced[free - 1] < 0, free, -free))

    def _try(self, cost: int, fixed: Integers, rest: Integers, bound: Bound) -> Steps[bool]:
        """Ask for a solution with these wishes. False if the node has to be solved again."""
        oracle, top = self._wishes.oracle, self._cutoff
        answer = yield from oracle.solve([*fixed.tolist(), *rest.tolist()])
        if isinstance(answer, Core):
            core = yield from minimise(oracle, answer.literals, [], CORES.patience, SAT.slice)
            if frozenset(core) not in self._cores:
                self._cores.add(frozenset(core))
                self._program.add_rows(Clauses.from_lists([[-each for each in core]]))
                return False
            rest = rest[np.isin(rest, core)]  # HiGHS has ignored it
        elif answer:
            top = self._ledger.offer(answer.values, keep_below=self._cutoff).cost
        # What is left of the node first differs in one of the rest. The dearest come first.
        extras = (-np.sign(rest) * bound.reduced[np.abs(rest) - 1]).clip(0)
        order = np.lexsort((-extras, ~self._is_telling[np.abs(rest)]))
        path = np.append(fixed, rest[order])
        for place, extra in enumerate(extras[order].tolist(), len(fixed)):
            # Once the telling wishes all agree with a solution, only a cheaper one is news.
            if (own := max(cost, self._cost(bound, extra))) < top or self._is_telling[
                abs(path[place])
            ]:
                self._push(own, path[:place], -int(path[place]))
        return True

    def _push(self, cost: int, shared: Integers, literal: int) -> None:
        if cost < self._cutoff:
            heappush(self._nodes, (cost, -next(self._serial), shared, [literal]))
