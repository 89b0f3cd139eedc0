"""One case of the swarm: a random question to a random engine, and which techniques it used."""

import random
from pkgutil import resolve_name
from types import MethodType
from weakref import WeakKeyDictionary

import pytest

from explorer.engine.portfolio import Meter
from explorer.engine.sat.oracle import Model, Oracle
from explorer.values.errors import UsageError
from tests.swarm import engines
from tests.swarm.questions import QUESTIONS

# What strategies do only now and then, by the function that shows it. Strategies need no line.
TECHNIQUES = {
    "simplifying": "sat.simplifying.Simplified.restore",
    "change of solver": "sat.oracle.Oracle._start_again",
    "blocking tree": "sat.blocking._Tree.clause",
    "keeping a distance": "sat.blocking.Blocker._keep_distance",
    "groups of rivals": "sat.at_most_one.grow_group",
    "polishing cores": "sat.oll.minimise",
    "exhausting cores": "sat.objective.Objective.exceed",
    "windows": "sat.objective.Objective.window",
    "bands of cost": "top_k.cores.cost_bands.run",
    "many ties": "top_k.cores.many_ties.ManyTies.run",
    "nearby ties": "top_k.cores.nearby_ties.NearbyTies.find",
    "objective from the relaxation": "top_k.strategies.relaxation.rewritten_objective",
    "tree over clauses": "top_k.trees.clause_tree",
    "tree by cycles": "top_k.trees.cycle_tree",
    "tree of cliques": "top_k.trees.clique_tree",
    "tree of groups": "top_k.trees.group_tree",
    "adding up parts": "top_k.strategies.by_parts._combine",
    "a part at rest": "top_k.strategies.by_parts._Listing.rest",
    "listing by detours": "top_k.strategies.elimination._list",
    "completing whole values": "top_k.row_tree.RowTree._complete",
    "tree on HiGHS": "rows.tree.Tree._ask_highs",
    "cuts": "rows.cuts._as_row",
    "rivals at the root": "top_k.row_tree.at_most_one",
    "repairing a hint": "anytime.repair.repairs",
    "second job of a list": "top_k.search.TopKSearch.import_findings",
    "second job of a set": "sets.search.SetSearch.import_findings",
    "pricing the caps": "caps.tilting._Uncapped._tilt",
    "doubting the caps": "caps.refuting.Refuting._lower",
    "under a cap that may fall": "caps.provisional.Provisional.advance",
    "closing a box": "front.open_boxes.OpenBoxes.close",
    "choosing a spread": "spread.strategies.choosing._Graph.cliques",
}
EVERYTHING = {
    *TECHNIQUES,
    *(f"{package}: {name}" for package, names in engines.STRATEGIES.items() for name in names),
    *(f"question: {each.__name__}" for each in QUESTIONS),
}
_STEPS_BETWEEN_EVENTS = 100_000
_MOST_EVENTS = 300_000


def run_case(seed):
    """The names of all that ran. Raises on a wrong answer, or if a search does not yield or end."""
    rng, ran, counts = random.Random(seed), set(), {"steps": 0, "events": 0}

    def charge(*arguments, usual=Meter.charge):
        counts["steps"] += 1
        assert counts["steps"] < _STEPS_BETWEEN_EVENTS, "a strategy loops without yielding"
        usual(*arguments)

    def on_event():
        counts.update(steps=0, events=counts["events"] + 1)
        assert counts["events"] < _MOST_EVENTS, "the search does not end"

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Meter, "charge", charge)
        for name, path in TECHNIQUES.items():
            _watch(patch, f"explorer.engine.{path}", name, ran)
        _check_models(patch)
        question = rng.choice(QUESTIONS)
        ran.add(f"question: {question.__name__}")
        engines.draw_thresholds(rng, patch)
        engines.draw_strategies(rng, patch, ran)
        engines.draw_highs(rng, patch)
        engines.draw_simplex(rng, patch)
        try:
            question(random.Random(rng.random()), on_event)
        except UsageError as refusal:  # where that limit was lowered
            if "branch and bound takes at most" not in str(refusal):
                raise
    return ran


def _check_models(patch):
    """A model that breaks what it was asked for leads to a wrong line only now and then."""
    given = WeakKeyDictionary()

    def add(oracle, clause, usual=Oracle.add):
        given.setdefault(oracle, []).append(clause)
        usual(oracle, clause)

    def add_rows(oracle, rows, usual=Oracle.add_rows):
        given.setdefault(oracle, []).extend(rows.tolist())
        usual(oracle, rows)

    def solve(oracle, assumptions=(), *more, usual=Oracle.solve, **keywords):
        answer = yield from usual(oracle, assumptions, *more, **keywords)
        if isinstance(answer, Model) and isinstance(
            oracle._restore, MethodType
        ):  # it has simplified
            true = set(oracle._restore(oracle._solver.get_model()))
            assert true.isdisjoint(-each for each in assumptions), "a model breaks an assumption"
            assert not any(map(true.isdisjoint, given[oracle])), "a model breaks a clause"
        return answer

    for function in (add, add_rows, solve):
        patch.setattr(Oracle, function.__name__, function)


def _watch(patch, path, name, ran):
    usual = resolve_name(path)

    def watched(*arguments, **keywords):
        result = usual(*arguments, **keywords)
        if not (isinstance(result, list) and not result):
            ran.add(name)
        return result

    patch.setattr(path, watched)
