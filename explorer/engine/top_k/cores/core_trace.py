"""A core in the instance's own terms, for those who watch the search."""

import numpy as np

from explorer.engine.events import CoreFound
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.wishes import Wishes


def describe_core(wishes: Wishes, objective: Objective, core: list[int], weight: int) -> CoreFound:
    def clauses_beneath(terms: list[int]) -> tuple[int, ...]:
        beneath, unseen = set(), list(terms)
        while unseen:
            if (term := unseen.pop()) not in beneath:
                beneath.add(term)
                if limit := objective.limits.get(term):
                    unseen += [-literal for literal in limit.totalizer.literals]
        return tuple((np.flatnonzero(np.isin(wishes.literals, list(beneath))) + 1).tolist())

    limits = [objective.limits[term] for term in core if term in objective.limits]
    return CoreFound(
        clauses_beneath([term for term in core if term not in objective.limits]),
        tuple(
            (limit.count, clauses_beneath([-literal for literal in limit.totalizer.literals]))
            for limit in limits
        ),
        wishes.problem.instance.amount(weight),
    )
