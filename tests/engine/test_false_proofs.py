"""The two ways in which a release proved wrong costs, and the promises that now rule them out."""

import random
from itertools import islice

import highspy
import numpy as np
import pytest

import explorer
from explorer.engine.portfolio import Meter
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.rows.linear_program import LinearProgram
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oracle import Model, Oracle
from explorer.engine.sat.simplifying import Simplified
from explorer.values.clauses import Clauses
from explorer.values.settings import TOP_K_ALGORITHMS
from tests.engine.test_over import check
from tests.engine.test_techniques import SIMPLIFYING
from tests.swarm.formulas import cover


@pytest.mark.parametrize("algorithm", TOP_K_ALGORITHMS)
def test_large_weights_beside_small_ones(algorithm):
    soft, weights = [[1], [-2], [3], *([each] for each in range(4, 9))], [200000001, 2, 200000000]
    instance = explorer.Instance.from_lists([[-1, 2], [-1, -3]], soft, weights + [1] * 5)
    costs = [each.cost for each in explorer.top_k(instance, 2, algorithm=algorithm)]
    assert costs == [200000001, 200000002]


@pytest.mark.parametrize("seed", range(12))
def test_the_relaxation_s_terms_outlast_the_simplifying(seed, only, tune, monkeypatch):
    only("relaxation", "cores")
    tune(SIMPLIFYING | {"TIES.many_from": 31 * (seed % 2), "TIES.wanted_from": 0})
    restored, restore = [], Simplified.restore
    monkeypatch.setattr(Simplified, "restore", lambda *each: restored.append(1) or restore(*each))
    hard, soft = cover(rng := random.Random(seed))
    check(
        explorer.Instance.from_lists(hard, soft, [rng.randint(1, 45) for _ in soft]), [1, 2, 3, 4]
    )
    assert restored


def answer_of(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


@pytest.fixture
def simplified(tune):
    """Variable 1 is kept, 2 is in an objective, 3 was assumed, and 4 is eliminated."""
    tune(SIMPLIFYING)
    oracle = Oracle("auto", 4, Meter(), size=8, shown=4)
    oracle.add_lists([[1, 4], [2, -4], [3, 4], [-1, -2, -3]])
    oracle.keep(np.array([-1]))
    Objective(oracle, np.array([2]), np.array([1]))
    oracle.allow_simplifying()
    assert isinstance(answer_of(oracle.solve([3])), Model)
    return oracle


@pytest.mark.parametrize(
    "rely_on",
    [
        lambda oracle, literal: oracle.add([literal, oracle.true]),
        lambda oracle, literal: oracle.add_rows(np.array([[literal, oracle.true]])),
        lambda oracle, literal: answer_of(oracle.solve([literal])),
        lambda oracle, literal: oracle.many_models([literal], oracle.new_variable(), [1], 1),
        lambda oracle, literal: Objective(oracle, np.array([literal]), np.array([1])),
    ],
)
def test_relying_on_an_eliminated_variable_is_an_internal_error(simplified, rely_on):
    for literal in (1, -2, 3):
        rely_on(simplified, literal)
    with pytest.raises(RuntimeError, match=r"internal error: .* eliminated"):
        rely_on(simplified, -4)


def test_a_guess_may_be_about_any_variable(simplified):
    assert answer_of(simplified.solve([1], guesses=[-4])).values[0]


def test_a_loop_of_easy_calls_yields():
    oracle = Oracle("auto", 1, Meter(), size=0)

    def spin():
        while oracle.meter.work < 1:
            yield from oracle.solve([1])

    assert len(list(islice(spin(), 3))) == 3


def triangle():
    """Each edge needs one of its ends, at 10 each. The relaxation costs 15, and a solution 20."""
    program = LinearProgram(3, np.array([-1, -2, -3]), np.array([10, 10, 10]), Meter())
    program.add_rows(Inequalities.counting(Clauses.from_lists([[1, 2], [2, 3], [1, 3]])))
    return program


def test_a_bound_is_as_tight_as_the_relaxation():
    answer_of((program := triangle()).solve())
    assert program.bound().least / program.bound().scale == pytest.approx(15)
    program.fix(np.array([-1, -1, 0]))
    answer_of(program.solve())
    assert program.bound() is None


@pytest.mark.parametrize(
    "duals", [[9, 9, 9], [1e300, 0, 0], [np.nan, np.inf, -np.inf], [5.000001] * 3, [-5] * 3, []]
)
def test_no_answer_of_highs_makes_a_bound_too_high(duals, monkeypatch):
    answer = highspy.HighsSolution()
    answer.row_dual = duals
    monkeypatch.setattr(highspy.Highs, "getSolution", lambda _: answer)
    monkeypatch.setattr(highspy.Highs, "getDualRay", lambda _: (None, True, duals))
    monkeypatch.setattr(
        highspy.Highs, "getModelStatus", lambda _: highspy.HighsModelStatus.kInfeasible
    )
    answer_of((program := triangle()).solve())
    assert program.bound().least <= 15 * program.bound().scale
