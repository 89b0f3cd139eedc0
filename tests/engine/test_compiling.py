"""The first run: kernels are compiled beside the search, kept, and never stale."""

import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import explorer
from explorer.engine.compiler import cache, loading
from explorer.engine.kernels import KERNELS
from explorer.engine.tuning import PORTFOLIO
from explorer.worker import compiling
from tests.cli.processes import environment, run, started
from tests.differential import generate, max_cut
from tests.waiting import PATIENCE, is_gone, linux_only, wait_for

BRANCHING = ["track-example-1", "3", "--algorithm", "branch-and-bound"]


def kept(folder):
    return sorted(path.name.partition("-")[0] for path in folder.rglob("*.kernel"))


def costs(done):
    return [line.split()[-1] for line in done.stdout.splitlines() if line.startswith("c rank")]


@pytest.fixture
def cold(tmp_path, monkeypatch):
    monkeypatch.setenv("MAXSAT_EXPLORER_CACHE", str(tmp_path))
    monkeypatch.setattr(loading, "_codes", {})
    loading._linked.cache_clear()
    return tmp_path


@pytest.fixture
def endless_compiler(monkeypatch):
    processes = []

    def spawn(*_):
        command = [sys.executable, "-c", "input()"]
        processes.append(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        return processes[-1]

    monkeypatch.setattr(compiling, "spawn", spawn)
    return processes


def test_prepare_compiles_each_kernel_once(cold):
    first, second = run("prepare"), run("prepare")
    assert kept(cold) == sorted(KERNELS)
    assert first.stderr.count(f" of {len(KERNELS)}: ") == len(KERNELS)
    assert (first.stdout, second.stderr) == ("", "All kernels are ready.\n")


def test_the_variable_of_the_first_release_still_names_the_cache(tmp_path):
    run(*BRANCHING, env=environment(NUMBA_CACHE_DIR=str(tmp_path), MAXSAT_EXPLORER_CACHE=None))
    assert "tree_search" in kept(tmp_path)


def test_without_a_cache_searches_work_and_prepare_says_why_not(tmp_path):
    (tmp_path / "file").touch()
    nowhere = environment(MAXSAT_EXPLORER_CACHE=str(tmp_path / "file"))
    assert costs(run(*BRANCHING, env=nowhere)) == ["1", "2", "3"]
    assert f"cannot write to {tmp_path}" in run("prepare", env=nowhere, code=1).stderr


def test_a_damaged_kernel_is_compiled_again(cold):
    cache.write("tree_search", b"code")
    (path,) = cold.rglob("*.kernel")
    path.write_bytes(path.read_bytes()[:-1])
    assert costs(run(*BRANCHING)) == ["1", "2", "3"]
    assert len(cache.read("tree_search")) > 1000


def test_a_change_in_any_source_changes_the_key(tmp_path, monkeypatch):
    for folder in ("kernels", "compiler"):
        shutil.copytree(Path(explorer.__file__).parent / "engine" / folder, tmp_path / folder)
    monkeypatch.setattr(cache, "_ENGINE", tmp_path)
    keys, sources = {cache.key.__wrapped__()}, list(tmp_path.rglob("*.py"))
    for path in sources:
        path.write_text(path.read_text() + "\n")
        keys.add(cache.key.__wrapped__())
    assert len(keys) == len(sources) + 1 > 15


@pytest.mark.usefixtures("cold")
def test_the_search_goes_on_without_its_kernels(endless_compiler, monkeypatch):
    monkeypatch.setattr(PORTFOLIO, "turn", 1e-6)
    assert len(list(explorer.top_k(explorer.Instance.from_lists(*generate(max_cut, 0)), 20))) == 20
    assert [process.poll() is not None for process in endless_compiler] == [True]
    assert not loading._codes


@pytest.mark.usefixtures("cold", "endless_compiler")
def test_a_time_limit_is_time_on_the_clock():
    solutions = explorer.top_k("track-example-1", 3, algorithm="branch-and-bound", time_limit=0.2)
    assert (list(solutions), solutions.timed_out) == ([], True)


@pytest.mark.usefixtures("cold")
def test_if_the_compiler_dies_the_search_compiles_for_itself(monkeypatch):
    spawn = compiling.spawn
    monkeypatch.setattr(compiling, "spawn", lambda *_: spawn("nothing"))
    assert next(explorer.top_k("track-example-1", algorithm="branch-and-bound")).cost == 1


@pytest.mark.usefixtures("cold")
def test_a_work_limit_gives_the_same_set_with_any_cache(endless_compiler):
    cold, warm = (
        explorer.diverse("auction", 3, algorithm="ls-dtkms", work_limit=0.05) for _ in range(2)
    )
    assert [each.v_line() for each in cold.solutions] == [each.v_line() for each in warm.solutions]
    assert cold.solutions
    assert not endless_compiler


@linux_only
@pytest.mark.parametrize("after_a_kernel", [False, True])
def test_a_killed_run_keeps_its_kernels_and_leaves_no_process(cold, after_a_kernel):
    pairs = [(a, b) for a in range(1, 91) for b in range(1, a) if (a * b + a) % 7 < 3]
    (path := cold / "cut.wcnf").write_text(
        "".join(f"1 {a} {b} 0\n1 -{a} -{b} 0\n" for a, b in pairs)
    )
    with started(path, "5") as process:
        parent = psutil.Process(process.pid)
        family = wait_for(lambda: len(all := parent.children(recursive=True)) == 2 and all)
        finished = wait_for(lambda: kept(cold)) if after_a_kernel else []
        process.kill()
        process.wait(PATIENCE)
    wait_for(lambda: all(is_gone(each.pid) for each in family))
    assert all(cache.read(name) for name in finished)
