"""Groups, caps, priorities and an earlier solution for a formula, and their brute force."""

from decimal import Decimal

import numpy as np

from explorer.values.restriction import Restriction
from tests.swarm.formulas import all_solutions, own_count


def with_groups(rng, instance):
    """Up to three, or four with `other`, and perhaps `changes`."""
    names, count = "abc"[: rng.randint(1, 3)], len(instance.soft)
    places = range(1, count + 1)
    groups = {each: rng.choice(names) for each in places if rng.random() < 0.85}
    if rng.random() < 0.4:  # in stretches, as a formula's kind has its wishes
        groups = {each: names[(each - 1) * len(names) // count] for each in places}
    variables = range(1, own_count(instance) + 1)
    earlier = [rng.choice([-1, 1]) * each for each in variables] if rng.random() < 0.3 else None
    weight = rng.choice([1, 1, 3, Decimal("0.25")])
    return Restriction(near=earlier, near_weight=weight).of(instance.changed(groups=groups))


def costs_by_group(instance, falsified):
    """For each group, its cost in units in each row."""
    count, units = len(instance.soft), instance.units.astype(object)
    names = np.array([instance.meaning.groups.get(each + 1, "other") for each in range(count)])
    return {name: falsified @ (units * (names == name)) for name in dict.fromkeys(names.tolist())}


def with_caps(rng, instance, chance=0.6):
    """Near to what some solution costs, so that they often bind and sometimes leave none."""
    costs = costs_by_group(instance, all_solutions(instance)[1])
    caps = {
        name: instance.amount(rng.choice([*own] or [0])) - rng.choice([0, 0, Decimal("0.001")])
        for name, own in costs.items()
        if rng.random() < chance
    }
    first = rng.sample([*costs], min(len(costs), rng.choice([0, 0, 1, 2])))
    return Restriction(caps=caps, first=first).of(instance)


def keep_to(instance, falsified, caps, first=()):
    """Which rows do."""
    costs, kept = costs_by_group(instance, falsified), np.ones(len(falsified), bool)
    for name, most in caps:
        kept &= np.array([instance.amount(each) <= most for each in costs[name]], bool)
    for name in first if kept.any() else ():
        kept &= costs[name] == costs[name][kept].min()
    return kept


def allowed_solutions(instance):
    values, falsified, costs = all_solutions(instance)
    kept = keep_to(instance, falsified, instance.caps, instance.first)
    return values[kept], falsified[kept], np.array(costs, object)[kept].tolist()


def beats(vector, other):
    return vector != other and all(a <= b for a, b in zip(vector, other, strict=True))


def front_of(vectors, costs):
    """The least cost in all, for each vector that none beats."""
    front = {}
    for vector, cost in sorted(zip(vectors, costs, strict=True)):
        if not any(beats(other, vector) for other in front):
            front.setdefault(vector, cost)
    return front
