"""A lower bound from the cycles of a cut graph, each of which is cut an even number of times.

So a cycle gives a clause about its edges, and like a core that clause can take a *share* of their
weights into the bound. The best shares are a linear program's dual solution, which is approached by
Hildreth's projections inside a proximal point method. All is in integers, and any shares give a
true bound. The inequalities are those of Barahona and Mahjoub, Math. Programming 36, 1986.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Int64s
from explorer.engine.kernels.cut_graph import CONSTANT, IS_TRUE, LIVE, TICKS, CutGraph
from explorer.engine.tuning import CYCLES

FIRST, END, _NODE = range(3)
HEADER = 2  # before a cycle's literals stand their number and its share


class Packing(NamedTuple):
    whole: int  # how a cut edge counts; the relaxation has fractions of this
    cycles: Int64s  # a stack of nodes' cycles
    span: Int64s  # where the current node's are
    centres: Int64s  # by edge, how much it was cut in the last proximal step
    pulls: Int64s  # by edge, that less its reduced cost
    steps: Int64s  # by a cycle's length, the part of a violation that moves its share, of 1024
    seen: Int64s  # rows of a hash table: a cycle's hash, and its node and place in one


def new_packing(graph: CutGraph) -> Packing:
    edges, whole = len(graph.weights), int(graph.average * CYCLES.softness)
    return Packing(
        whole,
        np.zeros(min(CYCLES.room, 200 + 8 * edges * len(graph.values)), np.int64),
        np.zeros(3, np.int64),
        np.full(edges, whole // 2, np.int64),
        np.zeros(edges, np.int64),
        1024 // np.arange(CYCLES.longest + 1, dtype=np.int64).clip(2),
        np.zeros(2 << (8 * edges).bit_length(), np.int64),
    )


def cut_of(packing: Packing, edge: int) -> int:
    cut: int = max(0, min(packing.whole, packing.pulls[edge]))
    return cut


def restate(graph: CutGraph, packing: Packing, destination: int) -> None:
    """Move the cycles that have a share, as contracted, to their own start or beyond their end."""
    cycles, first, end = packing.cycles, packing.span[FIRST], packing.span[END]
    for edge in graph.live[0 : graph.totals[LIVE]]:
        packing.pulls[edge] = packing.centres[edge] - graph.costs[edge]
    packing.span[FIRST] = packing.span[END] = destination
    packing.span[_NODE] += len(cycles)
    graph.totals[TICKS] += 4 * (end - first)
    while first < end and has_room(packing):
        length, share, place = cycles[first], cycles[first + 1], packing.span[END] + HEADER
        size, is_trivial = 0, share == 0
        for old in cycles[first + HEADER : first + HEADER + (length if share else 0)]:
            literal = graph.stand_ins[old >> 1] ^ (old & 1)
            is_trivial |= literal == IS_TRUE
            if literal >= 0:
                for earlier in cycles[place : place + size]:
                    is_trivial |= earlier == literal ^ 1
                cycles[place + size] = literal
                size += 1
        if not is_trivial:
            _shift(packing, enter(packing, size), share)
        first += HEADER + length


def has_room(packing: Packing) -> bool:
    return bool(packing.span[END] + HEADER + len(packing.steps) - 1 <= len(packing.cycles))


def enter(packing: Packing, length: int) -> int:
    """Take in the literals that were written after the last cycle. Returns where the cycle is."""
    place: int = packing.span[END]
    cycles, digest = packing.cycles, 0
    for literal in cycles[place + HEADER : place + HEADER + length]:
        digest += (literal * 40503 + 977) * (literal * literal % 65521 + 12345)
    slot = (digest >> 7 ^ digest) & (len(packing.seen) - 2)
    twin: int = packing.seen[slot + 1] - packing.span[_NODE]
    if packing.seen[slot] == digest and twin >= 0:
        return twin
    packing.seen[slot], packing.seen[slot + 1] = digest, packing.span[_NODE] + place
    cycles[place], cycles[place + 1] = length, 0
    packing.span[END] = place + HEADER + length
    return place


def _shift(packing: Packing, place: int, amount: int) -> None:
    packing.cycles[place + 1] += amount
    for literal in packing.cycles[place + HEADER : place + HEADER + packing.cycles[place]]:
        packing.pulls[literal >> 1] += (amount ^ -(literal & 1)) + (literal & 1)


def project(graph: CutGraph, packing: Packing) -> None:
    """Each cycle in turn moves its share so that its clause just holds."""
    cycles, place, whole = packing.cycles, packing.span[FIRST], packing.whole
    while place < packing.span[END]:
        length, missing = cycles[place], whole
        for literal in cycles[place + HEADER : place + HEADER + length]:
            cut = cut_of(packing, literal >> 1)
            missing -= whole - cut if literal & 1 else cut
        _shift(packing, place, max(-cycles[place + 1], missing * packing.steps[length] >> 10))
        place += HEADER + length
    graph.totals[TICKS] += packing.span[END] - packing.span[FIRST]


def recentre(graph: CutGraph, packing: Packing) -> None:
    for edge in graph.live[0 : graph.totals[LIVE]]:
        cut = cut_of(packing, edge)
        packing.pulls[edge] += cut - packing.centres[edge]
        packing.centres[edge] = cut
    graph.totals[TICKS] += graph.totals[LIVE]


def reduced_cost(packing: Packing, edge: int) -> int:
    """Of cutting the edge. If it is negative, not cutting it adds that much to the bound."""
    cost: int = packing.centres[edge] - packing.pulls[edge]
    return cost


def bound_of(graph: CutGraph, packing: Packing) -> int:
    cycles, place = packing.cycles, packing.span[FIRST]
    bound: int = graph.totals[CONSTANT]
    while place < packing.span[END]:
        factor = 1
        for literal in cycles[place + HEADER : place + HEADER + cycles[place]]:
            factor -= literal & 1
        bound += factor * cycles[place + 1]
        place += HEADER + cycles[place]
    for edge in graph.live[0 : graph.totals[LIVE]]:
        bound += min(0, reduced_cost(packing, edge))
    graph.totals[TICKS] += graph.totals[LIVE] + (place - packing.span[FIRST]) // 2
    return bound
