"""Each top-k technique against brute force, with thresholds that make it fire on tiny instances."""

import random
from dataclasses import replace
from itertools import combinations

import pytest

import explorer
from explorer.engine.events import ConflictFound, SolutionProven, Waiting, Working
from explorer.engine.portfolio import Slot
from explorer.engine.requests import ConflictRequest, TopKRequest
from explorer.engine.sat import oracle
from explorer.engine.sat.simplifying import Simplified
from explorer.engine.start import start_search
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.cores import core_guided
from explorer.engine.top_k.schedule import Schedule
from explorer.engine.top_k.strategies.relaxation import rewritten_objective, solve_relaxation
from explorer.values.clauses import Clauses
from explorer.values.instance import Instance
from explorer.values.settings import Settings
from tests.brute_force import falsified_sets, random_instance
from tests.differential import any_signs, cheapest_costs, generate, our_costs
from tests.engine.test_top_k import check_list

SIMPLIFYING = {
    "SAT.simplified_after": 0,
    "SAT.simplified_per_literal": 0,
    "SAT.worth_restarting": 2,
}
THRESHOLDS = {
    "lazy selectors": {"SAT.lazy_from": 0},
    "blocking tree": {"BLOCKING.tree_from": 0, "BLOCKING.fan_out": 2, "BLOCKING.new_tree_from": 5},
    "bands": {"CORES.bands_from": 0},
    "groups that are peeled": {"RIVALS.regrown_below": 2},
    "nearby ties": {"TIES.hard_call": 0},
    "impatience": {"CORES.patience_for_part": 1, "CORES.patience": 1},
    "many totalizers": {"CORES.many_totalizers": 1},
    "windows": {"CORES.window": 2},
    "unpolished cores": {"CORES.largest_polished": 0},
    "change of solver": {"SAT.hard_from": 0},
    "simplifying": SIMPLIFYING,
    "short horizon": {"LIST.first_horizon": 1},
}
THRESHOLDS["all at once"] = {
    name: value for each in THRESHOLDS.values() for name, value in each.items()
}


def instances(count):
    for seed in range(count):
        yield seed, random_instance(seed, variables=7, hard=7, soft=16 if seed % 2 else 7)


def dense_instance(seed):
    """Enough short clauses for chains and failed literals."""
    rng = random.Random(seed)

    def clause():
        variables = rng.sample(range(1, 11), rng.choice([2, 2, 3 if seed % 2 else 2, 1 + seed % 4]))
        return [rng.choice([-1, 1]) * variable for variable in variables]

    soft = [clause() for _ in range(60)]
    weights = [rng.randint(1, 1 + seed % 3 * 4) for _ in soft]
    return Instance.from_lists([clause() for _ in range(seed % 5)], soft, weights)


def check_with(technique, tune):
    tune(THRESHOLDS[technique])
    for seed, instance in instances(48):
        distance = 1 + (seed % 7 == 0)
        assert not check_list(
            instance, explorer.top_k(instance, min_distance=distance), distance
        ), seed


@pytest.mark.parametrize("technique", THRESHOLDS)
def test_technique(technique, tune):
    check_with(technique, tune)


@pytest.mark.usefixtures("all_strategies_at_once")
@pytest.mark.parametrize("technique", ["short horizon", "all at once"])
def test_the_whole_portfolio_together(technique, tune):
    check_with(technique, tune)


@pytest.mark.parametrize("after", [0, 1, 20])
def test_simplifying_on_the_way_loses_no_falsified_set(after, monkeypatch, tune):
    """Most variables are in no soft clause here, and so may be eliminated."""
    tune(SIMPLIFYING | {"SAT.simplified_after": after})
    restored, restore = [], Simplified.restore
    monkeypatch.setattr(Simplified, "restore", lambda *each: restored.append(1) or restore(*each))
    for seed in range(6):
        hard, soft, weights = generate(any_signs, seed)
        instance = hard, soft[:9], weights[:9] if seed % 2 else [1] * 9
        assert our_costs(*instance, 600, algorithm="core-guided") == cheapest_costs(*instance, 600)
    assert len(restored) > 100


def test_the_objective_rewritten_by_the_linear_relaxation(monkeypatch):
    rewritten = []

    def only_the_relaxation(schedule):
        ledger, meter = schedule._context.ledger, schedule._context.meter

        def steps():
            duals = yield from solve_relaxation(ledger.problem, meter)
            rewritten.append(duals is not None and len(duals.rows) > 0)
            head_start = duals and (lambda wishes: rewritten_objective(wishes, duals))
            yield from core_guided.CoreGuided(ledger, Settings(), meter).run(head_start)

        return [Slot("relaxation", steps)]

    monkeypatch.setattr(Schedule, "slots", only_the_relaxation)
    for seed, instance in instances(96):
        assert not check_list(instance, explorer.top_k(instance)), seed
    assert sum(rewritten) > 30


def test_branch_and_bound_alone_on_dense_instances(only):
    only("branch_and_bound")
    for seed in range(24):
        instance = dense_instance(seed)
        solutions = list(explorer.top_k(instance, 12))
        assert not check_list(instance, solutions) or len(solutions) == 12, seed


@pytest.mark.usefixtures("all_strategies_at_once")
def test_jobs_that_exchange_findings_miss_nothing():
    for seed, instance in instances(36):
        request = TopKRequest(instance, Settings(jobs=2))
        lead, other = start_search(request), start_search(request, job=1)
        other_events, solutions = other.events(), []
        other.wanted = 3
        for event in lead.events():
            if isinstance(event, SolutionProven):
                solutions.append(event.solution)
            elif isinstance(event, Waiting):
                lead.wanted = other.wanted = lead.wanted + 1
            elif isinstance(event, Working):
                for _ in range(20):
                    next(other_events, None)
                for source, target in ((other, lead), (lead, other)):
                    if (findings := source.export_findings()) is not None:
                        target.import_findings(findings)
        assert not check_list(instance, solutions), seed


@pytest.mark.parametrize("algorithm", ["auto", "linear", "hitting-set", "branch-and-bound"])
def test_a_list_goes_on_from_known_solutions(algorithm):
    for seed, instance in instances(24):
        known = tuple(explorer.top_k(instance, 3))
        going_on = start_search(TopKRequest(instance, Settings(algorithm), known=known))
        going_on.wanted = 1000
        more = [event.solution for event in going_on.events() if isinstance(event, SolutionProven)]
        assert not check_list(instance, [*known, *more]), seed


def test_one_more_solution_builds_no_new_solver(monkeypatch):
    built = []
    start = oracle.Oracle._start
    monkeypatch.setattr(oracle.Oracle, "_start", lambda *each: built.append(start(*each)))
    assert len(list(explorer.top_k("packages", algorithm="core-guided"))) > 20
    assert len(built) == 1


@pytest.mark.parametrize("fresh_from", [1, 2000])
def test_conflicts_are_minimal(fresh_from, tune):
    tune({"SAT.fresh_from": fresh_from})
    for _, instance in instances(60):
        (found,) = (
            event.groups
            for event in start_search(ConflictRequest(instance, instance.soft)).events()
            if isinstance(event, ConflictFound)
        )
        everything = range(len(instance.soft))
        assert satisfiable_with(instance, everything if found is None else found) == (found is None)
        if found:
            assert all(
                satisfiable_with(instance, rest) for rest in combinations(found, len(found) - 1)
            )


def satisfiable_with(instance, indices):
    hard = Clauses.from_lists([*instance.hard, *(instance.soft[index] for index in indices)])
    return bool(falsified_sets(replace(instance, hard=hard)))


def test_many_negative_weights_keep_branch_and_bound_out():
    rng = random.Random(0)
    soft = [rng.sample(range(1, 61), 2) for _ in range(2000)]
    request = TopKRequest(Instance.from_lists([], soft, [-1] * 2000))
    top_k = start_search(request)
    context = Context(top_k.ledger, request.settings, top_k.improvers, 0, False, None, None)
    chosen = Schedule(context).slots()
    assert "branch and bound" not in [strategy.activity for strategy in chosen]


@pytest.mark.parametrize("core_work", [0, 1e-4, 1])
def test_the_search_from_above_after_any_number_of_cores(core_work, only, tune):
    only("from_above")
    tune({"ABOVE.core_work": core_work, "ABOVE.plain_work": 1e-4})
    for seed, instance in instances(60):
        distance = 1 + (seed % 7 == 0)
        assert not check_list(
            instance, explorer.top_k(instance, min_distance=distance), distance
        ), seed
