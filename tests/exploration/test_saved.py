"""Saving and reopening, with files that have moved, changed or been damaged."""

import copy
import gzip
import json
import random
import shutil
from pathlib import Path

import pytest

from explorer.exploration import Exploration, Mode
from explorer.formats import load
from explorer.formats.saved import VERSION, _checksum, is_saved
from explorer.formats.wcnf import wcnf_text
from explorer.values.errors import InputError
from tests.exploration.support import costs, picnic, scripted_worker, settled, use_worker

VERSION_1 = Path(__file__).with_name("version-1")


@pytest.fixture
def saved(inline, tmp_path):
    """The kept file of format version 1 and its instance, copied to a folder of their own."""
    folder = shutil.copytree(VERSION_1, tmp_path / "día uno")
    return folder / "picnic.exploration.json"


def rewrite(path, change, checksum=False):
    document = json.loads(path.read_text())
    change(document)
    if checksum:
        document["checksum"] = _checksum(document["instance"]["sha256"], document["exploration"])
    path.write_text(json.dumps(document))


def first_list(document):
    return document["exploration"]["lists"][0]


def test_format_version_1_still_opens_without_a_search(saved, monkeypatch):
    use_worker(monkeypatch, scripted_worker(lambda request: pytest.fail("a search was started")))
    with Exploration.open(saved) as exploration:
        assert not exploration.warnings
        assert [pin.describe(exploration.instance) for pin in exploration.pins] == [
            "satisfy #2 Blue wants coffee",
            "weight 0.5 (was 2) for #3 Pink wants cake",
        ]
        assert (costs(exploration), exploration.selected.rank) == ([8, 8.5], 2)
        assert [row.solution.cost for row in exploration.starred] == [7]
        assert exploration.marked.solution.cost == 7
        exploration.undo()
        exploration.undo()
        assert costs(exploration) == [7, 8, 10]
        exploration.switch(Mode("stepwise"))
        assert [row.gain for row in exploration.rows] == [6, 5]
        exploration.switch(Mode("diverse", 2))
        assert exploration.coverage.describe() == "coverage 11 of 13, bound 11, proven"


def test_a_reopened_list_goes_on_where_it_stopped(saved):
    with Exploration.open(saved) as exploration:
        exploration.unpin(*exploration.pins)
        exploration.more(5)
        assert costs(exploration) == [7, 8, 10, 13]


def test_the_instance_is_found_from_any_folder_and_after_a_move(inline, tmp_path, monkeypatch):
    for folder in ("work/data", "work/notes", "elsewhere/deep"):
        (tmp_path / folder).mkdir(parents=True)
    (tmp_path / "work/data/plan.gz").write_bytes(gzip.compress(wcnf_text(picnic()).encode()))
    monkeypatch.chdir(tmp_path / "work")
    with Exploration(load("data/plan.gz")) as exploration:
        settled(exploration).save("notes/day.json")
    monkeypatch.chdir(tmp_path)

    def opens(path):
        with Exploration.open(path) as exploration:
            return costs(exploration) == [7, 8, 10, 13] and not exploration.warnings

    assert opens("work/notes/day.json")
    assert opens(shutil.copy("work/notes/day.json", "elsewhere/deep"))  # the saved file alone moved
    Path("work").rename("archive")
    assert opens("archive/notes/day.json")  # both moved together
    with pytest.raises(InputError, match=r"plan\.gz has moved: .* put it beside"):
        opens("elsewhere/deep/day.json")
    shutil.copy("archive/data/plan.gz", "elsewhere/deep")
    assert opens("elsewhere/deep/day.json")


def test_a_sample_is_saved_by_name(inline, tmp_path):
    with Exploration(load("track-example-1")) as exploration:
        settled(exploration).save(path := tmp_path / "sample.json")
    assert json.loads(path.read_text())["instance"]["sample"] == "track-example-1"
    with Exploration.open(path) as reopened:
        assert costs(reopened) == costs(exploration)


def test_changed_clauses_are_refused_but_changed_comments_are_not(saved):
    instance = saved.with_name("picnic.wcnf")
    instance.write_text(instance.read_text().replace("Blue", "Navy"))
    with Exploration.open(saved) as exploration:
        assert exploration.instance.labels[2] == "Navy wants coffee"
    instance.write_text(instance.read_text().replace("6 1 0", "5 1 0"))
    with pytest.raises(InputError, match="has changed since"):
        Exploration.open(saved)
    with pytest.raises(InputError, match="another instance"):
        Exploration.open(saved, instance=load(instance))
    Exploration.open(saved, instance=picnic()).close()


def test_correcting_the_path_keeps_the_proofs(saved):
    saved.with_name("picnic.wcnf").rename(saved.with_name("outing.wcnf"))
    rewrite(saved, lambda document: document["instance"].update(path="outing.wcnf"))
    with Exploration.open(saved) as exploration:
        assert not exploration.warnings
        assert exploration.rows[0].solution.proven


def test_an_edited_file_keeps_pins_and_stars_but_no_proof(saved):
    rewrite(saved, lambda document: first_list(document)["solutions"].pop(0))
    with Exploration.open(saved) as exploration:
        assert "was edited" in exploration.warnings[0]
        assert len(exploration.pins) == 2
        assert [row.solution.proven for row in exploration.starred] == [False]
        exploration.unpin(*exploration.pins)
        assert exploration.verdict == "Best so far: cost 7, unproven."
        assert costs(exploration) == [7, 8, 10]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: d.update(version=VERSION + 1), f"format version {VERSION + 1}"),
        (lambda d: d.update(format="other"), "not a saved exploration"),
        (lambda d: d.pop("exploration"), "exploration is missing"),
        (lambda d: first_list(d)["solutions"].reverse(), "not in order of cost"),
        (lambda d: first_list(d)["solutions"].append(first_list(d)["solutions"][2]), "twice"),
        (lambda d: first_list(d)["solutions"][1].update(values="f0"), r"\[1\] is no solution"),
        (lambda d: first_list(d)["solutions"][0].update(values="8"), "2 hexadecimal digits"),
        (lambda d: first_list(d)["solutions"][0].update(cost="1"), "the cost is 7"),
        (lambda d: first_list(d).update(mode="distance", size=2), "distance below 2"),
        (lambda d: d["exploration"]["history"][1][0].update(number=9), "must be from 1 to 4"),
    ],
)
def test_a_wrong_claim_is_refused_even_with_a_fitting_checksum(saved, change, cause):
    rewrite(saved, change)
    with pytest.raises(InputError, match=cause):
        Exploration.open(saved)
    if "exploration" in json.loads(saved.read_text()):
        rewrite(saved, lambda document: None, checksum=True)
        with pytest.raises(InputError, match=cause):
            Exploration.open(saved)


@pytest.mark.parametrize(
    "content",
    [b"", b"[]", b"\xff\xfe\xff", b"[" * 100_000, b'{"version": 1' + b"0" * 9000 + b"}", b'{"for'],
    ids=["empty", "list", "bytes", "deep", "long number", "cut off"],
)
def test_rubbish_is_refused_by_name(tmp_path, content):
    (path := tmp_path / "bad.exploration.json").write_bytes(content)
    assert is_saved(path)
    with pytest.raises(InputError, match=r"bad\.exploration\.json"):
        Exploration.open(path)


def test_only_saved_explorations_count_as_such(saved):
    assert is_saved(shutil.copy(saved, saved.with_name("any name")))
    assert not any(map(is_saved, [saved.with_name("picnic.wcnf"), saved.parent, "timetable", "\0"]))


ODD_VALUES = [None, True, 0, 1, 2, -1, 10**30, 1.5, float("nan"), "", "0", "1e-90", "00", "\0"]
ODD_VALUES += ["\ud800", "x" * 5000, "..", "diverse", "stepwise", "weight", "proven", [], [[]], {}]


def places(node):
    children = node.items() if isinstance(node, dict) else enumerate(node)
    for key, child in children:
        yield node, key
        if isinstance(child, dict | list):
            yield from places(child)


@pytest.mark.parametrize("inside", [False, True], ids=["instance beside", "instance inside"])
def test_fuzzed_files_open_or_are_refused_clearly(saved, monkeypatch, inside):
    if inside:
        with Exploration.open(saved, instance=picnic()) as exploration:
            exploration.save(saved, replace=True)
    use_worker(monkeypatch, scripted_worker(lambda request: []))
    text, outcomes = saved.read_text(), set()
    for seed in range(300):
        rng, document = random.Random(seed), json.loads(text)
        for _ in range(rng.randint(1, 2)):
            everywhere = list(places(document))
            (node, key), (other, other_key) = rng.choice(everywhere), rng.choice(everywhere)
            if rng.random() < 0.15:
                del node[key]
            else:
                node[key] = copy.deepcopy(rng.choice([*ODD_VALUES, *[other[other_key]] * 4]))
        if seed % 2 and isinstance(document.get("instance"), dict):
            digest = document["instance"].get("sha256")
            document["checksum"] = _checksum(digest, document.get("exploration"))
        data = bytearray(json.dumps(document).encode())
        if seed % 10 == 0:
            data[rng.randrange(len(data))] = rng.randrange(256)
        saved.write_bytes(data)
        try:
            with Exploration.open(saved) as exploration:
                assert exploration.verdict and exploration.status  # noqa: PT018
                exploration.export_text("all", "json")
            outcomes.add("opened")
        except InputError as error:
            assert str(error).startswith(str(saved)), seed  # noqa: PT017
            outcomes.add("refused")
    assert outcomes == {"opened", "refused"}
