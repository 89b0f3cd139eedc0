"""`pareto`, `--cap`, `--first` and `--near` as real processes."""

import csv
import io
import json
import os
import signal
from dataclasses import replace
from decimal import Decimal

import explorer
from explorer.formats.results import results_text
from explorer.formats.table_results import TableWriter
from explorer.formats.wcnf import wcnf_text
from tests.cli.processes import endless_instance, run, started
from tests.grouped import Question
from tests.waiting import PATIENCE, linux_only

TWO = "h 1 2 0\no1 3 -1 0\no2 4 -2 0\n"


def words_for(question, folder):
    (path := folder / "plan.wcnf").write_text(wcnf_text(question.instance))
    words = [path, f"--assume={' '.join(map(str, question.options['assume']))}"]
    words += [f"--cap={name}={most}" for name, most in question.caps.items()]
    words += [f"--first={name}" for name in question.first]
    earlier, weight = question.options["near"]
    (folder / "old.txt").write_text(f"v {' '.join(map(str, earlier))}\n")
    return [*words, "--near", folder / "old.txt", "--near-weight", weight]


def test_pareto_prints_each_point_before_its_v_line():
    assert run("pareto", "-", input=TWO.encode()).stdout.splitlines()[1:] == [
        "c point 1 costs 0 4",
        "v -1 2",
        "c point 2 costs 3 0",
        "v 1 -2",
        "s COMPLETE",
    ]


def test_the_commands_agree_with_brute_force(tmp_path):
    question = Question(785)  # it has every kind of restriction, and decimal weights
    words, groups = words_for(question, tmp_path), ["x, y", "a=b", "changes"]
    output = run("pareto", *words, "--groups", ",".join(groups), "--format", "json").stdout
    document = json.loads(output, parse_float=Decimal)
    assert [
        (tuple(each["costs"][name] for name in groups), each["cost"])
        for each in document["solutions"]
    ] == question.front(groups)
    assert (document["caps"], document["first"]) == (question.caps, question.first)
    assert (document["near"]["shared"], document["status"]) == (5, "COMPLETE")

    output = run("solve", *words, code=30).stdout
    costs = [Decimal(line[2:]) for line in output.splitlines() if line.startswith("o ")]
    assert costs == [min(question.classes().values())]
    checked = run("verify", words[0], "-", *words[-4:-2], input=output.encode()).stdout
    assert "holds: the least that changes can cost is " in checked
    assert checked.endswith("verdict: correct\n")


def test_convert_builds_caps_in(tmp_path):
    run(
        "convert",
        "-",
        path := tmp_path / "capped.wcnf",
        "--cap",
        "objective 1 <= 2",
        input=TWO.encode(),
    )
    assert [each.cost for each in explorer.top_k(path)] == [4]


def test_caps_and_assumptions_that_leave_no_solution_are_named():
    output = run("-", 2, "--cap", "objective 1=2", "--assume=-2", input=TWO.encode()).stdout
    assert output.splitlines() == [
        "c assuming -2",
        "c cap: objective 1 at most 2",
        "c under the assumptions, the cap objective 1 at most 2 cannot hold: "
        "the least that objective 1 can cost is 3",
        "c these assumptions cannot hold with that cap: -2",
        "s UNSATISFIABLE",
        "v",
    ]


@linux_only
def test_a_signal_prints_the_points_in_hand(tmp_path):
    hard = endless_instance(tmp_path, False).read_text().removesuffix("5 -1 0\n")
    (path := tmp_path / "endless.mcnf").write_text(hard + "o1 5 -1 0\no2 2 1 0\n")
    screen, terminal = os.openpty()
    with started("pareto", path, "--pmodel", 0, stderr=terminal) as process:
        os.close(terminal)
        progress = b""
        while b"1 point in hand" not in progress:
            progress += os.read(screen, 1000)
        process.send_signal(signal.SIGTERM)
        lines = process.stdout.read().splitlines()
        assert process.wait(PATIENCE) == 0
    os.close(screen)
    assert lines == [
        "c interrupted",
        "c the front of objective 1, objective 2 is incomplete, with 1 point in hand and 0 proven",
        "c point 1 costs 5 0",
        "c unproven: a better solution may exist",
        "s INCOMPLETE",
    ]


def test_every_format_marks_what_is_unproven_and_says_why_a_full_front_ended():
    model = explorer.Model()
    drink = model.variables("{} drinks", ["Ann"])
    model.wish(drink["Ann"], 2, "Thirst", group="=thirst")
    model.wish(~drink["Ann"], 3, "Money", group="money, all")
    instance, front = model.instance(), explorer.pareto(model)
    solutions = (front.solutions[0], replace(front.solutions[1], proven=False))
    front = replace(front, solutions=solutions, proven=False, is_full=True)
    texts = {
        format: results_text(instance, solutions, format, diverse_set=front)
        for format in ("competition", "csv", "json")
    }
    for format in ("table", "table-csv"):
        writer = TableWriter(instance, format, (), front)
        body = [*writer.add(1, solutions[0]), *writer.add(2, solutions[1])]
        texts[format] = "".join([writer.head(), *body, writer.tail(False)])
    document = json.loads(texts.pop("json"))
    assert (document["status"], document["is_full"]) == ("INCOMPLETE", True)
    assert [each["proven"] for each in document["solutions"]] == [True, False]
    assert all("no more points fit in its memory" in text for text in texts.values())
    assert texts["competition"].endswith("c unproven: a better solution may exist\ns INCOMPLETE\n")
    assert "Point 2: cost 2 (=thirst 2, money, all 0), unproven" in texts["table"]
    assert "To point 2: " in texts["table"]
    for format in ("csv", "table-csv"):
        assert [row[2:5] for row in csv.reader(io.StringIO(texts[format]))][:3] == [
            ["proven", "cost of =thirst", "cost of money, all"],
            ["true", "0", "3"],
            ["false", "2", "0"],
        ]
