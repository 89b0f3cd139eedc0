"""Good solutions without proofs, against brute force."""

import random
from itertools import combinations, islice, product

import numpy as np
import pytest
from pysat.formula import WCNF

import explorer
from explorer.engine.anytime.aim import Aim
from explorer.engine.anytime.granting import Granter
from explorer.engine.anytime.repair import Starts
from explorer.engine.events import Waiting
from explorer.engine.portfolio import Meter
from explorer.engine.problem import Problem
from explorer.engine.requests import DiverseRequest, OptimumRequest, StepwiseRequest, TopKRequest
from explorer.engine.start import start_search
from explorer.values.settings import Settings
from explorer.values.shortlist import Shortlist
from explorer.values.solution import pack
from explorer.values.within import Within
from explorer.worker import Answer
from tests.brute_force import coverage, falsified_sets, holds, random_instance
from tests.conftest import idling
from tests.engine.test_techniques import dense_instance
from tests.engine.test_top_k import check_list
from tests.notebook.cases import pigeons


def answers(request, wanted, most_events):
    """The answer after each event."""
    search, answer = start_search(request), Answer()
    search.wanted = wanted
    for event in islice(search.events(), most_events):
        if isinstance(event, Waiting):
            return
        answer.take(event)
        yield answer


def solvable(count):
    for seed in range(count):
        instance = dense_instance(seed) if seed % 4 == 0 else random_instance(seed, 7, 7, 14)
        if sets := falsified_sets(instance):
            yield seed, instance, sets


@pytest.mark.usefixtures("all_strategies_at_once")
@pytest.mark.parametrize("strategy", ["flips", "sweeps"])
def test_each_improver_alone_reaches_the_optimum(strategy, only):
    misses = []
    for seed, instance, sets in solvable(60):
        only("starting", strategy, then=idling())
        hints = () if len(instance.hard) else (pack(np.zeros(instance.variable_count, bool)),)
        found = answers(OptimumRequest(instance, Settings(seed=seed), hints), 1, 3000)
        if not any(each.best and each.best.cost == min(sets.values()) for each in found):
            misses.append(seed)
    assert len(misses) <= (6 if strategy == "sweeps" else 1)  # sweeps are greedy


@pytest.mark.usefixtures("all_strategies_at_once")
@pytest.mark.parametrize(("distance", "margin"), [(1, None), (1, 2), (3, None), (2, 3)])
def test_a_list_cut_short_anywhere_obeys_every_filter(distance, margin):
    unproven_seen = 0
    for seed, instance, sets in solvable(20):
        within = None if margin is None else Within.parse(margin)
        request = TopKRequest(instance, Settings(seed=seed), distance, within, unproven=True)
        for answer in answers(request, 6, 2000):
            rest = answer.in_hand(6 - answer.count)
            listed = [each.solution for each in answer.arrived] + rest
            unproven_seen += len(rest)
            assert not any(each.proven for each in rest)
            costs = [sets[frozenset(each.falsified)] for each in listed]
            assert costs == sorted(costs) == [each.cost for each in listed], seed
            assert all(a.distance(b) >= distance for a, b in combinations(listed, 2)), seed
            assert margin is None or not costs or costs[-1] <= costs[0] + margin, seed
            assert not rest or answer.lower_bound is None or answer.lower_bound <= rest[0].cost
        limit = None if margin is None else min(sets.values()) + margin
        left = check_list(instance, listed, distance, limit)
        assert len(listed) == 6 or not left, seed
    assert unproven_seen > 250


@pytest.mark.usefixtures("without_proofs")
@pytest.mark.parametrize("distance", [1, 2])
def test_the_list_fills_up_without_any_proof(distance):
    for seed, instance, sets in solvable(24):
        request = TopKRequest(instance, Settings(seed=seed), distance, unproven=True)
        # Each solution rules out fewer than so many others.
        enough = min(5, len(sets) // (1 if distance == 1 else len(instance.soft) + 1))
        assert any(len(each.in_hand(5)) >= enough for each in answers(request, 5, 3000)), seed


@pytest.mark.usefixtures("without_proofs")
def test_covers_count_their_margin_from_the_best_in_hand():
    sizes = []
    for seed, instance, _ in solvable(20):
        settings, within = Settings(seed=seed), Within.parse(3)
        request = DiverseRequest(instance, 3, settings, within, unproven=True)
        for answer in answers(request, 3, 400):
            if (best := answer.diverse_set) and best.solutions:
                assert best.solutions[-1].cost <= best.solutions[0].cost + 3
                assert not (best.provisional and (best.proven or best.solutions[0].proven))
        assert best.solutions, seed
        sizes.append(len(best.solutions))
        for answer in answers(StepwiseRequest(instance, settings, within), 3, 400):
            steps = [frozenset(each.falsified) for each in answer.in_hand(3)]
            covered = [coverage(instance, steps[: count + 1]) for count in range(len(steps))]
            assert covered == sorted(set(covered))
            assert all(each.cost <= answer.in_hand(1)[0].cost + 3 for each in answer.in_hand(3))
        assert steps, seed
        sizes.append(len(steps))
    assert sum(size > 1 for size in sizes) > len(sizes) / 3


def test_a_repair_is_as_cheap_as_the_best_single_flip():
    repaired = 0
    for seed in range(400):
        instance, rng = random_instance(seed, 7, 7, 14), random.Random(seed)
        hard, values = (
            list(instance.hard),
            [rng.random() < 0.5 for _ in range(instance.variable_count)],
        )
        if all(holds(clause, values) for clause in hard):
            continue
        costs = []
        for variable in range(len(values)):
            flipped = [each != (index == variable) for index, each in enumerate(values)]
            if all(holds(clause, flipped) for clause in hard):
                falsified = ~instance.soft.satisfied(np.array(flipped))
                costs.append(int(instance.units[falsified].sum()))
        problem = Problem(instance)
        found = Starts(problem, [pack(np.array(values))]).solutions
        assert all(problem.hard.satisfied(each).all() for each in found), seed
        if costs:
            repaired += 1
            assert min(problem.cost(problem.given_up(each)) for each in found) <= min(costs), seed
    assert repaired > 100


@pytest.mark.parametrize("distance", [1, 2, 3])
def test_a_shortlist_is_in_order_and_apart(distance):
    rng = random.Random(distance)
    everything = [(rng.randint(0, 9), bytes([bits])) for bits in range(64)]
    for size, _ in product([1, 4, 70], range(10)):
        rng.shuffle(everything)
        shortlist = Shortlist(size, distance)
        for cost, bits in everything * 2:
            shortlist.add((cost, bits[0]), cost, bits)
        costs, least = [cost for cost, _ in shortlist], sorted(cost for cost, _ in everything)
        assert costs == (least[:size] if distance == 1 else sorted(costs))
        assert costs[0] == least[0]
        assert all((a ^ b).bit_count() >= distance for (_, a), (_, b) in combinations(shortlist, 2))


def test_the_api_fills_the_list_only_when_asked():
    instance = pigeons(12)
    solutions = explorer.top_k(instance, 8, unproven=True, time_limit=4)
    listed = list(solutions)
    assert len({each.falsified for each in listed}) == len(listed) == 8
    assert not any(each.proven for each in listed)
    assert solutions.timed_out
    assert not solutions.exhausted
    assert not list(explorer.top_k(instance, 8, time_limit=1))
    assert all(
        each.proven for each in explorer.top_k("timetable", 5, unproven=True, time_limit=100)
    )


def test_a_sweep_grants_many_wishes_in_few_calls(monkeypatch):
    """The solver leans nowhere here, so it grants only what is demanded."""
    count, calls = 200, []
    wishes = WCNF()
    wishes.append([-count])
    for variable in range(1, count + 1):
        wishes.append([variable], variable)
    problem = Problem(explorer.load(wishes))

    def ask(granter, near, wanted, demands, patience):
        calls.append(demands)
        granter.wishes.oracle.prefer_values(near)
        return granter.wishes.oracle.solve(demands)

    monkeypatch.setattr(Granter, "ask", ask)
    aim = Aim(problem.weights, problem.given_up)
    aim.consider(np.zeros(count, bool))
    sweeps = Granter(problem, "minisat-gh", 0, Meter()).by_sweeps(aim)
    assert any(aim.best.loss == count for _ in islice(sweeps, 100))
    assert len(calls) <= 10
