"""`verify` under caps and priorities, against brute force."""

import math
import random
from itertools import count, product

import pytest
from pysat.solvers import Solver

from explorer.evaluation.adders import at_most
from explorer.evaluation.priorities import verify_with_priorities
from explorer.evaluation.scope import as_stated
from explorer.evaluation.verify_solution import verify_solution
from explorer.formats.scope import scope_notes
from explorer.formats.solver_output import Line, SolverOutput
from explorer.values.restriction import Restriction
from tests.grouped import Question


def test_adders_agree_with_arithmetic():
    rng = random.Random(0)
    for _ in range(60):
        weights, limit = [rng.randint(-9, 20) for _ in range(4)], rng.randint(-12, 40)
        clauses = at_most(enumerate(weights, 1), limit, count(6).__next__)
        with Solver(bootstrap_with=[[-5], *(clause or [5] for clause in clauses)]) as solver:
            for signs in product([-1, 1], repeat=4):
                total = sum(weight for weight, sign in zip(weights, signs, strict=True) if sign > 0)
                literals = [sign * number for number, sign in enumerate(signs, 1)]
                assert solver.solve(literals) == (total <= limit)


@pytest.mark.parametrize("seed", range(12))
def test_only_true_optima_of_the_stated_question_are_accepted(seed):
    question = Question(seed)
    options = dict(question.options)
    near, weight = options.pop("near", (None, 1))
    asked = Restriction(**options, near=near, near_weight=weight).of(question.instance)
    output = SolverOutput([Line(1, note.encode()) for note in scope_notes(asked)])
    instance = as_stated(Restriction(near=near), output, question.instance).of(question.instance)
    optimum = min(question.classes().values(), default=None)
    output.s_lines = [Line(2, b"OPTIMUM FOUND")]
    for values, (costs, _) in question.every_plan.items():
        output.v_lines = [Line(3, bytes(48 + value for value in values))]
        verdict = verify_with_priorities(
            instance, lambda each, end: verify_solution(each, output, end), True, math.inf
        )
        is_right = values in question.plans and sum(costs.values()) == optimum
        assert verdict.status == ("correct" if is_right else "incorrect")
