"""Spreads and backbones against brute force."""

from itertools import combinations

import pytest

import explorer
from explorer.engine.requests import BackboneRequest, SpreadRequest
from explorer.engine.tuning import ANNEALING, EXPLAINING, JOINS
from explorer.values.over import over as told_apart
from explorer.values.settings import Settings
from explorer.values.within import Within
from tests.brute_force import best_spread, class_of, classes, solutions, within
from tests.engine.test_anytime import answers
from tests.engine.test_over import cases
from tests.notebook.cases import pigeons


def spread_cases(count, most=22):
    for seed, instance, over in cases(count):
        over, margin = over if seed // 6 % 2 else None, [None, 0, 1, 4][seed // 12 % 4]
        if len(costs := within(classes(instance, over), margin)) <= most:
            yield seed, instance, over, margin, 1 + seed % 5, costs


def merit_of(apart, over, costs):
    keys = [class_of(each, over) for each in apart.solutions]
    distances = [len(a ^ b) for a, b in combinations(keys, 2)]
    assert all(distances)
    assert all(costs[key] <= each.cost for key, each in zip(keys, apart.solutions, strict=True))
    assert apart.distance == min(distances, default=0)
    return apart.distance, sum(distances), -sum(each.cost for each in apart.solutions)


def test_small_spreads_are_the_best_by_every_criterion():
    short = 0
    for seed, instance, over, margin, k, costs in spread_cases(240):
        apart = explorer.spread(instance, k, within=margin, over=over, time_limit=1000)
        assert apart.proven, seed
        assert len(apart.solutions) == min(k, len(costs)), seed
        if not costs:
            continue
        assert apart.solutions[0].cost == min(costs.values())
        assert merit_of(apart, over, costs) == best_spread(costs, k), seed
        assert apart.upper_bound == apart.distance
        everything = sorted(classes(instance, over).values())
        if len(costs) < min(k, len(everything)):
            short += 1
            assert apart.needed_within == everything[:k][-1] - everything[0], seed
        else:
            assert apart.needed_within is None
    assert short > 15


@pytest.mark.usefixtures("all_strategies_at_once")
@pytest.mark.parametrize("strategy", ["annealing", "pushing", "replacing"])
def test_each_strategy_nears_the_best_and_no_bound_is_wrong(strategy, monkeypatch):
    monkeypatch.setattr("explorer.engine.spread.search.STRATEGIES", (strategy, "closing"))
    monkeypatch.setattr(ANNEALING, "slice", 20_000)
    hits = []
    for seed, instance, over, margin, k, costs in spread_cases(140):
        if len(costs) <= k + 1 or k == 1:
            continue
        limit = None if margin is None else Within.parse(margin)
        hints = tuple(each.packed_values for each in explorer.top_k(instance, k, over=over))
        request = SpreadRequest(
            told_apart(instance, over), k, Settings(seed=seed), limit, hints=hints
        )
        best = best_spread(costs, k)[0]
        for answer in answers(request, k, 1200 if strategy == "pushing" else 400):
            if (apart := answer.spread) and not apart.provisional:
                assert merit_of(apart, over, costs)[0] <= best <= apart.upper_bound, seed
                assert not apart.proven or apart.distance == best
        hits.append(apart.distance == best)
    assert sum(hits) > 0.7 * len(hits) > 8


def test_a_hard_instance_is_spread_from_the_best_in_hand():
    apart = explorer.spread(pigeons(12), 4, within=0, over="all", time_limit=5)
    assert [each.cost for each in apart.solutions] == [1] * 4
    assert 20 <= apart.distance <= apart.upper_bound
    assert not apart.proven
    assert all("differs from its nearest, solution" in line for line in apart.apart)


def true_backbone(instance, margin, over):
    everything = list(solutions(instance))
    limit = min(cost for _, _, cost in everything) + margin
    values, sets, _ = zip(*(each for each in everything if each[2] <= limit), strict=True)
    columns = {
        v: {row[v - 1] for row in values} for v in over or range(1, instance.variable_count + 1)
    }
    literals = {v if True in column else -v for v, column in columns.items() if len(column) == 1}
    numbers = set(range(1, len(instance.soft) + 1))
    return literals, numbers.intersection(*sets), numbers.difference(*sets)


def test_the_backbone_is_what_all_solutions_within_the_limit_share():
    for seed, instance, over in cases(240):
        over, margin = over if seed // 6 % 2 else None, [None, 1, 4][seed // 12 % 3]
        shared = explorer.backbone(instance, within=margin, over=over)
        found = tuple(map(set, (shared.literals, shared.falsified, shared.satisfied)))
        assert shared.proven
        if costs := classes(instance):
            assert found == true_backbone(instance, margin or 0, over), seed
            assert shared.optimum == min(costs.values())
        else:
            assert (found, shared.optimum) == ((set(),) * 3, None)


@pytest.mark.usefixtures("without_proofs")
def test_without_a_proven_optimum_all_that_is_listed_is_certain(monkeypatch):
    monkeypatch.setattr(JOINS, "last", 0)
    monkeypatch.setattr(EXPLAINING, "backbone_pause", 0)
    listed = 0
    for seed, instance, _ in cases(60):
        if classes(instance):
            *_, answer = answers(BackboneRequest(instance, within=Within.parse(1)), 1, 150)
            if shared := answer.backbone:
                found = map(set, (shared.literals, shared.falsified, shared.satisfied))
                assert all(map(set.issubset, found, true_backbone(instance, 1, None))), seed
                assert not shared.proven
                listed += len(shared.literals)
    assert listed > 30
