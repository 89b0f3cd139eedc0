"""The greedy step: the solution that adds the most uncovered weight, and of those the cheapest."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.portfolio import Steps, limited
from explorer.engine.sets.members import Member
from explorer.values.clauses import Bools


@dataclass
class Step:
    member: Member
    gain: int
    most_gain: int  # that any solution could add


def best_step(
    solver: MemberSolver,
    covered: Bools,
    work: float,
    first: bool,
    on_better: Callable[[Member], object] = lambda member: None,
) -> Steps[Step | None]:
    """The best step that about `work` finds. None if there is no solution that adds anything.

    The `first` step need not add anything.
    """
    problem = solver.problem
    weights = np.where(covered, 0, problem.weights)
    member = yield from solver.lean_towards(weights > 0, insist=not first)
    if member is None:
        return None
    uncovered_weight = int(weights.sum())
    step = Step(member, int(weights[member.granted].sum()), uncovered_weight)
    on_better(member)
    yield None

    def consider(member: Member) -> None:
        gain = int(weights[member.granted].sum())
        if (gain, -member.loss) > (step.gain, -step.member.loss):
            step.member, step.gain = member, gain
            on_better(member)

    def bound(loss: int) -> None:
        step.most_gain = min(step.most_gain, uncovered_weight - loss)

    wishes = solver.wishes()
    most = solver.grant_most(wishes, weights, consider, bound)
    optimal = yield from limited(most, solver.meter, work * (1 if first else 0.6))
    if not first:
        required = (
            wishes.literals[step.member.granted & (weights > 0)] if optimal is None else optimal
        )
        cheapest = solver.grant_most(wishes, problem.weights - weights, consider, required=required)
        yield from limited(cheapest, solver.meter, work * 0.4)
    return step
