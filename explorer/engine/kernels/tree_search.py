"""Depth-first branch and bound that visits every falsified set cheaper than a cutoff.

It uses no dominance rule, since those drop solutions that are good but not best.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Floats, Int64Rows, Int64s, lowest_bit
from explorer.engine.kernels.branching import ASSIGNED, DEPTH, DONE, FOUND, LEVEL, PAUSED, STATE
from explorer.engine.kernels.formula import Formula, matters
from explorer.engine.kernels.lower_bound import put_back, underestimate
from explorer.engine.kernels.probing import Probe
from explorer.engine.kernels.reduced_formula import (
    CHANGES,
    COST,
    TICKS,
    Reduced,
    assign,
    load,
    unassign,
    undo_changes,
)

_NEW, _DESCENDING, _RETURNING = range(3)


class Tree(NamedTuple):
    trail: Int64s  # the true literals, in order
    open_branches: Int64Rows  # rows: the literal still to try, trail length, level, changes, cost
    saved_units: Int64Rows  # and the units there
    forced: Int64s
    pressure: Floats  # by literal, the weight of the clauses that want it
    counts: Int64s


def new_tree(formula: Formula) -> Tree:
    variables = formula.variable_count
    return Tree(
        np.zeros(variables, np.int64),
        np.zeros((variables, 5), np.int64),
        np.zeros((variables, 2 * variables), np.int64),
        np.zeros(2 * variables, np.int64),
        np.zeros(2 * variables, np.float64),
        np.zeros(4, np.int64),
    )


def search(
    formula: Formula, reduced: Reduced, probe: Probe, tree: Tree, cutoff: int, ticks: int
) -> int:
    """Go on for about `ticks`. On FOUND, `reduced.values` is cheaper than `cutoff`."""
    if tree.counts[STATE] == _NEW:
        load(formula, reduced)
        tree.counts[STATE] = _DESCENDING
    end = reduced.totals[TICKS] + ticks
    while reduced.totals[TICKS] < end:
        if tree.counts[STATE] == _RETURNING:
            if tree.counts[DEPTH] == 0:
                return DONE
            _take_other_branch(formula, reduced, tree)
        tree.counts[STATE] = _RETURNING
        if _bound_and_fix(formula, reduced, probe, tree, cutoff):
            if tree.counts[ASSIGNED] == formula.variable_count:
                return FOUND
            _branch(formula, reduced, tree)
            tree.counts[STATE] = _DESCENDING
    return PAUSED


def _push(formula: Formula, reduced: Reduced, tree: Tree, literal: int) -> None:
    tree.trail[tree.counts[ASSIGNED]] = literal
    tree.counts[ASSIGNED] += 1
    assign(formula, reduced, literal)


def _bound_and_fix(
    formula: Formula, reduced: Reduced, probe: Probe, tree: Tree, cutoff: int
) -> bool:
    """False if the node is hopeless. Fixes each literal that it cannot afford to falsify."""
    thorough = False
    while True:
        units = reduced.units
        for literal in range(0, len(units), 2):
            both = min(units[literal], units[literal + 1])
            units[literal] -= both
            units[literal + 1] -= both
            reduced.totals[COST] += both
        reduced.totals[TICKS] += len(units)
        bound = underestimate(formula, reduced, probe, cutoff) if thorough else reduced.totals[COST]
        forced = 0
        if bound < cutoff:
            for literal in range(len(units)):
                if units[literal] >= cutoff - bound:
                    tree.forced[forced] = literal
                    forced += 1
        put_back(reduced, probe)
        if bound >= cutoff:
            return False
        for index in range(forced):
            _push(formula, reduced, tree, tree.forced[index])
        if thorough and not forced:
            return True
        thorough = not forced


def _branch(formula: Formula, reduced: Reduced, tree: Tree) -> None:
    literal = _choose(formula, reduced, tree)
    if matters(formula, reduced.values, literal >> 1):
        depth = tree.counts[DEPTH]
        row = tree.open_branches[depth]
        row[0], row[1] = literal ^ 1, tree.counts[ASSIGNED]
        row[3], row[4] = reduced.totals[CHANGES], reduced.totals[COST]
        row[2] = tree.counts[LEVEL] = tree.counts[LEVEL] + 1
        for index in range(len(reduced.units)):
            tree.saved_units[depth, index] = reduced.units[index]
        tree.counts[DEPTH] += 1
    _push(formula, reduced, tree, literal)


def _take_other_branch(formula: Formula, reduced: Reduced, tree: Tree) -> None:
    tree.counts[DEPTH] -= 1
    depth = tree.counts[DEPTH]
    row = tree.open_branches[depth]
    while tree.counts[ASSIGNED] > row[1]:
        tree.counts[ASSIGNED] -= 1
        unassign(reduced, tree.trail[tree.counts[ASSIGNED]])
    undo_changes(reduced, row[3])
    reduced.totals[COST], tree.counts[LEVEL] = row[4], row[2]
    for index in range(len(reduced.units)):
        reduced.units[index] = tree.saved_units[depth, index]
    _push(formula, reduced, tree, row[0])


def _choose(formula: Formula, reduced: Reduced, tree: Tree) -> int:
    """The variable that is most contested, with the value that is wanted more."""
    best, best_score = 0, -1.0
    for variable in range(formula.variable_count):
        if reduced.values[variable] >= 0:
            continue
        for literal in range(2 * variable, 2 * variable + 2):
            pressure = 2.0 * reduced.units[literal]
            for word in range(len(reduced.free)):
                bits = reduced.partners[literal, word] & reduced.free[word]
                while bits:
                    pressure += 4.0 * reduced.pairs[literal, 64 * word + lowest_bit(bits)]
                    bits &= bits - 1
                    reduced.totals[TICKS] += 1
            for position in range(reduced.long_starts[literal], reduced.long_starts[literal + 1]):
                clause = reduced.long_clauses[position]
                if reduced.open_counts[clause] > 2:
                    pressure += (
                        reduced.weights[clause] * 8.0 / (1 << min(reduced.open_counts[clause], 20))
                    )
                reduced.totals[TICKS] += 1
            tree.pressure[literal] = pressure
        true, false = tree.pressure[2 * variable], tree.pressure[2 * variable + 1]
        if (true + 1) * (false + 1) > best_score:
            best, best_score = 2 * variable + (false > true), (true + 1) * (false + 1)
    return best
