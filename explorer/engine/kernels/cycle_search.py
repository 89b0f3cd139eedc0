"""Branch and bound for clauses of at most two literals, as in Max-2-SAT and max-cut.

It visits every falsified set that is cheaper than a cutoff. A node starts from the cycles of the
one above, so that a few steps of `cycle_packing` are enough.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Int64Rows, Int64s
from explorer.engine.kernels import cycle_packing
from explorer.engine.kernels.branching import ASSIGNED, DEPTH, DONE, FOUND, LEVEL, PAUSED, STATE
from explorer.engine.kernels.cut_graph import TICKS, CutGraph, contract
from explorer.engine.kernels.cycle_finding import Paths, add_violated
from explorer.engine.kernels.cycle_packing import END, FIRST, Packing, cut_of, reduced_cost
from explorer.engine.kernels.formula import Formula, matters
from explorer.engine.tuning import CYCLES

_BOUND, _ROUNDS = range(4, 6)
_ENTERING, _BOUNDING, _RETURNING = range(3)
_LEAST_DOUBT = 0.3


class CycleTree(NamedTuple):
    trail: Int64s  # the true literals, in order
    open_branches: Int64Rows  # rows: the literal still to try, trail length, level, span
    saved_centres: Int64Rows
    counts: Int64s
    steps: int  # these four as in `tuning.CYCLES`
    projections: int
    outlook: int
    rounds_at_root: int


def new_tree(graph: CutGraph) -> CycleTree:
    variables = len(graph.values)
    return CycleTree(
        np.zeros(variables, np.int64),
        np.zeros((variables, 5), np.int64),
        np.zeros((variables, len(graph.weights)), np.int64),
        np.zeros(6, np.int64),
        *(CYCLES.steps, CYCLES.projections, CYCLES.outlook, CYCLES.rounds_at_root),
    )


def search(
    formula: Formula,
    graph: CutGraph,
    packing: Packing,
    paths: Paths,
    tree: CycleTree,
    cutoff: int,
    ticks: int,
) -> int:
    """Go on for about `ticks`. On FOUND, `graph.values` is cheaper than `cutoff`."""
    end, counts = graph.totals[TICKS] + ticks, tree.counts
    while graph.totals[TICKS] < end:
        if counts[STATE] == _RETURNING:
            if counts[DEPTH] == 0:
                return DONE
            _take_other_branch(graph, packing, tree)
        is_new = counts[STATE] != _BOUNDING
        counts[STATE] = _RETURNING
        if not is_new:
            _tighten(graph, packing, paths, tree)
        elif _breaks_hard_clause(formula, graph):
            continue
        else:
            contract(graph)
            cycle_packing.restate(graph, packing, packing.span[END])
        bound = cycle_packing.bound_of(graph, packing)
        gain, slack = bound - counts[_BOUND], (cutoff - 1) * graph.scale - bound
        counts[_BOUND], counts[_ROUNDS] = bound, counts[_ROUNDS] + 1
        if slack < 0:
            continue
        if counts[ASSIGNED] == formula.variable_count:
            return FOUND
        if is_new or counts[_ROUNDS] <= tree.rounds_at_root or slack < tree.outlook * gain:
            counts[STATE] = _BOUNDING
        else:
            counts[STATE] = _ENTERING
            _fix(graph, packing, tree, slack)
            if counts[ASSIGNED] < formula.variable_count:
                _branch(formula, graph, packing, tree)
    return PAUSED


def _breaks_hard_clause(formula: Formula, graph: CutGraph) -> bool:
    graph.totals[TICKS] += 2 * formula.hard_count
    for clause in range(formula.hard_count):
        is_open = False
        for literal in formula.literals[formula.starts[clause] : formula.starts[clause + 1]]:
            is_open |= graph.values[literal >> 1] != literal & 1
        if not is_open:
            return True
    return False


def _tighten(graph: CutGraph, packing: Packing, paths: Paths, tree: CycleTree) -> None:
    for step in range(tree.steps):
        cycle_packing.recentre(graph, packing)
        for _ in range(tree.projections):
            cycle_packing.project(graph, packing)
        if step == 0:
            cycle_packing.restate(graph, packing, packing.span[FIRST])
            add_violated(graph, packing, paths)


def _push(graph: CutGraph, tree: CycleTree, literal: int) -> None:
    tree.trail[tree.counts[ASSIGNED]] = literal
    tree.counts[ASSIGNED] += 1
    graph.values[literal >> 1] = literal & 1 ^ 1


def _fix(graph: CutGraph, packing: Packing, tree: CycleTree, slack: int) -> None:
    for variable in range(len(graph.values)):
        if graph.values[variable] < 0 and abs(reduced_cost(packing, variable)) > slack:
            _push(graph, tree, 2 * variable + (reduced_cost(packing, variable) > 0))


def _branch(formula: Formula, graph: CutGraph, packing: Packing, tree: CycleTree) -> None:
    literal = _choose(graph, packing)
    if matters(formula, graph.values, literal >> 1):
        depth = tree.counts[DEPTH]
        row = tree.open_branches[depth]
        row[0], row[1] = literal ^ 1, tree.counts[ASSIGNED]
        row[2] = tree.counts[LEVEL] = tree.counts[LEVEL] + 1
        row[3], row[4] = packing.span[FIRST], packing.span[END]
        for edge in range(len(packing.centres)):
            tree.saved_centres[depth, edge] = packing.centres[edge]
        tree.counts[DEPTH] += 1
    _push(graph, tree, literal)


def _take_other_branch(graph: CutGraph, packing: Packing, tree: CycleTree) -> None:
    tree.counts[DEPTH] -= 1
    depth = tree.counts[DEPTH]
    row = tree.open_branches[depth]
    for literal in tree.trail[row[1] : tree.counts[ASSIGNED]]:
        graph.values[literal >> 1] = -1
    tree.counts[ASSIGNED], tree.counts[LEVEL] = row[1], row[2]
    packing.span[FIRST], packing.span[END] = row[3], row[4]
    for edge in range(len(packing.centres)):
        packing.centres[edge] = tree.saved_centres[depth, edge]
    _push(graph, tree, row[0])


def _choose(graph: CutGraph, packing: Packing) -> int:
    """An uncertain variable on whose edges much weight is settled, with its likelier value."""
    best, best_score = 0, -1.0
    for variable in range(len(graph.values)):
        if graph.values[variable] >= 0:
            continue
        stake = 0.0
        for edge in graph.edges[graph.edge_starts[variable] : graph.edge_starts[variable + 1]]:
            if graph.values[graph.end_sums[edge] - variable] < 0:
                stake += abs(graph.weights[edge]) * (1 - _doubt(packing, edge))
        score = stake * (_doubt(packing, variable) + _LEAST_DOUBT)
        if score > best_score:
            best, best_score = 2 * variable + (2 * cut_of(packing, variable) < packing.whole), score
    graph.totals[TICKS] += len(graph.edges)
    return best


def _doubt(packing: Packing, edge: int) -> float:
    return 0.5 - abs(cut_of(packing, edge) / packing.whole - 0.5)
