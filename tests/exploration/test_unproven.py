"""What is in hand: on the screen, in the store, and in a saved file."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from explorer.engine.events import BoundRaised, InHand, SolutionProven, Working
from explorer.exploration import Exploration, Pin
from explorer.exploration.known import MOST_BYTES, Known
from explorer.exploration.pins import steer
from explorer.values.instance import Instance
from tests.exploration.support import (
    all_solutions,
    free_choices,
    picnic,
    picnic_solutions,
    scripted_worker,
    use_worker,
)
from tests.exploration.test_cut_short import Halting


@pytest.fixture
def script(monkeypatch):
    """Each call has the exploration's worker say these things."""
    workers = []

    def start(request, wanted=1):
        workers.append(worker := scripted_worker(lambda _: [])(request))
        return worker

    def say(exploration, *messages):
        workers[-1]._messages = list(messages)
        exploration.poll()

    use_worker(monkeypatch, start)
    monkeypatch.setattr("explorer.exploration.listing._CALM", 0)
    return say


def shown(exploration):
    marks = ("k" if row.kept else "" if row.solution.proven else "?" for row in exploration.rows)
    return [f"{row.solution.cost}{mark}" for row, mark in zip(exploration.rows, marks, strict=True)]


def test_chosen_and_starred_rows_stay_and_others_turn_proven_in_place(script):
    with Exploration(picnic(), first=2) as exploration:
        at = picnic_solutions(exploration.instance)
        script(exploration, InHand((at[10], at[13])))
        exploration.toggle_star()
        exploration.select(2)
        script(exploration, InHand((at[7], at[8], at[10])))
        assert shown(exploration) == ["7?", "8?", "10k", "13k"]
        assert (exploration.selected.solution.cost, exploration.gap(exploration.selected)) == (
            13,
            6,
        )
        assert "c rank - cost 10 unproven" in exploration.export_text("starred")
        exploration.select(2)
        script(exploration, SolutionProven(replace(at[7], proven=True)))
        assert shown(exploration) == ["7", "8?", "10k"]
        exploration.more(1)
        assert shown(exploration) == ["7", "8?", "10?"]
        assert exploration.selected.solution.cost == 8


def test_a_full_list_does_not_change_at_every_message(script, monkeypatch):
    monkeypatch.setattr("explorer.exploration.listing._CALM", 1000)
    with Exploration(picnic(), first=2) as exploration:
        at = picnic_solutions(exploration.instance)
        script(exploration, InHand((at[13],)))
        script(exploration, InHand((at[10], at[13])))
        script(exploration, InHand((at[7], at[8])))
        assert shown(exploration) == ["10?", "13?"]
        exploration.stop()
        assert shown(exploration) == ["7?", "8?"]


def test_steering_answers_from_what_is_known_before_any_search(script):
    with Exploration(picnic()) as exploration:
        script(
            exploration,
            BoundRaised(5),
            InHand(tuple(picnic_solutions(exploration.instance).values())),
        )
        exploration.pin_clause(2)
        assert shown(exploration) == ["8?", "10?"]
        assert exploration.verdict.endswith("cost 8, unproven. The optimum is at least 5.")
        exploration.reweigh(3, "-0.5")
        assert shown(exploration) == ["7.5?", "8?"]
        assert "at least" not in exploration.verdict
        exploration.limit("0.25")
        assert shown(exploration) == ["7.5?"]
        assert exploration.margin == "Within 0.25 of 7.5, the best so far."


def test_without_a_solution_it_says_what_is_being_tried(script):
    with Exploration(picnic()) as exploration:
        script(exploration, Working("finding cores"), Working("local search"))
        assert (
            exploration.verdict == "No solution is known yet. Trying: finding cores, local search."
        )


def test_the_first_answer_to_why_is_no_dearer_than_the_best_flip(monkeypatch):
    use_worker(monkeypatch, Halting)
    count = 30
    soft = [[-each] for each in range(1, count + 1)] + [list(range(1, count + 1))]
    instance = Instance.from_lists([], soft, [*range(count + 1, 1, -1), 1])
    with Exploration(instance, first=1) as exploration:
        while not exploration.listing.found:
            exploration.poll()
        why = exploration.why(count + 1)
        while why.exchange is None:
            exploration.poll()
        assert why.exchange.cost_b == 2


def test_the_store_is_bounded_and_keeps_the_cheapest():
    instance = free_choices(13)
    known = Known(instance)
    known.add(all_solutions(instance))
    assert known.arrivals == 2**13 > known.capacity >= len(known)
    assert [each.cost for each in known.fitting(instance, (), 15)] == [0, *[1] * 13, 2]
    pins = (Pin("variable", 1, False), Pin("weight", 1, 7))
    assert [each.cost for each in known.fitting(steer(instance, pins), pins, 2)] == [7, 8]
    wide = Instance.from_lists([], [[1]], [1], variable_count=8_000_000)
    assert Known(wide).capacity * 1_000_000 <= MOST_BYTES


def test_format_version_2_opens_whole(script, tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("version-2"), tmp_path / "copy")
    with Exploration.open(folder / "picnic.exploration.json") as exploration:
        assert not exploration.warnings
        assert shown(exploration) == ["7", "8?", "10k", "13k"]
        assert [row.solution.cost for row in exploration.starred] == [10]
        assert exploration.selected.solution.cost == 13
        assert "rank 2 costs at least 7, at most 8" in exploration.status
