"""Weighted sums against arithmetic, and what a model's author sees of it afterwards."""

import operator
import random
from decimal import Decimal

import numpy as np
import pytest
from pysat.formula import WCNF, IDPool

import explorer
from explorer.formats.positive_weights import with_positive_weights
from explorer.modelling import Model, ModelError, at_least, at_most, exactly
from explorer.text.clause_names import clause_text
from explorer.values.instance import Instance
from explorer.values.subtotals import subtotals
from explorer.values.wishes import wish_list
from tests.modelling.test_truth_tables import check

KINDS = [(at_most, operator.le), (at_least, operator.ge), (exactly, operator.eq)]
WEIGHTS = [-3, -1, 0, 1, 2, 2, 7, Decimal("0.1"), Decimal("-2.5"), 10**20]


def test_counts_hold_negate_nest_and_are_wished_as_arithmetic_says():
    for seed in range(90):
        rng, model = random.Random(seed), Model()
        variables = model.variables("{}", list("abcde"))
        names, (make, holds) = rng.choices("abcde", k=rng.randint(1, 6)), KINDS[seed % 3]
        weights = rng.choices(WEIGHTS, k=len(names))
        limit = sum(weight for weight in weights if rng.random() < 0.5)

        def true(values, names=names, weights=weights, limit=limit, holds=holds):
            return holds(
                sum(w for w, name in zip(weights, names, strict=True) if values[name]), limit
            )

        formula = make(limit, [variables[name] for name in names], weights=weights)
        nested = at_most(0.5, [formula, variables["a"]], weights=[1, -0.5])
        model.wish(formula)
        model.wish(~nested)
        model.require([formula, ~formula, formula | ~formula][way := seed // 3 % 3])
        allowed = [true, lambda values: not true(values), lambda _: True][way]
        check(model, allowed, [true, lambda values: true(values) and not values["a"]])


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda x: at_most(3, x, weights=[1]), "2 formulas but 1 weights"),
        (lambda x: at_most(3, x, weights=[1, "two"]), "must be a number"),
        (lambda x: at_most(3, x, weights=[1, float("inf")]), "finite"),
        (lambda x: at_most(3, x, weights=5), "takes a list"),
        (lambda x: at_most(3, x, weights={"a": 1}), "none for 'b'"),
        (lambda x: at_most(x, 3, weights=[1, 1]), "takes a list of formulas"),
        (lambda x: Model().require(at_least(4, x, weights=[1.5, -2])), "its sum is from -2 to 1.5"),
    ],
)
def test_a_mistake_in_a_sum_is_named(make, cause):
    with pytest.raises(ModelError, match=cause):
        make(Model().variables("{}", ["a", "b"]))


def test_an_encoding_too_large_for_memory_is_not_built(monkeypatch):
    monkeypatch.setattr("explorer.building.builder.room_for_clauses", lambda: 100)
    model = Model()
    many = model.variables("{}", range(300))
    for weights in (None, range(1, 301)):
        with pytest.raises(ModelError, match=r"rule 'Budget': .* more than fit in memory"):
            model.require(at_most(100, many, weights=weights), "Budget")
    assert not len(model.instance().hard)


def clash():
    model = Model()
    a, b, c = model.variables("{}", ["a", "b", "c"]).values()
    model.require((a & b) | (a & c), "One pair")
    model.require(~at_least(2, [a, b, c]))
    model.wish(a & ~b, 2, "Only a", group="letters")
    model.wish(c, -1.5, group="letters")
    model.wish(b, 1)
    return model


def test_the_author_sees_rules_groups_and_formulas_also_from_a_file(tmp_path):
    clash().save(path := tmp_path / "clash.wcnf")
    for instance in (clash().instance(), explorer.load(path)):
        labels = [rule.label for rule in explorer.explain(instance).conflict]
        assert labels == ["One pair", "~at least 2 of (a, b, c)"]
        assert clause_text(instance, 1) == "a & ~b"
        parts = subtotals(wish_list(instance, np.arange(1, 4)))
        assert [(part.title, part.weight) for part in parts] == [
            ("in no group", 1),
            ("letters", 0.5),
        ]
        assert with_positive_weights(instance).instance.groups == instance.groups
    line = explorer.explain(path).conflict[0].line
    assert path.read_text().splitlines()[line - 2] == "c label One pair"


def test_a_long_list_without_groups_is_summed_up_by_weight():
    weights = [1] * 100 + [5] * 40 + [1000]
    instance = Instance.from_lists([[-1]], [[1]] * 141, weights)
    parts = subtotals(wish_list(instance, np.arange(1, 142)))
    assert [(part.title, len(part.numbers)) for part in parts] == [
        ("weight 1000 each", 1),
        ("weight 5 each", 40),
        ("weight 1 each", 100),
    ]
    assert (
        "weight 5 each: 40 clauses, weight 200" in explorer.solve(instance).solution._repr_html_()
    )


def test_names_come_from_an_id_pool():
    pool, formula = IDPool(), WCNF()
    formula.append([pool.id(("on", "Ann", 3)), pool.id("tea"), pool.id(1), pool.id("1")])
    pool.id("unused")
    assert explorer.load(formula, pool).names == {1: "on Ann 3", 2: "tea", 3: "1", 4: "1 (x4)"}
    with pytest.raises(explorer.InputError, match="IDPool"):
        explorer.load(formula, names=["a"])
