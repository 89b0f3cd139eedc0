"""What people do with sums in Python, NumPy and pandas: it means what it says, or it is named."""

import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import explorer
from explorer.modelling import Model, ModelError, all_of, at_most

pytestmark = pytest.mark.filterwarnings("error")


def plans(model, **options):
    listed = explorer.top_k(model, **{"over": "named", **options})
    return {"".join(name for name in "abc" if each.value(name)) for each in listed}


@pytest.mark.parametrize("holder", [np.array, pd.Series])
def test_one_formula_or_sum_meets_each_element(made, holder):
    _, a, b, c = made
    assert list(map(str, a + b == holder([1, 2]))) == ["a + b == 1", "a + b == 2"]
    assert list(map(str, a + b != holder([1]))) == ["~(a + b == 1)"]
    assert list(map(str, a >> holder([b, c]))) == ["a implies b", "a implies c"]
    assert list(map(str, a | holder([b, c]))) == ["a | b", "a | c"]


def test_arrays_of_any_shape_are_counted_assumed_and_listed_over(made):
    model, a, b, c = made
    grid = np.array([[a, b], [c, c]])
    model.require(at_most(3, grid, weights=np.array([[1, 3], [1, 1]])))
    assert plans(model) == {"", "a", "b", "c", "ac"}
    assert plans(model, over=grid) == plans(model, over=pd.DataFrame(grid)) == plans(model)
    assert plans(model, assume=grid[:, :1]) == {"ac"}
    with pytest.raises(ModelError, match=r"shape \(2, 2\), but the weights \(2,\)"):
        at_most(3, grid, weights=[1, 3])


@pytest.mark.parametrize("holder", [np.array, pd.Series])
def test_float32_means_what_was_written(made, holder):
    model, *variables = made
    hours = holder([0.1, 0.2, 12345.6], dtype="float32")
    model.require((hours * holder(variables)).sum() == 12345.9)
    assert plans(model) == {"abc"}
    assert str(variables[0] * (1 + 2**-20)) == "1.0000009536743164 * a"


def test_an_objective_costs_what_its_sum_comes_to(made):
    model, a, b, _ = made
    model.require(a & b)
    model.minimize(price := (0.1 + 0.2) * a + 19.99 * 1.1 * b)
    best = explorer.solve(model).solution
    assert best.cost == best.value(price) == Decimal("22.289")


def test_the_comparison_of_an_empty_sum_is_no_variable(made):
    model, a, *_ = made
    model.require(~a)
    best = explorer.solve(model).solution
    assert best.value([sum([]) <= 1, sum([]) > 1]) == [True, False]
    with pytest.raises(KeyError, match="the sum of an empty list"):
        best.value(sum([]))


def test_lists_of_formulas_and_numbers_can_be_searched(made):
    _, a, b, _ = made
    mixed = [None, 0, b, a]
    assert (mixed.index(a), mixed.count(a), a in mixed[:3]) == (3, 1, False)
    assert [x for x in (a, "a", None, [a]) if x != a] == ["a", None, [a]]
    assert [x for x in (a, b) if x == a or x != x] == [a]
    with pytest.raises(ModelError, match="no truth value"):
        bool(a == 0)


@pytest.mark.parametrize(
    ("habit", "message"),
    [
        (lambda model, a, b: a == b or a, r"write \(a == b\) & c"),
        (lambda model, a, b: a != b and a, r"write \(a == b\) & c"),
        (lambda model, a, b: a == b == a, "same object"),
        (lambda model, a, b: all_of(np.array([a, b]) == np.array([b, a])), "one by one"),
        (lambda model, a, b: model.minimize(sum(iter([]))), "just the number 0.*spent"),
        (lambda model, a, b: (100.3 - 100) * a + b >= 0.3, "0.29999999999999716 looks like 0.3"),
        (lambda model, a, b: a + b <= 1000.1 - 999, "1.1000000000000227 looks like 1.1"),
        (lambda model, a, b: model.variables("x{}", pd.Series(["y", None])), "holds nan"),
        (lambda model, a, b: model.wish(sum({1: a, 2: b}) >= 2), "just True.*dictionary's keys"),
        (lambda model, a, b: model.minimize(sum({1: a, 2: b})), "just the number 3"),
        (
            lambda model, a, b: at_most(
                5, {"x": a, "y": b}.values(), weights=pd.Series({"y": 1, "x": 9})
            ),
            "same keys in different orders",
        ),
    ],
)
def test_what_may_be_another_question_is_warned_of(made, habit, message):
    with pytest.warns(UserWarning, match=message) as caught:
        habit(*made[:3])
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("habit", "message"),
    [
        (lambda x: max(0, x - 1), r"wish\(x <= 3, weight, per_unit=True\)"),
        (lambda x: x in (0, 2), r"\(x == 1\) \| \(x == 3\)"),
        (lambda x: np.array([x, x]) <= 1, "element by element"),
        (lambda x: pd.Series([x, x]) == 1, "element by element"),
        (lambda x: (x <= 1) | (x == "2"), "meets the str '2'.*convert text"),
        (lambda x: Model().wish(x != pd.NA), "is a value missing"),
        (lambda x: all_of([x == {}.get("need")]), "meets the NoneType"),
        (lambda x: x * pd.Timedelta(hours=8), r"duration / timedelta\(hours=1\)"),
        (lambda x: x**2, "a power.* of a \\+ b is no sum"),
        (lambda x: x % 2, "a remainder"),
        (lambda x: x // 2, "a rounding"),
        (lambda x: 1 / x, "a division by it"),
        (round, r"round solution.value\(x\)"),
        (math.ceil, "a rounding"),
        (lambda x: Model() + (x <= 1), r"model.require\(...\)"),
    ],
)
def test_what_is_no_sum_says_what_to_write(made, habit, message):
    _, a, b, _ = made
    with pytest.raises(ModelError, match=message):
        habit(a + b)


def test_weights_from_pandas_are_paired_or_refused(made):
    model, a, b, c = made
    team = pd.Series([a, b, c], index=["x", "x", "y"])
    model.require(at_most(5, team, weights=pd.Series([9, 1, 5], index=team.index)))
    assert plans(model) == {"", "b", "c"}
    with pytest.raises(ModelError, match="weights has several for 'x'"):
        at_most(5, team, weights=pd.Series([5, 9, 1], index=["y", "x", "x"]))
    with pytest.raises(ModelError, match="not a table"):
        at_most(5, [a, b], weights=pd.DataFrame([[9, 9], [1, 1]]))


def test_floats_that_are_merely_long_count_as_they_print_and_in_silence(made):
    _, a, b, _ = made
    assert str(math.pi * a + 1e-7 * b <= 1000000.25).startswith("3.141592653589793 * a")


def test_rows_of_an_array_are_refused_as_keys_before_any_variable_is_made(made):
    model, edges = made[0], np.array([[1, 2], [2, 3]])
    with pytest.raises(ModelError, match="make it a tuple"):
        model.variables("{0[0]} to {0[1]}", edges)
    assert str(model.variables("{0[0]} to {0[1]}", map(tuple, edges))[2, 3]) == "2 to 3"


def test_a_formula_is_neither_assumed_nor_listed_over(made):
    model, a, b, _ = made
    for options in ({"assume": [a + b == 1]}, {"over": [a | b]}):
        with pytest.raises(explorer.UsageError, match=r"the rule v.iff\(formula\)"):
            plans(model, **options)
