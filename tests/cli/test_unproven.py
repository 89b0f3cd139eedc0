"""`--unproven`, on an instance whose optimum cannot be proven in a test's time."""

import json
import re
import signal
import time

import pytest

from explorer.formats.wcnf import wcnf_text
from tests.cli.processes import endless_instance, run, started
from tests.notebook.cases import pigeons
from tests.waiting import children, linux_only, wait_for


@pytest.fixture
def hard(tmp_path):
    path = tmp_path / "pigeons.wcnf"
    path.write_text(wcnf_text(pigeons(13)))
    return path


def test_the_list_is_filled_and_marked_and_verify_accepts_it(hard):
    output = run(hard, 6, "--unproven", "--time-limit", 5).stdout
    assert re.findall(r"c rank (\d) cost \d+ unproven\nv .+\n", output) == list("123456")
    assert re.search(r"^c lower bound [01] on the optimum$", output, re.MULTILINE)
    assert "\nv\n" not in output
    verdict = run(
        "verify", hard, "-", "--top-k", 6, "--time-limit", 3, input=output.encode()
    ).stdout
    assert "6 further lines are marked unproven" in verdict
    assert "score: 0/6" in verdict


def test_without_the_option_only_proofs_are_printed_and_it_is_mentioned(hard):
    done = run(hard, 6, "--time-limit", 3)
    assert done.stdout == "c time limit reached: 0 of 6 solutions proven\n"
    assert "--unproven" in done.stderr


def test_what_is_proven_is_printed_as_without_the_option():
    costs = [
        re.findall("c rank.*", run("timetable", 12, *more).stdout) for more in ([], ["--unproven"])
    ]
    assert costs[0] == costs[1]


def test_a_diverse_set_counts_its_margin_from_the_best_in_hand(hard):
    words = ["--diverse", "--within", "10%", "--unproven", "--work-limit", 1, "--format", "json"]
    result = json.loads(run(hard, 3, *words).stdout)
    assert [(each["cost"], each["proven"]) for each in result["solutions"]] == [(1, False)] * 2
    assert (result["status"], result["coverage"]) == ("SATISFIABLE", 14)
    assert any("counts from the best in hand" in note for note in result["notes"])


def test_without_a_solution_it_says_what_was_tried(tmp_path):
    path = endless_instance(tmp_path, True)
    path.write_text(path.read_text() + "h -1 0\n")
    output = run(path, 3, "--unproven", "--time-limit", 4).stdout
    assert re.search("c no solution is known yet; tried: .*finding cores", output)


@linux_only
def test_sigterm_prints_what_is_in_hand(hard):
    with started(hard, 4, "--unproven", "--time-limit", 1000) as process:
        wait_for(lambda: children(process.pid))
        time.sleep(3)
        process.send_signal(signal.SIGTERM)
        output = process.communicate()[0]
    assert output.count("unproven\nv ") == 4
    assert "c interrupted: 0 of 4" in output
