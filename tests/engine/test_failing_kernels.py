"""A kernel that cannot be compiled, linked or run costs its strategy, and nothing more."""

import asyncio
import ctypes
import os
import random
import subprocess
import sys

import pytest
from llvmlite import binding as llvm

import explorer
from explorer.engine.compiler import cache, loading, machine_code
from explorer.engine.kernels import KERNELS, tree_search
from explorer.nb import explore
from explorer.worker import compiling
from tests.cli.processes import run
from tests.notebook.test_view import User
from tests.tui.driver import exploring
from tests.waiting import PATIENCE, wait_for

PR_SET_MDWE, PR_GET_MDWE = 65, 66
FORBIDDEN = "this system does not allow executable memory"
NO_LLVMLITE = "llvmlite is missing or broken"
# In each Python that starts, so in workers and in the compiler's process too.
HINDRANCES = {
    FORBIDDEN: f"import ctypes; ctypes.CDLL(None).prctl({PR_SET_MDWE}, 1, 0, 0, 0)",
    NO_LLVMLITE: "import sys; sys.modules['llvmlite'] = None",
}


@pytest.fixture
def cold(tmp_path, monkeypatch):
    monkeypatch.setenv("MAXSAT_EXPLORER_CACHE", str(tmp_path))
    monkeypatch.setattr(loading, "_codes", {})
    monkeypatch.setattr(loading, "failures", {})
    loading._linked.cache_clear()
    yield
    loading._linked.cache_clear()


@pytest.fixture(scope="module")
def warm():
    """So that a kernel fails at its first use, however long a compiler would take to start."""
    for name in KERNELS:
        loading.code_of(name)


@pytest.fixture(params=HINDRANCES, ids=["forbidden", "no llvmlite"])
def cause(request, warm, tmp_path, monkeypatch):
    if request.param == FORBIDDEN and (
        sys.platform != "linux" or ctypes.CDLL(None).prctl(PR_GET_MDWE, 0, 0, 0, 0) < 0
    ):
        pytest.skip("needs Linux 6.3")
    (tmp_path / "sitecustomize.py").write_text(HINDRANCES[request.param])
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    return request.param


@pytest.fixture(scope="module")
def dense(tmp_path_factory):
    """It outlasts the first turns, so kernels are called for, and can be proven without them."""
    rng, path = random.Random(0), tmp_path_factory.mktemp("dense") / "dense.wcnf"
    clauses = [[rng.choice([-1, 1]) * v for v in rng.sample(range(1, 35), 2)] for _ in range(220)]
    path.write_text("".join(f"{rng.randint(1, 9)} {a} {b} 0\n" for a, b in clauses))
    return path


@pytest.fixture(scope="module")
def cheapest(dense):
    return [each.cost for each in explorer.top_k(dense, 3, algorithm="branch-and-bound")]


def python(program):
    done = subprocess.run(
        [sys.executable, "-W", "always::RuntimeWarning", "-c", f"import explorer\n{program}"],
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.usefixtures("cold")
def test_a_failure_names_the_kernel_and_is_remembered(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("explorer.engine.compiler.statements.translate", lambda *_: "nonsense")
        with pytest.raises(loading.KernelError, match="branch and bound cannot be compiled: LLVM"):
            loading.code_of("tree_search")
    with pytest.raises(loading.KernelError, match="cannot be compiled: LLVM"):
        loading.compiled(tree_search.search)
    assert loading.has_failed("tree_search")
    assert not loading.has_failed("ls_dtkms")


def object_without_a_function(*_):
    return machine_code._machine().emit_object(llvm.parse_assembly(""))


@pytest.mark.usefixtures("cold")
@pytest.mark.parametrize("code", [lambda: b"no object file", object_without_a_function])
def test_a_cached_kernel_that_does_not_link_is_compiled_anew(code):
    cache.write("tree_search", code())
    assert next(explorer.top_k("track-example-1", algorithm="branch-and-bound")).cost == 1
    assert cache.read("tree_search") != code()
    assert not loading.failures


@pytest.mark.usefixtures("cold")
def test_address_zero_is_never_called(monkeypatch):
    monkeypatch.setattr(machine_code, "compile_kernel", object_without_a_function)
    with pytest.raises(loading.KernelError, match="cannot be loaded: LLVM finds no function"):
        loading.compiled(tree_search.search)


def share(count: int) -> int:
    return 12 // count


@pytest.mark.usefixtures("cold")
def test_a_fault_in_a_running_kernel_is_its_failure(monkeypatch):
    monkeypatch.setattr(share, "__module__", tree_search.__name__)
    monkeypatch.setattr(tree_search, "search", share)
    running = loading.compiled(share)
    assert running(4) == 3
    with pytest.raises(loading.KernelError, match="cannot be run: division by zero"):
        running(0)
    with pytest.raises(loading.KernelError, match="division by zero"):
        loading.compiled(share)


def compiler_that(does, monkeypatch):
    """Its first kernel is done, and then it does this."""
    program = f"""
import os, time
from explorer.nb import explore
from explorer.worker import compiling
compiling.loading.code_of = lambda name: b"code" if name == "ls_dtkms" else {does}
compiling.main()
"""

    def spawn(_, *names):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        return subprocess.Popen([sys.executable, "-c", program, *names], **pipes)

    monkeypatch.setattr(compiling, "spawn", spawn)
    (supplier := compiling.BackgroundSupplier()).order(["ls_dtkms", "tree_search"])
    assert supplier.is_ready("ls_dtkms", PATIENCE)
    return supplier


@pytest.mark.usefixtures("cold")
def test_what_ended_the_compiler_is_not_tried_in_the_callers_process(monkeypatch):
    supplier = compiler_that("os._exit(1)", monkeypatch)
    assert supplier.is_ready("tree_search", PATIENCE)
    with pytest.raises(loading.KernelError, match="the compiler's process died"):
        loading.compiled(tree_search.search)
    assert not loading.has_failed("ls_dtkms")


@pytest.mark.usefixtures("cold")
def test_a_compiler_that_is_no_longer_needed_has_not_failed(monkeypatch):
    supplier = compiler_that("time.sleep(1000)", monkeypatch)
    supplier.close()
    assert supplier.is_ready("tree_search", PATIENCE)
    assert not loading.failures


@pytest.mark.parametrize("time_limit", [None, PATIENCE], ids=["in this process", "in a worker"])
def test_the_api_warns_once_and_goes_on(cheapest, dense, cause, time_limit):
    done = python(f"""
for _ in range(2):
    print([each.cost for each in explorer.top_k({str(dense)!r}, 3, time_limit={time_limit})])
""")
    assert done.stdout.splitlines() == [str(cheapest)] * 2
    assert done.stderr.count("RuntimeWarning: the kernel for") == done.stderr.count(cause) == 1


def test_the_command_line_warns_once_and_goes_on(cheapest, dense, cause):
    done = run(dense, "3")
    ranks = [line for line in done.stdout.splitlines() if line.startswith("c rank")]
    assert [int(line.split()[-1]) for line in ranks] == cheapest
    (line,) = done.stderr.splitlines()
    assert line.startswith("Warning: the kernel for")
    assert cause in line


@pytest.mark.parametrize("cause", [NO_LLVMLITE], indirect=True)
def test_both_explorers_show_the_warning(dense, cause):
    async def in_the_terminal():
        async with exploring(lambda: explorer.load(dense), size=(160, 40), first=3) as user:
            await user.sees("the kernel for")

    asyncio.run(in_the_terminal())
    with explore(dense) as view:
        assert wait_for(lambda: User(view.widget).text.count(cause)) == 1


def test_an_algorithm_that_was_asked_for_is_refused_by_the_api(cause):
    done = python("""
from explorer.values.errors import UsageError
for search in (
    lambda: list(explorer.top_k("track-example-1", 3, algorithm="branch-and-bound")),
    lambda: explorer.diverse("auction", 2, algorithm="ls-dtkms", work_limit=0.1),
):
    try:
        search()
    except UsageError as error:
        print(error)
""")
    first, second = done.stdout.splitlines()
    assert cause in first
    assert cause in second
    assert "LS-DTKMS" in second


@pytest.mark.parametrize(
    "words",
    ["track-example-1 3 --algorithm branch-and-bound", "auction --diverse 2 --algorithm ls-dtkms"],
)
def test_an_algorithm_that_was_asked_for_is_refused_by_the_command_line(
    words, cause, tmp_path, monkeypatch
):
    monkeypatch.setenv("MAXSAT_EXPLORER_CACHE", str(tmp_path))  # the compiler's process reports it
    (line,) = run(*words.split(), code=2).stderr.splitlines()
    assert line.startswith("Error: ")
    assert cause in line


@pytest.mark.parametrize("verb", ["compiled", "loaded"])
def test_prepare_says_why_not(cause, verb, tmp_path, monkeypatch):
    if verb == "compiled":
        monkeypatch.setenv("MAXSAT_EXPLORER_CACHE", str(tmp_path))
    (line,) = run("prepare", code=1).stderr.splitlines()
    assert line.startswith(f"Error: the kernel for local search cannot be {verb}: {cause}")
