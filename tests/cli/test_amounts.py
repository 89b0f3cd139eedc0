"""Wishes per unit and objectives in what the commands print."""

import csv
import json
from fractions import Fraction

import pytest

import explorer
from explorer.formats.results import results_text
from explorer.modelling import Model
from tests.cli.processes import run
from tests.ward import ward, ward_model

BEST = [
    "Late shift, Monday: 1 short, costs 150",
    "Late shift, Tuesday: 2 short, costs 200",
    "Pay: 37",
]
COMMENTS = [f"c wish 1 {BEST[0]}", f"c wish 4 {BEST[1]}", f"c objective 9 {BEST[2]}"]


@pytest.fixture
def file(tmp_path):
    ward_model().save(tmp_path / "ward.wcnf")
    return tmp_path / "ward.wcnf"


def printed(source, format, k=1):
    instance = explorer.load(source)
    return results_text(instance, list(explorer.top_k(instance, k)), format)


def test_text_names_the_wishes_and_still_verifies(file):
    output = run(file, "--batch", 2).stdout
    assert output.splitlines()[2:5] == COMMENTS
    assert "c wish 7 Nurse A has Monday off: not granted, costs 60\n" in output
    file.with_suffix(".out").write_text(output)
    run("verify", file, file.with_suffix(".out"), "--top-k", 2)
    assert run("solve", file, code=30).stdout.splitlines()[-5:-1] == [*COMMENTS, "s OPTIMUM FOUND"]


def test_json_and_csv_have_each_wish_once():
    (best,) = json.loads(printed(ward(), "json"))["solutions"]
    assert best["labels"] == ["Late shift, Monday", "Late shift, Tuesday", "Pay"]
    assert best["costs"] == {"cover": 350, "requests": 0, "other": 37}
    assert best["wishes"][1] == {
        "number": 4,
        "label": "Late shift, Tuesday",
        "group": "cover",
        "kind": "missed",
        "amount": -2,
        "cost": 200,
        "text": BEST[1],
    }
    (row,) = csv.DictReader(printed(ward(), "csv").splitlines())
    assert row["wishes"] == "; ".join(BEST)


def test_amounts_stay_exact_and_labels_stay_text():
    model = Model()
    a, b = map(model.variable, "ab")
    model.wish(Fraction(1, 3) * a >= 1, 3, "=1+1", per_unit=True)
    model.maximize(0.1 * a + 0.2 * b, "Gain")
    wishes = json.loads(printed(model, "json"), parse_float=str)["solutions"][0]["wishes"]
    assert [(each["amount"], each["cost"]) for each in wishes] == [("-2/3", 2), ("0.3", "-0.3")]
    (row,) = csv.DictReader(printed(model, "csv").splitlines())
    assert row["wishes"] == "'=1+1: 2/3 short, costs 2; Gain: 0.3, costs -0.3"


def test_an_objective_that_is_the_whole_cost_needs_no_comment():
    model = Model()
    model.maximize(2 * model.variable("a"))
    assert printed(model, "competition") == "c rank 1 cost -2\nv 1\n"


def test_the_backbone_settles_wishes(file):
    assert run("backbone", file).stdout.splitlines()[-7:-1] == [
        "satisfied 7 Nurse A has Monday off",
        "satisfied 8 Nurse B has Tuesday off",
        f"falsified 1 {BEST[0]}",
        f"falsified 4 {BEST[1]}",
        f"objective 9 {BEST[2]}",
        "c 6 of 6 named variables, 4 of 4 wishes and 1 of 1 objective are settled, "
        "and the others are open",
    ]
    # Tuesday is always short, but not always by as much.
    wishes = json.loads(run("backbone", file, "--within", 10, "--format", "json").stdout)["wishes"]
    assert [each["text"] for each in wishes] == ["Nurse B has Tuesday off"]


def test_members_are_set_apart_by_amounts():
    team = explorer.diverse(ward(), 2)
    assert 'has "Late shift, Tuesday" 3 short' in team.apart[0]
