"""Branch and bound on the linear relaxation. Floats choose where to go, and integers what to skip.

The search returns to Python with whole values, which only a SAT call makes a solution, and for each
relaxation if it has no inverse of its own.
"""

from typing import NamedTuple

from explorer.engine.compiler.language import Floats, Int64s
from explorer.engine.kernels import dual_simplex, open_nodes, pseudo_costs, row_trail
from explorer.engine.kernels.basis import TICKS, Basis, copy
from explorer.engine.kernels.dual_simplex import DEAR, INFEASIBLE, OPTIMAL, UNFINISHED, Simplex
from explorer.engine.kernels.exact_bound import LEAST, SCALE, Proof, least_weight, prove
from explorer.engine.kernels.open_nodes import DEPTH, HERE, Nodes
from explorer.engine.kernels.pseudo_costs import TELLING, Guide
from explorer.engine.kernels.row_table import Table
from explorer.engine.kernels.row_trail import SIZE, Trail
from explorer.engine.kernels.seen_sets import Seen, limit_for

# What is to be done next. Python sees to the last four.
START, NEXT, SOLVE, JUDGE, BRANCH, ASK_HIGHS, CUT, COMPLETE, DONE = range(9)
PHASE, LIMIT, CHOICE, EFFECT, ROUNDS, VISITS, USES_HIGHS, IS_CUTTING, IS_FORCED = range(9)
_NEVER = 1e300


class Tree(NamedTuple):
    """`LIMIT` is the most weight of use at this node, and `CHOICE` the literal to branch on."""

    pivots: int  # between two looks at the ticks
    most_rounds: int  # of so many, for one node
    state: Int64s
    values: Floats  # of the relaxation at this node
    weight: Floats  # likewise; one number


def search(
    tree: Tree,
    trail: Trail,
    table: Table,
    basis: Basis,
    saved: Basis,
    simplex: Simplex,
    proof: Proof,
    nodes: Nodes,
    guide: Guide,
    seen: Seen,
    most: int,
    ticks: int,
) -> int:
    """Goes on for about so many ticks, among the solutions that weigh at most `most`."""
    state, spent = tree.state, 0
    while state[PHASE] < ASK_HIGHS and spent < ticks:
        state[LIMIT] = min(state[LIMIT], most)
        if state[PHASE] <= NEXT:
            state[PHASE] = _enter(tree, trail, nodes, guide, seen, most)
        elif state[PHASE] == SOLVE:
            state[PHASE] = _solve(tree, trail, table, basis, simplex, proof)
            if state[PHASE] == NEXT:
                _learn(tree, nodes, guide)
        elif state[PHASE] == JUDGE:
            state[PHASE] = _judge(tree, trail, proof, nodes, guide, seen)
        else:
            if not state[CHOICE]:
                _choose(tree, trail, table, basis, saved, simplex, proof, nodes, guide, ticks)
            state[PHASE] = _branch(tree, nodes)
        spent += basis.counts[TICKS] + saved.counts[TICKS] + trail.counts[TICKS]
        spent += 30 + 2 * len(trail.known)
        basis.counts[TICKS] = saved.counts[TICKS] = trail.counts[TICKS] = 0
    return spent


def _enter(tree: Tree, trail: Trail, nodes: Nodes, guide: Guide, seen: Seen, most: int) -> int:
    state = tree.state
    if state[PHASE] == START:
        for row in range(len(trail.spare)):
            if trail.spare[row] < 0:
                return DONE
            row_trail.enforce(trail, row)
        if not row_trail.propagate(trail):
            return DONE
    else:
        link = open_nodes.take(nodes, most)
        if not link:
            return DONE
        state[VISITS] += 1
        holds = open_nodes.go_to(nodes, trail, link)
        state[EFFECT] = trail.counts[SIZE] - nodes.sizes[nodes.counts[DEPTH]]
        if not holds:
            tree.weight[0], state[LIMIT] = _NEVER, most
            _learn(tree, nodes, guide)
            return NEXT
    state[LIMIT], state[ROUNDS], is_told = most, 0, True
    for column in seen.columns:
        is_told = trail.known[column] != 0
        if not is_told:
            break
        tree.values[column] = trail.known[column]
    if is_told:
        state[LIMIT] = limit_for(seen, tree.values, most)
    if nodes.bounds[nodes.counts[HERE]] > state[LIMIT]:
        return NEXT
    return ASK_HIGHS if state[USES_HIGHS] else SOLVE


def _relax(
    table: Table,
    basis: Basis,
    simplex: Simplex,
    proof: Proof,
    known: Int64s,
    most: int,
    pivots: int,
) -> int:
    """Infeasible and dear only if that is proven."""
    status = dual_simplex.solve(table, basis, simplex, known, most + 0.05, pivots)
    if status == DEAR:
        prove(table, basis, proof, known, basis.reduced, True)
        if least_weight(proof, 0) > most:
            return DEAR
        status = dual_simplex.solve(table, basis, simplex, known, _NEVER, pivots)
    if status == INFEASIBLE:
        prove(table, basis, proof, known, basis.slopes, False)
        if proof.totals[LEAST] > 0:
            return INFEASIBLE
    return UNFINISHED if status == UNFINISHED else OPTIMAL


def _solve(
    tree: Tree, trail: Trail, table: Table, basis: Basis, simplex: Simplex, proof: Proof
) -> int:
    state = tree.state
    status = _relax(table, basis, simplex, proof, trail.known, state[LIMIT], tree.pivots)
    state[ROUNDS] += 1
    if status == UNFINISHED and state[ROUNDS] < tree.most_rounds:
        return SOLVE
    if status != OPTIMAL and status != UNFINISHED:
        tree.weight[0] = _NEVER
        return NEXT
    prove(table, basis, proof, trail.known, basis.reduced, True)
    for column in range(len(tree.values)):
        tree.values[column] = basis.values[column]
    return JUDGE


def _gain(guide: Guide, before: float, after: float, most: int) -> float:
    """A way that ends counts as closing the gap, unless that is still far wider than usual."""
    if after < _NEVER:
        return max(0.0, after - before)
    middle = len(guide.roles)
    usual = guide.gains[middle] / max(1.0, guide.tries[middle])
    return float(max(0.0, min(most + 1 - before, usual)))


def _learn(tree: Tree, nodes: Nodes, guide: Guide) -> None:
    here = nodes.counts[HERE]
    if nodes.distances[here] > 0.001:
        gain = _gain(guide, nodes.weights[here], tree.weight[0], tree.state[LIMIT])
        pseudo_costs.learn(
            guide, nodes.literals[here], gain / nodes.distances[here], tree.state[EFFECT]
        )
    nodes.distances[here] = 0.0


def _judge(tree: Tree, trail: Trail, proof: Proof, nodes: Nodes, guide: Guide, seen: Seen) -> int:
    state, known, here = tree.state, trail.known, nodes.counts[HERE]
    tree.weight[0] = proof.totals[LEAST] / proof.totals[SCALE]
    _learn(tree, nodes, guide)
    bound = nodes.bounds[here] = max(nodes.bounds[here], least_weight(proof, 0))
    if bound > state[LIMIT]:
        return NEXT
    if state[IS_CUTTING]:
        return CUT
    room, is_moved = state[LIMIT] * proof.totals[SCALE] - proof.totals[LEAST], False
    for column in range(len(known)):
        if abs(proof.reduced[column]) > room and not known[column]:
            literal = column + 1 if proof.reduced[column] < 0 else -column - 1
            if not open_nodes.go_to(nodes, trail, open_nodes.new_link(nodes, literal)):
                return NEXT
    is_whole = is_told = True
    has_open = False
    for column in range(len(known)):
        value = tree.values[column]
        if known[column]:
            is_moved = is_moved or abs(2 * value - 1 - known[column]) > 0.001
            tree.values[column] = known[column] > 0
        elif guide.roles[column] == TELLING:
            has_open = True
        if pseudo_costs.is_fractional(tree.values[column]):
            is_whole, is_told = False, is_told and guide.roles[column] != TELLING
    if is_moved and nodes.counts[HERE] != here:
        return ASK_HIGHS if state[USES_HIGHS] else SOLVE
    state[CHOICE] = state[IS_FORCED] = 0
    if is_told and limit_for(seen, tree.values, bound) < bound:
        # No further assignment with these values is news, so they have to differ.
        state[CHOICE] = pseudo_costs.firmest(guide, known, tree.values)
        return BRANCH if has_open else NEXT
    return COMPLETE if is_whole else BRANCH


def _choose(
    tree: Tree,
    trail: Trail,
    table: Table,
    basis: Basis,
    saved: Basis,
    simplex: Simplex,
    proof: Proof,
    nodes: Nodes,
    guide: Guide,
    ticks: int,
) -> None:
    """The options in the order of their scores, until a few in a row have been no better."""
    state, scores = tree.state, guide.scores
    size, most, in_vain = pseudo_costs.list_options(guide, trail.known, tree.values), -1.0, 0
    is_saved = False
    while size and in_vain < guide.lookahead:
        place = 0
        for other in range(size):
            place = other if scores[other] > scores[place] else place
        column, score = guide.options[place], scores[place]
        size -= 1
        guide.options[place], scores[place] = guide.options[size], scores[size]
        value, up, down = tree.values[column], 0.0, 0.0
        may_try = not state[USES_HIGHS] and basis.counts[TICKS] < ticks
        if may_try and not pseudo_costs.is_reliable(guide, column):
            if not is_saved:
                copy(basis, saved)
            is_saved = True
            for way in range(2):
                literal, before = -column - 1 if way else column + 1, trail.counts[SIZE]
                row_trail.make_true(trail, literal)
                weight = _NEVER
                if row_trail.propagate(trail):
                    limit, pivots = state[LIMIT], guide.trial_pivots
                    status = _relax(table, basis, simplex, proof, trail.known, limit, pivots)
                    if status != DEAR and status != INFEASIBLE:
                        weight = min(1e18, dual_simplex.weight_of(table, basis))
                    copy(saved, basis)
                up, down = down, _gain(guide, tree.weight[0], weight, state[LIMIT])
                effect = trail.counts[SIZE] - before
                pseudo_costs.learn(guide, literal, down / (value if way else 1 - value), effect)
                row_trail.undo(trail, before)
                if weight == _NEVER:
                    state[CHOICE], state[IS_FORCED] = -literal, True
                    return
            score = pseudo_costs.score(guide, column, up, down)
        in_vain += 1
        if score > most or not state[CHOICE]:
            most, in_vain = score, 0
            state[CHOICE] = column + 1 if 100 * value > guide.rounded_up else -column - 1


def _branch(tree: Tree, nodes: Nodes) -> int:
    """The choice is taken first."""
    choice = tree.state[CHOICE]
    value = tree.values[abs(choice) - 1]
    for way in range(tree.state[IS_FORCED], 2):
        literal = choice if way else -choice
        link = open_nodes.new_link(nodes, literal)
        nodes.weights[link] = tree.weight[0]
        nodes.levels[link] += not tree.state[IS_FORCED]
        if pseudo_costs.is_fractional(value):
            nodes.distances[link] = 1 - value if literal > 0 else value
        open_nodes.put(nodes, link)
    return NEXT
