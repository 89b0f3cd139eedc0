"""Generated wards: tiny ones of every habit, and one of a real size with a planted plan."""

import random
import warnings
from itertools import pairwise, product

from explorer.modelling import Model, ModelError, all_of, any_of


def tiny_ward(seed):
    """At most nine decisions. Hours are in minutes, so a wish per unit on them has digits."""
    rng, model = random.Random(seed), Model()
    nurses, days = map(range, rng.choice([(2, 4), (3, 3), (1, 8)]))
    works = model.variables("{} {}", nurses, days)

    def limit(total, most):
        a, b = sorted(rng.randint(0, most) for _ in range(2))
        return rng.choice([total >= a, total <= b, total >= b, total == a])

    def state(formula, is_comparison=False):
        way, weight = rng.random(), rng.choice([1, 2, 7, 100, -3])
        try:
            if way < 0.3:
                model.require(formula)
            else:
                model.wish(formula, weight, per_unit=is_comparison and way < 0.8)
        except ModelError:  # it can never hold
            pass

    with warnings.catch_warnings(action="ignore"):
        for nurse in nurses:
            own = [works[nurse, day] for day in days]
            minutes = [rng.choice([47, 60, 95, 131]) for _ in own]
            total = sum(a * b for a, b in zip(minutes, own, strict=True))
            state(limit(total, sum(minutes)), True)
            for a, b in pairwise(own):
                state(rng.choice([~a | ~b, a >> b, a & ~b, a, ~a]))
        for day in days if len(nurses) > 1 else ():
            team = [works[nurse, day] for nurse in nurses]
            state(limit(sum(team), len(team)), True)
            state(rng.choice([any_of(team), all_of(team), team[0] >> (sum(team) >= 2)]))
    return model.instance()


def planted_ward(axes="nds", hard_cover=False, nurse_count=12, day_count=14):
    """Each nurse works four days and rests two, which meets every wish but one that costs 17."""
    rng, model = random.Random(1), Model()
    ranges = {"n": range(nurse_count), "d": range(day_count), "s": range(3)}
    made = model.variables("{} {} {}", *map(ranges.get, axes))
    on = {tuple(key[axes.index(each)] for each in "nds"): value for key, value in made.items()}
    nurses, days, shifts = ranges.values()
    plan = {(n, d): [0, 0, 1, 2, None, None][(n + d) % 6] for n in nurses for d in days}
    for nurse in nurses:
        works = [any_of(on[nurse, day, s] for s in shifts) for day in days]
        for day in days:
            model.require(sum(on[nurse, day, s] for s in shifts) <= 1)
            for late, early in [(2, 1), (2, 0), (1, 0)] if day else ():
                model.require(~on[nurse, day - 1, late] | ~on[nurse, day, early])
            if day + 5 <= day_count:
                model.require(~all_of(works[day : day + 5]))
            if rng.random() < 0.25:
                shift = plan[nurse, day]
                model.wish(
                    ~works[day] if shift is None else on[nurse, day, shift], rng.randint(1, 3)
                )
        hours = sum((7, 8, 10)[s] * on[nurse, day, s] for day, s in product(days, shifts))
        planned = sum((7, 8, 10)[s] for (n, _), s in plan.items() if n == nurse and s is not None)
        model.require((hours <= planned + 2) & (hours >= planned - 6))
    for day, shift in product(days, shifts):
        team = sum(on[nurse, day, shift] for nurse in nurses)
        needed = sum(plan[nurse, day] == shift for nurse in nurses)
        if hard_cover:
            model.require(team == needed)
        else:
            model.wish(team >= needed, 100, per_unit=True)
            model.wish(team <= needed, 1, per_unit=True)
    model.wish(on[0, 0, 0] & on[0, 0, 1], 17)
    return model.instance()
