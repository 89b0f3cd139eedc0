"""What a person reads of a list: outcomes, columns, searches, proofs and distances."""

import json
import warnings
from itertools import product

import numpy as np
import pytest

import explorer
from explorer.engine.events import SpreadImproved
from explorer.exploration import Exploration, Mode, Pin, find_clauses, find_variables
from explorer.exploration.pins import steer
from explorer.report import html_report
from explorer.text.apart import what_sets_apart
from explorer.text.display import html_of
from explorer.text.group_columns import group_columns
from explorer.text.wishes import wish_text
from explorer.values.findings import Spread
from explorer.values.instance import Instance
from explorer.values.over import over
from explorer.values.solution import evaluate
from explorer.values.within import Within
from tests.exploration.support import (
    picnic,
    picnic_solutions,
    scripted_worker,
    settled,
    use_worker,
)
from tests.ward import ward, ward_model


def test_a_label_never_reads_as_true_when_it_is_not():
    best = picnic_solutions(picnic())[7]
    assert "Blue wants coffee: not granted" in html_of(best)
    sides = [best.falsified_mask]
    assert wish_text(picnic(), 1, sides) == "Red wants tea"
    assert wish_text(picnic(), 2, sides, longest=26) == "Blue wants c…: not granted"
    unwanted = steer(picnic(), [Pin("weight", 2, -3)])
    assert wish_text(unwanted, 2, sides) == "Blue wants coffee: not true"


def test_the_columns_of_the_groups_add_up_to_the_cost():
    solutions = list(explorer.top_k(ward(), 8))
    assert group_columns(solutions, 3).titles == ["cover", "requests", "other"]
    assert group_columns(solutions, 2).titles == ["cover", "2 more"]
    for most, solution in product((2, 3), solutions):
        assert sum(map(int, group_columns(solutions, most).cells(solution))) == solution.cost
    assert not group_columns(list(picnic_solutions(picnic()).values()), 3).titles


@pytest.mark.parametrize(
    ("text", "clauses", "variables"),
    [
        ("Nurse D", [1, 5], [1, 2]),
        ("nurse  da", [2], [3]),
        ("Nurse D nig", [5], [2]),
        ("off Nurse D", [1], []),
        ('"D"', [1, 3, 5], [1, 2, 4]),
        ('"Nurse D', [1, 5], [1, 2]),
        ("off nurs", [1, 2, 3], []),
        ('""', [1, 2, 3, 4, 5], [1, 2, 3, 4]),
    ],
)
def test_a_search_narrows_to_one_nurse(text, clauses, variables):
    names = ["Nurse D Mon day", "Nurse D Mon night", "Nurse DA Mon day", "Nurse A Mon D"]
    labels = ["Nurse D is off", "Nurse DA is off", "Nurse A is off shift D", "Monday is staffed"]
    soft = [[-1], [-3], [-4], [1, 3, 4], [-2]]
    texts = {"names": dict(enumerate(names, 1)), "labels": dict(enumerate(labels, 1))}
    instance = Instance.from_lists([], soft, [1] * 5, **texts)
    assert list(find_clauses(instance, text)) == clauses
    assert list(find_variables(instance, text)) == variables


def open_spread(instance, costs, optimum_is_proven):
    members = tuple(picnic_solutions(instance)[cost] for cost in costs)
    distance = members[0].distance(members[1])
    return SpreadImproved(Spread(members, distance, distance).with_optimum(optimum_is_proven))


def test_the_proof_of_a_cost_stands_apart_from_that_of_the_spread(monkeypatch, tmp_path):
    use_worker(monkeypatch, scripted_worker(lambda ask: [open_spread(ask.instance, [7, 8], True)]))
    with Exploration(picnic(), mode=Mode("spread", 3)) as exploration:
        exploration.poll()
        exploration.save(path := tmp_path / "saved.json")
        verdict, export = exploration.verdict, json.loads(exploration.export_text("all", "json"))
    assert verdict.startswith("Optimum 7, proven. Any two differ in at least 3 soft clauses: unp")
    assert "2 of 3 found so far" in verdict
    assert (export["proven"], export["solutions"][0]["proven"]) == (False, True)
    with Exploration.open(path) as reopened:
        assert reopened.verdict == verdict
        assert all(each.proven for each in reopened.solutions)


def test_the_search_proves_the_members_before_the_spread(inline):
    with Exploration(explorer.load("timetable"), mode=Mode("spread", 4), over="named") as opened:
        while not opened.listing.spread or opened.listing.spread.provisional:
            opened.poll()
        assert not opened.listing.spread.proven
        assert all(each.proven for each in opened.solutions)


@pytest.mark.parametrize(
    ("costs", "header"),
    [([7, 8], "Optimum 7, proven."), ([10, 13], "Best cost so far 10, unproven.")],
)
def test_a_header_speaks_of_its_own_rows(inline, monkeypatch, costs, header):
    with Exploration(picnic(), within=Within.parse(3)) as exploration:
        settled(exploration)
        script = scripted_worker(lambda ask: [open_spread(ask.instance, costs, False)])
        use_worker(monkeypatch, script)
        exploration.switch(Mode("spread", 2))
        exploration.poll()
        is_optimal = costs[0] == 7
        assert exploration.verdict.startswith(header)
        assert ("of the optimum" if is_optimal else "Within 3 of 10") in exploration.margin
        assert [each.proven for each in exploration.solutions] == [is_optimal] * 2


def test_a_header_waits_with_its_rows_and_leaves_out_what_is_kept(monkeypatch):
    use_worker(
        monkeypatch, scripted_worker(lambda ask: [open_spread(ask.instance, [10, 13], False)])
    )
    monkeypatch.setattr("explorer.exploration.listing._CALM", 1e9)
    with Exploration(picnic(), mode=Mode("spread", 2), within=Within.parse(3)) as exploration:
        exploration.poll()
        exploration.select(2)
        listing = exploration.listing
        listing._worker._messages.append(open_spread(listing.instance, [7, 8], False))
        exploration.poll()
        assert [each.cost for each in exploration.solutions] == [10, 13]
        assert exploration.margin == "Within 3 of 10, the best so far."
        exploration.stop()
        assert exploration.margin == "Within 3 of 7, the best so far."
        assert [exploration.distance(row) for row in exploration.rows] == [3, 3, None]


def test_a_spread_that_is_cut_short_says_so():
    short = explorer.spread("roster", 300, within=0, time_limit=0.01)
    assert f"{len(short.solutions)} of 300 found so far" in short.shortfall
    few = explorer.spread(picnic(), 3, within=1)
    assert few.shortfall.startswith("the limit admits only 2")
    assert "The limit admits only 2" in html_of(few)
    assert not explorer.spread(picnic(), 2).shortfall


def test_over_many_variables_the_wishes_say_what_sets_a_member_apart():
    instance = over(Instance.from_lists([], [[1]], [1], 12, labels={1: "Ann is off"}), "all")
    rows = ["111111000000", "000000111111", "100000000000"]
    first, second, third = evaluate(instance, [np.array(list(row)) == "1" for row in rows])
    assert what_sets_apart([first, second, third])[1] == (
        'alone falsifies "Ann is off"; differs from its nearest, solution 3, in 7 variables'
    )
    assert what_sets_apart([first, third])[0].startswith("grants the same wishes as the others;")


def test_a_pin_is_no_hard_clause(inline):
    with Exploration(picnic(), pins=[Pin("variable", 1, False)]) as exploration:
        assert "3 hard clauses" in settled(exploration).export_text("all", "html")
        assert json.loads(exploration.export_text("selected", "json"))["hard_clauses"] == 3
    assumed = explorer.solve(picnic(), assume=[-1]).solution
    assert "3 hard clauses" in html_report(assumed.instance, [])


@pytest.mark.parametrize("variables", [None, "named"])
def test_a_distance_warns_between_models_and_not_between_variants(variables):
    def best(source):
        return next(explorer.top_k(source, over=variables))

    model = ward_model()
    variant = model.copy()
    extra = variant.variable("extra")
    variant.require(extra)
    for weight in range(1, 20):  # so that the masks differ in length
        variant.wish(extra, weight, f"Extra {weight}")
    own, grown = best(model), best(variant)
    steered = best(steer(model.instance(), [Pin("variable", 1, True), Pin("weight", 7, 1)]))
    with warnings.catch_warnings(action="error"):
        assert own.distance(grown) == own.distance(best(ward_model())) == 0
        assert own.distance(steered) > 0
    with pytest.warns(UserWarning, match="different models, 'ward' and 'timetable'"):
        own.distance(best("timetable"))
