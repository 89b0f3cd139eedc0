import csv
import io
import json
import os
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from explorer.formats.files import write_atomically
from explorer.formats.positive_weights import with_positive_weights
from explorer.formats.results import results_text
from explorer.formats.wcnf import wcnf_text
from explorer.text.plain import printable
from explorer.values.instance import Instance
from explorer.values.solution import evaluate
from tests.brute_force import falsified_sets, random_instance

LONG = Decimal("0.1234567890123456789012345678901")
INSTANCE = Instance.from_lists(
    [], [[1], [2]], [LONG, 2], names={2: "@b"}, labels={1: "=1+1\x1b[2J\nv 1 2"}
)


@pytest.fixture
def solutions():
    first, second = evaluate(INSTANCE, [np.array([False, True]), np.array([True, False])], True)
    return [first, replace(second, proven=False)]


def test_competition_text_marks_notes_and_what_is_unproven(solutions):
    text = results_text(INSTANCE, solutions, "competition", "bits", ["pin\nv"], [4, None])
    assert text == f"c pin\\nv\nc rank 4 cost {LONG}\nv 01\nc rank - cost 2 unproven\nv 10\n"


def test_json_is_exact(solutions):
    text = results_text(INSTANCE, solutions, "json", notes=["pinned"], exhausted=True)
    document = json.loads(text, parse_float=Decimal)
    assert (document["notes"], document["exhausted"]) == (["pinned"], True)
    assert [(row["cost"], row["proven"], row["falsified"]) for row in document["solutions"]] == [
        (LONG, True, [1]),
        (2, False, [2]),
    ]
    assert json.loads(results_text(INSTANCE, [], "json"))["solutions"] == []


def test_csv_has_no_formulas(solutions):
    text = results_text(INSTANCE, solutions, "csv", notes=["-x pinned"])
    first, second = csv.DictReader(io.StringIO(text))
    assert (first["labels"], first["true_names"]) == ("'=1+1\\x1b[2J\\nv 1 2", "'@b")
    assert (second["proven"], second["notes"], second["v_line"]) == (
        "false",
        "'-x pinned",
        "v 1 -2",
    )


def test_a_label_cannot_add_a_line_to_an_instance():
    assert len(wcnf_text(INSTANCE).splitlines()) == 4


def test_printable_keeps_letters_and_shows_codes():
    assert printable("é 越\x1b\x9b\u202e\udcff") == "é 越\\x1b\\x9b\\u202e\\udcff"


def test_a_failed_write_loses_nothing(tmp_path, monkeypatch):
    path = tmp_path / "kept"
    write_atomically(path, "old")
    with pytest.raises(FileExistsError):
        write_atomically(path, "new")

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="kept"):
        write_atomically(path, "new", replace=True)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("kept", "old")]


@pytest.mark.parametrize("seed", range(60))
def test_positive_weights_keep_every_cost(seed):
    instance = random_instance(seed, variables=4, soft=5)
    converted = with_positive_weights(instance).instance
    assert converted.decimals == 0
    assert all(units > 0 for units in converted.units)
    offset = sum(int(units) for units in instance.units if units < 0)
    costs = [
        Fraction(cost + offset, 10**instance.decimals)
        for cost in falsified_sets(converted).values()
    ]
    weighty = {
        frozenset(number for number in each if instance.weight(number)): Fraction(cost)
        for each, cost in falsified_sets(instance).items()
    }
    assert sorted(costs) == sorted(weighty.values())


def test_a_scale_rounds_half_up_and_labels_follow_their_clauses():
    weights = map(Decimal, ["0.04", "0.25", "-0.35"])
    instance = Instance.from_lists([], [[1], [2], [3]], weights, labels={1: "gone", 3: "stays"})
    conversion = with_positive_weights(instance, 10)
    assert wcnf_text(conversion.instance) == "3 2 0\nc label stays\n4 -3 0\n"
    assert conversion.notes[0] == "scale 10, offset -0.35: original cost = cost / 10 - 0.35"
    assert "3 weights rounded" in conversion.notes[1]
