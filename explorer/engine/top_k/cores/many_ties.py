"""Listing a great many solutions of one cost, in time that grows only with their number.

Blocking clauses slow each SAT call down. So once a part of the solutions has many, it is split in
two by a wish, and each half is searched with only the clauses of its own solutions.
"""

import numpy as np

from explorer.engine import prices
from explorer.engine.portfolio import Steps
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.ledger import Candidate, Ledger
from explorer.engine.tuning import TIES
from explorer.values.clauses import Bools, Integers


class ManyTies:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self.is_streaming = False  # they come so fast that no other strategy could help

    @property
    def is_due(self) -> bool:
        ledger, problem = self._ledger, self._ledger.problem
        if (
            ledger.min_distance > 1
            or not 0 < len(problem.weights[problem.telling]) <= TIES.wishes_up_to
        ):
            return False
        wanted = ledger.horizon - len(ledger.listed)
        return wanted >= TIES.wanted_from and ledger.tie_count > TIES.many_from

    def run(self, wishes: Wishes, assumptions: list[int]) -> Steps[None]:
        """The assumptions must allow just the unblocked solutions that cost at most the floor."""
        ledger, oracle, cost = self._ledger, wishes.oracle, self._ledger.floor
        wishes.make_exact()
        variables = np.unique(np.abs(wishes.literals[ledger.problem.telling]))
        parts: list[tuple[list[int], Bools]] = [([], np.zeros((0, len(variables)), np.bool_))]
        while parts:
            fixed, found = parts.pop()
            guard, assumed = oracle.new_variable(), list(dict.fromkeys(assumptions + fixed))
            block = _Block(wishes, variables, guard)
            block.add(found)
            while len(found) < TIES.split_at:
                if (rows := (yield from self._batch(wishes, assumed, block))) is None:
                    break
                found = np.concatenate([found, rows[:, variables - 1]])
                for candidate in Candidate.all_of(ledger.problem, rows[:, : oracle.shown]):
                    candidate.kept = True
                    ledger.add(candidate)
                oracle.meter.charge(prices.LISTING, len(rows))
                yield None
            else:
                # Some may have come twice, as a change of solver forgets those of `many_models`.
                found = np.unique(found, axis=0)
                column = int(np.argmin(np.abs(found.mean(axis=0) - 0.5)))
                for value, sign in ((False, -1), (True, 1)):
                    half = found[found[:, column] == value]
                    parts.append(([*fixed, sign * int(variables[column])], half))
            oracle.add([-guard])
            yield None
        self.is_streaming = False
        ledger.raise_floor(cost + 1)
        yield None

    def _batch(self, wishes: Wishes, assumed: list[int], block: "_Block") -> Steps[Bools | None]:
        oracle, width = wishes.oracle, block.width
        most = max(1, min(TIES.batch, TIES.values_in_a_batch // oracle.variable_count))
        models = oracle.many_models(assumed, block.guard, block.variables.tolist(), most)
        self.is_streaming |= len(models) >= most // 8 > 0
        if models:
            return (
                np.array([model[:width] for model in models], np.int32).reshape(len(models), -1) > 0
            )
        answer = yield from oracle.solve([*assumed, block.guard], read=width)
        if not isinstance(answer, Model):
            return None
        self.is_streaming = False
        block.add(answer.values[None, block.variables - 1])
        return answer.values[None, :]


class _Block:
    """Blocking clauses that hold only under a guard."""

    def __init__(self, wishes: Wishes, variables: Integers, guard: int) -> None:
        self._oracle, self.variables, self.guard = wishes.oracle, variables, guard
        self.width = max(wishes.oracle.shown, int(variables.max(initial=0)))

    def add(self, found: Bools) -> None:
        differing = np.where(found, -self.variables, self.variables)
        self._oracle.add_rows(np.column_stack([np.full(len(found), -self.guard), differing]))
