"""Models share nothing with each other, or with the caller's own use of PySAT."""

import copy
import pickle
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import pytest
from pysat import formula as logic

import explorer
from explorer.modelling import Model, ModelError, all_of, any_of, at_most, exactly
from tests.modelling.test_formula_values import content, three
from tests.modelling.test_truth_tables import check
from tests.waiting import PATIENCE


@pytest.fixture
def threads():
    """They also pause every few calls, as a busy machine lets one run long at any interval."""
    calls = count()

    def pause(*_):
        if next(calls) % 101 == 0:
            time.sleep(1e-6)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    with ThreadPoolExecutor(4, initializer=sys.setprofile, initargs=[pause]) as pool:
        yield pool
    sys.setswitchinterval(interval)


@pytest.fixture
def own_context():
    logic.Formula.set_context("own")
    yield
    logic.Formula.cleanup("own")
    logic.Formula.set_context("default")


def built(size):
    model = Model()
    variables = list(model.variables("v{}", range(size)).values())
    for place in range(2, size):
        a, b, c = variables[place - 2 : place + 1]
        model.require((a & ~b) | (b ^ c) | a.iff(c))
        model.wish(all_of(variables[:place]) >> any_of(variables[place:]))
    model.wish(exactly(3, variables))
    model.require(at_most(9, variables, weights=range(size)))
    model.require(at_most(1, variables[:4], weights=[2, 3, 4, 5]))  # by PySAT's totalizer
    return content(model)


def test_models_built_at_once_equal_those_built_in_turn(threads):
    """Those come from another process, where no cache can have been spoilt by the threads."""
    sizes = range(12, 28, 2)
    program = (
        "import pickle, sys; from tests.modelling.test_threads import built; "
        f"pickle.dump(list(map(built, {sizes})), sys.stdout.buffer)"
    )
    in_turn = subprocess.check_output(
        [sys.executable, "-c", program], cwd=Path(__file__).parents[2], timeout=PATIENCE
    )
    at_once = zip(sizes, threads.map(built, sizes), pickle.loads(in_turn), strict=True)
    assert not [size for size, got, expected in at_once if got != expected]


def test_the_callers_formulas_are_unharmed_while_other_threads_build(threads, own_context):
    a, b = logic.Atom("a"), logic.Atom("b")
    either = a | b
    clauses = list(either)
    builds = [threads.submit(built, size) for size in range(8, 12)]
    while not all(build.done() for build in builds):
        assert logic.Formula._context == "own"
        assert logic.Atom("a") is a
    assert all(build.result() for build in builds)
    assert (a | b, list(either)) == (either, clauses)


def test_the_callers_formulas_are_only_read_and_not_kept(own_context):
    def state():
        tables = {key: len(table) for key, table in logic.Formula._instances.items()}
        pools = {key: pool.top for key, pool in logic.Formula._vpool.items()}
        return tables, pools, [repr(vars(each)) for each in (x, y, choice, theirs)]

    x, y = logic.Atom("a"), logic.Atom("b")
    choice = logic.ITE(x, ~y, logic.PYSAT_FALSE)
    theirs = logic.Or(choice, x @ y)
    before = state()
    model, _, _, c = three()
    model.wish(theirs)
    ours = c & theirs
    assert state() == before
    logic.Formula.cleanup("own")
    model.wish(ours)
    wished = [lambda v: v["a"] >= v["b"], lambda v: v["c"] and v["a"] >= v["b"]]
    check(model, lambda _: True, wished)


def test_a_deep_and_shared_pysat_formula(own_context):
    logic.Formula.set_context(None)  # PySAT's table would recurse
    formula = logic.Atom("a")
    for _ in range(3000):
        formula = logic.ITE(logic.Atom("b"), formula, formula)
    model = three()[0]
    model.require(formula)
    check(model, lambda values: values["a"], [])


def test_what_pysat_has_besides_is_refused(own_context):
    model = three()[0]
    with pytest.raises(ModelError, match="3 is not a variable"):
        model.require(logic.Atom(3))
    with pytest.raises(ModelError, match="not the CNF"):
        model.require(logic.And(logic.Atom("a"), logic.CNF(from_clauses=[[1]])))
    with pytest.raises(ModelError, match="takes a list"):
        any_of(logic.Atom("a"))


def test_loading_leaves_a_pysat_formula_and_its_pool_alone():
    pool, formula = logic.IDPool(), logic.WCNFPlus()
    formula.append([pool.id("b"), -pool.id("a")], weight=2)
    formula.append([[2, 1, pool.id("c")], 1], is_atmost=True)
    before = copy.deepcopy((vars(formula), pool.id2obj, pool.top))
    assert explorer.load(formula, pool).names == {1: "b", 2: "a", 3: "c"}
    assert (vars(formula), pool.id2obj, pool.top) == before
