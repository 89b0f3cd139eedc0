"""Diversified top-k against brute force."""

import random
from fractions import Fraction
from itertools import combinations

import pytest

import explorer
from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.strategies import annealing, bounds, repair, resolve
from explorer.engine.events import Exhausted, StepFound
from explorer.engine.portfolio import Meter, limited
from explorer.engine.problem import Problem
from explorer.engine.requests import StepwiseRequest
from explorer.engine.start import start_search
from explorer.values.instance import Instance
from explorer.values.settings import Settings
from explorer.values.solution import evaluate
from explorer.values.within import Within
from tests.brute_force import best_coverage, coverage, falsified_sets, random_instance


def allowed_sets(instance, within):
    sets = falsified_sets(instance)
    if within is None or not sets:
        return sets
    optimum = Fraction(min(sets.values()))
    margin = abs(optimum) / 2 if within == "50%" else Fraction(within)
    return {each: cost for each, cost in sets.items() if cost <= optimum + margin}


def check_set(instance, team, k, sets):
    members = [frozenset(solution.falsified) for solution in team.solutions]
    assert len(members) <= k
    assert all(member in sets for member in members)
    assert team.coverage == coverage(instance, members)
    optimum = best_coverage(instance, sets, k)
    assert team.coverage <= optimum <= team.upper_bound
    if team.proven:
        assert team.coverage == team.upper_bound
        assert bool(members) == bool(sets)
    if team.saturated:
        assert team.coverage == coverage(instance, list(sets))
    for others in combinations(members, len(members) - 1) if len(members) > 1 else []:
        assert coverage(instance, others) < team.coverage
    return members


def clique_instance(seed, vertices, density):
    rng = random.Random(seed)
    pairs = combinations(range(1, vertices + 1), 2)
    hard = [[-first, -second] for first, second in pairs if rng.random() > density]
    return Instance.from_lists(hard, [[vertex + 1] for vertex in range(vertices)], [1] * vertices)


@pytest.mark.parametrize("within", [None, "0", "2", "50%"])
@pytest.mark.parametrize("algorithm", ["auto", "exact"])
def test_small_instances_end_proven_with_cheapest_members(algorithm, within):
    for seed in range(36):
        instance, k = random_instance(seed, variables=5, hard=7), 1 + seed // 6 % 3
        sets = allowed_sets(instance, within)
        team = explorer.diverse(instance, k, algorithm=algorithm, within=within, work_limit=20)
        members = check_set(instance, team, k, sets)
        assert team.proven, seed
        for member in members:
            others = [other for other in members if other is not member]
            as_good = [
                each for each in sets if coverage(instance, [*others, each]) == team.coverage
            ]
            assert sets[member] == min(sets[each] for each in as_good), seed


@pytest.mark.parametrize("algorithm", ["greedy", "ls-dtkms"])
def test_heuristics_give_true_coverage_and_bounds(algorithm):
    for seed in range(48):
        instance, k = random_instance(seed, variables=5, hard=7), 1 + seed // 6 % 3
        within = [None, "2"][seed % 5 == 0]
        sets = allowed_sets(instance, within)
        team = explorer.diverse(instance, k, algorithm=algorithm, within=within, work_limit=0.06)
        assert bool(check_set(instance, team, k, sets)) == bool(sets), seed
        assert sets or team.proven


@pytest.mark.parametrize("strategy", [resolve, repair, annealing, bounds])
def test_each_strategy_alone_is_sound(strategy):
    reached = 0
    for seed in range(60):
        instance = clique_instance(seed, 7, 0.4) if seed % 4 == 0 else random_instance(seed, 6, 10)
        sets = falsified_sets(instance)
        problem, meter = Problem(instance), Meter()
        best, solver = BestSet(problem, 2), MemberSolver(problem, problem, "auto", seed, meter)
        if not sets:
            reached += 1
            continue
        list(resolve.fill(best, solver))
        steps = (
            annealing.run(best, seed, meter)
            if strategy is annealing
            else strategy.run(best, solver)
        )
        list(limited(steps, meter, 0.02))
        values = [problem.to_instance(member.values) for member in best.members]
        members = [frozenset(solution.falsified) for solution in evaluate(instance, values)]
        optimum = best_coverage(instance, sets, 2)
        assert coverage(instance, members) == instance.amount(best.coverage)
        assert optimum <= instance.amount(best.upper_bound), seed
        reached += (
            instance.amount(best.upper_bound if strategy is bounds else best.coverage) == optimum
        )
    assert reached >= 50


@pytest.mark.parametrize("within", [None, "2"])
def test_each_step_adds_the_most_at_the_least_cost(within):
    for seed in range(90):
        instance = random_instance(seed, hard=8)
        sets = allowed_sets(instance, within)
        search = start_search(
            StepwiseRequest(instance, Settings(), within and Within.parse(within))
        )
        search.wanted = 100
        members, events = [], list(search.events())
        for step in (event for event in events if isinstance(event, StepFound)):
            best = max((coverage(instance, [*members, each]), -cost) for each, cost in sets.items())
            assert step.gain == best[0] - coverage(instance, members)
            assert (step.coverage, -step.solution.cost) == best, seed
            assert step.solution.proven
            members.append(frozenset(step.solution.falsified))
        assert coverage(instance, members) == coverage(instance, list(sets))
        assert Exhausted("all covered" if sets else "unsatisfiable") in events


def test_a_search_bounded_by_work_repeats_exactly():
    instance = clique_instance(1, 150, 0.6)
    first, second = (explorer.diverse(instance, 6, work_limit=0.8, seed=3) for _ in range(2))
    assert not first.proven
    assert first == second


def test_jobs_share_a_checked_set():
    instance = clique_instance(2, 120, 0.5)
    team = explorer.diverse(instance, 5, work_limit=2.5, jobs=2)
    covered = {vertex for each in team.solutions for vertex in range(1, 121) if each.value(vertex)}
    assert 35 <= len(covered) == team.coverage <= team.upper_bound


def test_a_first_set_needs_no_search_however_many_the_soft_clauses():
    rng = random.Random(0)
    soft = [[rng.choice([-1, 1]) * rng.randint(1, 14_000) for _ in range(3)] for _ in range(60_000)]
    team = explorer.diverse(Instance.from_lists([], soft, [1] * len(soft)), 3, work_limit=0.3)
    assert team.coverage > 50_000


def test_fewer_solutions_than_asked_can_cover_all():
    team = explorer.diverse("track-example-1", 50)
    assert (team.coverage, team.proven, team.saturated, len(team.solutions)) == (6, True, True, 2)
