"""The strategies for instances of a certain shape, each alone against brute force."""

import random
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

import explorer
from explorer.engine import parts
from explorer.engine.portfolio import Meter
from explorer.engine.problem import Problem
from explorer.engine.top_k.shape import conflict_graph
from explorer.engine.tuning import ELIMINATION, LIST, PARTS, TREES
from explorer.values.instance import Instance
from tests.brute_force import WEIGHT_KINDS, random_instance
from tests.differential import cheapest_costs, generate, max_cut, max_two_sat, our_costs
from tests.engine.test_over import cases
from tests.engine.test_over import check as check_over
from tests.engine.test_top_k import check_list


def check(instance, seed):
    solutions = list(explorer.top_k(instance, k := [3, 5000][seed % 4 > 0]))
    assert not check_list(instance, solutions) or len(solutions) == k, seed


def short_clauses(seed):
    rng, weight = random.Random(seed), list(WEIGHT_KINDS.values())[seed % len(WEIGHT_KINDS)]

    def clause(lengths):
        return [rng.choice([-1, 1]) * rng.randint(1, 8) for _ in range(rng.choice(lengths))]

    soft = [clause([0, 1, 2, 2, 2, 2, 2, 2]) for _ in range(rng.choice([6, 45]))]
    weights = [weight(rng) if len(each) < 2 else abs(weight(rng)) for each in soft]
    return Instance.from_lists([clause([1, 2, 2]) for _ in range(seed % 5)], soft, weights)


def test_cycles(only, monkeypatch):
    only("branch_and_bound")
    monkeypatch.delattr("explorer.engine.top_k.trees.clause_tree")
    for seed in range(72):
        check(short_clauses(seed), seed)


@pytest.mark.parametrize("shape", [max_two_sat, max_cut])
def test_cycles_without_room_to_keep_them(shape, only, monkeypatch):
    only("branch_and_bound")
    monkeypatch.setattr("explorer.engine.tuning.CYCLES.room", 600)
    instance = generate(shape, 5)
    assert our_costs(*instance, 20) == cheapest_costs(*instance, 20)


def graph_of_conflicts(seed):
    """Any signs, weights and pins. In every third, the conflicts are heavy soft clauses."""
    rng = random.Random(seed)
    wished = [variable * rng.choice([-1, 1]) for variable in range(1, 9)]
    pairs = [[-each for each in rng.choices(wished, k=2)] for _ in range(rng.randint(1, 14))]
    pins = [[rng.choice(wished) * rng.choice([-1, 1])] for _ in range(seed % 5 // 2)]
    soft = [[each] for each in rng.choices(wished, k=9)]
    weights = [rng.choice([0, 1, 1, 2, 7] if seed % 2 else [1]) for _ in soft]
    heavy = [sum(weights) + rng.randint(0, 2) for _ in pairs]
    soft[0], weights[0] = [-soft[0][0]], -weights[0]
    if seed % 3:
        return Instance.from_lists(pairs + pins, soft, weights, 8)
    return Instance.from_lists(pins, soft + pairs, weights + heavy, 8)


@pytest.mark.parametrize("names", [["branch_and_bound"], ["by_groups", "cores"]])
def test_graphs_of_conflicts(names, only, monkeypatch):
    only(*names)
    monkeypatch.setattr(TREES, "reach", 2)
    instances = {seed: graph_of_conflicts(seed) for seed in range(70)}
    graphs = {seed: each for seed, each in instances.items() if conflict_graph(Problem(each))}
    assert len(graphs) > 50
    for seed, instance in graphs.items():
        check(instance, seed)


@pytest.mark.parametrize(("shuffled", "density"), [(False, 0.35), (True, 0.08)])
def test_groups_alone_solve_a_puzzle(shuffled, density, only):
    only("by_groups")
    rng, numbers = random.Random(0), list(range(1, 61))
    numbers = rng.sample(numbers, 60) if shuffled else numbers
    groups = [numbers[first : first + 6] for first in range(0, 60, 6)]
    hard = [[-a, -b] for group in groups for a, b in combinations(group, 2)]
    for one, other in combinations(groups, 2):
        hard += [[-a, -b] for a in one[1:] for b in other if rng.random() < density]
    instance = hard, [[each] for each in numbers], [1] * 60
    assert our_costs(*instance, 30) == cheapest_costs(*instance, 30)


@pytest.mark.parametrize("most", [3, 100])
def test_few_solutions(most, only, monkeypatch):
    only("few_solutions", *["cores"] * (most < 100))
    monkeypatch.setattr(LIST, "few_solutions", most)
    for seed in range(60):
        instance, distance = random_instance(seed), 1 + seed % 4 // 3
        if len(instance.hard):
            solutions = explorer.top_k(instance, min_distance=distance)
            assert not check_list(instance, solutions, distance)


def test_elimination(only):
    only("elimination")
    for seed in range(150):
        check(random_instance(seed, variables=6, hard=6, soft=14), seed)
    for _, instance, over in cases(40):
        check_over(instance, over)


@pytest.mark.parametrize("limit", ["widest", "most_cells", "most_repeats"])
def test_elimination_gives_way_at_its_limits(limit, only, monkeypatch):
    only("elimination", "cores")
    monkeypatch.setattr(ELIMINATION, limit, 2)
    for seed in range(36):
        check(random_instance(seed, variables=6, hard=6, soft=14), seed)


def side_by_side(seed):
    hard, soft, weights, count = [], [], [], 0
    for part in range(3):
        instance = random_instance(seed + 6 * 1000 * part, variables=3, hard=2, soft=5)
        for clauses, given in ((hard, instance.hard), (soft, instance.soft)):
            clauses += [[each + count * (1 if each > 0 else -1) for each in c] for c in given]
        weights += [instance.weight(number + 1) for number in range(len(instance.soft))]
        count += instance.variable_count
    return replace(Instance.from_lists(hard, soft, weights, count), title="whole")


@pytest.mark.parametrize("most_parts", [2, 32])
def test_parts(most_parts, only, monkeypatch):
    only("by_parts", "cores", title="whole")
    monkeypatch.setattr(PARTS, "most", most_parts)
    split = 0
    for seed in range(60):
        instance = side_by_side(seed)
        split += len(parts.labels_of(Problem(instance), Meter())[1]) > 1
        check(instance, seed)
        check_over(instance, random.Random(seed).sample(range(1, instance.variable_count + 1), 3))
    assert split > 40


def test_a_long_chain_is_one_part():
    numbers = random.Random(0).sample(range(1, 2001), 2000)
    chain = [[a, -b] for a, b in pairwise(numbers)]
    problem = Problem(Instance.from_lists(chain[:1500] + chain[1501:], [], []))
    labels, sizes = parts.labels_of(problem, Meter())
    assert sizes.tolist() == [2 * 498, 2 * 1500]
    assert [labels[each - 1] for each in numbers] == [1] * 1501 + [0] * 499
