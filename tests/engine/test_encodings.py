"""Every encoding against arithmetic, for all assignments and bounds."""

import random
from itertools import product

import pytest
from pysat.solvers import Solver

import explorer
from explorer.engine import encodings
from explorer.values.instance import Instance
from explorer.values.settings import CARD_ENCODINGS, COMP_VARIANTS, SAT_SOLVERS
from tests.brute_force import random_instance
from tests.engine.test_top_k import check_list

CARDS = CARD_ENCODINGS[1:]
SUMS = [[1], [3], [1] * 7, [1, 2, 4, 8], [5, 5, 3, 1, 7], [9, 1, 1, 6, 2, 13], [2, 2, 2, 3, 3]]


class Collected:
    def __init__(self, variable_count):
        self.variable_count = variable_count
        self.clauses = []
        self.add = self.clauses.append


def build(card, both_ways, weights, highest_bound):
    sink = Collected(len(weights))
    terms = list(enumerate(weights, 1))
    return sink, encodings.encode(card, encodings.Circuit(sink, both_ways), terms, highest_bound)


def assignments(weights):
    for signs in product([-1, 1], repeat=len(weights)):
        total = sum(weight for weight, sign in zip(weights, signs, strict=True) if sign > 0)
        yield [sign * variable for variable, sign in enumerate(signs, 1)], total


@pytest.mark.parametrize("both_ways", [False, True])
@pytest.mark.parametrize("card", CARDS)
def test_agrees_with_arithmetic(card, both_ways):
    for weights in SUMS:
        for highest_bound in range(sum(weights) + 1):
            sink, at_most = build(card, both_ways, weights, highest_bound)
            with Solver(bootstrap_with=sink.clauses) as solver:
                for bound in range(highest_bound + 1):
                    demand = sink.variable_count + 1 + bound
                    solver.append_formula([[*clause, -demand] for clause in at_most(bound)])
                    for literals, total in assignments(weights):
                        assert solver.solve([*literals, demand]) == (total <= bound)


@pytest.mark.parametrize("card", CARDS)
def test_both_ways_leaves_nothing_to_branch_on(card):
    for weights in SUMS[2:]:
        sink, _ = build(card, True, weights, sum(weights) // 2)
        with Solver(bootstrap_with=sink.clauses) as solver:
            for literals, _ in assignments(weights):
                assert len(solver.propagate(literals)[1]) == sink.variable_count


@pytest.mark.parametrize("card", CARDS)
@pytest.mark.parametrize("heaviest", [1, 12])
def test_estimates_are_near_the_true_size(card, heaviest):
    rng = random.Random(1)
    weights = [rng.randint(1, heaviest) for _ in range(150)]
    for bound in (5, sum(weights) // 4):
        true_size = len(build(card, False, weights, bound)[0].clauses)
        assert true_size / 4 < encodings.estimate(card, weights, bound, False) < true_size * 4


@pytest.mark.parametrize("comp", COMP_VARIANTS)
@pytest.mark.parametrize("card", CARDS)
def test_linear_search_agrees_with_brute_force(card, comp):
    for seed in range(48):
        instance = random_instance(seed)
        if card == "warn" or instance.total_units < 200:
            solutions = explorer.top_k(instance, algorithm="linear", card=card, comp=comp)
            assert not check_list(instance, solutions), seed


@pytest.mark.parametrize("sat_solver", SAT_SOLVERS)
def test_comp_11_runs_on_every_sat_solver(sat_solver):
    solutions = explorer.top_k(
        "track-example-1", algorithm="linear", comp=11, sat_solver=sat_solver
    )
    assert [solution.cost for solution in solutions] == [1, 2, 3, 3, 4, 5, 6]


@pytest.mark.parametrize("card", ["bail", "asin", "modulo", "pairwise"])
def test_an_encoding_that_cannot_fit_is_refused(card):
    instance = Instance.from_lists([[1, 2]], [[-1], [-2]], [2**62 + 1, 2**62])
    with pytest.raises(explorer.UsageError, match="--card warn would fit"):
        explorer.solve(instance, algorithm="linear", card=card)


def test_encoding_size_counts_what_is_built():
    instance = Instance.from_lists([], [[1], [2]], [1, 1])
    size = explorer.encoding_size(instance, "asin", bound=1)
    assert (size.variables, size.clauses) == (2, 4)  # one comparator, and the bound
    assert explorer.encoding_size(instance, "asin", comp=10, bound=1).clauses == 7
