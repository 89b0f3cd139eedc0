"""Answers by trying every assignment, and small random instances to ask about."""

import random
from decimal import Decimal
from itertools import combinations, product

from explorer.values.instance import Instance

WEIGHT_KINDS = {
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randint(1, 6),
    "spread": lambda rng: rng.choice([1, 2, 50, 51, 3000]),
    "zero and negative": lambda rng: rng.randint(-3, 3),
    "decimal": lambda rng: Decimal(rng.randint(-20, 90)) / 20,
    "63-bit": lambda rng: rng.choice([1, 2**62, 2**63 - 1, 2**63 - 2, 1 - 2**63]),
}


def random_instance(seed, variables=6, hard=6, soft=8):
    """Has empty, repeated and tautological clauses, and each kind of weight in turn."""
    rng = random.Random(seed)
    count = rng.randint(1, variables)

    def clause(lengths):
        return [rng.choice([-1, 1]) * rng.randint(1, count) for _ in range(rng.choice(lengths))]

    hard_clauses = [clause([1, 2, 2, 2, 2, 3, 3, 3, 4]) for _ in range(rng.randint(0, hard))]
    soft_clauses = [clause([0, 1, 1, 1, 1, 1, 2, 2, 2, 3]) for _ in range(rng.randint(0, soft))]
    if soft_clauses and rng.random() < 0.3:
        soft_clauses.append(rng.choice(soft_clauses))
    weight = list(WEIGHT_KINDS.values())[seed % len(WEIGHT_KINDS)]
    weights = [weight(rng) for _ in soft_clauses]
    return Instance.from_lists(hard_clauses, soft_clauses, weights, count + rng.randint(0, 1))


def holds(clause, values):
    return any(values[abs(literal) - 1] == (literal > 0) for literal in clause)


def falsified_sets(instance):
    """Every falsified set that some solution has, with its cost."""
    return classes(instance)


def coverage(instance, members):
    """The weight that these falsified sets cover together."""
    return sum(
        abs(instance.weight(number))
        for number in range(1, len(instance.soft) + 1)
        if any((number in member) == (instance.weight(number) < 0) for member in members)
    )


def best_coverage(instance, sets, k):
    return max(coverage(instance, chosen) for chosen in combinations(sets, min(k, len(sets))))


def solutions(instance):
    """Every solution: its values, its falsified set and its cost."""
    hard, soft = list(instance.hard), list(instance.soft)
    for values in product([False, True], repeat=instance.variable_count):
        if all(holds(clause, values) for clause in hard):
            falsified = frozenset(
                n for n, clause in enumerate(soft, 1) if not holds(clause, values)
            )
            yield values, falsified, sum(map(instance.weight, falsified))


def classes(instance, over=None):
    """The least cost for each falsified set or, over variables, for each set of true ones."""
    costs = {}
    for values, falsified, cost in solutions(instance):
        key = falsified if over is None else frozenset(each for each in over if values[each - 1])
        costs[key] = min(cost, costs.get(key, cost))
    return costs


def class_of(solution, over=None):
    return frozenset(solution.falsified if over is None else filter(solution.value, over))


def within(costs, margin):
    limit = min(costs.values(), default=0) + margin if margin is not None else None
    return {key: cost for key, cost in costs.items() if limit is None or cost <= limit}


def best_spread(costs, k):
    """The least distance, the sum of the distances and the negated cost of the best set."""

    def merit(chosen):
        distances = [len(a ^ b) for a, b in combinations(chosen, 2)]
        return min(distances, default=0), sum(distances), -sum(map(costs.get, chosen))

    sets, optimum = combinations(costs, min(k, len(costs))), min(costs.values())
    return max(merit(each) for each in sets if optimum in map(costs.get, each))
