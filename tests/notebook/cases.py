"""Instances that more than one of these test files needs."""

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
    """One pigeon too many. Solutions are easy to find, and a proof takes ages.

    Each conflict is split on a further variable, or the relaxation would count the holes at once.
    """
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    hard = [
        [-first, -second, sign * (seats[-1][-1] + 1)]
        for sign in (1, -1)
        for index, one in enumerate(seats)
        for other in seats[:index]
        for first, second in zip(one, other, strict=True)
    ]
    return Instance.from_lists(hard, seats, [1] * len(seats))


def free_solutions(weights, rows):
    """Solutions of an instance of unit wishes. Each row tells which are falsified."""
    instance = Instance.from_lists([], [[n] for n in range(1, len(weights) + 1)], weights)
    return list(evaluate(instance, [~np.array(row, bool) for row in rows], proven=True))
