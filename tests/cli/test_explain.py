"""`explain`, `--assume` and `lessons`."""

import json

import pytest

import explorer
from tests.cli.processes import run
from tests.formats.cases import write

CLASH = b"c var 1 tea\nc label Tea, please\nh 1 0\n\n1 2 0\nh 2 3 0\nc so far\nh -1 0\n"


def test_rules_are_named_by_label_or_by_clause_and_line():
    assert run("explain", "-", input=CLASH).stdout.splitlines() == [
        "Conflict: these 2 rules cannot hold together",
        "  Tea, please (line 3)",
        "  hard clause 3, line 8: not tea",
        "Repair: without this rule, the others hold",
        "  Tea, please (line 3)",
    ]
    result = json.loads(run("explain", "-", "--format", "json", input=CLASH).stdout)
    assert result["conflict"][1] == {"label": None, "clauses": [3], "line": 8}
    assert run("explain", "timetable").stdout == "The hard clauses can hold.\n"


@pytest.mark.parametrize(
    ("words", "code"),
    [("- 3", 0), ("- 3 --diverse", 0), ("- 3 --spread", 0), ("solve -", 20), ("backbone -", 0)],
)
def test_a_run_without_a_solution_points_to_explain(words, code):
    done = run(*words.split(), input=CLASH, code=code)
    assert "maxsat-explorer explain" in done.stderr
    assert "s UNSATISFIABLE" in done.stdout


def test_assumptions_are_stated_checked_and_blamed():
    output = run("track-example-1", 9, "--assume", "3 -1").stdout
    assert [line for line in output.splitlines() if line[0] == "v"] == [
        "v -1 -2 3",
        "v -1 2 3",
        "v",
    ]
    verdict = run("verify", "track-example-1", "-", "--top-k", 9, input=output.encode()).stdout
    assert "checked assuming 3 -1\nscore: 3/3" in verdict
    done = run("solve", "timetable", "--assume", "Logic Mon 9:00, 30, Algebra Mon 9:00", code=20)
    assert "cannot hold together: 1 7\nc by name: Logic Mon 9:00, Algebra Mon 9:00\n" in done.stdout
    assert not done.stderr
    assert "no variable 9" in run("track-example-1", 2, "--assume", "-9", code=2).stderr


def test_the_lessons_are_copied_and_never_over_a_students_work(tmp_path):
    copied = run("lessons", tmp_path / "new/course").stdout.splitlines()
    assert len(copied) == 6
    (first := min((tmp_path / "new/course").iterdir())).write_text("my notes")
    assert "left as it is" in run("lessons", first.parent).stderr
    assert first.read_text() == "my notes"


def test_print_in_python_says_what_the_command_says(tmp_path):
    path = write(tmp_path, "c label on / h 1 0 / c label off / h -1 0")
    said = run("explain", path).stdout
    assert "  on (line 2)\n" in said
    assert said == f"{explorer.explain(path)}\n"
