"""CPMpy models, against every assignment as CPMpy itself evaluates it."""

import pickle
import random
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from pysat.solvers import Solver

import explorer
from explorer.modelling import ModelError
from explorer.nb import explore
from explorer.values.solution import evaluate

cp = pytest.importorskip("cpmpy")
from cpmpy.exceptions import IncompleteFunctionError  # noqa: E402
from cpmpy.expressions.utils import argval  # noqa: E402
from cpmpy.transformations.get_variables import get_variables_model  # noqa: E402


class Drawn:
    def __init__(self, seed):
        self.random = random.Random(seed)
        lows = [self.random.randint(-3, 1) for _ in range(3)]
        self.integers = [
            cp.intvar(low, low + self.random.randint(1, 4), name=name)
            for low, name in zip(lows, "xyz", strict=True)
        ]
        self.truth = cp.boolvar(name="b")

    def number(self, depth):
        pick, small = self.random.choice, self.random.choice([-3, -2, 2, 3])
        if not depth:
            return pick(self.integers)

        def part():
            return self.number(self.random.randrange(depth))

        return pick(
            [
                lambda: part() + part(),
                lambda: part() - part() + small,
                lambda: small * part() + self.condition(depth - 1),
                lambda: -part(),
                lambda: part() * part(),
                lambda: self.truth * part(),
                lambda: pick(self.integers) ** 2,
                lambda: abs(part()),
                lambda: cp.min([part(), part(), small]),
                lambda: cp.max([part(), part()]),
                lambda: part() // pick([small, *self.integers]),
                lambda: part() % pick([small, *self.integers]),
                lambda: cp.Element([4, -1, 0], pick(self.integers)),
                lambda: cp.Element([part(), small, part()], pick(self.integers)),
                lambda: cp.Count(self.integers, small),
                lambda: cp.NValue(self.integers),
            ]
        )()

    def condition(self, depth):
        pick = self.random.choice

        def compared():
            relation = pick(["__eq__", "__ne__", "__le__", "__lt__", "__ge__", "__gt__"])
            return getattr(self.number(depth), relation)(pick([self.number(0), -1, 0, 2]))

        def part():
            return self.condition(depth - 1)

        rows = [[self.random.randint(-2, 2) for _ in range(2)] for _ in range(8)]
        plain = [compared, compared, lambda: pick([self.truth, ~self.truth])]
        nested = [
            compared,
            compared,
            lambda: part() | part(),
            lambda: ~(part() & part()),
            lambda: ~part(),
            lambda: part() ^ part(),
            lambda: part().implies(part()),
            lambda: self.truth == part(),
            lambda: cp.AllDifferent([self.number(depth - 1), *self.integers[1:]]),
            lambda: cp.Table(self.integers[:2], rows),
            lambda: cp.InDomain(self.number(depth - 1), [-2, 0, 1]),
            lambda: cp.LexLess(self.integers[:2], self.integers[1:]),
        ]
        return pick(plain + nested * bool(depth))()

    def model(self):
        model = cp.Model([self.condition(2) for _ in range(self.random.randint(1, 2))])
        if sense := self.random.choice([None, model.minimize, model.maximize]):
            sense(self.number(2))
        return model


def by_brute_force(model, variables):
    """The cost of each solution, by its values."""
    costs = {}
    for values in product(*(range(each.lb, each.ub + 1) for each in variables)):
        for variable, value in zip(variables, values, strict=True):
            variable._value = bool(value) if variable.is_bool() else value
        if all(map(argval, cp.expressions.utils.flatlist(model.constraints))):
            try:
                cost = 0 if model.objective_ is None else argval(model.objective_)
            except IncompleteFunctionError:
                continue
            costs[values] = cost if model.objective_is_min else -cost
    return costs


def by_the_clauses(instance, variables):
    """Also holds that the author's variables determine the falsified set."""
    costs = {}
    with Solver("minisat22", list(instance.hard)) as solver:
        while solver.solve():
            found = np.array(solver.get_model())
            values = np.isin(np.arange(instance.variable_count) + 1, found)
            (solution,) = evaluate(instance, [values])
            key = tuple(solution.value(variables))
            assert key not in costs
            costs[key] = solution.cost
            told = {*instance.names, *np.abs(instance.soft.literals).tolist()}
            solver.add_clause([-each if values[each - 1] else each for each in told])
    return costs


def check(model):
    before, variables = repr(model), get_variables_model(model)
    instance = explorer.load(model)
    found = by_the_clauses(instance, variables)
    assert repr(model) == before
    assert found == by_brute_force(model, variables), before
    return found


@pytest.mark.parametrize("most_values", [128, 2], ids=["ladders", "bits"])
def test_random_models_have_their_solutions_and_costs(most_values, monkeypatch):
    monkeypatch.setattr("explorer.values.cpmpy_expressions._MOST_NAMED_VALUES", most_values)
    assert sum(bool(check(Drawn(seed).model())) for seed in range(100)) > 50


@pytest.mark.parametrize(
    "rule",
    [
        cp.Circuit,
        cp.AllDifferentExcept0,
        cp.IncreasingStrict,
        lambda x: cp.Inverse(x, x),
        lambda x: cp.NegativeTable(x, [[0, 1, 1], [2, 2, 0]]),
        lambda x: cp.ShortTable(x, [[0, "*", 1], ["*", 2, 2]]),
        lambda x: cp.Regular(x, [("a", 0, "b"), ("b", 1, "a"), ("b", 2, "b")], "a", ["b"]),
        lambda x: cp.Cumulative(x, [1, 2, 1], x + np.array([1, 2, 1]), [1, 2, 1], 2),
        lambda x: cp.GlobalCardinalityCount(x, [0, 1], [1, 1]),
        lambda x: cp.cpm_array([[1, 5], [4, 2]])[x[0], x[1]] > x[2] + 1,
    ],
)
def test_further_globals_also_when_reified(rule):
    x = cp.intvar(0, 2, shape=3, name="x")
    assert check(cp.Model(rule(x)))
    assert len(check(cp.Model(cp.boolvar(name="b") == rule(x)))) == 27


def test_without_an_objective_every_solution_is_listed():
    queens = cp.intvar(0, 5, shape=6, name="queen")
    model = cp.Model([cp.AllDifferent(queens + step * np.arange(6)) for step in (-1, 0, 1)])
    listed = [tuple(each.value(queens)) for each in explorer.top_k(model)]
    assert len(set(listed)) == len(listed) == 4
    assert (1, 3, 5, 0, 2, 4) in listed
    assert explorer.solve(model).proven
    assert len(explorer.spread(model, 2).solutions) == 2
    with pytest.raises(explorer.UsageError, match="ask for a spread"):
        explorer.diverse(model, 2)
    view = explore(model)
    try:
        view.wait(60)
        assert len(view.solutions) == 4
    finally:
        view.close()


def test_names_values_and_the_objective(tmp_path):
    x, far = cp.intvar(-1, 1, shape=(2, 2), name="x"), cp.intvar(-5, 10**12, name="far")
    b = cp.boolvar(name="b")
    model = cp.Model(x.sum() <= 1, far == 1000 * x[0, 0] + 7, b == (x[1, 1] < 0))
    model.maximize(3 * x[0, 0] + 2 * x[0, 1] + x[1, 0] + 10)
    instance = explorer.load(model)
    assert {"b", "x[1,0] = -1", "bit 39 of far + 5"} <= set(instance.names.values())
    assert instance.rows.belong_to(instance.hard)
    explorer.save(model, tmp_path / "saved.wcnf")
    for source in (instance, tmp_path / "saved.wcnf"):
        best = explorer.solve(source).solution
        assert (best.cost, best.value(x).tolist()) == (-15, [[1, 1], [0, -1]])
        assert best.value([far, b, ~b, cp.max(x) * far]) == [1007, True, False, 1007]
        assert best.table("x").cells == [["1", "1"], ["0", "-1"]]
    (amount,) = instance.meaning.amounts
    assert (amount.kind, amount.of(best.falsified_mask)) == ("maximized", 15)
    assert explorer.solve(model, assume={b: False}).solution.cost == -14
    assert explorer.solve(model, assume=[x[0, 1] == 0, x[1, 0] != 1]).solution.cost == -13
    assert len(list(explorer.top_k(model, over=[x[0], b]))) == 2 * 3 * 2
    assert len(list(explorer.top_k(model, over="named"))) == len(
        [each for each in product((-1, 0, 1), repeat=4) if sum(each) <= 1 and each[0] >= 0]
    )


def test_a_variable_of_no_constraint_has_no_value():
    x = cp.intvar(0, 3, shape=2, name="x")
    best = explorer.solve(cp.Model(x[0] == 2)).solution
    assert best.value(x).tolist() == [2, None]
    with pytest.raises(KeyError, match=r"no integer variable 'x\[1\]'"):
        best.value(x[1])


def test_the_model_and_its_values_are_left_as_they_were():
    x = cp.intvar(0, 3, shape=2, name="x")
    model = cp.Model(abs(cp.max(x) + 1) >= 3, minimize=x.sum())  # CPMpy changes this one in place
    x[0]._value = 3
    before = pickle.dumps(model)
    assert explorer.solve(model).solution.value(x.sum()) == 2
    assert pickle.dumps(model) == before


def test_parts_that_print_alike_stay_apart():
    x = cp.intvar(0, 2, shape=2, name="x")
    low, high = x[0] + 1, x[1] + 1
    for each in (low, high):
        each.set_description("load")
    assert check(cp.Model(cp.max([low, 2]) > cp.max([high, 2])))


def test_a_conflict_names_the_constraints():
    x = cp.intvar(1, 3, shape=3, name="x")
    distinct = cp.AllDifferent(x)
    distinct.set_description("Each has\na room")
    trouble = explorer.explain(cp.Model(distinct, x[0] != 2, cp.max(x) < 3))
    assert [rule.label for rule in trouble.conflict] == [
        "Each has a room",
        "max(x[0],x[1],x[2]) < 3",
    ]


class Unknown(cp.expressions.globalconstraints.GlobalConstraint):
    def __init__(self, x):
        super().__init__("unknown", (x,))


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (lambda x: cp.DirectConstraint("AddCircuit", (x,)), "2, 'AddCircuit.*no decomposition"),
        (Unknown, r"2, 'unknown\(x\)'.*Decomposition for"),
        (lambda x: x <= 2.5, "2, 'x <= 2.5': 2.5 is not whole"),
        (lambda x: x <= float("nan"), "2, 'x <= nan'.*must be finite"),
        (
            lambda x: cp.NValue([x, cp.intvar(0, 10**12, name="wide")]) == 2,
            "more than fit in memory: give wide a smaller domain",
        ),
        (lambda x: cp.intvar(0, 10**200, name="wide") > x, "variable 'wide'.*at most 100 digits"),
        (lambda x: cp.sum(cp.intvar(0, 99, shape=300)) ** 2 > x, "a product needs about"),
        (lambda x: cp.intvar(0, 9, name="x") > 1, "different domains are named 'x'"),
        (lambda x: cp.boolvar(name="x = 1"), "another variable has the name 'x = 1'"),
        (lambda x: cp.boolvar(name="two\nlines"), "must be one line"),
    ],
)
def test_what_cannot_be_translated_is_named(rule, message):
    x = cp.intvar(0, 3, name="x")
    with pytest.raises(ModelError, match=message):
        explorer.load(cp.Model(x > 0, rule(x)))


def test_an_old_cpmpy_is_refused(monkeypatch):
    monkeypatch.setattr(cp, "__version__", "0.9.24")
    with pytest.raises(explorer.InputError, match=r"CPMpy 0\.9\.24 is too old"):
        explorer.load(cp.Model())


@pytest.mark.parametrize("first", ["highspy", "ortools.sat.python.cp_model"])
def test_the_two_copies_of_highs_work_side_by_side(first):
    script = f"""
import {first}, cpmpy, explorer
x = cpmpy.boolvar(shape=3)
model = cpmpy.Model(x[0] | x[1], x[1] | x[2], minimize=2 * x[0] + 3 * x[1] + 2 * x[2])
print(explorer.solve(model, algorithm="hitting-set").solution.cost, model.solve("ortools"))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "3 True\n"


def test_nothing_else_imports_cpmpy():
    script = (
        "import explorer.modelling, sys; explorer.solve('auction'); print('cpmpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
