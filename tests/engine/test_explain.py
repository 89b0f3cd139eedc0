"""Conflicts, repairs and assumptions against brute force."""

import random
from dataclasses import replace
from itertools import combinations

import pytest

import explorer
from explorer.engine.tuning import SAT
from explorer.values.instance import Instance
from tests.brute_force import classes, random_instance, solutions


def holds_with(instance, numbers, more=()):
    hard = [*(instance.hard[number - 1] for number in numbers), *more]
    return any(True for _ in solutions(Instance.from_lists(hard, [], [], instance.variable_count)))


def numbers_in(rules):
    return {number for rule in rules for number in rule}


@pytest.mark.parametrize("fresh_from", [1, 200])
def test_a_conflict_is_a_smallest_one_and_a_repair_is_minimal(fresh_from, monkeypatch):
    monkeypatch.setattr(SAT, "fresh_from", fresh_from)
    explained = 0
    for seed in range(160):
        instance, rng = random_instance(seed, variables=4, hard=14, soft=1), random.Random(seed)
        everything = set(range(1, len(instance.hard) + 1))
        labels = {number: rng.choice("abcde") for number in everything if rng.random() < 0.7}
        trouble = explorer.explain(replace(instance, hard_labels=labels))
        assert (trouble is None) == holds_with(instance, everything), seed
        if trouble is None:
            continue
        explained += 1
        rules = {
            tuple(n for n in sorted(labels) if labels[n] == labels[each])
            if each in labels
            else (each,)
            for each in everything
        }
        conflict, repair = (
            [rule.clauses for rule in part] for part in (trouble.conflict, trouble.repair)
        )
        assert trouble.minimal
        assert trouble.proven
        assert {*conflict, *repair} <= rules
        assert all(rule.label == labels.get(rule.clauses[0]) for rule in trouble.conflict)
        assert not holds_with(instance, numbers_in(conflict)), seed
        smaller = combinations(rules, len(conflict) - 1)
        assert all(holds_with(instance, numbers_in(each)) for each in smaller), seed
        rest = everything - numbers_in(repair)
        assert holds_with(instance, rest), seed
        assert not any(holds_with(instance, rest | set(rule)) for rule in repair), seed
    assert explained > 50


def test_assumptions_restrict_the_list_or_are_named_as_the_cause():
    named = 0
    for seed in range(150):
        instance, rng = random_instance(seed), random.Random(seed)
        assume = [rng.choice([-1, 1]) * rng.randint(1, instance.variable_count) for _ in range(3)]
        weights = [instance.weight(number + 1) for number in range(len(instance.soft))]
        hard = [*instance.hard, *([each] for each in assume)]
        costs = sorted(
            classes(
                Instance.from_lists(hard, instance.soft, weights, instance.variable_count)
            ).values()
        )
        listed = explorer.top_k(instance, assume=assume)
        assert [each.cost for each in listed] == costs, seed
        if not costs:
            everything, units = (
                range(1, len(instance.hard) + 1),
                [[each] for each in listed.conflict],
            )
            assert set(listed.conflict) <= set(assume)
            assert not holds_with(instance, everything, units), seed
            fewer = combinations(units, len(units) - 1) if units else ()
            assert all(holds_with(instance, everything, each) for each in fewer), seed
            named += bool(units)
    assert named > 40


def test_every_question_takes_assumptions_by_number_or_by_name():
    instance = Instance.from_lists(
        [[-1, -2]], [[1], [2], [3]], [3, 2, 1], names={1: "tea", 2: "coffee"}
    )
    assert explorer.solve(instance, assume=["not tea"]).solution.cost == 3
    assert explorer.backbone(instance, assume="coffee, -3").literals == (-1, 2, -3)
    assert explorer.spread(instance, 9, assume="2 0").solutions[0].cost == 3
    for ask in (
        explorer.solve,
        explorer.backbone,
        lambda *_, **k: explorer.diverse(instance, 2, **k),
    ):
        assert ask(instance, assume=[3, 1, 2]).conflict == (1, 2)
    with pytest.raises(explorer.UsageError, match="assume: there is no variable 4"):
        explorer.solve(instance, assume=[-4])
