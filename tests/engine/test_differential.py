"""A few seeds of the comparison that benchmarks/differential.py makes with many."""

import time
from functools import cache

import pytest

from explorer.engine.top_k.search import TopKSearch
from explorer.engine.tuning import PORTFOLIO
from tests.differential import CONFIGURATIONS, SHAPES, cheapest_costs, generate, our_costs

K = 12
SEEDS = range(2)
# These take many seconds, and are left to the benchmark.
TOO_SLOW = {
    ("branch-and-bound", "any_signs"),
    ("branch-and-bound", "timetable"),
    ("hitting-set", "any_signs"),
    ("linear", "set_cover"),
}


@cache
def case(shape, seed):
    instance = generate(shape, seed)
    return instance, cheapest_costs(*instance, K)


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        (name, shape)
        for name in CONFIGURATIONS
        for shape in SHAPES
        if name != "two jobs" and (name, shape.__name__) not in TOO_SLOW
    ],
)
def test_each_algorithm(name, shape):
    for seed in SEEDS:
        instance, expected = case(shape, seed)
        k = 4 if name == "hitting-set" else K
        assert our_costs(*instance, k, seed=seed, **CONFIGURATIONS[name]) == expected[:k]


@pytest.mark.usefixtures("all_strategies_at_once")
@pytest.mark.parametrize("shape", SHAPES)
def test_all_strategies_together(shape):
    for seed in SEEDS:
        instance, expected = case(shape, seed)
        assert our_costs(*instance, K, seed=seed) == expected


@pytest.mark.parametrize("shape", SHAPES)
def test_two_jobs(shape, monkeypatch):
    """The first would be done before the second has started, so it dawdles until it has heard."""
    heard, take_in, export = [], TopKSearch.import_findings, TopKSearch.export_findings

    def dawdle(search):
        time.sleep(0 if len(heard) > 3 else 0.05)
        return export(search)

    monkeypatch.setattr("explorer.worker.jobs._HEAD_START", 1e-9)
    monkeypatch.setattr(PORTFOLIO, "turn", 0)
    monkeypatch.setattr(TopKSearch, "import_findings", lambda *each: heard.append(take_in(*each)))
    monkeypatch.setattr(TopKSearch, "export_findings", dawdle)
    instance, expected = case(shape, 0)
    assert our_costs(*instance, K, jobs=2) == expected
    assert heard
