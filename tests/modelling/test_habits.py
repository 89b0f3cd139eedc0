"""What people write in models without thinking twice. Each means what they meant, or is named."""

import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import explorer
from explorer.modelling import Model, ModelError, any_of, at_least, at_most

pytestmark = pytest.mark.filterwarnings("error")


def plans(model, **options):
    """Each as the names that are true."""
    listed = explorer.top_k(model, over="named", **options)
    return {"".join(name for name in "abc" if each.value(name)) for each in listed}


@pytest.mark.parametrize("holder", [dict, pd.Series])
def test_labelled_weights_are_paired_by_label(made, holder):
    model, a, b, c = made
    model.require(at_most(5, holder({"x": a, "y": b}), weights=pd.Series({"y": 1, "x": 9})) & ~c)
    assert plans(model) == {"", "b"}


def test_a_series_without_labels_is_a_list(made):
    model, a, b, c = made
    model.require(at_most(5, {"x": a, "y": b}, weights=pd.Series([1, 9])) & ~c)
    assert plans(model) == {"", "a"}


@pytest.mark.parametrize("holder", [dict, pd.Series])
def test_assuming_values(made, holder):
    model, a, b, _ = made
    assert plans(model, assume={a: False, ~b: np.False_}) == {"b", "bc"}
    assert plans(model, assume=holder({"a": 1, "c": 0})) == {"a", "ab"}
    assert plans(model, assume={1: a, 3: ~b}) == {"a", "ac"}
    with pytest.raises(explorer.UsageError, match="must be True or False, not 'no'"):
        plans(model, assume={a: "no"})


@pytest.mark.parametrize("make_copy", [copy.copy, Model.copy])
def test_a_copy_goes_its_own_way(made, make_copy):
    model, a, b, c = made
    model.require(a + b + c + (a | b) <= 3)
    variant = make_copy(model)
    variant.require(a + b + c + (a | b) >= 3)
    model.require(~c)
    assert (plans(model), plans(variant)) == ({"", "a", "b", "ab"}, {"ab", "ac", "bc"})
    model.variable("d")
    with pytest.raises(ModelError, match="another model"):
        model.require(variant.variable("d") + a <= 1)


@pytest.mark.parametrize("again", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_model_and_its_sums_are_pickled_together_or_apart(made, again):
    model, a, b, c = made
    model.wish(a + 2 * b + 3 * c >= 4, per_unit=True)
    model, total, same = *again((model, a + b + c)), again(a == b)
    model.require((total <= 2) & same)
    assert plans(model, within=1) == {"ab", "c"}


def test_formulas_serve_as_keys_and_in_lists(made):
    model, a, b, c = made
    total = a + b
    assert b in [a, b]
    assert c not in [a, b, 1, "c", None, total]
    assert total in [a, total]
    assert [a, b, c].index(c) == 2
    assert {a: 1, b: 2, total: 3}[b] == 2
    assert (a, b) == (a, b) != (b, a)
    assert a != b
    model.require((a == b) & (b != c))
    assert plans(model) == {"ab", "c"}


@pytest.mark.parametrize(
    "rule",
    [
        lambda a, b: at_most(2, [a, b], weights=[50 / 60, 70 / 60]),
        lambda a, b: 50 / 60 * a + 70 / 60 * b == 2,
        lambda a, b: (0.1 + 0.2) * a + 0.7 * b <= 1,
        lambda a, b: (50 * a + 70 * b) / 60 <= 2,
    ],
)
def test_a_rounded_float_means_its_simple_fraction(made, rule):
    model, a, b, _ = made
    model.require(rule(a, b))
    assert "ab" in plans(model)


def test_exact_numbers_are_not_rounded(made):
    model, a, b, _ = made
    model.require(Decimal(str(50 / 60)) * a + Fraction(7, 6) * b <= 2)
    assert "ab" not in plans(model)


@pytest.mark.parametrize(
    "add",
    [
        lambda model, a, b: model.wish(a, 3, "tea"),
        lambda model, a, b: model.wish(a + b >= 2, 3, "tea", per_unit=True),
        lambda model, a, b: model.minimize(a + 2 * b, "tea"),
    ],
)
def test_a_wish_that_is_added_twice_is_named(made, add):
    model, a, b, c = made
    add(model, a, b)
    add(model, c, b)
    with pytest.warns(UserWarning, match="'tea' is now in the model 2 times") as caught:
        add(model, a, b)
    assert caught[0].filename == __file__


def test_a_spent_generator_is_noticed(made):
    model, *variables = made
    team = (each for each in variables)
    model.require(at_most(2, team))
    with pytest.warns(UserWarning, match="spent"):
        at_least(1, team)
    with pytest.warns(UserWarning, match="spent"):
        model.require(sum(team) <= 1)


def test_a_namesake_of_another_model_is_taken_with_a_warning(made):
    with pytest.warns(UserWarning, match="'a' is a variable of another model"):
        made[0].require(Model().variable("a") & made[2] & made[3])
    assert plans(made[0]) == {"abc"}


def test_values_come_in_the_shape_of_the_question(made):
    model, a, b, c = made
    model.require(a & ~b & c)
    value = explorer.solve(model).solution.value
    assert [value(a), value(~a), value(a & ~b), value("b"), value(np.int64(3))] == [1, 0, 1, 0, 1]
    assert [repr(value(each)) for each in (a + c, a * 0.5, a / 3)] == [
        "2",
        "Decimal('0.5')",
        "Fraction(1, 3)",
    ]
    assert value({"x": a, "y": {"z": [b, a + c]}}) == {"x": True, "y": {"z": [False, 2]}}
    assert value(np.array([[a, b]])).tolist() == [[True, False]]
    assert value(pd.Series({"x": a, "y": b})).to_dict() == {"x": True, "y": False}
    with pytest.raises(KeyError, match="'z'"):
        value(Model().variable("z"))


def test_constants_are_formulas_and_a_whole_float_is_a_count(made):
    model, a, b, c = made
    model.require(any_of([a, True]) & ~(b & np.False_) & (np.True_ | a) & (True >> (a | b)))
    model.require(at_most(np.float64(2), [a, b, True, c]))
    assert plans(model) == {"a", "b"}


def test_a_part_that_can_never_hold_is_false(made):
    model, a, b, c = made
    model.require(a >> at_least(3, [b, c]))
    assert plans(model) == {"", "b", "c", "bc"}


def test_all_variables_are_the_author_s(made):
    model, a, b, c = made
    model.require(2 * a + 3 * b + 4 * c <= 6)
    listed = list(explorer.top_k(model, over="all"))
    assert len(listed) == 6
    assert max(each.distance(listed[0]) for each in listed) <= 3


@pytest.mark.parametrize(
    "total",
    [
        lambda x: np.array([2, 3, 4]) @ np.array(x),
        lambda x: (np.array([2.0, 3.0, 4.0]) * np.array(x)).sum(),
        lambda x: (pd.Series([4, 3, 2], list("cba")) * pd.Series(x, list("abc"))).sum(),
        lambda x: sum(map(np.multiply, np.array([2, 3, 4], np.int8), x)),
        lambda x: (
            (np.array([1, 1]) * x[0]).sum()
            + (pd.Series([1, 2]) * x[1]).sum()
            + np.float32(4) * x[2]
        ),
    ],
)
def test_sums_from_numpy_and_pandas(made, total):
    model, *variables = made
    model.require(np.int64(5) <= total(variables))
    model.require(np.float64(6) >= total(variables))
    assert plans(model) == {"ab", "ac"}


def test_sums_read_as_they_were_written(made):
    _, a, b, c = made
    assert str(8 * a - 0.5 * (b | c) + 3) == "8 * a - 0.5 * (b | c) + 3"
    assert str(a >> (-b + c / 3 >= 0)) == "a implies (-b + 1/3 * c >= 0)"
