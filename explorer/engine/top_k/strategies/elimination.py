"""Top-k by dynamic programming, for instances that are nearly trees, however many their weights.

Eliminating a variable leaves a table of the least cost for each value of its neighbours. In the
reverse order each variable then has a best value, and the other value a known extra cost. Every
assignment is the best one with some such *detours*, so a heap lists them in order of cost.

After Dechter, Artificial Intelligence 113, 1999, and Eppstein, SIAM J. Computing 28, 1998.
"""

from collections.abc import Iterator
from functools import partial
from heapq import heapify, heappop, heappush
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.engine import prices
from explorer.engine.plain_form import PlainForm
from explorer.engine.portfolio import Meter, Progress, Slot, Steps
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.tuning import ELIMINATION, JOINS, SHARE

_EXACT_UP_TO = 1 << 52  # as a float, which has an infinity for the hard clauses

Table = NDArray[np.float64]


class _Step(NamedTuple):
    variable: int
    neighbours: list[int]  # in the order of their own elimination
    extras: Table  # by their values, how much more it costs true than false


def slots(context: Context) -> Iterator[Slot]:
    size, start = context.problem.size, partial(_run, context.ledger, context.meter)
    if size <= ELIMINATION.up_to and context.ledger.min_distance == 1:
        joins = JOINS.early + ELIMINATION.wait_per_literal * size
        yield Slot("eliminating variables", start, SHARE.sideline, joins=joins)


def _run(ledger: Ledger, meter: Meter) -> Steps[None]:
    plain = PlainForm(ledger.problem, _EXACT_UP_TO)
    literals, formula = plain.formula.literals.tolist(), plain.formula
    clauses = [literals[start:end] for start, end in pairwise(formula.starts.tolist())]
    meter.charge(prices.ROUND + 5 * prices.ELEMENT_SORTED * len(literals))
    if max(map(len, clauses), default=0) > ELIMINATION.widest + 1:
        return
    if (order := (yield from _order(clauses, formula.variable_count, meter))) is None:
        return
    weights = [np.inf] * formula.hard_count + formula.weights[formula.hard_count :].tolist()
    steps, least = yield from _eliminate(order, clauses, weights, meter)
    yield from _list(ledger, plain, steps[::-1], least, meter)


def _order(
    clauses: list[list[int]], variable_count: int, meter: Meter
) -> Steps[dict[int, set[int]] | None]:
    """Each variable with its neighbours, next the one that joins fewest. None if too wide."""
    neighbours: list[set[int]] = [set() for _ in range(variable_count)]
    for clause in clauses:
        variables = [literal >> 1 for literal in clause]
        for variable in variables:
            neighbours[variable].update(variables)
    for variable, near in enumerate(neighbours):
        near.discard(variable)

    def rank(variable: int) -> tuple[int, int, int]:
        near = neighbours[variable]
        if len(near) > ELIMINATION.widest:
            return ELIMINATION.most_cells, len(near), variable
        meter.charge(prices.ELEMENT_SORTED, 12 + len(near) ** 2 / 2)
        return sum(len(near - neighbours[each]) - 1 for each in near), len(near), variable

    ranks = list(map(rank, range(variable_count)))
    heapify(heap := ranks.copy())
    order, cells = dict[int, set[int]](), 0
    while heap:
        _, width, variable = entry = heappop(heap)
        if entry != ranks[variable] or variable in order:
            continue
        if width > ELIMINATION.widest or (cells := cells + (1 << width)) > ELIMINATION.most_cells:
            return None
        near = order[variable] = neighbours[variable]
        for each in near:
            neighbours[each] |= near
            neighbours[each] -= {each, variable}
        for each in near:
            ranks[each] = rank(each)
            heappush(heap, ranks[each])
        if len(order) % 64 == 0:
            yield None
    return order


def _eliminate(
    order: dict[int, set[int]], clauses: list[list[int]], weights: list[float], meter: Meter
) -> Steps[tuple[list[_Step], float]]:
    place = {variable: index for index, variable in enumerate(order)}
    own_clauses: dict[int, list[tuple[list[int], float]]] = {variable: [] for variable in order}
    messages: dict[int, list[tuple[list[int], Table]]] = {variable: [] for variable in order}
    steps, least = [], 0.0
    for clause, weight in zip(clauses, weights, strict=True):
        if clause:
            first = min((literal >> 1 for literal in clause), key=place.__getitem__)
            own_clauses[first].append((clause, weight))
        else:
            least += weight
    for variable, near in order.items():
        scope = [variable, *sorted(near, key=place.__getitem__)]
        table = np.zeros([2] * len(scope))
        for clause, weight in own_clauses[variable]:
            falsifying = {literal >> 1: literal & 1 for literal in clause}
            table[tuple(falsifying.get(each, slice(None)) for each in scope)] += weight
        for variables, message in messages[variable]:
            table += message.reshape([1 + (each in variables) for each in scope])
        passes = 2 + len(messages.pop(variable)) + len(own_clauses[variable]) / 4
        meter.charge(passes * (prices.SLICE + prices.ELEMENT_SCANNED / 4 * table.size))
        with np.errstate(invalid="ignore"):  # where neither value will do, which is never looked up
            steps.append(_Step(variable, scope[1:], np.ravel(table[1] - table[0])))
        if near:
            messages[scope[1]].append((scope[1:], table.min(axis=0)))
        else:
            least += table.min()
        yield Progress.GAINING
    return steps, least


def _list(
    ledger: Ledger, plain: PlainForm, steps: list[_Step], least: float, meter: Meter
) -> Steps[None]:
    """An entry is an assignment that stands for all with further detours after its last."""
    size = sum(2 + len(step.neighbours) for step in steps)
    serial, repeats = count(1), 0  # the serial number keeps ties from being compared further
    heap: list[tuple[float, int, frozenset[int], list[tuple[float, int]]]] = []

    def push(base: float, detours: frozenset[int], further: list[tuple[float, int]]) -> None:
        """`further` are the options for one more, with the cheapest last."""
        if further and (cost := base + further[-1][0]) < np.inf:
            heappush(heap, (cost, -next(serial), detours, further))

    push(0, frozenset(), [(least, -1)])
    while heap and repeats < ELIMINATION.most_repeats:
        cost, _, detours, further = heappop(heap)
        extra, last = further.pop()
        push(cost - extra, detours, further)
        values, further = _follow(steps, detours := detours | {last}, last)
        push(cost, detours, further)
        meter.charge(prices.ELEMENT_SORTED / 2, size)
        known = len(ledger.pool)
        ledger.offer(plain.to_problem(np.array(values)), keep_below=ledger.problem.beyond)
        repeats = 0 if len(ledger.pool) > known else repeats + 1
        bound = plain.offset + plain.scale * int(heap[0][0]) if heap else ledger.problem.beyond
        ledger.raise_floor(bound)
        yield Progress.STALLED if repeats > ELIMINATION.most_repeats // 10 else Progress.GAINING
    if not heap:
        ledger.raise_floor(ledger.problem.beyond)
        yield None


def _follow(
    steps: list[_Step], detours: frozenset[int], last: int
) -> tuple[list[int], list[tuple[float, int]]]:
    values, further = [0] * len(steps), []
    for index, (variable, neighbours, extras) in enumerate(steps):
        cell = 0
        for neighbour in neighbours:
            cell += cell + values[neighbour]
        extra = extras.item(cell)
        values[variable] = (extra < 0) != (index in detours)
        if index > last and abs(extra) < np.inf:
            further.append((abs(extra), index))
    return values, sorted(further, reverse=True)
