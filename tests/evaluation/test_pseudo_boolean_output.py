"""What pseudo-Boolean solvers print, given to `verify`."""

import pytest

from explorer.formats import load
from tests.formats.cases import write

KNAPSACK = "max: +5 x1 +4 x2 +3 x3 +1 x4 ; / +4 x1 +3 x2 +2 x3 +2 x4 <= 6 ;"
TWO_GOALS = "min: +2 a +1 b ; / max: +3 a ; / +1 a +1 b >= 1 ;"
SOFT = "soft: 4 ; / [2] +1 x1 >= 1 ; / [3] +1 x1 +1 x2 = 0 ;"


@pytest.mark.parametrize(
    ("instance", "output"),
    [
        (KNAPSACK, "o -8 / s OPTIMUM FOUND / v x1 -x2 x3 -x4"),
        (KNAPSACK, "o 8 / s OPTIMUM FOUND / v -x4 x3 / v ~x2 X1 0"),
        (KNAPSACK, "o -8 / s OPTIMUM FOUND / v 1 -2 3 -4"),
        (KNAPSACK, "o -8 / s OPTIMUM FOUND / v 1010"),
        (KNAPSACK, "v -x1 x2 / v x3 -x4 / v x1 -x2 / v x3 -x4 / s OPTIMUM FOUND"),
        (TWO_GOALS, "o 2 3 / s OPTIMUM FOUND / v a -b"),
        (TWO_GOALS, "o -1 / s OPTIMUM FOUND / v a -b"),
        (SOFT, "o 2 / s OPTIMUM FOUND / v -x1 -x2"),
        (SOFT.replace("4", "2"), "s UNSATISFIABLE"),
    ],
)
def test_right_answers(tmp_path, check, instance, output):
    verdict = check(load(write(tmp_path, instance)), output)
    assert (verdict.status, verdict.unchecked) == ("correct", [])


@pytest.mark.parametrize(
    ("instance", "output", "fault"),
    [
        (KNAPSACK, "v x1 x2 -x3 -x4", "line 2 is violated: +4 x1 +3 x2 +2 x3 +2 x4 <= 6"),
        (KNAPSACK, "v x1 -x2 x3", "variable 'x4' has no value"),
        (KNAPSACK, "v x1 -x2 x3 -x4 x5", "'x5' is not a literal of the file's variables"),
        (KNAPSACK, "v x1 -x2 x3 -x4 -x1", "'x1' is both true and false"),
        (KNAPSACK, b"v \xa0", "variable 'x1' has no value"),
        (KNAPSACK, "o 7 / v x1 -x2 x3 -x4", "says 7, but the cost is -8"),
        (KNAPSACK, "s OPTIMUM FOUND / v -x1 x2 x3 -x4", "a solution of cost -8 exists"),
        (TWO_GOALS, "o 2 4 / v a -b", "o-line"),
        (SOFT, "v -x1 x2", "line 1 is violated: soft: the cost is less than 4"),
        (SOFT, "s UNSATISFIABLE", "are satisfiable"),
    ],
)
def test_wrong_answers(tmp_path, check, instance, output, fault):
    assert fault in check(load(write(tmp_path, instance)), output).fault


def test_a_solver_that_declines_is_not_wrong(tmp_path, check):
    instance = load(write(tmp_path, KNAPSACK))
    assert check(instance, "s UNSUPPORTED").status == check(instance, "s UNKNOWN").status


def test_the_solutions_of_a_list_may_wrap(tmp_path, check):
    instance = load(write(tmp_path, KNAPSACK))
    first, second = "v x1 -x2 / v x3 -x4", "v -x1 / v x2 x3 -x4"
    verdict = check(instance, f"{first} / {second}", top_k=2)
    assert (verdict.status, [each.units for each in verdict.solutions]) == ("correct", [-8, -7])
    assert check(instance, f"{second} / {first}", top_k=2).status == "incorrect"
