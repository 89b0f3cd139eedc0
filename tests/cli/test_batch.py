import csv
import gzip
import io
import json
import os
import re
from importlib.metadata import version

import pytest

from explorer.cli.console import Console
from tests.cli.processes import environment, run
from tests.formats.cases import write

ONE = "track-example-1"
UNSATISFIABLE = b"h 1 0\nh -1 0\n1 2 0\n"


def costs(output):
    found = re.findall(r"^c rank \d+ cost (\S+)$|^v$", output, re.MULTILINE)
    return " ".join(cost or "end" for cost in found)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["--batch", 20], "1 2 3 3 4 5 6 end"),
        ([7], "1 2 3 3 4 5 6"),
        ([20, "--within", "100%"], "1 2 end"),
        ([2, "--min-distance", 3], "1 5"),
        ([20, "-card=bail", "-comp=10", "--seed", 3], "1 2 3 3 4 5 6 end"),
        ([3, "--sat-solver", "cadical195", "--jobs", 2, "--time-limit", "inf"], "1 2 3"),
    ],
)
def test_top_k(words, expected):
    assert costs(run(ONE, *words).stdout) == expected


def test_standard_input_bits_and_warnings():
    done = run("-", 5, "--v-format", "bits", input=gzip.compress(b"p wcnf 3 9 5\n5 1 0\n2 -1 0\n"))
    assert re.fullmatch(r"c rank 1 cost 2\nv 1[01]{2}\nv\n", done.stdout)
    assert done.stderr.startswith("Warning: standard input, line 1: 9 clauses declared, 2 found")


def test_unsatisfiable():
    assert run("-", 5, input=UNSATISFIABLE).stdout == "s UNSATISFIABLE\nv\n"
    assert run("-", 5, "--diverse", input=UNSATISFIABLE).stdout.endswith("\ns UNSATISFIABLE\n")
    assert run("solve", "-", input=UNSATISFIABLE, code=20).stdout == "s UNSATISFIABLE\n"


def test_json_csv_and_html():
    document = json.loads(run(ONE, 9, "--format", "json").stdout)
    assert document["exhausted"]
    assert [row["cost"] for row in document["solutions"]] == [1, 2, 3, 3, 4, 5, 6]
    rows = list(csv.DictReader(io.StringIO(run(ONE, 2, "--format", "csv").stdout)))
    assert [row["v_line"] for row in rows] == ["v 1 -2 -3", "v -1 2 -3"]
    assert "</html>" in run(ONE, 2, "--format", "html").stdout


def test_a_diverse_report_is_compared_with_the_cheapest_solutions():
    words, curve = (ONE, 2, "--diverse", "--format", "html"), '"name":"top-k"'
    assert curve in run(*words, "--time-limit", 30).stdout
    assert curve not in run(*words, "--work-limit", 5).stdout


def test_diverse_says_when_fewer_solutions_are_enough():
    output = run(ONE, 5, "--diverse", "--work-limit", 5).stdout
    assert "2 solutions cover all that can be covered" in output
    assert "c coverage 6 total 6 upper bound 6 proven\ns OPTIMUM FOUND\n" in output
    assert (
        "coverage: 6 of 6" in run("verify", ONE, "-", "--diverse", 5, input=output.encode()).stdout
    )


def test_diverse_cliques_are_one_command(tmp_path):
    graph = write(tmp_path, "p edge 5 4 / e 1 2 / e 2 3 / e 1 3 / e 4 5")
    document = json.loads(run(graph, 2, "--diverse", "--format", "json").stdout)
    assert [row["true_names"] for row in document["solutions"]] == [["1", "2", "3"], ["4", "5"]]


def test_solve():
    assert run("solve", ONE, code=30).stdout.endswith("o 1\ns OPTIMUM FOUND\nv 1 -2 -3\n")
    original = ["-card=warn", "-comp=0", "-pmodel=0"]
    assert run("solve", *original, ONE, code=30).stdout.endswith("o 1\ns OPTIMUM FOUND\n")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "may be a sample: timetable"),
        ([ONE], "--batch K"),
        (["-"], "cannot read standard input"),
        (["--batch", 2], "needs a FILE"),
        ([ONE, 0], "at least 1"),
        ([ONE, 2, "--batch", 3], "twice"),
        ([ONE, "--format", "csv"], "--format needs --batch"),
        ([ONE, 2, "--diverse", "--min-distance", 2], "choose one"),
        ([ONE, 2, "--work-limit", 1], "belongs to --diverse"),
        ([ONE, 2, "--algorithm", "ls-dtkms"], "without --diverse"),
        ([ONE, 2, "--time-limit", "nan"], "not above 0"),
        ([ONE, 2, "--within", "-1"], "an amount or a percentage"),
        (["solve", ONE, "--algorithm", "core-guided", "--card", "bail"], "--algorithm linear"),
    ],
)
def test_bad_usage(words, cause):
    done = run(*words, code=2)
    assert cause in done.stderr
    assert not done.stdout


def test_bad_input_is_one_message(tmp_path):
    path = write(tmp_path, "h 1 2 / 3 -1 0")
    done = run(path, 3, "--format", "json", code=1)
    assert (done.stdout, done.stderr) == ("", f"Error: {path}, line 1: no closing 0\n")


def test_help_version_and_samples():
    assert "Examples:" in run("--help").stdout
    assert run("--version").stdout == f"maxsat-explorer {version('maxsat-explorer')}\n"
    assert run("samples").stdout.startswith("timetable ")


def test_a_small_run_imports_no_front_end_and_no_slow_library():
    report = run("track-example-1", 3, env=environment(PYTHONPROFILEIMPORTTIME="1")).stderr
    modules = {line.split("|")[-1].strip() for line in report.splitlines()}
    assert "numpy" in modules
    assert not modules & {"textual", "plotly", "ipywidgets", "rich", "distributed"}
    assert not modules & {"numpy.ma", "numpy.random", "llvmlite", "highspy"}


def test_ascii_locale_no_home_no_colour_and_an_awkward_path(tmp_path):
    folder = tmp_path / "mes données"
    folder.mkdir()
    path = write(folder, "c label café 越 / p wcnf 1 3 9 / 2 1 0 / 9 -1 0", "été à.wcnf")
    bare = environment(
        LC_ALL="C",
        PYTHONCOERCECLOCALE="0",
        PYTHONUTF8="0",
        PYTHONIOENCODING=None,
        HOME=None,
        NO_COLOR="1",
    )
    done = run(path, 2, "--format", "csv", env=bare, cwd=folder)
    assert "café 越" in done.stdout
    assert "3 clauses declared" in done.stderr
    assert "\x1b" not in done.stdout + done.stderr
    assert json.loads(run(path, 2, "--format", "json", env=bare).stdout)["instance"] == path.name
    run("convert", path, folder / "copie é.wcnf", env=bare)
    assert sorted(each.name for each in folder.iterdir()) == ["copie é.wcnf", "été à.wcnf"]


def test_convert_goes_there_and_back(tmp_path):
    old = write(tmp_path, "p wcnf 2 3 9 / 9 1 2 0 / 0.5 -1 0 / -2 2 0")
    new = tmp_path / "new.wcnf.gz"
    assert "scale 10, offset -2" in run("convert", old, new).stderr
    assert gzip.decompress(new.read_bytes()).endswith(b"\nh 1 2 0\n5 -1 0\n20 -2 0\n")
    assert run("convert", new, "-").stdout == "p wcnf 2 3 26\n26 1 2 0\n5 -1 0\n20 -2 0\n"
    assert "--force" in run("convert", old, new, code=2).stderr
    assert "No such file" in run("convert", old, tmp_path / "missing" / "x", code=1).stderr


def test_verify_gives_the_score_and_its_exit_code():
    right = run("verify", ONE, "-", "--top-k", 9, input=run(ONE, 9).stdout.encode())
    assert right.stdout.endswith("score: 8/8 = 1.0000\nverdict: correct\n")
    wrong = run("verify", ONE, "-", input=b"s OPTIMUM FOUND\nv 010\n", code=3)
    assert "wrong: line 1: not an optimum" in wrong.stdout


def test_a_null_device_that_claims_to_be_a_terminal_gets_no_progress(monkeypatch):
    """As NUL does on Windows."""
    with open(os.devnull, "w") as null:
        monkeypatch.setattr(null, "isatty", lambda: True)
        monkeypatch.setattr("sys.stderr", null)
        console = Console(stop=None)
        console.progress("reading")
        assert not console.wants_progress


def test_a_folder_gets_a_pointer_to_evaluate(tmp_path):
    assert "`maxsat-explorer evaluate`" in run(tmp_path, 3, code=1).stderr
