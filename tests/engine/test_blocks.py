"""Diagrams, their bound and their local search, against brute force and on a ward of real size."""

import random
from itertools import islice, product

import highspy
import numpy as np
import pytest
from pysat.solvers import Solver

import explorer
from explorer.engine.anytime.aim import Aim
from explorer.engine.compiler import loading
from explorer.engine.events import BackboneGrew, SolutionProven, SpreadImproved, Working
from explorer.engine.kernels import diagram_building as building
from explorer.engine.portfolio import Meter, limited
from explorer.engine.problem import Problem
from explorer.engine.requests import BackboneRequest, OptimumRequest, SpreadRequest, TopKRequest
from explorer.engine.rows.blocks.entries import entries_of
from explorer.engine.rows.blocks.walk import NOTHING
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.rows.shared import SharedRows
from explorer.engine.start import start_search
from explorer.engine.top_k.schedule import STRATEGIES
from explorer.values.findings import State
from explorer.values.restriction import Restriction
from explorer.values.within import Within
from tests.engine.test_false_proofs import answer_of
from tests.engine.wards import planted_ward, tiny_ward


def paths_from(nodes, node):
    if node <= building.END:
        return [frozenset()] * node
    place, low, high = nodes[node].tolist()
    return paths_from(nodes, low) + [each | {place} for each in paths_from(nodes, high)]


def test_the_paths_of_a_diagram_are_the_solutions_of_its_rows():
    for seed in range(300):
        rng, rows = random.Random(seed), []
        for _ in range(rng.randint(1, 9)):
            chosen, most = (
                rng.sample(range(1, 8), rng.choice([1, 2, 2, 2, 3, 6])),
                rng.choice([1, 9]),
            )
            terms = [(rng.choice([-1, 1]) * each, rng.randint(1, most)) for each in chosen]
            rows.append((terms, rng.randint(1, (sum(w for _, w in terms) + 1) // 2)))
        entries, _ = entries_of(Inequalities.from_lists(rows), 7)
        shop = building.new_workshop(len(rows), 7, 200, 20, 2000)
        root = loading.compiled(building.search)(entries, shop, 0, 7, 200)
        right = [
            [place for place in range(7) if values[place]]
            for values in product([False, True], repeat=7)
            if all(
                sum(w for each, w in terms if values[abs(each) - 1] == (each > 0)) >= side
                for terms, side in rows
            )
        ]
        assert sorted(map(sorted, paths_from(shop.nodes, root))) == sorted(right)


def all_solutions(problem):
    numbers = np.arange(problem.decision_count) + 1
    with Solver("minisat22", [*problem.hard, [problem.variable_count + 1]]) as solver:
        return [
            np.array(solver.get_model()[:-1]) > 0
            for signs in product([-1, 1], repeat=len(numbers))
            if solver.solve((numbers * signs).tolist())
        ]


def rows_of(instance):
    return SharedRows(Problem(instance), "auto", 0, Meter(), loading.Supplier())


@pytest.fixture(params=[1, 3, 2000])
def tiny_cases(request, tune, monkeypatch):
    """The narrower the diagrams, the more rows are limits and links."""
    monkeypatch.setattr("explorer.building.builder._UNARY_UP_TO", 0)
    tune({"BLOCKS.width": request.param, "BLOCKS.leeway": 1, "BLOCKS.short_up_to": 2})
    tune({"BLOCKS.last_stride": 0.1})
    cases = []
    for seed in range(40 * request.param, 40 * request.param + 40):
        rows = rows_of(tiny_ward(seed))
        if (solutions := all_solutions(rows._problem)) and (blocks := answer_of(rows.blocks())):
            costs = [rows._problem.cost(rows._problem.given_up(each)) for each in solutions]
            cases.append((rows, blocks, solutions, costs))
    assert len(cases) > 15
    return cases


def test_the_bound_and_what_it_fixes_are_true(tiny_cases):
    fixed = tight = 0
    for rows, blocks, solutions, costs in tiny_cases:
        limit, best = min(costs) + 3, solutions[np.argmin(costs)]
        shared = answer_of(blocks.shared_within(best, limit))
        assert blocks.floor <= min(costs)
        own = shared[shared < len(best)]
        for values, cost in zip(solutions, costs, strict=True):
            assert cost > limit or (values[own] == best[own]).all()
        fixed, tight = fixed + len(own), tight + (blocks.floor == min(costs) > rows._problem.offset)
    assert fixed > 20
    assert tight > 5


def test_blocks_and_links_cost_what_the_clauses_do(tiny_cases):
    found = 0
    for rows, blocks, solutions, costs in tiny_cases:
        problem, form, columns = rows._problem, rows._form, blocks._links.columns
        walk, scale = blocks._walk(Aim(problem.weights, problem.given_up))
        for values, cost in zip(solutions, costs, strict=True):
            walk.set_out(form.values_of(values)[columns])
            assert walk._state.totals[:2].tolist() == [
                pytest.approx((cost - problem.offset) * scale),
                0,
            ]
        cost, values = walk.go(1e3 * scale, 300 * scale, 0, 20_000)
        if cost < NOTHING:
            walk.set_out(values)
            assert walk._state.totals[:2].tolist() == [cost, 0]
            found += 1
    assert found > 0.8 * len(tiny_cases)


@pytest.mark.parametrize("passes", [1, 50])
def test_just_the_decisions_of_a_solution_are_completed(passes, tune):
    tune({"BLOCKS.passes": passes})
    for seed in range(12):
        rows = rows_of(tiny_ward(seed))
        form, solutions, completed = rows._form, all_solutions(rows._problem), set()
        for values in product([False, True], repeat=int(form.is_decision.sum())):
            given = np.pad(values, (0, form.count - len(values)))
            if (found := answer_of(rows._completer.complete(given))) is not None:
                completed.add(found[form.variables[form.variables <= len(found)] - 1].tobytes())
        own = form.variables[form.variables <= rows._problem.variable_count] - 1
        assert completed == {each[own].tobytes() for each in solutions}


def events_within(request, work, wanted=1):
    search = start_search(request)
    search.wanted = wanted
    for event in search.events():
        yield event
        if isinstance(event, Working) and search.meter.work > work:
            return


@pytest.mark.parametrize(
    ("axes", "hard_cover"), [("nds", False), ("nsd", False), ("dsn", True), ("snd", True)]
)
def test_blocks_alone_solve_a_ward_in_any_order_of_axes(axes, hard_cover, monkeypatch):
    monkeypatch.setitem(STRATEGIES, "auto", ("blocks",))
    instance = planted_ward(axes, hard_cover)
    assert len(answer_of(rows_of(instance).blocks())._links.diagrams.roots) == 12
    events = events_within(OptimumRequest(instance), 3)
    assert next(e.solution.cost for e in events if isinstance(e, SolutionProven)) == 17


@pytest.fixture(scope="module")
def ward():
    return planted_ward()


def test_a_spread_of_a_ward_uses_its_margin(ward):
    named = Restriction(over="named").of(ward)
    events = events_within(SpreadRequest(named, 3, within=Within.parse("15")), 1.5)
    *_, best = (each.best for each in events if isinstance(each, SpreadImproved))
    assert best.solutions[0].cost == 17
    assert len(best.solutions) == 3
    assert best.distance >= 60


def test_the_bound_finds_what_the_optima_of_a_ward_share(ward, monkeypatch):
    monkeypatch.setattr("explorer.engine.backbone.sort_out", lambda *_: iter(lambda: None, 0))
    events = events_within(BackboneRequest(ward, within=Within.parse("2")), 1.2)
    *_, shared = (each.known for each in events if isinstance(each, BackboneGrew))
    assert len(shared.satisfied) > 5
    assert (shared.variable_states == State.OPEN).any()


def improved_by_neighbourhoods(instance, work):
    rows, problem = rows_of(instance), Problem(instance)
    aim = Aim(problem.weights, problem.given_up)
    first = aim.consider(answer_of(rows.wishes.oracle.solve()).values)
    rows._meter.repeatable = True
    list(limited(rows.by_neighbourhoods(aim), rows._meter, work))
    assert problem.hard.satisfied(aim.best.values).all()
    return first.loss, aim.best.loss


def test_neighbourhoods_improve_a_ward(ward):
    before, after = improved_by_neighbourhoods(ward, 0.7)
    assert after < before / 3


@pytest.mark.parametrize("values", [[], [np.nan] * 9, "all true", "fails"])
def test_nonsense_from_highs_leaves_the_solution_in_hand(ward, values, monkeypatch):
    def answer(highs):
        solution = highspy.HighsSolution()
        solution.col_value = [1.0] * highs.getNumCol() if isinstance(values, str) else values
        return solution

    monkeypatch.setattr(highspy.Highs, "run", lambda _: 1 / (values != "fails"))
    monkeypatch.setattr(highspy.Highs, "getSolution", answer)
    before, after = improved_by_neighbourhoods(ward, 0.1)
    assert after <= before


@pytest.mark.parametrize("kernel", ["diagram_building", "block_sweeps", "completing"])
def test_a_failed_kernel_costs_only_the_blocks(kernel, monkeypatch):
    instance = planted_ward(nurse_count=3, day_count=6)
    right = [each.cost for each in explorer.top_k(instance, 5, algorithm="core-guided")]
    monkeypatch.setattr(loading, "failures", {kernel: "it has failed"})
    events = events_within(TopKRequest(instance, unproven=True), 60, len(right))
    proven = (each.solution.cost for each in events if isinstance(each, SolutionProven))
    assert list(islice(proven, len(right))) == right != []
