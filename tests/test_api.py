"""The functions of `import explorer`, beyond what they compute."""

import signal
import subprocess
import sys
import time
from decimal import Decimal

import numpy as np
import pytest
from pysat.formula import WCNF

import explorer
from explorer.worker import driver
from tests.cli.processes import endless_instance
from tests.waiting import PATIENCE, linux_only


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: explorer.top_k("timetable", -1), "k must be"),
        (lambda: explorer.top_k("timetable", 2.5), "k must be"),
        (lambda: explorer.top_k("timetable", min_distance=0), "distance must be"),
        (lambda: explorer.top_k("timetable", within="-1"), "an amount or a percentage"),
        (lambda: explorer.top_k("timetable", algorithm="greedy"), "algorithm must be"),
        (lambda: explorer.top_k("timetable", sat_solver="lingeling"), "SAT solver must be"),
        (lambda: explorer.solve("timetable", time_limit=float("nan")), "time limit must be"),
        (lambda: explorer.diverse("timetable", 0), "k must be"),
        (lambda: explorer.diverse("timetable", 2, work_limit=0), "work limit must be"),
        (lambda: next(explorer.top_k("timetable")).v_line("hex"), "'literals' or 'bits'"),
    ],
)
def test_a_bad_argument_is_named(call, cause):
    with pytest.raises(explorer.UsageError, match=cause):
        call()


def test_a_pysat_formula_is_read_and_left_as_it_was():
    formula = WCNF()
    formula.append([1, 2])
    formula.extend([[-1], [-2]], weights=[2, 3])
    assert [solution.cost for solution in explorer.top_k(formula)] == [2, 3, 5]
    assert (formula.hard, formula.soft) == ([[1, 2]], [[-1], [-2]])


@pytest.mark.parametrize("in_a_worker", [False, True])
def test_a_time_limit_proves_nothing(tmp_path, monkeypatch, in_a_worker):
    monkeypatch.setattr(driver, "_SHORT_SLICES_UP_TO", 0 if in_a_worker else 10**9)
    path = endless_instance(tmp_path, first_is_proven=False)
    solutions = explorer.top_k(path, 5, time_limit=0.3)
    assert (list(solutions), solutions.timed_out, solutions.exhausted) == ([], True, False)
    assert not explorer.solve(path, time_limit=0.3).proven


def test_a_worker_lists_one_by_one(monkeypatch):
    monkeypatch.setattr(driver, "_SHORT_SLICES_UP_TO", 0)
    solutions = explorer.top_k("track-example-1", time_limit=300)
    assert [solution.cost for solution in solutions] == [1, 2, 3, 3, 4, 5, 6]
    assert (solutions.exhausted, solutions.timed_out) == (True, False)


@pytest.mark.parametrize("count", [0, 1, 9, 10, 101, 12_345])
def test_v_lines_give_every_variable(count):
    units = [[variable if variable % 3 else -variable] for variable in range(1, count + 1)]
    (solution,) = explorer.top_k(explorer.Instance.from_lists(units, [], []))
    assert solution.v_line() == "v " + " ".join(str(literal) for (literal,) in units)
    assert solution.v_line("bits") == "v " + "".join("01"[literal > 0] for (literal,) in units)


def test_numpy_integers_are_as_good_as_any():
    weights = [2**60, 2**60 + 1, 2**60]
    instance = explorer.Instance.from_lists([[-1, -2]], [[1], [2], [3]], weights)
    assert explorer.diverse(instance, np.int64(5), algorithm="greedy").coverage == sum(weights)
    assert len(list(explorer.top_k(instance, np.int8(2), seed=np.int64(1)))) == 2


def test_the_largest_weights_beside_the_smallest():
    weights = [10**97 * (index + 1) + index for index in range(8)] + [Decimal("1e-98")]
    instance = explorer.Instance.from_lists([], [[index + 1] for index in range(9)], weights)
    for algorithm in ("auto", "linear"):
        solutions = explorer.top_k(instance, 5, algorithm=algorithm)
        assert [each.falsified for each in solutions] == [(), (9,), (1,), (1, 9), (2,)]


@linux_only
def test_ctrl_c_works_more_than_once(tmp_path):
    program = (
        "import explorer, sys\n"
        "instance = explorer.load(sys.argv[1])\n"
        "for _ in range(3):\n"
        "    try:\n"
        "        print('searching', flush=True)\n"
        "        explorer.solve(instance, algorithm='core-guided')\n"
        "    except KeyboardInterrupt:\n"
        "        pass\n"
    )
    command = [sys.executable, "-c", program, endless_instance(tmp_path, first_is_proven=False)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            for _ in range(3):
                assert process.stdout.readline()
                time.sleep(0.4)  # most likely into a SAT call; anywhere else must work too
                process.send_signal(signal.SIGINT)
            assert process.wait(PATIENCE) == 0
        finally:
            process.kill()


def test_save_replaces_nothing_and_drops_no_cap(tmp_path):
    explorer.save("ward", path := tmp_path / "copy.wcnf")
    assert explorer.solve(path).solution.costs == explorer.solve("ward").solution.costs
    with pytest.raises(FileExistsError):
        explorer.save("timetable", path)
    with pytest.raises(explorer.UsageError, match="no caps"):
        explorer.save(explorer.solve(path, caps={"requests": 7}).solution.instance, path, True)
    explorer.save(explorer.Model("Our ward"), path, replace=True)
    assert explorer.load(path).title == "Our ward"
