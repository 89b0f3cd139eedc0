"""An answer is true just if it has a solution."""

import pytest

import explorer
from explorer import Instance

QUESTIONS = {
    "solve": explorer.solve,
    "top_k": explorer.top_k,
    "diverse": lambda instance: explorer.diverse(instance, 2),
    "spread": lambda instance: explorer.spread(instance, 2),
    "backbone": explorer.backbone,
}


@pytest.mark.parametrize("question", QUESTIONS)
def test_an_answer_is_true_just_if_it_has_a_solution(question):
    ask = QUESTIONS[question]
    assert not ask(Instance.from_lists([[1], [-1]], [[1]], [1]))
    assert ask(Instance.from_lists([[1, 2]], [[1]], [1]))
    assert ask(Instance.from_lists([], [], []))


def test_asking_a_list_whether_it_is_empty_loses_no_solution():
    top = explorer.top_k("track-example-1", 2)
    assert top
    assert [solution.cost for solution in top] == [1, 2]
    assert top
