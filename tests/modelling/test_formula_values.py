"""Formulas are immutable values, of any depth, that can be copied."""

import copy
import operator
import pickle
import weakref
from functools import reduce

import pytest
from pysat import formula as logic

from explorer.modelling import Model, all_of, any_of, at_most, walks
from tests.modelling.test_truth_tables import check

COPIES = [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]
DEEP = 5000


def content(model):
    instance = model.instance()
    return list(instance.hard), list(instance.soft), instance.labels, instance.hard_labels


def three():
    model = Model()
    return model, *model.variables("{}", list("abc")).values()


def test_a_formula_cannot_be_changed():
    _, a, b, _ = three()
    for formula in (a, ~a, a & b, a >> b, at_most(1, [a, b])):
        for name in ("_node", "note"):
            with pytest.raises(AttributeError, match="cannot be changed"):
                setattr(formula, name, b)
            with pytest.raises(AttributeError, match="cannot be changed"):
                delattr(formula, name)
        with pytest.raises(AttributeError):
            formula._node.operands = ()


def test_a_formula_equals_only_itself():
    _, a, b, _ = three()
    formulas = [a, b, three()[1], a & b, a & b]
    assert [formulas.index(each) for each in formulas] == [0, 1, 2, 3, 4]
    assert len(set(formulas)) == len(weakref.WeakSet(formulas)) == 5


@pytest.mark.parametrize("copied", COPIES)
def test_a_copy_of_a_model_goes_on_with_its_formulas(copied):
    def go_on(model, a, b, weights):
        model.require(a ^ b ^ model.variable("late"))
        for formula, weight in weights.items():
            model.wish(formula, weight + weights[a])
        return content(model)

    model, a, b, c = three()
    count = at_most(2.5, [a, b, a & b], weights=[1, 2, 0.5])
    model.wish(count)
    weights = {a: 1, count: 2, a & b & ~c: 3, c | logic.PYSAT_FALSE: 4, all_of([]): 5}
    before = content(model)
    from_copy = go_on(*copied((model, a, b, weights)))
    assert content(model) == before
    assert from_copy == go_on(model, a, b, weights)


def test_the_gates_keep_the_clauses_that_saved_explorations_know():
    x, y, z = map(logic.Atom, "abc")
    _, a, b, c = three()
    for formula, clauses in [
        (a & (b & c), [[1, -4], [2, -4], [3, -4], [4, -1, -2, -3]]),
        (any_of([a, b]) | a, [[1, 2, 1, -4], [4, -1], [4, -2], [4, -1]]),
        (any_of([a | b]) | c, [[1, 2, -4], [4, -1], [4, -2], [4, 3, -5], [5, -4], [5, -3]]),
        (a >> b, [[-1, 2, -4], [4, 1], [4, -2]]),
        (a ^ b, [[-1, -2, -4], [1, 2, -4], [4, -1, 2], [4, 1, -2]]),
        (a.iff(b), [[-1, 2, -4], [1, -2, -4], [4, -1, -2], [4, 1, 2]]),
        (logic.ITE(x, y, z), [[-1, 2, -4], [1, 3, -4], [4, -1, -2], [4, 1, -3], [4, -2, -3]]),
    ]:
        model = three()[0]
        model.wish(at_most(0, [formula]))
        assert content(model)[0][: len(clauses)] == clauses


@pytest.mark.parametrize("copied", [lambda value: value, *COPIES])
def test_deep_formulas(copied):
    model, a, b, c = three()
    chain = reduce(operator.or_, [a, b] * DEEP)
    nested = reduce(lambda formula, _: b >> formula, range(DEEP), a)
    model.wish(copied(chain) & c)
    model.wish(copied(nested) & c)
    assert str(chain) == "a | b | a | b | a | b | a | b | ..."
    wished = [lambda v: (v["a"] or v["b"]) and v["c"], lambda v: v["b"] <= v["a"] and v["c"]]
    check(model, lambda _: True, wished)


@pytest.mark.parametrize(
    "grow",
    [
        lambda f, a, b: (f & a) | (f & b),
        lambda f, a, b: (f | a) | (f | b),
        lambda f, a, b: (f & a) & (f & b),
        lambda f, a, b: (f ^ a) ^ (f ^ b) ^ f,
        lambda f, a, b: f ^ f,
    ],
)
def test_a_formula_that_doubles_at_each_level(grow):
    def grown(a, b, c):
        return reduce(lambda formula, _: grow(formula, a, b), range(101), c)

    model, *variables = three()
    formula = COPIES[1](grown(*variables))
    model.wish(formula)
    model.wish(~formula)
    check(model, lambda _: True, [lambda v: grown(**v), lambda v: not grown(**v)])
    model = three()[0]
    model.require(formula)
    check(model, lambda v: grown(**v), [])


def test_repeats_are_written_out_unless_there_are_too_many(monkeypatch):
    model, a, b, _ = three()
    pair = a | b
    model.wish(pair | pair | pair)
    monkeypatch.setattr(walks, "_MOST_REPEATS", 4)
    model.wish(pair | pair | pair)
    assert content(model)[1] == [[1, 2] * 3, [1, 2]]
