"""Upper bounds on the least distance, which is at most the mean one (Plotkin, 1960)."""

import numpy as np

from explorer.engine.spread.team import Team
from explorer.values.clauses import Integers


def upper_bound(team: Team, least_loss: int) -> int:
    """For sets as large as the team. No solution gives up less than `least_loss`.

    A wish in which c members differ from the others adds c (k - c) to the sum of the distances. The
    limits on the cost say in how many wishes a member can stand apart.
    """
    problem, k = team.problem, max(2, len(team.best))
    all_weights = problem.weights[problem.telling]
    weights, count = np.sort(all_weights[team.open]), int(team.open.sum())
    standing_apart = count * (k // 2)
    if team.best and not problem.is_over_variables:
        lost = problem.weight_of(~team.open & ~team.best[0].member.granted)
        most_given_up = _how_many(weights, team.most_loss - lost)
        most_granted = _how_many(weights, int(weights.sum()) - (least_loss - lost))
        standing_apart = min(standing_apart, k * most_given_up, k * most_granted)
    each, extra = divmod(standing_apart, max(1, count))
    total = (count - extra) * each * (k - each) + extra * (each + 1) * (k - each - 1)
    bound = total // (k * (k - 1) // 2)
    return bound if team.refuted is None else min(bound, team.refuted - 1)


def _how_many(rising: Integers, room: int) -> int:
    return int(np.count_nonzero(np.cumsum(rising) <= room))
