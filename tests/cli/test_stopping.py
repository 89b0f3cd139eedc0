"""Every way in which a run ends early."""

import json
import os
import signal
import subprocess

import pytest

from tests.cli.processes import endless_instance, read_until, run, started
from tests.formats.cases import write
from tests.waiting import PATIENCE, children, is_gone, linux_only, wait_for

pytestmark = linux_only


@pytest.mark.parametrize(
    ("number", "back_end"), [(signal.SIGTERM, "cadical195"), (signal.SIGINT, "glucose3")]
)
def test_a_signal_leaves_whole_proven_lines(tmp_path, number, back_end):
    with started(endless_instance(tmp_path, True), 5, "--sat-solver", back_end) as process:
        assert read_until(process, "v ").startswith("c rank 1 cost 0\nv 1 ")
        (worker,) = children(process.pid)
        process.send_signal(number)
        assert process.stdout.read() == "c interrupted: 1 of 5 solutions proven\n"
        assert process.wait(PATIENCE) == 0
    assert is_gone(worker)


def test_the_time_limit_proves_nothing(tmp_path):
    path = endless_instance(tmp_path, False)
    output = run(path, 5, "--time-limit", 0.7).stdout
    assert output.startswith("c time limit reached")
    assert output.count("\n") == 1
    document = json.loads(run(path, 5, "--time-limit", 0.7, "--format", "json").stdout)
    assert (document["solutions"], document["exhausted"]) == ([], False)


@pytest.mark.parametrize("words", [["solve", "-"], ["-", 2, "--diverse"]])
def test_the_time_limit_ends_a_read_that_waits(words):
    with started(*words, "--time-limit", 0.5) as process:
        assert process.stdout.read() == "c time limit reached while reading\ns UNKNOWN\n"
        assert process.wait(PATIENCE) == 0


def test_a_signal_ends_a_read_that_waits():
    with started("solve", "-") as process:
        process.stdin.write("h 1 0\n" * 100_000)  # more than a pipe holds, so it is being read
        process.terminate()
        assert process.stdout.read() == "c interrupted while reading\ns UNKNOWN\n"
        process.stdin = None


def test_solve_gives_the_best_so_far(tmp_path):
    path = endless_instance(tmp_path, False)
    with started("solve", path) as process:
        output = read_until(process, "o 5")
        process.terminate()
        output += process.stdout.read()
        assert process.wait(PATIENCE) == 10
    assert "\ns SATISFIABLE\nv 1 " in output
    assert run("verify", path, "-", input=output.encode()).stdout.endswith("verdict: correct\n")


def test_a_dead_worker_is_reported_with_the_best_so_far(tmp_path):
    with started("solve", endless_instance(tmp_path, False)) as process:
        read_until(process, "o 5")
        os.kill(children(process.pid)[0], signal.SIGKILL)
        assert "s SATISFIABLE\nv 1 " in process.stdout.read()
        assert "Error: the search process was ended by signal 9" in process.stderr.read()


def test_the_worker_ends_with_its_parent(tmp_path):
    with started(endless_instance(tmp_path, True), 5, "--sat-solver", "cadical195") as process:
        read_until(process, "v ")
        (worker,) = children(process.pid)
        process.kill()
    assert wait_for(lambda: is_gone(worker))


@pytest.mark.parametrize("busy", [True, False], ids=["printing", "searching"])
def test_a_closed_pipe_ends_quietly(tmp_path, busy):
    many = write(tmp_path, " / ".join(f"1 {variable} 0" for variable in range(1, 60)))
    with started(many if busy else endless_instance(tmp_path, True), 10**9) as process:
        read_until(process, "v ")
        process.stdout.close()
        assert process.wait(PATIENCE) == 0
        assert not process.stderr.read()


def test_a_signal_ends_a_run_whose_reader_takes_nothing(tmp_path):
    many = write(tmp_path, " / ".join(f"1 {variable} 0" for variable in range(1, 60)))
    with started(many, 10**9) as process:
        read_until(process, "v ")
        process.terminate()
        assert process.wait(PATIENCE) == 0
        assert process.stdout.read().endswith("\n")


def test_a_full_disk_is_an_error():
    with open("/dev/full", "w") as full, started("timetable", 1, stdout=full) as process:
        assert process.stderr.read() == "Error: No space left on device\n"
        assert process.wait(PATIENCE) == 1


def test_progress_shows_on_a_terminal_only(tmp_path):
    screen, terminal = os.openpty()
    path = endless_instance(tmp_path, True)
    with started(path, 5, stderr=terminal, stdin=subprocess.DEVNULL) as process:
        os.close(terminal)
        shown = b""
        while b"1 proven" not in shown:
            shown += os.read(screen, 1000)
        process.terminate()
        assert "\r" not in process.stdout.read()
    os.close(screen)
    assert b"\x1b" not in shown
