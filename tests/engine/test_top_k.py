"""Every top-k algorithm against brute force."""

from decimal import Decimal
from fractions import Fraction

import pytest

import explorer
from explorer.values.instance import Instance
from explorer.values.settings import SAT_SOLVERS, TOP_K_ALGORITHMS
from tests.brute_force import falsified_sets, random_instance


def check_list(instance, solutions, min_distance=1, limit=None):
    """Each solution is a cheapest of those still allowed. Returns those left over."""
    left = {
        each: cost
        for each, cost in falsified_sets(instance).items()
        if limit is None or cost <= limit
    }
    for solution in solutions:
        falsified = frozenset(solution.falsified)
        assert solution.proven
        assert left[falsified] == solution.cost == min(left.values())
        left = {each: cost for each, cost in left.items() if len(each ^ falsified) >= min_distance}
    return left


@pytest.mark.parametrize("algorithm", TOP_K_ALGORITHMS)
def test_lists_all_solutions_in_order(algorithm):
    for seed in range(120):
        instance = random_instance(seed)
        solutions = explorer.top_k(instance, algorithm=algorithm, seed=seed % 3)
        assert not check_list(instance, solutions), seed
        assert solutions.exhausted


@pytest.mark.parametrize("algorithm", TOP_K_ALGORITHMS)
def test_lists_the_first_k(algorithm):
    for seed in range(48):
        instance = random_instance(seed, variables=9, hard=8, soft=22)
        solutions = list(explorer.top_k(instance, 1 + seed % 9, algorithm=algorithm))
        left = check_list(instance, solutions)
        assert len(solutions) == 1 + seed % 9 or not left, seed


@pytest.mark.parametrize("algorithm", TOP_K_ALGORITHMS)
def test_keeps_the_distance(algorithm):
    for seed in range(90):
        instance, distance = random_instance(seed, soft=10), 2 + seed // 6 % 4
        solutions = explorer.top_k(instance, min_distance=distance, algorithm=algorithm)
        assert not check_list(instance, solutions, distance), seed


@pytest.mark.parametrize("algorithm", TOP_K_ALGORITHMS)
@pytest.mark.parametrize("within", ["0", "2.5", "40%"])
def test_stays_within(algorithm, within):
    for seed in range(30):
        instance = random_instance(seed)
        optimum = Fraction(min(falsified_sets(instance).values(), default=0))
        margin = abs(optimum) * 4 / 10 if within == "40%" else Fraction(within)
        solutions = explorer.top_k(instance, within=within, algorithm=algorithm)
        assert not check_list(instance, solutions, limit=optimum + margin), seed


@pytest.mark.parametrize("sat_solver", SAT_SOLVERS)
def test_every_sat_solver(sat_solver):
    for seed in range(6 if sat_solver in ("maplechrono", "maplecm") else 30):  # each in a worker
        instance = random_instance(seed, hard=10)
        solutions = explorer.top_k(instance, sat_solver=sat_solver, seed=seed % 2)
        assert not check_list(instance, solutions), seed


@pytest.mark.parametrize("algorithm", TOP_K_ALGORITHMS)
def test_solve_finds_the_optimum(algorithm):
    for seed in range(48):
        instance = random_instance(seed, variables=8, hard=12, soft=16)
        outcome = explorer.solve(instance, algorithm=algorithm)
        assert outcome.proven
        cost = outcome.solution and outcome.solution.cost
        assert cost == min(falsified_sets(instance).values(), default=None), seed


def test_the_examples_of_the_track():
    first = list(explorer.top_k("track-example-1", 20))
    assert [solution.cost for solution in first] == [1, 2, 3, 3, 4, 5, 6]
    assert first[0].v_line() == "v 1 -2 -3"
    assert first[0].v_line("bits") == "v 100"
    second = list(explorer.top_k("track-example-2", 20))
    assert [solution.falsified for solution in second] == [(1,), (2,), (1, 2)]
    assert second[2].v_line().startswith("v 1 2 3 4 ")


def test_sparse_variables_keep_their_numbers():
    instance = Instance.from_lists([[7, 900_000]], [[-7], [-900_000]], [Decimal("0.1"), 2])
    best = next(explorer.top_k(instance))
    assert (best.cost, best.value(7), best.value(900_000)) == (Decimal("0.1"), True, False)
    assert len(best.values) == 900_000
