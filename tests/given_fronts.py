"""Fronts with given points, made without a search."""

import numpy as np

from explorer.values.front import Front
from explorer.values.instance import Instance
from explorer.values.solution import evaluate


def front_of(points, groups=None, unproven=()):
    """Variable `v` chooses point `v`. `unproven` has places, from 0."""
    groups = tuple(groups or "abcdefgh"[: len(points[0])])
    soft = [[-variable] for variable in range(1, len(points) + 1) for _ in groups]
    weights = [cost for point in points for cost in point]
    named = dict(enumerate(groups * len(points), 1))
    instance = Instance.from_lists([], soft, weights, groups=named)
    solutions = [
        next(evaluate(instance, [values], proven=place not in unproven))
        for place, values in enumerate(np.eye(len(points), dtype=bool))
    ]
    return Front(groups, tuple(solutions), proven=not unproven)
