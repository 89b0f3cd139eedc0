"""Output that is right in its own way is not called incorrect."""

import subprocess
import sys

import pytest

from explorer.formats import load
from tests.cli.processes import run
from tests.formats.cases import spelled, write

NEGATIVE = "h 1 2 0 / -3 1 0 / -2 1 -2 0 / 4 -2 0"  # the optimum is -1


def verify(folder, instance, output, *options, code=0):
    return run("verify", write(folder, instance), write(folder, output, "log"), *options, code=code)


def test_rc2_itself_on_negative_weights(tmp_path):
    command = [sys.executable, "-m", "pysat.examples.rc2", "-vv", write(tmp_path, NEGATIVE)]
    said = verify(tmp_path, NEGATIVE, subprocess.check_output(command)).stdout
    assert "says 4: the difference is the sum of the negative weights, -5," in said
    assert "the assignment is optimal" in said
    assert said.endswith("verdict: correct\n")


@pytest.mark.parametrize(
    ("output", "expected", "code"),
    [
        ("o 5 / s SATISFIABLE / v 10", "note: not an optimum: a solution of cost -1 exists", 0),
        ("o 5 / s OPTIMUM FOUND / v 10", "wrong: line 2: not an optimum", 3),
        ("o 6 / s SATISFIABLE / v 10", "wrong: line 1: the last o-line says 6", 3),
    ],
)
def test_a_shifted_cost_hides_no_fault(tmp_path, output, expected, code):
    assert expected in verify(tmp_path, NEGATIVE, output, code=code).stdout


@pytest.mark.parametrize(
    ("weight", "printed", "is_right"),
    [
        ("0.3234567", "0.323457", True),
        ("0.3234567", "3.23457e-01", True),
        ("0.3", "0.30000000000000004", True),
        ("1234567", "1.23457e+06", True),
        ("123456.7", "123457", True),
        ("0.3234567", "0.323456", False),
        ("0.3234567", "0", False),
        ("12", "1e1", False),
        ("1234567", "1234570", False),
        ("90071992547409931", "90071992547409930.0", False),
    ],
)
def test_a_cost_to_the_printed_digits(check, tmp_path, weight, printed, is_right):
    verdict = check(load(write(tmp_path, f"h 1 0 / {weight} -1 0")), f"o {printed} / v 1")
    assert verdict.status == ("correct" if is_right else "incorrect")
    assert ["correct to the printed digits" in each for each in verdict.notes] == [True] * is_right


@pytest.mark.parametrize("options", [[], ["--top-k", 3], ["--diverse", 2]])
def test_another_format_is_no_verdict(tmp_path, options):
    data = list(spelled("sat / (define-fun a () Bool /   true)"))[len(options) % 3]
    done = verify(tmp_path, NEGATIVE, data, *options, code=1)
    assert "log, line 1: 'sat' is no line of the competition format" in done.stderr
    assert "incorrect" not in done.stdout + done.stderr


def test_another_solver_needs_no_values_for_our_helpers(check, tmp_path):
    instance = load(write(tmp_path, "1 1 0 / 1 2 0 / 1 3 0 / h 1 2 3 <= 2"))
    assert instance.variable_count > 3
    assert check(instance, "o 1 / s OPTIMUM FOUND / v 1 2 -3").status == "correct"
    assert "cardinality constraint is falsified" in check(instance, "o 0 / v 111").fault


def test_an_empty_list_among_messages_only_scores_nothing(tmp_path):
    output = "Warning: slow / c time limit reached"
    assert "score: 0/3" in verify(tmp_path, NEGATIVE, output, "--top-k", 3).stdout
