import csv
import io
import json
from dataclasses import replace

import pytest

from explorer.exploration import EXPORT_FORMATS, Exploration
from explorer.formats import load
from explorer.values.errors import UsageError
from tests.exploration.support import picnic, settled


def v_lines(text):
    return [line for line in text.splitlines() if line.startswith("v")]


def test_only_a_whole_finished_list_ends_with_the_empty_line(exploration):
    assert v_lines(exploration.export_text("all", "bits")) == [
        "v 1000",
        "v 0110",
        "v 0100",
        "v 0000",
        "v",
    ]
    exploration.select(2)
    assert exploration.export_text("selected") == "c rank 2 cost 8\nv -1 2 3 -4\n"


@pytest.mark.parametrize("scope", ["selected", "starred", "all"])
@pytest.mark.parametrize("format", EXPORT_FORMATS)
def test_every_export_names_its_pins(exploration, scope, format):
    exploration.pin_clause(2)
    settled(exploration).toggle_star()
    assert "found under pin: satisfy #2 Blue wants coffee" in exploration.export_text(scope, format)


def test_stars_from_several_lists_keep_their_own_pins_and_costs(exploration):
    exploration.toggle_star()
    exploration.reweigh(1, "0.5")
    settled(exploration).toggle_star()
    exported = json.loads(exploration.export_text("starred", "json"))
    assert [each["cost"] for each in exported["solutions"]] == [7, 2.5]
    assert exported["notes"] == [
        "entry 1: top-k, without pins",
        "entry 2: found under pin: weight 0.5 (was 6) for #1 Red wants tea",
    ]
    assert "entry 2: found under pin" in exploration.export_text("starred", "html")


def test_labels_stay_text_in_a_spreadsheet(inline):
    with Exploration(replace(picnic(), labels={2: "=1+1"}, names={1: "@tea"})) as exploration:
        row = next(csv.DictReader(io.StringIO(settled(exploration).export_text("all", "csv"))))
    assert (row["labels"], row["true_names"]) == ("'=1+1", "'@tea")


def test_a_file_is_replaced_only_on_request(exploration, tmp_path):
    path = tmp_path / "résumé one.txt"
    path.write_text("mine")
    with pytest.raises(FileExistsError):
        exploration.export(path)
    assert path.read_text() == "mine"
    exploration.export(path, replace=True)
    assert path.read_text() == exploration.export_text()


def test_the_instance_is_never_written_over(inline, tmp_path):
    path = tmp_path / "plan.wcnf"
    path.write_text("1 1 0\n")
    with Exploration(load(path)) as exploration:
        assert exploration.suggested_name("csv") == "plan-solutions.csv"
        for write in (exploration.save, exploration.export):
            with pytest.raises(UsageError, match="the instance itself"):
                write(path, replace=True)
    assert path.read_text() == "1 1 0\n"
