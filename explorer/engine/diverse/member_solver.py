"""The SAT calls that diverse searches are made of, all on one incremental solver."""

from collections.abc import Callable

import numpy as np

from explorer.engine import prices
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.problem import Problem
from explorer.engine.sat.at_most_one import relax_groups
from explorer.engine.sat.cost_limit import wishes_within
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oll import Oll
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.sets.members import Member
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.instance import Instance

OnMember = Callable[[Member], object]


class MemberSolver:
    """`allowed` has the same wishes as `problem`, and may have more variables and hard clauses."""

    def __init__(
        self, problem: Problem, allowed: Problem, sat_solver: str, seed: int, meter: Meter
    ) -> None:
        self.problem, self.allowed = problem, allowed
        self.sat_solver, self.meter = sat_solver, meter
        self.random = np.random.default_rng(seed)
        self._wishes: Wishes | None = None
        self._crowded_at = 0

    def wishes(self) -> Wishes:
        """The solver; a new one once the totalizers of earlier questions slow it down."""
        if self._wishes is None or self._wishes.oracle.variable_count > self._crowded_at:
            self._wishes = Wishes(self.allowed, self.sat_solver, self.meter)
            self._crowded_at = 2 * self._wishes.oracle.variable_count + 5000
        return self._wishes

    def member_from(self, values: Bools) -> Member:
        """From values of the allowed problem's variables."""
        if self.allowed is not self.problem:
            values = self.allowed.to_instance(values)[: self.problem.variable_count]
        self.meter.charge(prices.evaluation(len(self.problem.soft.literals)), 2)
        return Member.of(self.problem, values)

    def start_from(self, member: Member) -> Bools | None:
        """Its values for the solver's first variables, if those are the problem's."""
        same = self.allowed is self.problem or self.allowed.is_numbered_as_instance
        return member.values if same else None

    def lean_towards(self, wanted: Bools, insist: bool = False) -> Steps[Member | None]:
        """Any solution, found with the wanted wishes tried first; with `insist`, granting one."""
        wishes = self.wishes()
        oracle, literals = wishes.oracle, wishes.literals[wanted]
        oracle.prefer(wishes.preferred(wanted))
        assumptions = [oracle.new_variable()] if insist else []
        if insist:
            oracle.add([*literals.tolist(), -assumptions[0]])
        answer = yield from oracle.solve(assumptions)
        return self.member_from(answer.values) if isinstance(answer, Model) else None

    def grant_most(
        self,
        wishes: Wishes,
        weights: Integers,
        on_member: OnMember,
        on_bound: Callable[[int], object] = lambda loss: None,
        required: Integers | None = None,
    ) -> Steps[Integers | None]:
        """Minimise the weight of the wishes given up, among solutions with the required literals.

        Returns literals that hold in just the best solutions, or None if there is no solution.
        """
        oracle = wishes.oracle
        order = np.flatnonzero(weights > 0)
        objective = Objective(oracle, wishes.literals[order], weights[order])
        self.meter.charge(2 * prices.ROUND + prices.ELEMENT_SORTED * len(order))
        given = []
        if required is None:
            yield from relax_groups(objective)
        else:
            given = [oracle.new_variable()]
            oracle.add_rows(np.column_stack([required, np.full(len(required), -given[0])]))
        on_bound(objective.bound)
        oracle.prefer(wishes.preferred(weights > 0))
        oll = Oll(
            objective, lambda values: on_member(self.member_from(values)), on_bound, given=given
        )
        return np.array(objective.terms(), np.int32) if (yield from oll.minimise()) else None


def restricted(problem: Problem, cost_limit: int, sat_solver: str, meter: Meter) -> Steps[Problem]:
    """The problem with only the solutions that cost at most the limit."""
    if cost_limit >= problem.beyond - 1:
        return problem
    wishes = yield from wishes_within(problem, cost_limit, sat_solver, meter, record=True)
    soft, oracle = Clauses.from_rows(wishes.literals[:, None]), wishes.oracle
    return Problem(Instance(oracle.variable_count, oracle.recorded(), soft, problem.weights))
