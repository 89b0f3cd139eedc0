"""Instances that more than one of these test files needs."""

from itertools import combinations

import numpy as np

from explorer.values.instance import Instance
from explorer.values.solution import evaluate

MARKUP = '</script><img src=x onerror="window.ran=1"><b>$x$</b> &lt; %{y}'


def with_markup():
    """Every text in it would be markup, if it were not escaped."""
    return Instance.from_lists(
        [[-1, -2]],
        [[1], [2]],
        [2, 1],
        names={1: MARKUP, 2: "b"},
        labels={1: MARKUP},
        title=MARKUP,
        warnings=(MARKUP,),
    )


def pigeons(holes=14):
    """A solution is easy to find, and proving it best takes hours."""
    seats = np.arange(1, holes * (holes + 1) + 1).reshape(holes + 1, holes)
    hard = [[-a, -b] for column in seats.T.tolist() for a, b in combinations(column, 2)]
    return Instance.from_lists(hard, seats.tolist(), [1] * (holes + 1))


def free_solutions(weights, rows):
    """Solutions of an instance of unit wishes. Each row tells which are falsified."""
    instance = Instance.from_lists([], [[n] for n in range(1, len(weights) + 1)], weights)
    return list(evaluate(instance, [~np.array(row, bool) for row in rows], proven=True))
