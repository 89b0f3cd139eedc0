"""Caps, priorities, an earlier solution and fronts in the API, against brute force."""

import pickle
from decimal import Decimal

import pytest

import explorer
from tests.brute_force import best_spread
from tests.grouped import Question


def assert_allowed(question, solutions):
    for solution in solutions:
        assert question.plans[tuple(solution.values)] == (solution.costs, solution.falsified)


def assert_blamed(question, answer):
    assumed, blamed = question.options["assume"], answer.cap_conflict
    caps = dict(blamed.caps) if blamed else {}
    assert caps.items() <= question.caps.items()
    assert not question.under(caps, answer.conflict)
    for name in caps:
        others = question.under({key: caps[key] for key in caps.keys() - {name}}, assumed)
        least = min(costs[name] for costs, _ in others.values())
        assert blamed.least[name] == blamed.in_hand[name] == least
    for literal in answer.conflict:
        assert question.under(caps, set(answer.conflict) - {literal})


@pytest.mark.parametrize("seed", range(12))
def test_lists_and_fronts_are_those_of_brute_force(seed):
    question = Question(seed)
    over = [1, 3] if seed % 4 == 0 else None
    listed = explorer.top_k(question.instance, over=over, **question.options)
    solutions = list(listed)
    assert [each.cost for each in solutions] == sorted(question.classes(over).values())
    groups = question.groups[::-1][: 2 + seed // 3 % 3]
    front = explorer.pareto(question.instance, groups, **question.options)
    costs = [each.cost for each in front.solutions]
    assert list(zip(front.points, costs, strict=True)) == question.front(groups)
    assert all([listed.exhausted, front.proven, *(each.proven for each in front.solutions)])
    assert_allowed(question, [*solutions, *front.solutions])
    if not question.plans:
        assert_blamed(question, listed)
        assert_blamed(question, front)


@pytest.mark.parametrize("seed", [16, 17, 20, 28])
def test_the_other_questions_are_answered_as_by_brute_force(seed):
    question = Question(seed)
    instance, options, classes = question.instance, question.options, question.classes()
    outcome, shared = explorer.solve(instance, **options), explorer.backbone(instance, **options)
    team, apart = explorer.diverse(instance, 2, **options), explorer.spread(instance, 2, **options)
    answers = [outcome, shared, team, apart]
    assert all(answer.proven for answer in answers)
    if not classes:
        for answer in answers:
            assert not answer
            assert_blamed(question, answer)
        return
    assert outcome.solution.cost == shared.optimum == min(classes.values())
    assert_allowed(question, [outcome.solution, *team.solutions, *apart.solutions])
    optima = [set(lost) for lost, cost in classes.items() if cost == shared.optimum]
    assert set(shared.falsified) == set.intersection(*optima)
    assert apart.distance == best_spread({frozenset(key): classes[key] for key in classes}, 2)[0]


def choice():
    model = explorer.Model()
    tea, coffee = model.variable("tea"), model.variable("coffee")
    model.require(tea | coffee, "A drink")
    model.wish(~tea, 3, "No tea", group="Ann")
    model.wish(~coffee, 2.5, "No coffee", group="Bo")
    return model


def test_explain_blames_caps_only_if_the_rules_can_hold():
    model = choice()
    assert explorer.explain(model, caps={"Ann": 0}) is None
    trouble = explorer.explain(model, caps={"Ann": 0, "Bo": 1})
    assert str(trouble).splitlines() == [
        "Conflict: these caps cannot hold together: Ann at most 0, Bo at most 1",
        "  with Bo at most 1, the least that Ann can cost is 3",
        "  with Ann at most 0, the least that Bo can cost is 2.5",
    ]
    assert "the least that Bo can cost is 2.5" in trouble._repr_html_()
    milk = model.variable("milk")
    model.require(milk & ~milk, "Never")
    trouble = explorer.explain(model, caps={"Ann": 0, "Bo": 1})
    assert ([rule.label for rule in trouble.conflict], trouble.cap_conflict) == (["Never"], None)


def test_results_can_be_pickled():
    model = choice()
    front = explorer.pareto(model, "changes,Ann", near={"tea": True, "coffee": False})
    none = explorer.solve(model, caps={"Ann": -1})
    trouble = explorer.explain(model, caps={"Ann": -1})
    front, none, trouble = pickle.loads(pickle.dumps((front, none, trouble)))
    assert (front.points, front.proven) == (((0, 3), (2, 0)), True)
    assert front.solutions[1].costs == {"Ann": 0, "Bo": Decimal("2.5"), "changes": 2}
    assert none.cap_conflict.least == trouble.cap_conflict.least == {"Ann": 0}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"caps": {"Cy": 1}}, "no group 'Cy'. The groups are 'Ann', 'Bo'"),
        ({"caps": {"Ann": float("nan")}}, "must be a number"),
        ({"caps": ["Ann"]}, "GROUP=NUMBER"),
        ({"caps": 3}, "caps takes a dictionary"),
        ({"first": ["changes"]}, "no group 'changes'"),
        ({"groups": ["Ann", "Ann"]}, "needs at least two groups"),
        ({"near": {"milk": True}}, "shares no variable with this model: it has 'milk'"),
        ({"near": ([1, 2], 0)}, "a number above 0"),
    ],
)
def test_bad_arguments_name_their_cause(options, cause):
    with pytest.raises(explorer.UsageError, match=cause):
        explorer.pareto(choice(), **options)


def test_of_several_earlier_solutions_the_first_counts():
    front = explorer.pareto(choice())
    for earlier in (front, front.solutions, explorer.top_k(choice())):
        stay = explorer.solve(choice(), near=earlier, first="changes").solution
        assert stay.costs == {"Ann": 0, "Bo": Decimal("2.5"), "changes": 0}
    with pytest.raises(explorer.UsageError, match="no solution to stay near"):
        explorer.solve(choice(), near=explorer.solve(choice(), caps={"Ann": -1}))


def test_an_earlier_solution_that_shares_some_variables_says_how_many():
    with pytest.warns(UserWarning, match="shares 1 of this model's 2 variables, and has 1 more"):
        outcome = explorer.solve(choice(), near={"tea": True, "milk": False})
    assert outcome.solution.costs == {"Ann": 3, "Bo": 0, "changes": 0}
