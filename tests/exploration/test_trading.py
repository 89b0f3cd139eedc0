"""Caps, priorities and staying near, as a person sets and reads them."""

import json
from decimal import Decimal

import pytest

from explorer.engine.events import BoundRaised, InHand, Superseded
from explorer.exploration import Exploration, Pin
from explorer.exploration.opening import Opening
from explorer.formats.saved_instance import instance_hash
from explorer.values.errors import UsageError
from explorer.values.restriction import Restriction
from tests.exploration.support import (
    costs,
    grouped_picnic,
    picnic_solutions,
    scripted_worker,
    settled,
    use_worker,
)


@pytest.fixture
def exploration(inline):
    with Exploration(grouped_picnic()) as opened:
        yield settled(opened)


def words(exploration):
    return [text for text, _ in exploration.pins_in_words]


def test_a_cap_is_typed_replaced_and_removed(exploration):
    exploration.cap(" Blue <= 2.5")
    assert [row.solution.cost for row in exploration.rows] == [8, 10]  # before any search
    assert (words(exploration), costs(exploration)) == (["Blue at most 2.5"], [8, 10])
    exploration.cap("Blue", 0)
    assert (exploration.caps, costs(exploration)) == ({"Blue": 0}, [8])
    exploration.cap("Blue=")
    assert not exploration.pins


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda e: e.cap("Green=1"), "The groups are 'Red', 'Blue', 'other'"),
        (lambda e: e.cap("Blue"), "GROUP=NUMBER"),
        (lambda e: e.cap("Blue", "nan"), "must be a number"),
        (lambda e: e.cap("changes", 1), "choose a solution to stay near"),
        (lambda e: e.pin(Pin("first", 1, True, "Green")), "no group 'Green'"),
        (lambda e: e.reweigh_changes(2), "choose a solution to stay near"),
        (lambda e: e.stay_near({"soup": True}), "shares no variable"),
        (lambda e: e.show_front("Red"), "at least two groups"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(exploration, call, cause):
    with pytest.raises(UsageError, match=cause):
        call(exploration)
    assert (exploration.can_undo, costs(exploration)) == (False, [7, 8, 10, 13])


def test_caps_in_conflict_say_the_least_that_each_group_can_cost(exploration):
    exploration.cap("Red=0")
    exploration.cap("Blue=4")
    assert settled(exploration).verdict == (
        "No solution: these 2 pins cannot hold together: Red at most 0; Blue at most 4. "
        "With Blue at most 4, the least that Red can cost is 6. "
        "With Red at most 0, the least that Blue can cost is 5."
    )
    assert [rule.clauses for rule in exploration.explanation.conflict] == [(1,), (2,)]
    exploration.uncap("Red")
    exploration.pin_variable("tea")
    assert settled(exploration).verdict.endswith(
        "Blue at most 4; tea = true. Under the other pins, the least that Blue can cost is 5."
    )


def test_why_holds_a_group_that_comes_first_at_its_cost(exploration):
    exploration.put_first("Blue")
    exploration.put_first("Red")
    assert words(exploration) == ["put Blue first", "put Red next (priority 2)"]
    why = settled(exploration).why(1)
    assert (costs(exploration), why.forbidden_by) == ([8], exploration.pins[:1])
    assert why.describe_answer() == (
        "No solution can satisfy it under these pins: put Blue first, so Blue at most 0. "
        "To satisfy it, the least that Blue can cost is 5."
    )
    exploration.unpin(*why.forbidden_by)
    assert (words(exploration), costs(exploration)) == (["put Red first"], [7])


def test_a_bound_proves_nothing_while_the_first_group_may_cost_less(monkeypatch):
    news = []

    def script(request):
        found = picnic_solutions(request.instance)
        news.extend([Superseded(), InHand((found[8],))])
        return [BoundRaised(7), InHand((found[7],))]

    use_worker(monkeypatch, scripted_worker(script))
    with Exploration(Restriction(first="Blue").of(grouped_picnic())) as exploration:
        exploration.poll()
        assert exploration.verdict == "Best so far: cost 7, unproven."
        with pytest.raises(UsageError, match="not proven"):
            exploration.export_text(format="wcnf")
        exploration.toggle_star()
        for message in news:
            exploration.listing.answer.take(message)
        exploration.listing.show_answer()
        seen = [(row.solution.cost, row.kept, exploration.gap(row)) for row in exploration.rows]
        assert seen == [(8, False, 0), (7, True, None)]


def test_changes_are_a_group_until_staying_near_ends(exploration):
    exploration.select(2)
    exploration.stay_near()
    assert [row.solution.cost for row in exploration.rows] == [8, 10, 11, 15]  # before any search
    exploration.scale("changes", "0.25")
    exploration.cap("changes=0.5")
    exploration.pin_clause(6)  # "coffee stays true"
    assert words(exploration) == [
        "changes at most 0.5",
        "each change costs 0.25 (was 1)",
        "stay near what was solution 2, at cost 8",
        "coffee = true",
    ]
    assert costs(exploration) == [8, Decimal("10.25")]
    with pytest.raises(UsageError, match="all changes have one weight"):
        exploration.reweigh(6, 2)
    exploration.stop_staying_near()
    assert (words(exploration), costs(exploration)) == (["coffee = true"], [8, 10])
    exploration.undo()
    assert len(exploration.pins) == 4


def test_an_earlier_solution_may_be_of_another_model(exploration, tmp_path):
    (path := tmp_path / "old.json").write_text('{"cake": true, "coffee": true, "soup": false}')
    assert "shares 2 of this model's 4 variables" in exploration.stay_near(path)
    assert costs(exploration) == [8, 9, 11, 15]
    opened = Opening(trade_offs=Restriction(near=path)).start(grouped_picnic())
    with opened:
        assert (opened.pins, len(opened.warnings)) == (exploration.pins, 1)


def test_a_restricted_instance_opens_with_pins_that_can_be_removed(inline):
    asked = Restriction("-4", None, {"Blue": 2}, ["changes"], [1, -2, -3], "0.5")
    with Exploration(asked.of(grouped_picnic())) as exploration:
        assert instance_hash(exploration.original) == instance_hash(grouped_picnic())
        assert (len(exploration.pins), costs(exploration)) == (5, [11])
        exploration.undo()
        assert costs(exploration) == [7, 8, 10, 13]


def test_exports_state_the_pins_about_groups(exploration):
    exploration.toggle_star()
    exploration.stay_near()
    exploration.reweigh_changes(2)
    exploration.cap("Red=0")
    exploration.put_first("Blue")
    exported = json.loads(settled(exploration).export_text("all", "json"))
    assert (exported["caps"], exported["first"]) == ({"Red": 0}, ["Blue"])
    assert (exported["near"], exported["soft_clauses"]) == ({"shared": 4, "weight": 2}, 4)
    for format in ("literals", "csv"):
        assert "cap: Red at most 0" in exploration.export_text("selected", format)
    assert "c built in: Blue at most 5, the least" in exploration.export_text(format="wcnf")
    exploration.toggle_star()
    assert "changes and proofs are left out" in exploration.export_text("starred", "html")
