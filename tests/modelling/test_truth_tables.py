"""Random formulas against their truth tables."""

import operator
from functools import reduce
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat import formula as logic
from pysat.solvers import Solver

from explorer.modelling import Model, all_of, any_of, at_least, at_most, exactly

NAMES = "abcd"
# Each connective as a model writes it, and as Python computes it.
BINARY = [
    (operator.and_, operator.and_),
    (operator.or_, operator.or_),
    (operator.xor, operator.xor),
    (operator.rshift, operator.le),
    (lambda a, b: a.iff(b), operator.eq),
]
COUNTING = [(at_most, operator.le), (at_least, operator.ge), (exactly, operator.eq)]


def grow(trees):
    lists = st.lists(trees, max_size=5)
    return st.one_of(
        st.tuples(st.just((operator.invert, operator.not_)), st.tuples(trees)),
        st.tuples(st.sampled_from(BINARY), st.tuples(trees, trees)),
        st.tuples(st.just((lambda *xs: all_of(xs), lambda *xs: all(xs))), lists),
        st.tuples(st.just((lambda *xs: any_of(xs), lambda *xs: any(xs))), lists),
        st.builds(counting, st.sampled_from(COUNTING), st.integers(0, 5), lists),
    )


def counting(kind, count, operands):
    make, holds = kind
    count = min(count, len(operands))
    return (lambda *xs: make(count, xs), lambda *xs: holds(sum(xs), count)), operands


def fold(tree, leaves, side):
    if isinstance(tree, str):
        return leaves[tree]
    return tree[0][side](*(fold(each, leaves, side) for each in tree[1]))


def check(model, allowed, wished):
    """Each assignment is allowed or not, and leaves each soft clause no choice."""
    instance = model.instance()
    with Solver(bootstrap_with=list(instance.hard) or None) as solver:
        for bits in product([False, True], repeat=len(instance.names)):
            values = dict(zip(instance.names.values(), bits, strict=True))
            fixed = [number if bit else -number for number, bit in enumerate(bits, 1)]
            assert solver.solve(fixed) == bool(allowed(values))
            for clause, holds in zip(instance.soft, wished, strict=True):
                if holds(values):
                    assert not solver.solve(fixed + [-literal for literal in clause])
                else:
                    assert not any(solver.solve([*fixed, literal]) for literal in clause)


TREES = st.recursive(st.sampled_from(NAMES), grow, max_leaves=12)


@pytest.mark.filterwarnings("ignore:the wish .* is now in the model")
@settings(max_examples=300, deadline=None)
@given(st.lists(TREES, max_size=1), st.lists(TREES, max_size=3))
def test_rules_and_wishes_mean_their_formulas(rules, wishes):
    model = Model()
    variables = model.variables("{}", list(NAMES))
    for tree in wishes:
        model.wish(fold(tree, variables, 0))
    for tree in rules:
        model.require(fold(tree, variables, 0))
    check(
        model,
        lambda values: all(fold(tree, values, 1) for tree in rules),
        [lambda values, tree=tree: fold(tree, values, 1) for tree in wishes],
    )


@pytest.mark.parametrize(("make", "holds"), COUNTING)
@pytest.mark.parametrize("count", range(8))
def test_every_count_of_seven(make, holds, count):
    def truth(values):
        return holds(sum(values.values()), count)

    hard, soft = Model(), Model()
    hard.require(make(count, hard.variables("v{}", range(7))))
    soft.wish(make(count, soft.variables("v{}", range(7))))
    check(hard, truth, [])
    check(soft, lambda _: True, [truth])


def test_formulas_written_with_pysat_itself():
    model = Model()
    model.variables("{}", list("abc"))
    a, b, c = map(logic.Atom, "abc")
    for formula in (logic.ITE(a, b, c), logic.Equals(a, b, c), a ^ b ^ c, a & logic.PYSAT_TRUE):
        model.wish(formula)
    truths = [
        lambda v: v["b"] if v["a"] else v["c"],
        lambda v: v["a"] == v["b"] == v["c"],
        lambda v: v["a"] ^ v["b"] ^ v["c"],
        lambda v: v["a"],
    ]
    check(model, lambda _: True, truths)


def test_a_formula_deeper_than_python_recurses():
    model = Model()
    a, b = model.variable("a"), model.variable("b")
    model.wish(reduce(lambda formula, _: formula.iff(b), range(3001), a))
    check(model, lambda _: True, [lambda values: values["a"] == values["b"]])
