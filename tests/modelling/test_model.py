from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from pysat import formula as logic

import explorer
from explorer.modelling import Model, ModelError, any_of, at_least, at_most


def test_a_weighted_formula_is_one_labelled_clause_and_is_listed_once():
    model = Model()
    a, b = model.variable("a"), model.variable("b")
    model.require(a & b)
    model.wish(a & b, 3, "both")
    model.wish(a ^ b, -0.5)
    assert model.instance().labels == {1: "both", 2: "a ^ b"}
    listed = [(each.cost, each.falsified) for each in explorer.top_k(model)]
    assert listed == [(Decimal("-0.5"), (2,))]


@pytest.mark.parametrize(
    ("given", "exact"),
    [
        (0.1, Decimal("0.1")),
        ("-2.50", Decimal("-2.5")),
        (Fraction(3, 8), Decimal("0.375")),
        (np.float64(0.3), Decimal("0.3")),
        (np.int64(7), 7),
        (0, 0),
        (10**40 + 1, 10**40 + 1),
    ],
)
def test_weights_are_exact(given, exact):
    model = Model()
    model.wish(model.variable("a"), given)
    assert model.instance().weight(1) == exact


def test_named_variables_come_first_whenever_they_are_made():
    model = Model()
    a, b = model.variable("a"), model.variable("b")
    model.wish(a & b)
    model.require(~model.variable("late") & a & b)
    assert model.instance().names == {1: "a", 2: "b", 3: "late"}
    assert explorer.solve(model).solution.v_line() == "v 1 2 -3 4"


@pytest.mark.parametrize(
    "description", ["", "A plan.", "label of a plan", "var 1 is odd", "model-title x"]
)
def test_saving_keeps_everything_and_replaces_nothing(tmp_path, description):
    model = Model("plan", description)
    a, b = model.variable("café <b>"), model.variable("c var 9 x")
    model.require(a | b, "one of them")
    model.wish(a & ~b, -1.25, "only the café")
    path = tmp_path / "my plan.wcnf"
    model.save(path)
    made, read = model.instance(), explorer.load(path)
    assert (read.names, read.labels, read.hard_labels) == (
        made.names,
        made.labels,
        made.hard_labels,
    )
    assert (list(read.hard), list(read.soft)) == (list(made.hard), list(made.soft))
    assert (read.title, read.weight(1)) == ("plan", Decimal("-1.25"))
    with pytest.raises(FileExistsError):
        model.save(path)


def test_a_model_without_a_title_goes_by_its_file(tmp_path):
    Model().save(path := tmp_path / "week.wcnf")
    assert explorer.load(path).title == "week.wcnf"


MISTAKES = {
    "no truth value": lambda m, a, b: m.require(a or b),
    "write ~a": lambda m, a, b: m.require(not a),
    r"write ~a, a & b, a \| b": lambda m, a, b: m.require(a == 1 or b),
    "ask a solution": lambda m, a, b: 1 if a == 1 else 0,
    r"for 1 <= x <= 3 write": lambda m, a, b: m.require(1 <= a + b <= 2),
    "a \\+ b is no formula": lambda m, a, b: m.require(a + b),
    "needs brackets": lambda m, a, b: m.require(a + b <= 1 | a),
    "product of two sums": lambda m, a, b: (a + b) * (a + 1),
    "write a & b": lambda m, a, b: a * b,
    "sum with a, a number must be finite": lambda m, a, b: float("nan") * a,
    "sum with a \\+ b, a number must be finite": lambda m, a, b: a + b <= np.float64("inf"),
    "the str '8', which is no number": lambda m, a, b: a * "8",
    "the NoneType None": lambda m, a, b: a + None,
    "other than 0": lambda m, a, b: a / 0,
    "per_unit=True": lambda m, a, b: abs(a - b),
    "rule 'Hours': 'a' is a variable of another model": lambda m, a, b: m.require(
        Model().variable("a") + b <= 1, "Hours"
    ),
    "objective 'Price': 'b' is a variable of another": lambda m, a, b: m.minimize(
        3 * Model().variable("b"), "Price"
    ),
    "minimize takes a sum": lambda m, a, b: m.minimize([a, b]),
    "the cost 1/3 has no exact decimal": lambda m, a, b: m.minimize(a / 3),
    "per_unit needs one comparison": lambda m, a, b: m.wish(a + b != 1, per_unit=True),
    "unclear by how much <": lambda m, a, b: m.wish(a + b < 0.5, per_unit=True),
    "how far it is missed is unknown": lambda m, a, b: m.wish(sum([]) >= 2, per_unit=True),
    "just False": lambda m, a, b: m.require(sum([]) >= 2),
    "a set of formulas has no order": lambda m, a, b: at_most(5, {a, b}, weights=[1, 9]),
    r"both \(1, 11\) and \(11, 1\)": lambda m, a, b: m.variables("{}{}", [1, 11], [1, 11]),
    "negate with ~a": lambda m, a, b: m.require(-a),
    "join several": lambda m, a, b: m.require([a, b]),
    "use what model.variable": lambda m, a, b: m.wish("a"),
    "already a variable named 'a'": lambda m, a, b: m.variable("a"),
    "already a variable named 'same'": lambda m, a, b: m.variables("same", [1, 2]),
    "needs one {} for each": lambda m, a, b: m.variables("{} {}", [1, 2]),
    "a pattern and lists": lambda m, a, b: m.variables("x{}", 3),
    "one line": lambda m, a, b: m.variable("two\nlines"),
    "spaces at an end": lambda m, a, b: m.variable(" c"),
    "must be some text": lambda m, a, b: m.variable(3),
    "only a wish has a weight": lambda m, a, b: m.require(a, 5),
    "'z' is not a variable of this": lambda m, a, b: m.require(a & Model().variable("z")),
    "must be a number": lambda m, a, b: m.wish(a, "a label"),
    "use require": lambda m, a, b: m.wish(a, float("inf")),
    "must be finite": lambda m, a, b: m.wish(a, float("nan")),
    "no exact decimal": lambda m, a, b: m.wish(a, Fraction(1, 3)),
    "at most 100 digits": lambda m, a, b: m.wish(a, "1e-999999999"),
    "first a whole number": lambda m, a, b: at_most([a, b], 1),
    "at least 0": lambda m, a, b: at_most(-1, [a, b]),
    "can never hold": lambda m, a, b: m.require(at_least(3, [a, b])),
    "takes a list": lambda m, a, b: any_of(a),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_is_named_and_changes_nothing(message):
    model = Model()
    a, b = model.variable("a"), model.variable("b")
    with pytest.raises(ModelError, match=message):
        MISTAKES[message](model, a, b)
    instance = model.instance()
    assert (instance.variable_count, len(instance.hard), len(instance.soft)) == (2, 0, 0)


def test_pysat_global_state_is_neither_used_nor_changed():
    def tables():
        return {key: len(table) for key, table in logic.Formula._instances.items() if table}

    before = tables()
    model = Model()
    variables = list(model.variables("v{}", range(23)).values())
    formula = any_of(variables) ^ variables[0]
    model.wish(formula)
    assert (tables(), logic.Formula._context) == (before, "default")
    logic.Formula.cleanup()
    model.wish(formula)
    first, second = model.instance().soft
    assert first == second
