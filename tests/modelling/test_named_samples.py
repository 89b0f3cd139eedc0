from pathlib import Path

import numpy as np
import pytest

import explorer
from scripts.make_samples import write_samples

FOLDER = Path(__file__).parents[2] / "sample_instances"
CHEAPEST = {
    "timetable": [9, 10, 10],
    "packages": [15, 15, 16],
    "auction": [80, 80.5, 81],
    "max-cut": [12, 13, 13],
    "communities": [8, 8, 9],
    "coalitions": [13, 13, 15],
    "roster": [17, 17, 17],
    "ward": [22, 24, 24],
}


def test_the_files_mean_what_the_script_writes(tmp_path):
    write_samples(tmp_path)
    assert {path.stem for path in tmp_path.iterdir()} == set(CHEAPEST)
    for path in tmp_path.iterdir():
        kept, made = explorer.load(FOLDER / path.name), explorer.load(path)
        assert (kept.names, kept.labels, kept.groups) == (made.names, made.labels, made.groups)
        assert [(each.pattern, each.axes) for each in kept.families] == [
            (each.pattern, each.axes) for each in made.families
        ]
        assert set(kept.hard_labels.values()) == set(made.hard_labels.values())
        for one, other in ((kept, made), (made, kept)):
            for solution in explorer.top_k(one, 3):
                values = {name: solution.value(name) for name in one.names.values()}
                assert explorer.solve(other, assume=values).solution.falsified == solution.falsified


@pytest.mark.parametrize("name", CHEAPEST)
def test_each_has_labels_and_a_real_trade_off(name):
    instance = explorer.load(name)
    solutions = list(explorer.top_k(instance, 20))
    assert len(instance.labels) == len(instance.soft)
    assert [solution.cost for solution in solutions[:3]] == CHEAPEST[name]
    best = set(solutions[0].falsified)
    assert any(best - set(other.falsified) for other in solutions)


def test_the_ward_keeps_its_sums_and_costs_what_its_plan_comes_to():
    ward = explorer.load("ward")
    assert ward.rows.belong_to(ward.hard)
    assert not ward.warnings
    days = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    contracts = dict(zip("ABCDE", [40, 40, 40, 32, 24], strict=True))
    for plan in explorer.top_k(ward, 8):
        by_day, by_night = (
            np.array(
                [plan.value(f"Nurse {nurse} {day} {shift}" for day in days) for nurse in contracts]
            )
            for shift in ("day", "night")
        )
        beyond = (8 * by_day + 10 * by_night).sum(axis=1) - [*contracts.values()]
        assert plan.costs["overtime"] == 3 * beyond.clip(0).sum()
        assert plan.costs["cover"] == 10 * abs(by_day.sum(axis=0) - [3, 2, 3, 2, 2, 1, 1]).sum()
