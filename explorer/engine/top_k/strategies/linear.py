"""Linear search, as in QwMaxSAT: find a solution, demand a cheaper one, repeat until refused.

The demand is an assumption and not a clause, since the next rank may cost more again.

After QMaxSAT: Koshimura, Zhang, Fujita and Hasegawa, JSAT 8, 2012.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from explorer.engine import encodings, prices
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.problem import Problem
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.list_blocker import ListBlocker
from explorer.values.costs import Cost, to_units
from explorer.values.instance import Instance
from explorer.values.settings import Settings


def slots(context: Context) -> Iterator[Slot]:
    yield Slot("demanding a lower cost", lambda: Linear(context).run(), essential=True)


class Linear:
    def __init__(self, context: Context) -> None:
        self._ledger, self._problem, self._settings = (
            context.ledger,
            context.problem,
            context.settings,
        )
        self._weights = _weights_in_steps(self._problem)
        self._choose_encoding(0)
        self._wishes = Wishes(self._problem, self._settings.sat_solver, context.meter)
        self._sum: encodings.Sum | None = None
        self._highest_bound = -1
        self._demands: dict[int, int] = {}  # for a bound, the literal that enforces it

    def run(self) -> Steps[None]:
        ledger, problem, wishes = self._ledger, self._problem, self._wishes
        wishes.make_exact()
        oracle = wishes.oracle
        if self._settings.seed:
            oracle.prefer_random_values(problem.variable_count, self._settings.seed)
        oracle.prefer(wishes.preferred(np.ones(len(problem.soft), np.bool_)))
        blocker = ListBlocker(wishes, ledger, self._settings.trace)
        while True:
            to_beat = yield from blocker.cost_to_beat()
            if ledger.pool:
                oracle.prefer_values(ledger.values(ledger.pool[0]))
            demand = [] if to_beat >= problem.beyond else [self._demand_below(to_beat)]
            if self._settings.comp == 11:
                oracle.branch_first_on(np.arange(1, problem.variable_count + 1))
            answer = yield from oracle.solve(demand)
            if isinstance(answer, Model):
                cost = ledger.offer(answer.values).cost
                if self._sum is None and cost > problem.offset:
                    self._choose_encoding(self._in_steps(cost) - 1)  # a refusal comes first
            else:
                ledger.raise_floor(to_beat)
            yield None

    def _in_steps(self, cost: int) -> int:
        return (cost - self._problem.offset) // self._problem.step

    def _choose_encoding(self, bound: int) -> str:
        weights = [weight for weight in self._weights if weight]
        return encodings.choose(self._settings.card, weights, bound, self._settings.comp > 0)

    def _demand_below(self, cost: int) -> int:
        oracle, bound = self._wishes.oracle, self._in_steps(cost - 1)
        if bound < 0:
            return -oracle.true
        if self._sum is None or bound > self._highest_bound:
            self._highest_bound = max(bound, 2 * self._highest_bound)
            card = self._choose_encoding(self._highest_bound)
            before = oracle.variable_count
            circuit = encodings.Circuit(oracle, self._settings.comp > 0)
            terms = _terms((-self._wishes.literals).tolist(), self._weights)
            self._sum = encodings.encode(card, circuit, terms, self._highest_bound)
            oracle.meter.charge(prices.ENCODING_VARIABLE, oracle.variable_count - before)
        if bound not in self._demands:
            demand = self._demands[bound] = oracle.new_variable()
            oracle.add_lists([*clause, -demand] for clause in self._sum(bound))
        return self._demands[bound]


def _weights_in_steps(problem: Problem) -> list[int]:
    return [weight // problem.step for weight in problem.weights.tolist()]


def _terms(literals: Sequence[int], weights: list[int]) -> list[tuple[int, int]]:
    return [(literal, weight) for literal, weight in zip(literals, weights, strict=True) if weight]


def size_for(instance: Instance, settings: Settings, bound: Cost | None) -> encodings.EncodingSize:
    """Build the encoding into nothing, and count."""
    problem = Problem(instance)
    terms = _terms(range(1, len(problem.soft) + 1), _weights_in_steps(problem))
    units = problem.beyond - 1 if bound is None else to_units(bound, instance.decimals)
    steps = max(0, min(units, problem.beyond - 1) - problem.offset) // problem.step
    card = encodings.choose(
        settings.card, [weight for _, weight in terms], steps, settings.comp > 0
    )
    counter = _Counter(len(problem.soft))
    total = encodings.encode(card, encodings.Circuit(counter, settings.comp > 0), terms, steps)
    return encodings.EncodingSize(
        counter.variable_count - len(problem.soft), counter.clause_count + len(total(steps))
    )


class _Counter:
    def __init__(self, variable_count: int) -> None:
        self.variable_count = variable_count
        self.clause_count = 0

    def add(self, clause: Sequence[int]) -> None:
        self.clause_count += 1
