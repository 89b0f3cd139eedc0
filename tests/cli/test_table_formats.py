import csv
import io

from tests.cli.processes import run


def test_a_list_for_people():
    lines = run("ward", "--batch", 2, "--format", "table").stdout.splitlines()
    assert [line for line in lines if line.startswith("Solution")] == [
        "Solution 1: cost 22",
        "Solution 2: cost 24",
    ]
    assert lines[2].split() == ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    assert lines.count("It gives up:") == 2


def test_solve_for_a_spreadsheet():
    text = run("solve", "timetable", "--format", "table-csv", code=30).stdout
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [(row["cost"], row["proven"]) for row in rows] == [("9", "true")] * 6
    assert rows[0]["Mon"] == "9:00"


def test_a_set_without_families_is_refused():
    done = run("track-example-1", "--batch", 2, "--spread", "--format", "table", code=2)
    assert "has no table" in done.stderr
    assert not done.stdout
