"""Clauses of at most two literals as a graph, and what is left of it under a partial assignment.

An edge is *cut* if its ends differ. Edge `v` joins variable `v` to a root that is false, and the
further edges join the variables that share a clause. Literal `2 * e` says that edge `e` is cut.
Since 2ab = a + b - (a xor b), twice the cost is a constant plus a weight for each edge that is cut.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Int8s, Int32s, Int64s
from explorer.engine.kernels.formula import Formula, grouped

CONSTANT, LIVE, TICKS = range(3)
IS_FALSE, IS_TRUE = -2, -1  # in the place of a literal, so that `^ 1` negates these too
_RESOLUTION = 1 << 16  # of the average weight, at least


class CutGraph(NamedTuple):
    scale: int  # the graph's units in one of the formula's
    average: int  # weight of an edge between variables
    constant: int
    weights: Int64s
    end_sums: Int32s  # by edge; less one end, this is the other
    first_ends: Int32s
    edge_starts: Int64s  # by variable, its edges to other variables
    edges: Int32s
    values: Int8s  # -1 where free
    stand_ins: Int32s  # by edge, the literal that says under `values` that it is cut
    costs: Int64s  # the weights of the edges that stand for themselves, with those they stand for
    live: Int32s  # those edges
    totals: Int64s


def new_cut_graph(formula: Formula) -> CutGraph:
    count, lengths = formula.variable_count, np.diff(formula.starts)
    weights = formula.weights.copy()
    # Any weight for a hard clause gives a true bound, and a huge one gives a slow one.
    weights[: formula.hard_count] = 1 + 4 * weights.max(initial=0)
    weights, starts = weights[lengths > 0], formula.starts[:-1][lengths > 0]
    literals = formula.literals[np.stack([starts, starts + lengths[lengths > 0] - 1])]
    ends, signs = np.sort(literals >> 1, axis=0).astype(np.int64), 2 * (literals & 1) - 1
    is_pair, same = ends[0] != ends[1], signs[0] == signs[1]
    pairs, places = np.unique(ends[0, is_pair] * count + ends[1, is_pair], return_inverse=True)
    edge_weights = np.zeros(count + len(pairs), np.int64)
    np.add.at(edge_weights, literals >> 1, signs * weights)
    np.add.at(edge_weights, count + places, np.where(same, -weights, weights)[is_pair])
    constant = int(((signs < 0) * weights).sum() - weights[~same].sum())
    kept = np.concatenate([np.ones(count, np.bool_), edge_weights[count:] != 0])
    edge_weights, pairs = edge_weights[kept], pairs[kept[count:]]
    average = max(1, int(np.abs(edge_weights[count:]).sum()) // max(1, len(pairs)))
    factor = -(-_RESOLUTION // average)
    firsts, seconds = (np.concatenate([np.arange(count), each]) for each in divmod(pairs, count))
    numbers = np.arange(count, len(firsts))
    return CutGraph(
        2 * factor,
        average * factor,
        constant * factor,
        edge_weights * factor,
        (firsts + seconds).astype(np.int32),
        firsts.astype(np.int32),
        *grouped(np.concatenate([firsts[count:], seconds[count:]]), np.tile(numbers, 2), count),
        np.full(count, -1, np.int8),
        np.zeros(len(firsts), np.int32),
        np.zeros(len(firsts), np.int64),
        np.zeros(len(firsts), np.int32),
        np.zeros(3, np.int64),
    )


def contract(graph: CutGraph) -> None:
    """Merge the assigned variables with the root."""
    constant, live = graph.constant, 0
    for edge in range(len(graph.weights)):
        first = graph.first_ends[edge]
        second = graph.end_sums[edge] - first
        one, other = graph.values[first], graph.values[second]
        if one < 0 and other < 0:
            literal, graph.costs[edge], graph.live[live] = 2 * edge, 0, edge
            live += 1
        elif first == second:
            literal = IS_FALSE ^ one
        elif one < 0 or other < 0:
            literal = 2 * first + other if one < 0 else 2 * second + one
        else:
            literal = IS_FALSE ^ one ^ other
        graph.stand_ins[edge], weight = literal, graph.weights[edge]
        constant += weight * (literal & 1)
        if literal >= 0:
            graph.costs[literal >> 1] += -weight if literal & 1 else weight
    graph.totals[CONSTANT], graph.totals[LIVE] = constant, live
    graph.totals[TICKS] += 3 * len(graph.weights)
