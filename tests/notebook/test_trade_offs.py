"""Fronts, caps, priorities and staying near in the widget. The numbers are those of `ward`."""

import json
from itertools import product

import pytest

from explorer.nb import explore
from explorer.nb.plot import Plot
from explorer.nb.record import record_html
from explorer.nb.view import View
from explorer.report import html_report
from explorer.values.errors import UsageError
from tests.given_fronts import front_of
from tests.notebook.cases import MARKUP, two_days
from tests.notebook.test_view import User
from tests.waiting import PATIENCE
from tests.ward import ward


def press(view, *button):
    User(view.widget).press(*button)
    assert view.wait(PATIENCE)
    return User(view.widget).text


def unbeaten_by_hand():
    """Pay and cover: each nurse is off, or works on Monday or on Tuesday."""
    plans = {
        (
            150 * (3 - days.count("Mon")) + 100 * (3 - days.count("Tue")),
            sum(wage for wage, day in zip((10, 12, 15), days, strict=True) if day),
        )
        for days in product([None, "Mon", "Tue"], repeat=3)
    }
    return sorted(
        p for p in plans if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in plans)
    )


def test_a_point_is_clicked_exported_and_turned_into_caps():
    with explore(ward(), front=True) as view:
        exploration, points = view.exploration, unbeaten_by_hand()
        assert view.wait(PATIENCE)
        (plot,) = User(view.widget).visible(Plot)
        replaced = json.loads(plot.figure)["edition"]  # a picture of another front
        assert f"cover and other is complete: {len(points)} points" in press(view, "trade", 1)
        assert list(exploration.front.points) == points

        plot._handle_custom_msg({"index": 2, "edition": json.loads(plot.figure)["edition"]}, [])
        assert "Point 3: 600 in cover, 10 in other." in User(view.widget).text
        plot._handle_custom_msg({"index": 0, "edition": replaced}, [])
        assert exploration.selected.rank == 3
        assert "Point 2: 450 in cover, 22 in other." in press(view, "go", 2)

        press(view, "star", 4)
        page = exploration.export_text("starred", "html")
        assert "This page has 1 of the 4, marked in the picture." in page
        assert "<h2>Plan 4: cost 750</h2>" in page
        assert "What the next row buys" in record_html(exploration, "")

        assert "cover at most 450" in press(view, "cap_here")
        assert exploration.caps == {"cover": 450, "other": 22}
        assert (exploration.mode.kind, view.selected.cost) == ("top-k", 532)
        press(view, "undo")
        assert list(exploration.front.points) == points


def test_caps_that_cannot_hold_are_named_and_raised():
    with explore(ward(), 1, caps={"cover": 300}) as view:
        assert view.wait(PATIENCE)
        press(view, "caps")
        assert "Error: the cap on requests must be a number" in press(view, "cap", 1, "few")
        text = press(view, "cap", 1, "0")
        assert "With requests at most 0, the least that cover can cost is 350." in text
        assert "Raise the cap on requests to 60 Raise the cap on cover to 350" in text
        press(view, "loosen", 1)
        assert view.selected.costs == {"cover": 350, "requests": 0, "other": 37}
        press(view, "cap", 0, "")
        assert "put other first" in press(view, "first", 2)
        assert view.selected.costs == {"cover": 750, "requests": 0, "other": 0}


def test_a_blocking_click_does_not_wait_for_the_rules_behind_caps(monkeypatch):
    """No SAT solver refutes these sums soon, and the caps are all that the user needs."""
    monkeypatch.setattr("explorer.nb.view._BLOCKING_SECONDS", PATIENCE)
    monkeypatch.setattr("explorer.nb.view._EXTRA_SECONDS", 0)
    wait = View.wait

    def wait_only_for_caps(view, timeout):
        assert not view.exploration.conflict
        return wait(view, timeout)

    monkeypatch.setattr(View, "wait", wait_only_for_caps)
    with explore("ward", 1, caps={"cover": 0, "overtime": 5}, blocking=True, jobs=1) as view:
        assert "Raise the cap on cover to 10" in User(view.widget).text


def test_staying_near_marks_what_moves_and_weighs_it():
    with explore(two_days(MARKUP), 2) as view:
        assert view.wait(PATIENCE)
        assert "No cell has moved" in press(view, "near")
        text = press(view, "select", 2)
        assert "Solution 2 costs 7, with 2 changes." in text
        assert "2 cells have moved" in text
        assert "early→ ·" in text, "a moved cell may break after its arrow"
        press(view, "change", 0, "10")
        assert [each.cost for each in view.solutions] == [3, 25]
        for tab in ("Compare", "Inspect"):
            press(view, "select", 2)
            User(view.widget).open(tab)
            assert "stays" not in User(view.widget).text
        press(view, "leave")
        assert [each.cost for each in view.solutions] == [3, 5]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"front": ["cover"]}, "at least two groups"),
        ({"front": "cover,pay"}, "no group 'pay'. The groups are 'cover'"),
        ({"front": 2}, "True or a list of groups"),
        ({"front": True, "within": 5}, "cap a group instead"),
        ({"near": {"Nurse Z": True}}, "shares no variable"),
    ],
)
def test_a_mistake_in_the_options_is_named(options, message):
    with pytest.raises(UsageError, match=message):
        explore(ward(), **options)


def test_a_report_refuses_a_point_that_is_not_there():
    front = front_of([(1, 2), (2, 1)])
    with pytest.raises(UsageError, match="no point 3 in a front of 2"):
        html_report(front.solutions[0].instance, front, ranks=[3])
