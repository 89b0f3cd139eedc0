"""Instances that more than one of these test files needs."""

import numpy as np

from explorer import Model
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


def a_roster(nurses, days, shifts):
    """A solution in which everybody works every day, with the shifts in turn."""
    model = Model()
    names, dates = [f"Nurse {n}" for n in range(nurses)], [f"Day {n}" for n in range(days)]
    model.variables("{} on {}: {}", names, dates, shifts)
    turns = np.indices((nurses, days, len(shifts))).sum(axis=0) % len(shifts)
    return next(evaluate(model.instance(), [turns.ravel() == 0]))


def two_days(ann="Ann"):
    """One nurse a day, and Bob cannot come on Tuesday. The plans cost 3 and 5."""
    model = Model("two days")
    works = model.variables("{} on {}: {}", [ann, "Bob"], ["Mon", "Tue"], ["early", "late"])
    extras = model.variables("with {}", ["tea", "cake"])
    for day in ("Mon", "Tue"):
        model.require(works[ann, day, "early"] + works["Bob", day, "early"] == 1, f"Cover {day}")
        model.require(~works[ann, day, "late"] & ~works["Bob", day, "late"], "Closed when late")
    model.require(~works["Bob", "Tue", "early"], "Bob is away")
    model.require(extras["tea"] & ~extras["cake"], "Tea only")
    model.wish(~works[ann, "Mon", "early"], 5, f"{ann} is off", group="requests")
    model.wish(~works["Bob", "Mon", "early"], 3, "Bob rests", group="health")
    return model
