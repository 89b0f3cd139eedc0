import csv
import json
import shlex
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from explorer.evaluation import processes
from explorer.evaluation.campaign import plan_jobs
from tests.cli.processes import run, started
from tests.formats.cases import TRACK_1, TRACK_2, write
from tests.waiting import PATIENCE, is_gone, linux_only, wait_for

pytestmark = linux_only

# Logs its start, and on an instance named `slow` waits until the file `go` exists.
SOLVER = """
import os, sys, time
with open(os.path.join(sys.argv[1], "log"), "a") as log:
    print(os.getpid(), os.path.basename(sys.argv[2]), file=log)
while "slow" in os.path.basename(sys.argv[2]) and not os.path.exists(sys.argv[1] + "/go"):
    time.sleep(0.02)
print("o 2\\ns SATISFIABLE\\nv 010")
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "set").mkdir()
    return tmp_path / "set"


@pytest.fixture
def anytime(tmp_path, folder):
    """The words of an evaluation of the solver above."""
    script = write(tmp_path, SOLVER.encode(), "solver.py")
    write(tmp_path, "", "log")
    solver = shlex.join([sys.executable, str(script), str(tmp_path)]) + " {}"
    words = ["evaluate", folder, "--track", "anytime", "--solver", solver]
    return [*words, "--time-limit", PATIENCE, "--output", tmp_path / "out"]


def rows(path):
    with (path / "scores.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def starts(tmp_path):
    return [line.split() for line in (tmp_path / "log").read_text().splitlines()]


def test_this_tool_against_rc2_on_awkward_names(tmp_path, folder):
    write(folder, TRACK_1, "-a $(touch x) é {k}.wcnf")
    write(folder, TRACK_2, "b.wcnf")
    write(folder, "<html>", "broken.wcnf")
    rc2 = f"{shlex.quote(sys.executable)} -m pysat.examples.rc2 -c b -b mss -e {{k}} --vnew {{}}"
    solvers = ["--solver", "maxsat-explorer", "--solver", rc2]
    done = run("evaluate", folder, "--track", "top-k", "-k", 5, *solvers, cwd=tmp_path)
    output = tmp_path / "evaluation-top-k"
    assert [row["lines"] for row in rows(output)] == ["5 of 5"] * 2 + ["4 of 4"] * 2 + [""] * 2
    assert "1.0000      maxsat-explorer" in done.stdout
    assert "a web page" in done.stdout
    assert "Plotly.newPlot" in (output / "cactus.html").read_text(encoding="utf-8")
    assert not (tmp_path / "x").exists()


def test_best_known_costs_and_a_better_one(tmp_path, folder, anytime):
    for name in "ab":
        write(folder, TRACK_1, f"{name}.wcnf")
    table = write(tmp_path, "family-a.wcnf.gz,1 / family-b.wcnf.gz,5", "best.csv")
    done = run(*anytime, "--best-known", table)
    assert [row["score"] for row in rows(tmp_path / "out")] == ["0.6667", "1.0000"]
    assert done.stdout.endswith("c b.wcnf: cost 2 beats the known 5\nv 010\n")


@pytest.mark.parametrize("how", ["terminate", "kill"])
def test_an_interrupted_evaluation_leaves_no_solver_and_resumes(tmp_path, folder, anytime, how):
    for name in ("quick", "slow"):
        write(folder, TRACK_1, f"{name}.wcnf")
    stored = tmp_path / "out" / "results.jsonl"
    with started(*anytime) as process:
        wait_for(lambda: len(starts(tmp_path)) == 2 and stored.read_text())
        getattr(process, how)()
        process.wait(PATIENCE)
    wait_for(lambda: is_gone(starts(tmp_path)[1][0]))
    write(tmp_path, "", "go")
    assert "Resuming: 1 of 2" in run(*anytime).stderr
    assert [name for _, name in starts(tmp_path)] == ["quick.wcnf", "slow.wcnf", "slow.wcnf"]


def test_sigterm_then_sigkill(tmp_path):
    stubborn = "trap 'echo last words' TERM; while :; do sleep 0.05; done"
    finish = processes.run_solver(["sh", "-c", stubborn], tmp_path / "output", 1)
    assert (finish.timed_out, finish.exit_code) == (True, -9)
    assert (tmp_path / "output").read_text() == "last words\n"


def test_a_missing_solver_is_named(folder):
    done = run("evaluate", folder, "--track", "top-k", "--solver", "./absent {}", code=2)
    assert "no program ./absent" in done.stderr


def test_a_cluster_that_loses_a_worker(tmp_path, folder, anytime):
    pytest.importorskip("distributed")
    for name in ("slow-1", "slow-2", "slow-3"):
        write(folder, TRACK_1, f"{name}.wcnf")
    contact = tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(role, *words):
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *words]
            command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
            command += ["--no-dashboard", "--scheduler-file", contact]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
        options = ["--no-nanny", "--nthreads", "1", "--local-directory", tmp_path]
        doomed = start("worker", *options)
        address = json.loads(contact.read_text())["address"]
        evaluation = stack.enter_context(started(*anytime, "--scheduler", address))
        ((solver, _),) = wait_for(lambda: starts(tmp_path))
        start("worker", *options)
        wait_for(lambda: len(starts(tmp_path)) == 2)
        doomed.kill()
        wait_for(lambda: is_gone(solver))
        write(tmp_path, "", "go")
        assert evaluation.wait(PATIENCE) == 0, evaluation.stderr.read()
    assert [row["score"] for row in rows(tmp_path / "out")] == ["1.0000"] * 3
    assert len(starts(tmp_path)) == 4


def test_the_samples_folder_is_found_outside_a_clone_unless_there_is_one(tmp_path, monkeypatch):
    def planned():
        return [job.path.name for job in plan_jobs(Path("sample_instances"), ["any"], 1, 1, 1)]

    monkeypatch.chdir(tmp_path)
    assert "timetable.wcnf" in planned()
    (tmp_path / "sample_instances").mkdir()
    write(tmp_path / "sample_instances", TRACK_1, "own.wcnf")
    assert planned() == ["own.wcnf"]
