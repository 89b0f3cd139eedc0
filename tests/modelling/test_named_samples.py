from pathlib import Path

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
}


def test_the_files_mean_what_the_script_writes(tmp_path):
    write_samples(tmp_path)
    assert {path.stem for path in tmp_path.iterdir()} == set(CHEAPEST)
    for path in tmp_path.iterdir():
        kept, made = explorer.load(FOLDER / path.name), explorer.load(path)
        assert (kept.names, kept.labels, kept.groups) == (made.names, made.labels, made.groups)
        assert set(kept.hard_labels.values()) == set(made.hard_labels.values())
        for one, other in ((kept, made), (made, kept)):
            for solution in explorer.top_k(one, 3):
                values = {name: solution.value(name) for name in one.names.values()}
                assert explorer.solve(other, assume=values).solution.falsified == solution.falsified


@pytest.mark.parametrize("name", CHEAPEST)
def test_each_has_labels_and_a_real_trade_off(name):
    instance = explorer.load(name)
    solutions = list(explorer.top_k(instance, 40))
    assert len(instance.labels) == len(instance.soft)
    assert [solution.cost for solution in solutions[:3]] == CHEAPEST[name]
    best = set(solutions[0].falsified)
    assert any(best - set(other.falsified) for other in solutions)
