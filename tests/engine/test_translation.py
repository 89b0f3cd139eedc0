"""Machine code against the same function run by Python."""

import copy
import itertools
import math
import random
import re
import sys
from importlib import import_module
from typing import NamedTuple

import numpy as np
import pytest

import explorer
from explorer.engine.compiler import loading
from explorer.engine.compiler.language import Floats, Int8s, Int64Rows, bit_count, lowest_bit
from explorer.engine.compiler.machine_code import compile_kernel, link
from explorer.engine.compiler.statements import translate
from explorer.engine.diverse import best_set
from explorer.engine.diverse.strategies import annealing
from explorer.engine.improvers import BLOCK_KERNELS, Improvers
from explorer.engine.kernels import KERNELS
from explorer.engine.portfolio import Meter, limited
from explorer.engine.problem import Problem
from explorer.engine.sets.members import Member
from explorer.engine.spread.strategies import annealing as spread_annealing
from explorer.engine.spread.team import Team
from explorer.engine.top_k.candidates import ListAim
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.top_k.shape import conflict_graph
from explorer.engine.top_k.strategies import by_groups
from explorer.engine.tuning import BLOCKS
from tests.engine.test_false_proofs import answer_of
from tests.engine.test_row_tree import knapsacks, listed
from tests.engine.test_techniques import dense_instance
from tests.engine.wards import planted_ward


class Data(NamedTuple):
    offset: int
    small: Int8s
    other: Int8s
    table: Int64Rows
    reals: Floats


def machine_code(function):
    return loading.callable_from(function, link(function, compile_kernel(function)))


def arithmetic(data: Data, a: int, b: int, x: float) -> float:
    row = data.table[0]
    row[0], row[1], row[2], row[3] = a // b, a % b, a >> 2, -a << 3
    row[4], row[5], row[6] = ~a & b | 5 ^ a, min(a, b, 3) - max(a, b), abs(a) + lowest_bit(b)
    row[7], row[8] = (a > 0 and b) + (a or b or 7), (not a) + bool(b & 1) + int(x) + data.offset
    data.reals[0], data.reals[1] = a / b, max(x, a) * 0.5 - float(b) + abs(x)
    return x if a >= x else -x


def first_above(numbers: Int8s, least: int) -> int:
    for number in numbers:
        if number > least:
            return number
    return -1


def control(data: Data, a: int, b: int, x: float) -> int:
    total = count = 0
    for index in range(len(data.small) - 1, -1, -2):
        if data.small[index] < 0:
            continue
        if index == a:
            break
        total += index
        index = 100
    for sign in (1, -1, 2):
        if sign == b:
            break
        a, total = total, a + sign
    while count < 5:
        count += 1
        either = data.small if count & a else data.other
        either[count] //= 2
        data.table[1, count] = data.small[count] + first_above(either[2:count], b)
    return total + first_above(data.other, a)


@pytest.mark.parametrize("function", [arithmetic, control])
def test_the_language_means_what_python_does(function):
    rng, compiled = random.Random(0), machine_code(function)
    for seed in range(300):
        small, other = np.random.default_rng(seed).integers(-60, 60, (2, 8), np.int8)
        ours = Data(seed, small, other, np.zeros((2, 9), np.int64), np.zeros(2))
        theirs = Data(seed, *(array.astype(object) for array in ours[1:]))
        numbers = rng.randint(-9, 9), rng.choice([-8, -3, -1, 1, 2, 12]), rng.uniform(-9, 9)
        assert compiled(ours, *numbers) == function(theirs, *numbers)
        assert [each.tolist() for each in ours[1:]] == [each.tolist() for each in theirs[1:]]


def quotient(a: int, b: int) -> int:
    return a // b


def remainder(a: int, b: int) -> int:
    return a % b


def ratio(a: int, b: int) -> float:
    return a / b


def shifted_left(a: int, b: int) -> int:
    return a << b


def shifted_right(a: int, b: int) -> int:
    return a >> b


def shifted_by_constants(a: int) -> int:
    return (a << 64) + (a >> 64) + (a >> 63) + (a << 0)


def by_constant_zero(a: int) -> int:
    return a % 0 if a > 0 else a // -1


def lowest(a: int) -> int:
    return lowest_bit(a)


def real_ratio(x: float, y: float) -> float:
    return x / y


def relations(x: float, y: float) -> int:
    return (x == y) + 2 * (x != y) + 4 * (x < y) + 8 * (x <= y) + 16 * (x > y) + 32 * (x >= y)


def truths(x: float) -> int:
    return bool(x) + 2 * (not x) + (4 if x else 0)


def connected(x: float, y: float) -> float:
    return (x and y) or x


def smaller(x: float, y: float) -> float:
    return min(x, y)


def larger(x: float, y: float) -> float:
    return max(x, y)


def negated(x: float) -> float:
    return -x


def absolute(x: float) -> float:
    return abs(x)


def truncated(x: float) -> int:
    return int(x)


def recursive(a: int) -> int:
    if a > 0 and a < 9:
        return recursive(a - 1) + 1
    return 100 // a


EDGES = {
    int: [0, 1, -1, 2, -7, 63, 64, 65, 200, -64, 2**63 - 1, -(2**63)],
    float: [0.0, -0.0, 1.5, -1.5, 9e18, 2.0**63, -1e19, 5e-324, math.inf, -math.inf, math.nan],
}


def outcome(function, arguments):
    """As text, which tells -0.0 from 0.0 and finds NaN equal to itself."""
    try:
        result = function(*arguments)
    except (ArithmeticError, ValueError) as error:
        return type(error).__name__
    return repr(result if isinstance(result, float) else (result + 2**63) % 2**64 - 2**63)


@pytest.mark.parametrize(
    "function",
    [
        *(quotient, remainder, ratio, shifted_left, shifted_right, shifted_by_constants),
        *(by_constant_zero, lowest, real_ratio, relations, truths, connected, smaller, larger),
        *(negated, absolute, truncated, recursive),
    ],
)
def test_arithmetic_at_its_edges_is_that_of_python(function):
    compiled, (*kinds, _) = machine_code(function), function.__annotations__.values()
    for arguments in itertools.product(*(EDGES[kind] for kind in kinds)):
        if function is shifted_left and arguments[1] > 200:
            expected = "0"  # Python has no memory for it
        elif function is truncated and abs(arguments[0]) >= 2**63:
            expected = "OverflowError"
        else:
            expected = outcome(function, arguments)
        assert outcome(compiled, arguments) == expected, arguments


def fills(data: Data) -> None:
    for index in range(len(data.small)):
        data.other[index] = quotient(12, data.small[index])


def test_a_fault_ends_the_kernel_at_once_and_not_its_next_call():
    small, other = np.array([[3, 4, 0, 6], [-1] * 4], np.int8)
    data, compiled = (
        Data(0, small, other, np.zeros((1, 1), np.int64), np.zeros(1)),
        machine_code(fills),
    )
    with pytest.raises(ZeroDivisionError):
        compiled(data)
    assert other.tolist() == [4, 3, -1, -1]
    small[2] = 1
    compiled(data)
    assert other.tolist() == [4, 3, 12, 2]


@pytest.mark.parametrize("name", KERNELS)
def test_pointers_are_opaque(name):
    text = translate(import_module(f"explorer.engine.kernels.{name}").search, "kernel")
    assert "load ptr, ptr" in text
    assert not re.findall(r"\w+\*|bitcast", text)


def narrows(x: float) -> int:
    total = 0
    total += x
    return total


def allocates(count: int) -> int:
    return len([count])


def real_remainder(x: float) -> float:
    return x % 2


@pytest.mark.parametrize(("function", "line"), [(narrows, 2), (allocates, 1), (real_remainder, 1)])
def test_what_is_not_in_the_language_is_refused_by_line(function, line):
    with pytest.raises(SyntaxError, match="no kernel can do this") as refusal:
        compile_kernel(function)
    assert refusal.value.lineno == function.__code__.co_firstlineno + line


@pytest.mark.parametrize("small", [np.zeros(8, np.int64), np.zeros(16, np.int8)[::2]])
def test_an_array_of_another_type_never_reaches_machine_code(small):
    data = Data(0, small, np.zeros(8, np.int8), np.zeros((2, 9), np.int64), np.zeros(2))
    with pytest.raises(TypeError, match=r"Data\.small"):
        machine_code(control)(data, 1, 1, 0.0)


class Strict:
    """An array as the language has it: 64 bits when read, and no index outside it."""

    def __init__(self, array):
        self.array = array

    def __len__(self):
        return len(self.array)

    def __getitem__(self, index):
        item = self.array[self._checked(index)]
        if item.ndim:
            return Strict(item)
        return item if item.dtype.kind == "f" else np.int64(item)

    def __setitem__(self, index, value):
        self.array[self._checked(index)] = value

    def _checked(self, index):
        if isinstance(index, slice):
            assert 0 <= index.start <= index.stop <= len(self)
        else:
            assert min(index if isinstance(index, tuple) else [index]) >= 0
        return index


def interpret(kernel, arguments):
    def strict(record):
        return record._make(Strict(each) if hasattr(each, "ndim") else each for each in record)

    with np.errstate(over="ignore"):
        return kernel(*(strict(each) if isinstance(each, tuple) else each for each in arguments))


@pytest.mark.parametrize("name", KERNELS)
def test_each_kernel_does_what_its_source_says(name, monkeypatch, tune):
    calls = []

    def compared(kernel, linked, plain=loading.callable_from):
        def call(*arguments):
            if kernel.__module__.endswith(name) and len(calls) < 12:
                twins = copy.deepcopy(arguments)
                calls.append((interpret(kernel, twins) or 0, result := run(*arguments)))
                np.testing.assert_equal(twins, arguments)
                return result
            return run(*arguments)

        run = plain(kernel, linked)
        return call

    monkeypatch.setattr(loading, "callable_from", compared)
    monkeypatch.setattr("explorer.worker.jobs.BackgroundSupplier.order", lambda *_: None)
    tune(dict.fromkeys(["IMPROVERS.flips_slice", "TREES.slice", "ANNEALING.slice"], 5000))
    tune({"IMPROVERS.flips_patience": 1000, "LS_DTKMS.steps": 20})
    loading.source_of(name)
    for module in [each for key, each in sys.modules.items() if ".engine.kernels." in key]:
        monkeypatch.setattr(module, "range", lambda *ends: np.arange(*ends), raising=False)
        monkeypatch.setattr(module, "bit_count", lambda w: np.int64(bit_count(w)), raising=False)
        monkeypatch.setattr(module, "lowest_bit", lambda w: np.int64(lowest_bit(w)), raising=False)
    USES[name]()
    assert calls
    assert all(expected == result for expected, result in calls if result is not None)


def anneal():
    problem, meter = Problem(dense_instance(3)), Meter()
    best = best_set.BestSet(problem, 2)
    best.offer_member(Member.of(problem, explorer.solve(problem.instance).solution.values))
    list(limited(annealing.run(best, 0, meter), meter, 0.001))


def spread_out():
    problem, meter = Problem(dense_instance(3)), Meter()
    team = Team(problem, 3)
    team.restrict(Member.of(problem, explorer.solve(problem.instance).solution.values), 40)
    list(
        limited(
            spread_annealing.run(team, 0, meter, lambda members, _: team.offer(members)),
            meter,
            0.002,
        )
    )


def walk():
    problem, meter = Problem(dense_instance(3)), Meter()
    improvers = Improvers(problem, "auto", 0, meter, loading.Supplier())
    list(limited(improvers.flips(ListAim(Ledger(problem, meter), improvers)), meter, 0.01))


def decide_groups():
    problem, meter = Problem(explorer.load("communities")), Meter()
    list(
        limited(by_groups.run(Ledger(problem, meter), conflict_graph(problem), meter), meter, 0.01)
    )


def sweep_blocks():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BLOCKS, "first_steps", 3)
        patch.setattr(BLOCKS, "sweeps", 2)
        patch.setattr(BLOCKS, "width", 40)
        patch.setattr(BLOCKS, "open_rows", 30)
        patch.setattr(BLOCKS, "width_with_limits", 2)
        patch.setattr(BLOCKS, "short_up_to", 8)
        problem, meter = Problem(planted_ward(nurse_count=3, day_count=5)), Meter()
        improvers = Improvers(problem, "auto", 0, meter, loading.Supplier())
        aim = ListAim(Ledger(problem, meter), improvers)
        list(limited(answer_of(improvers.rows.blocks()).run(aim), meter, 0.02))


USES = {
    **dict.fromkeys(BLOCK_KERNELS, sweep_blocks),
    "clause_weighting": walk,
    "tree_search": lambda: list(explorer.top_k(dense_instance(7), 3, algorithm="branch-and-bound")),
    "clique_search": lambda: list(explorer.top_k("communities", 9, algorithm="branch-and-bound")),
    "cycle_search": lambda: list(
        explorer.top_k(dense_instance(4), 3, algorithm="branch-and-bound")
    ),
    "group_search": decide_groups,
    "row_search": lambda: listed(knapsacks()[0], 3),
    "cover_annealing": anneal,
    "spread_annealing": spread_out,
    "ls_dtkms": lambda: explorer.diverse("auction", 2, algorithm="ls-dtkms", work_limit=0.01),
}
