"""A search leaves the process that calls it as it was, and never holds it for long."""

import random
import subprocess
import sys

import pytest

from explorer.engine.portfolio import Meter
from explorer.engine.sat import oracle
from explorer.engine.tuning import SAT
from explorer.values.settings import SAT_SOLVERS
from tests.waiting import PATIENCE, linux_only

PRELUDE = """
import ctypes, gc, locale, os, random, signal, sys, threading, time, warnings
import numpy as np
import explorer
from explorer.values.settings import DIVERSE_ALGORITHMS, SAT_SOLVERS, TOP_K_ALGORITHMS

rng = random.Random(0)
clauses = [[rng.choice([-1, 1]) * v for v in rng.sample(range(1, 151), 2)] for _ in range(1500)]
hard_one = explorer.Instance.from_lists([], clauses, [1] * 1500)

def interrupt_soon():
    threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
"""


def output_of(program):
    done = subprocess.run(
        [sys.executable, "-c", PRELUDE + program], capture_output=True, text=True, timeout=PATIENCE
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


@linux_only
def test_nothing_is_left_changed():
    program = """
def handler_in_c(number):
    action = ctypes.create_string_buffer(256)
    ctypes.CDLL(None).sigaction(number, None, action)
    return action.raw[:8]

def state():
    return {
        "handlers": [handler_in_c(number) for number in range(1, 32)],
        "blocked": signal.pthread_sigmask(signal.SIG_BLOCK, []),
        "alarm": 500 < signal.getitimer(signal.ITIMER_REAL)[0] <= 1000,
        "environment": dict(os.environ),
        "random": (random.getstate(), np.random.get_state()[1].tolist()),
        "python": (gc.isenabled(), sys.getswitchinterval(), sys.getrecursionlimit(), sys.path[:]),
        "settings": (warnings.filters[:], np.geterr(), locale.setlocale(locale.LC_ALL)),
        "folder": os.getcwd(),
        "files": os.listdir("/proc/self/fd"),
        "threads": len(os.listdir("/proc/self/task")),
        "children": open(f"/proc/self/task/{os.getpid()}/children").read(),
    }

signal.signal(signal.SIGALRM, print)
signal.alarm(1000)
before = state()
for name in SAT_SOLVERS:
    list(explorer.top_k("timetable", 3, sat_solver=name))
for name in TOP_K_ALGORITHMS:
    list(explorer.top_k("auction", 3, algorithm=name))
for name in DIVERSE_ALGORITHMS:
    explorer.diverse("auction", 2, algorithm=name, work_limit=0.1)
explorer.solve(hard_one, time_limit=1, jobs=2)
for _ in range(1000):  # threads take a moment to end
    if not (changed := [key for key, value in state().items() if value != before[key]]):
        break
    time.sleep(0.01)
print(changed)
"""
    assert output_of(program) == "[]"


@linux_only
@pytest.mark.parametrize(
    "options", ["algorithm='hitting-set'", "sat_solver='cadical195'", "sat_solver='glucose3'", ""]
)
def test_ctrl_c_is_an_exception_each_time_and_python_exits_cleanly(options):
    program = f"""
for _ in range(2):
    interrupt_soon()
    try:
        list(explorer.top_k(hard_one, 5, {options}))
    except KeyboardInterrupt:
        print("caught")
"""
    assert output_of(program).split() == ["caught"] * 2


@linux_only
def test_the_callers_own_handler_gets_ctrl_c():
    program = """
signal.signal(signal.SIGINT, lambda *_: sys.exit(print("mine")))
interrupt_soon()
list(explorer.top_k(hard_one, 5, algorithm="core-guided", sat_solver="cadical195"))
"""
    assert output_of(program) == "mine"


@pytest.mark.parametrize("order", ["ours(), theirs(), ours()", "theirs(), ours(), theirs()"])
def test_our_highs_and_the_callers_get_along(order):
    program = f"""
import highspy
from explorer.engine.portfolio import Meter, limited
from explorer.engine.problem import Problem
from explorer.engine.top_k.strategies.relaxation import solve_relaxation

def theirs():
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("threads", 2)
    program.addVars(1, np.zeros(1), np.ones(1))
    return program.run() == highspy.HighsStatus.kOk

def ours():
    def relax():
        yield [(yield from solve_relaxation(Problem(explorer.load("auction")), Meter()))]

    *_, [duals] = relax()
    return duals is not None and explorer.solve("auction", algorithm="hitting-set").proven

print({order})
"""
    assert output_of(program) == "True True True"


def conflicts_in_slices(name, count):
    """On a formula where Glucose goes 30,000 conflicts without a restart."""
    rng, meter = random.Random(0), Meter()
    solver = oracle.Oracle(name, 400, meter, size=0)
    for _ in range(1800):
        solver.add([rng.choice([-1, 1]) * each for each in rng.sample(range(1, 400), 3)])
    steps, conflicts = solver.solve(), []
    for _ in range(count):
        next(steps)
        conflicts.append(solver.conflict_count - sum(conflicts))
    return conflicts


@pytest.mark.parametrize("name", SAT_SOLVERS[1:])
def test_every_back_end_ends_its_slices(name, monkeypatch):
    monkeypatch.setattr(SAT, "slice", 0.03)
    monkeypatch.setattr(SAT, "overrun", 0)
    # A slower machine makes fewer conflicts in the time, and this leaves room for a faster one.
    assert max(conflicts_in_slices(name, 8)) < 14_000


def test_without_its_leash_glucose_would_not(monkeypatch):
    monkeypatch.setattr(SAT, "slice", 0.03)
    monkeypatch.setattr(oracle, "find_restart_factors", lambda solver: None)
    assert max(conflicts_in_slices("glucose3", 3)) > 14_000
