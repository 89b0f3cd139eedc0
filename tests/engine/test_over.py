"""Lists over variables, and very many ties, against brute force."""

import random

import pytest

import explorer
from explorer.engine.tuning import CORES, TIES
from explorer.values.instance import Instance
from explorer.values.over import over as told_apart
from explorer.values.settings import SAT_SOLVERS, TOP_K_ALGORITHMS
from tests.brute_force import class_of, classes, random_instance, within


def cases(count):
    for seed in range(count):
        instance, rng = random_instance(seed, 7, 6, 12), random.Random(seed)
        variables = range(1, instance.variable_count + 1)
        yield seed, instance, rng.sample(variables, rng.randint(1, len(variables)))


def check(instance, over, distance=1, margin=None, **options):
    left = within(classes(instance, over), margin)
    for solution in explorer.top_k(
        instance, over=over, min_distance=distance, within=margin, **options
    ):
        key = class_of(solution, over)
        assert left[key] == solution.cost == min(left.values())
        left = {each: cost for each, cost in left.items() if len(each ^ key) >= distance}
    assert not left


@pytest.mark.parametrize("algorithm", TOP_K_ALGORITHMS)
def test_each_algorithm(algorithm):
    for seed, instance, over in cases(30 if algorithm == "hitting-set" else 90):
        check(
            instance, over, 1 + (seed % 5 == 0), [None, None, 2][seed // 6 % 3], algorithm=algorithm
        )


@pytest.mark.usefixtures("all_strategies_at_once")
def test_the_whole_portfolio_with_bands(monkeypatch):
    monkeypatch.setattr(CORES, "bands_from", 0)
    for seed, instance, over in cases(90):
        check(instance, over, unproven=seed % 2 == 0, time_limit=1000)


@pytest.mark.parametrize("bands_from", [0, 1000])
def test_ties_are_listed_by_parts(monkeypatch, bands_from):
    monkeypatch.setattr(CORES, "bands_from", bands_from)
    for name, value in {"many_from": 0, "wanted_from": 0, "batch": 2, "split_at": 3}.items():
        monkeypatch.setattr(TIES, name, value)
    for seed, instance, over in cases(150):
        check(instance, over if seed // 6 % 2 else None, algorithm="core-guided")


@pytest.mark.parametrize("sat_solver", [each for each in SAT_SOLVERS if "maplec" not in each])
def test_thousands_of_ties_on_each_solver(sat_solver):
    instance = Instance.from_lists([[1, 2, 3]], [[-1, -2], [12]], [1, 1])
    listed = list(explorer.top_k(instance, 5000, over="all", within=0, sat_solver=sat_solver))
    assert len({each.v_line() for each in listed}) == len(listed) == 5 * 2**8
    assert {each.cost for each in listed} == {0}


def test_a_distance_counts_the_chosen_variables():
    instance = Instance.from_lists([[1], [2, 3], [-2, -3], [-3, 4], [3, -4]], [], [])
    first, second = explorer.top_k(instance, over=[1, 2, 3])
    assert first.distance(second) == 2


NAMED = Instance.from_lists(
    [], [[6]], [1], names={1: "Ann Mon", 2: "Ann Tue", 3: "x[1,2]", 4: "Bo Mon"}
)


@pytest.mark.parametrize(
    ("given", "variables"),
    [
        ("1-2,5", [1, 2, 5]),
        (" 5, 1 - 2 ", [1, 2, 5]),
        ("3 1", [1, 3]),
        ("named", [1, 2, 3, 4]),
        ("all", [1, 2, 3, 4, 5, 6]),
        ("Ann *", [1, 2]),
        ("*n*Mon", [1]),
        ("x[1,2]", [3]),
        ("?o *, Ann Tue, 6", [2, 4, 6]),
        (range(2, 4), [2, 3]),
        (["Bo Mon", 1, 1], [1, 4]),
    ],
)
def test_ways_to_name_variables(given, variables):
    assert told_apart(NAMED, given).distinction.variables.tolist() == variables


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("7", "no variable 7; the instance has 6"),
        ("0-3", "no variable 0"),
        ("3-2", "backwards"),
        ("Cy *", "'Cy \\*': no variable's name matches"),
        ("shown", "no `c ind` or `c p show` line"),
        ("", "names no variable"),
        ([], "names no variable"),
        ([-1], "no variable -1"),
        (["Cy"], "no variable named 'Cy'"),
        (5, "takes a list"),
    ],
)
def test_what_matches_nothing_is_refused_with_the_cause(given, cause):
    with pytest.raises(explorer.UsageError, match=cause):
        explorer.top_k(NAMED, over=given)
