"""The mode "front", and how it is saved."""

import json
import random
import shutil
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from explorer.engine.events import FrontChanged
from explorer.exploration import Exploration, Mode
from explorer.exploration.front_listing import unbeaten
from explorer.values.errors import InputError, UsageError
from explorer.worker import Ended
from tests.exploration.support import grouped_picnic, scripted_worker, settled, use_worker
from tests.exploration.test_saved import rewrite
from tests.given_fronts import front_of


def test_a_front_fills_at_once_and_a_point_becomes_caps(inline):
    with Exploration(grouped_picnic()) as exploration:
        settled(exploration).limit(1)
        exploration.show_front("Red, Blue")
        assert (exploration.front.points, exploration.front.proven) == (((0, 5), (6, 0)), False)
        with pytest.raises(UsageError, match="cap a group instead"):
            exploration.limit(2)
        exploration.step()
        verdict = settled(exploration).verdict
        assert verdict == "The front of Red and Blue is complete: 2 points, proven."
        assert [each.place for each in exploration.trade_offs()] == [0]
        assert exploration.export_text().endswith("s COMPLETE\n")
        assert "c point 2 costs Red 6, Blue 0\n" in exploration.export_text("selected")
        exploration.cap_at()
        assert (exploration.mode, exploration.caps) == (Mode(), {"Red": 6, "Blue": 0})
        assert str(exploration.within) == "1"
        exploration.undo()
        assert (exploration.verdict, exploration.selected.name) == (verdict, "point 2")
        exploration.redo()
        assert exploration.mode == Mode()


def test_a_front_outlives_its_changes(exploration):
    with pytest.raises(UsageError, match="at least two groups"):
        exploration.switch(Mode("front"))
    exploration.stay_near(exploration.rows[2])
    exploration.switch(Mode("front"))
    assert settled(exploration).front.points == ((7, 2), (8, 1), (10, 0))
    exploration.stop_staying_near()
    assert (exploration.mode, exploration.front) == (Mode(), None)
    exploration.undo()
    assert exploration.mode.groups == ("other", "changes")
    exploration.redo()
    exploration.stay_near(exploration.rows[0])
    assert exploration.mode == Mode()


def test_the_selection_and_the_stars_stay_on_their_points(monkeypatch, tmp_path):
    vectors = [(5, 5), (9, 1), (1, 9), (8, 1), (5, 5)]
    solutions = front_of(vectors, unproven=range(5)).solutions
    requests = []
    use_worker(monkeypatch, scripted_worker(lambda request: requests.append(request) or []))

    def hear(*messages):
        exploration.listing._worker._messages = list(messages)
        exploration.poll()
        exploration.listing.show_answer()
        return [(row.name, exploration.is_starred(row)) for row in exploration.rows]

    with Exploration(solutions[0].instance, mode=Mode("front")) as exploration:
        hear(FrontChanged(dict(zip(vectors[:2], solutions, strict=False)), afresh=True))
        exploration.toggle_star(exploration.rows[1])
        exploration.select(1)
        exploration.toggle_star()
        news = {
            (1, 9): solutions[2],
            (8, 1): solutions[3],
            (5, 5): replace(solutions[4], proven=True),
        }
        assert hear(FrontChanged(news, beaten=((9, 1),))) == [
            ("point 1", False),
            ("point 2", True),
            ("point 3", False),
            ("a kept point", True),
        ]
        assert (exploration.selected.rank, exploration.starred[1].solution.proven) == (2, True)
        hear(Ended())
        assert "stopped before the end" in exploration.status
        assert exploration.verdict.startswith(
            "Part of the front of a and b: 3 points so far, 1 pro"
        )
        assert exploration.export_text().endswith("s INCOMPLETE\n")
        exploration.more()
        assert set(requests[1].known) == set(news.values())
        hear(FrontChanged({}, is_full=True), Ended())
        exploration.save(path := tmp_path / "full.json")
    with Exploration.open(path) as reopened:
        reopened.keep_going()
        assert "It is full" in reopened.verdict
        assert (len(reopened.rows), reopened.selected.rank, len(requests)) == (4, 2, 2)


@pytest.mark.parametrize("width", [2, 3, 4])
def test_unbeaten_agrees_with_brute_force(width):
    rng = random.Random(width)
    for _ in range(20):
        vectors = {tuple(rng.randint(-3, 3) << 70 for _ in range(width)) for _ in range(15)}
        beaten = {a for a in vectors for b in vectors if a != b and all(map(int.__le__, b, a))}
        assert unbeaten(vectors) == sorted(vectors - beaten)


@pytest.fixture
def saved(inline, tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("version-3"), tmp_path / "copy")
    return folder / "picnic.exploration.json"


def test_format_version_3_opens_without_a_search(saved, monkeypatch):
    use_worker(monkeypatch, scripted_worker(lambda request: pytest.fail("a search was started")))
    with Exploration.open(saved) as exploration:
        assert not exploration.warnings
        assert exploration.caps == {"Red": 6, "changes": Decimal("1.5")}
        assert [each.cost for each in exploration.solutions] == [7, Decimal("9.5")]
        exploration.undo()
        assert exploration.front.points == ((0, 5, 0), (6, 0, Decimal("1.5")), (6, 2, 1))
        assert exploration.front.proven
        assert exploration.is_starred(exploration.selected)
        exploration.switch(Mode())
        exploration.undo()
        assert (exploration.priorities, len(exploration.rows)) == (("Blue",), 1)


def the_front(document):
    return next(each for each in document["exploration"]["lists"] if each["mode"] == "front")


def last_pins(document):
    return document["exploration"]["history"][-1]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: the_front(d)["solutions"].reverse(), "is no front"),
        (lambda d: the_front(d).update(groups=["Red", "Blue"]), "is no front"),
        (lambda d: the_front(d).update(groups=["Red"]), "at least two groups"),
        (lambda d: the_front(d)["solutions"][0].update(proven=False), "calls a front complete"),
        (lambda d: the_front(d).update(ending="unsatisfiable"), "ending must be one of"),
        (lambda d: last_pins(d)[0].update(name="Green"), "no group 'Green'"),
        (lambda d: last_pins(d)[0].update(value="much"), "must be a number"),
        (lambda d: last_pins(d)[-1].update(value="10001"), "at most 4 variables"),
        (lambda d: last_pins(d).pop(), "stay near"),
        (lambda d: d["exploration"]["lists"][-1]["pins"][1].update(value="0"), "is no solution"),
    ],
)
def test_a_damaged_file_is_refused(saved, change, cause):
    rewrite(saved, change, checksum=True)
    with pytest.raises(InputError, match=cause):
        Exploration.open(saved)


def test_an_edited_front_is_found_anew(saved):
    rewrite(saved, lambda document: the_front(document)["solutions"].pop())
    with Exploration.open(saved) as exploration:
        exploration.undo()
        assert not any(each.proven for each in exploration.solutions)
        assert json.loads(exploration.export_text("all", "json"))["status"] == "INCOMPLETE"
        assert len(settled(exploration).front.points) == 3
