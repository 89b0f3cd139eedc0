"""The tree on the rows: its simplex method, its cuts, its memory, and when `auto` turns to it."""

import random
from itertools import combinations, permutations

import numpy as np
import pytest

import explorer
from explorer.engine.compiler import loading
from explorer.engine.kernels import open_nodes, row_search
from explorer.engine.kernels.pseudo_costs import TELLING
from explorer.engine.portfolio import Meter
from explorer.engine.rows.cuts import cuts
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.rows.linear_program import LinearProgram
from explorer.engine.rows.tree import Tree
from explorer.modelling import Model
from explorer.values.clauses import Clauses
from tests.engine.test_false_proofs import answer_of

COUNT = 12
EVERY = np.arange(1 << COUNT)[:, None] >> np.arange(COUNT) & 1


def program(seed, largest):
    """Rows, wishes and their weights."""
    chance = np.random.default_rng(seed)
    literals = np.array([chance.permutation(COUNT)[:7] + 1 for _ in range(6)], np.int32)
    literals *= chance.choice([-1, 1, 1], literals.shape).astype(np.int32)
    weights = chance.integers(1, largest + 1, literals.shape)
    rows = Inequalities(Clauses.from_rows(literals), weights.ravel(), weights.sum(axis=1) // 2)
    return rows, -np.arange(1, COUNT + 1), chance.integers(1, 100, COUNT)


def holding(rows):
    matrix, dense = rows.matrix(), np.zeros((len(rows.sides), COUNT), np.int64)
    dense[matrix.rows, matrix.columns] = matrix.factors
    return (matrix.sides <= EVERY @ dense.T).all(axis=1)


def solve_root(tree):
    while (phase := tree.advance(10**6)) not in (row_search.CUT, row_search.DONE):
        pass
    return phase == row_search.CUT


def at_the_root(rows, wishes, weights):
    tree = Tree(rows, wishes, weights, np.full(COUNT, TELLING, np.int32), Meter())
    tree.start(rows.take(np.zeros(len(rows.sides), bool)), is_cutting=True)
    return tree


@pytest.mark.parametrize("lifetime", [2, 1000])
@pytest.mark.parametrize("largest", [1, 30, 10**5])
def test_the_simplex_method_reaches_the_bound_of_highs(largest, lifetime, tune):
    tune({"ROWS.lifetime": lifetime})
    for seed in range(15):
        rows, wishes, weights = program(seed, largest)
        peer, tree = (
            LinearProgram(COUNT, wishes, weights, Meter()),
            at_the_root(rows, wishes, weights),
        )
        peer.add_rows(rows)
        answer_of(peer.solve())
        assert solve_root(tree)
        assert tree.has_inverse
        assert tree.weight == pytest.approx(peer.bound().least / peer.bound().scale, abs=0.01)


@pytest.mark.parametrize("largest", [3, 30, 10**6])
def test_cuts_raise_the_bound_and_lose_no_solution(largest):
    gains = []
    for seed in range(12):
        rows, wishes, weights = program(seed, largest)
        solve_root(tree := at_the_root(rows, wishes, weights))
        before = tree.weight
        for _ in range(3):
            tree.relax(answer_of(cuts(tree.table, tree.basis, tree.values, Meter())))
            solve_root(tree)
        assert (holding(tree.relaxed) == holding(rows)).all()
        gains.append(tree.weight - before)
    assert np.median(gains) > 1


def knapsacks():
    rng, model = random.Random(1), Model()
    taken = model.variables("item {}", range(COUNT)).values()
    sizes = np.array([[rng.randint(10, 99) for _ in taken] for _ in range(2)])
    for own in sizes.tolist():
        model.require(sum(size * each for size, each in zip(own, taken, strict=True)) <= 300)
    for each, worth in zip(taken, sizes.sum(axis=0).tolist(), strict=True):
        model.wish(each, worth)
    costs = (1 - EVERY[(EVERY @ sizes.T <= 300).all(axis=1)]) @ sizes.sum(axis=0)
    return model, sorted(costs.tolist())[:20]


def listed(model, count=20, algorithm="hitting-set"):
    return [each.cost for each in explorer.top_k(model, count, algorithm=algorithm)]


def test_short_of_memory_the_search_goes_depth_first(tune, monkeypatch):
    tune({"ROWS.most_links": 10, "ROWS.most_returns": 0, "ROWS.slice": 1})
    (model, costs), used, usual = knapsacks(), [], open_nodes.least_bound

    def least_bound(nodes, most):
        used.append(nodes.counts[open_nodes.USED])
        assert used[-1] < len(nodes.literals) < 50
        return usual(nodes, most)

    monkeypatch.setattr(open_nodes, "least_bound", least_bound)
    assert listed(model) == costs
    assert max(used) > 10


@pytest.mark.filterwarnings("ignore:it cannot be compiled")
@pytest.mark.parametrize("hindrance", ["large", "grows too large", "no kernel"])
def test_highs_takes_the_place_of_the_simplex_method(hindrance, tune, monkeypatch):
    if hindrance == "no kernel":
        monkeypatch.setattr(loading, "failures", {"row_search": "it cannot be compiled"})
    else:
        tune({"ROWS.dense_up_to" if hindrance == "large" else "ROWS.largest_rank": 1})
    (model, costs), calls, usual = knapsacks(), [], LinearProgram.advance
    monkeypatch.setattr(LinearProgram, "advance", lambda *each: calls.append(1) or usual(*each))
    assert listed(model) == costs
    assert calls


def pairwise(literals, _):
    return [[-one, -other] for one, other in combinations(literals, 2)]


def in_binary(literals, first):
    """Each spells its own number in three helpers. No two of them share a clause."""
    return [
        [-literal, (first + place) * (1 if number >> place & 1 else -1)]
        for number, literal in enumerate(literals)
        for place in range(3)
    ]


@pytest.mark.parametrize("at_most_one", [pairwise, in_binary])
def test_at_most_ones_are_found_again_in_plain_clauses(at_most_one, only):
    """Six of seven places are to be taken. Without the groups, halves would make that cheap."""
    only("row_tree")
    prices = np.random.default_rng(0).integers(10, 99, (6, 7))
    cells = np.arange(1, 43).reshape(6, 7)
    prices[:, :2] //= 10
    hard = cells.tolist()
    for number, line in enumerate([*cells.tolist(), *cells.T.tolist()]):
        hard += at_most_one(line, 43 + 3 * number)
    instance = explorer.Instance.from_lists(
        hard, (-cells.reshape(-1, 1)).tolist(), prices.ravel().tolist()
    )
    best = min(int(prices[range(6), list(each)].sum()) for each in permutations(range(7), 6))
    bounds, usual = [], Tree.start

    def start(tree, rows, is_cutting=False):
        if not is_cutting:
            bounds.append(tree.weight)
        usual(tree, rows, is_cutting)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Tree, "start", start)
        assert listed(instance, 3, "auto")[0] == best
    assert bounds[0] == pytest.approx(best, abs=0.1)
