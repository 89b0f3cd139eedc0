"""Members from the improvers: good solutions by weights that are tilted towards some wishes.

Unlike the SAT calls of the other strategies, this needs no proof of anything, and no encoding of
the cost limit. The tilt settles where the results are about as dear as is allowed.
"""

from collections.abc import Callable

import numpy as np

from explorer.engine import prices
from explorer.engine.anytime.aim import Aim
from explorer.engine.improvers import Improvers
from explorer.engine.portfolio import Steps
from explorer.engine.sets.members import Member
from explorer.engine.tuning import IMPROVERS
from explorer.values.clauses import Bools, Integers

_PLAIN = 8  # the factor on the weights that are not tilted
_STEEPEST = 1 << 20


def improved(
    improvers: Improvers,
    weights: Integers,
    start: Member,
    effort: float,
    on_member: Callable[[Member], object],
    is_far: bool = False,
) -> Steps[Member]:
    """The best solution by these weights that a short search from `start` meets."""
    problem = improvers.problem

    def offer(values: Bools) -> Bools:
        improvers.meter.charge(prices.evaluation(len(problem.soft.literals)), 2)
        on_member(member := Member.of(problem, values))
        return ~member.granted

    aim = Aim(weights, offer, is_far)
    aim.note(start.values, ~start.granted)
    yield from improvers.burst(aim, effort)
    assert aim.best
    return Member(aim.best.values, ~aim.best.given_up, problem.weight_of(aim.best.given_up))


class Varier:
    def __init__(self, improvers: Improvers) -> None:
        self._improvers = improvers
        self._tilt, self._effort = float(_PLAIN), 1.0

    def vary(
        self, start: Member, wanted: Bools, cost_limit: int, on_member: Callable[[Member], object]
    ) -> Steps[None]:
        """Look near `start` for solutions that grant more of the wanted wishes."""
        problem, weights = self._improvers.problem, self._improvers.weights
        tilt = _STEEPEST if cost_limit >= problem.beyond - 1 else round(self._tilt)
        tilted = weights * np.where(wanted, _PLAIN + tilt, _PLAIN)
        found = yield from improved(self._improvers, tilted, start, self._effort, on_member)
        too_dear = problem.offset + found.loss > cost_limit
        self._tilt = min(_STEEPEST, max(1, self._tilt * (0.4 if too_dear else 1.5)))
        moved = (found.granted != start.granted).any()
        self._effort = min(IMPROVERS.most_effort, max(1, self._effort * (0.8 if moved else 1.6)))
        yield None
