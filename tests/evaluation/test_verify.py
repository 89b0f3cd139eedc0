import random
import subprocess
import sys
from itertools import combinations, product

import pytest

from explorer.formats import load
from explorer.values.instance import Instance
from tests.brute_force import best_coverage, coverage, falsified_sets, holds, random_instance

ONE, TWO = load("track-example-1"), load("track-example-2")


def v_lines(instance):
    """A v-line for each falsified set."""
    hard, soft = list(instance.hard), list(instance.soft)
    return {
        frozenset(n for n, clause in enumerate(soft, 1) if not holds(clause, values)): "v "
        + " ".join(str(v if value else -v) for v, value in enumerate(values, 1))
        for values in product([False, True], repeat=instance.variable_count)
        if all(holds(clause, values) for clause in hard)
    }


@pytest.mark.parametrize(
    "text",
    [
        "o 3 / o 1 / s OPTIMUM FOUND / v 1 -2 -3",
        "s OPTIMUM FOUND / V -3 1 -2 0",
        "chatter / s OPTIMUM FOUND / v 1 / c between / v -2 -3",
        "o 1 / s OPTIMUM FOUND / v 100",
        "o 1 / s OPTIMUM FOUND / v 1 0 0",
        "o 1 / s OPTIMUM FOUND / v 10 / v 0",
        "o 3 / v 001 / o 2 / v 010 / s SATISFIABLE",
        "o 3 / v -1 -2 3 / o 2 / v -1 / v 2 -3",
        "\x1b[1;32ms OPTIMUM FOUND\x1b[0m / v 100",
        "s UNKNOWN",
    ],
)
def test_right_solutions(check, text):
    assert check(ONE, text).status == "correct"


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("v -1 -2 -3", "line 1: hard clause 1 is falsified"),
        ("o 2 / v 1 -2 -3", "line 1: the last o-line says 2, but the cost is 1"),
        ("o one / v 1 -2 -3", "line 1: the o-line has no cost"),
        ("v 1 -2", "line 1: incomplete: variable 3 has no value"),
        ("v 10", "line 1: incomplete"),
        ("v 1000", "line 1: 4 bits for 3 variables"),
        ("v 1 -1 2 3", "line 1: variable 1 is both true and false"),
        ("v 1 2 3 4", "line 1: '4' is not a literal"),
        ("v 1 0 2 3", "line 1: '0' is not a literal"),
        ("s OPTIMUM FOUND / v 010", "line 1: not an optimum: a solution of cost 1 exists"),
        ("s OPTIMUM FOUND / o 1", "line 1: OPTIMUM FOUND needs a v-line"),
        ("s UNSATISFIABLE", "line 1: the hard clauses are satisfiable"),
        ("s OPTIMAL / v 100", "line 1: 'OPTIMAL' is none of"),
        ("s UNKNOWN / s UNKNOWN", "line 2: a second s-line"),
        ("Segmentation fault", "there is no s-line and no v-line"),
    ],
)
def test_wrong_solutions(check, text, fault):
    assert check(ONE, text).fault.startswith(fault)


@pytest.mark.parametrize(
    ("text", "accepted", "fault"),
    [
        ("v 1 2 3 -4 5 -6 / v 1 2 3 4 5 6", 1, "line 2: solution 2 costs 3, but one of cost 2"),
        ("v 1 2 -3 -4 5 -6 / v -1 2 3 4 -5 6", 2, None),
        ("v 1 2 -3 -4 5 -6 / v -1 2 3 4 -5 6 / v 1 2 3 4 5 6 / v", 4, None),
        ("v 110010 / v 111010 / v 011101", 1, "line 2: the same falsified set as line 1"),
        ("v 110010 / v", 1, "line 2: the empty v-line is early"),
        ("v 011101 / v 110010", 0, "line 1: solution 1 costs 2"),
        ("v 110010 / v 011101 / v 111111 / v / v 111111", 4, "line 5: a v-line after"),
        ("s UNSATISFIABLE", 0, "line 1: the hard clauses are satisfiable"),
        ("c time limit reached", 0, None),
    ],
)
def test_the_tracks_worked_scores_and_more(check, text, accepted, fault):
    verdict = check(TWO, text, top_k=10)
    assert (verdict.lines_accepted, verdict.lines_possible) == (accepted, 4)
    assert verdict.fault.startswith(fault) if fault else verdict.status == "correct"


@pytest.mark.parametrize("seed", range(200))
def test_scores_agree_with_brute_force(check, seed):
    rng, instance = random.Random(seed), random_instance(seed)
    costs, lines = falsified_sets(instance), v_lines(instance)
    listed = [*sorted(costs, key=costs.get), None]
    if seed % 3:
        moved = listed.pop(rng.randrange(len(listed)))
        listed.insert(rng.randint(0, len(listed)), rng.choice([moved, *listed]))
    k = rng.randint(1, len(listed) + 2)
    listed = listed[: rng.choice([k, rng.randint(1, k)])]
    left, right = dict(costs), 0
    for each in listed:
        if (each is None) != (not left) or (left and left.get(each) != min(left.values())):
            break
        right += 1
        if left.pop(each, None) is None:
            break
    verdict = check(instance, "\n".join(lines.get(each, "v") for each in listed), top_k=k)
    assert (verdict.lines_accepted, verdict.lines_possible) == (right, min(k, len(costs) + 1))
    assert verdict.status == ("correct" if right == len(listed) else "incorrect")


@pytest.mark.parametrize("seed", range(120))
def test_claims_agree_with_brute_force(check, seed):
    rng, instance = random.Random(seed), random_instance(seed, variables=5)
    costs, lines = falsified_sets(instance), v_lines(instance)
    assert check(instance, "s UNSATISFIABLE").status == ("incorrect" if costs else "correct")
    for each in rng.sample(list(costs), min(3, len(costs))):
        verdict = check(instance, f"s OPTIMUM FOUND / o {costs[each]} / {lines[each]}")
        assert verdict.status == ("correct" if costs[each] == min(costs.values()) else "incorrect")
    if costs:
        members = rng.choices(list(costs), k=rng.randint(1, 2))
        verdict = check(
            instance, " / ".join(["s OPTIMUM FOUND", *map(lines.get, members)]), diverse=2
        )
        assert instance.amount(verdict.coverage_units) == coverage(instance, members)
        best = coverage(instance, members) == best_coverage(instance, costs, 2)
        assert verdict.status == ("correct" if best else "incorrect")


def test_wrong_diverse_sets(check):
    assert "more than 1 solution" in check(ONE, "v 100 / v 010", diverse=1).fault
    assert "coverage is 5, not 6" in check(ONE, "c coverage 6 total 6 / v 100", diverse=1).fault


def test_only_variables_in_no_clause_may_be_left_out(check):
    verdict = check(Instance.from_lists([], [[2]], [1], 5), "s OPTIMUM FOUND / v 2")
    assert (verdict.status, len(verdict.notes)) == ("correct", 1)


def test_an_instance_without_variables(check):
    instance = Instance.from_lists([], [[]], [5])
    assert check(instance, "o 5 / s OPTIMUM FOUND / v").status == "correct"
    assert check(instance, "v  / v", top_k=5).lines_accepted == 2


def test_a_restricted_list_is_not_taken_for_a_wrong_one(check):
    for text in ("c within 0 of the optimum / v 100 / v", "c minimum distance 3 / v 100 / v 011"):
        verdict = check(ONE, text, top_k=5)
        assert (verdict.status, verdict.lines_possible) == ("unchecked", None)
    assert check(ONE, "c minimum distance 3 / v 010", top_k=5).status == "incorrect"


def pigeons(holes):
    hard = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    hard += [[-a, -b] for column in zip(*hard, strict=True) for a, b in combinations(column, 2)]
    return Instance.from_lists(hard, [], [])


def test_claims_are_decided_in_a_child_or_left_unchecked(check):
    assert check(pigeons(4), "s UNSATISFIABLE").status == "correct"
    assert check(pigeons(20), "s UNSATISFIABLE", seconds=1).status == "unchecked"


def test_the_checks_share_no_code_with_the_search():
    code = "import sys, explorer.evaluation.campaign, explorer.evaluation.verify_diverse; "
    modules = subprocess.check_output([sys.executable, "-c", code + "print(*sys.modules)"]).split()
    assert b"explorer.evaluation.referee" in modules
    assert not {b"explorer.engine", b"explorer.worker", b"explorer.values.solution"} & set(modules)
