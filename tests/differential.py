"""Instances of 30 to 120 variables, and their cheapest costs by a method that is none of ours.

Many techniques switch on only at sizes that brute force cannot reach.
"""

import random
from itertools import combinations

from pysat.examples.rc2 import RC2Stratified
from pysat.formula import WCNF

import explorer


def _clause(rng, count, length):
    return [rng.choice([-1, 1]) * each for each in rng.sample(range(1, count + 1), length)]


def max_two_sat(rng):
    count = rng.randint(30, 45)
    soft = [_clause(rng, count, 2) for _ in range(4 * count)]
    return [], soft, [1] * len(soft)


def max_cut(rng):
    count = rng.randint(30, 40)
    edges = rng.sample(list(combinations(range(1, count + 1), 2)), 2 * count)
    weights = [rng.randint(1, 4) for _ in edges]
    return [], [[sign * a, sign * b] for sign in (1, -1) for a, b in edges], weights * 2


def clique(rng):
    count = rng.randint(40, 70)
    hard = [[-a, -b] for a, b in combinations(range(1, count + 1), 2) if rng.random() < 0.5]
    return hard, [[each + 1] for each in range(count)], [1] * count


def auction(rng):
    count = rng.randint(40, 80)
    bids = [set(rng.sample(range(count // 2), rng.randint(1, 4))) for _ in range(count)]
    hard = [[-a - 1, -b - 1] for a, b in combinations(range(count), 2) if bids[a] & bids[b]]
    weights = [rng.randint(20, 100) * len(bid) for bid in bids]
    return hard, [[each + 1] for each in range(count)], weights


def set_cover(rng):
    count = rng.randint(40, 90)
    hard = [rng.sample(range(1, count + 1), rng.randint(2, 5)) for _ in range(count)]
    return hard, [[-each - 1] for each in range(count)], [rng.randint(1, 30) for _ in range(count)]


def timetable(rng):
    tasks, slots = rng.randint(10, 24), 5
    rows = [range(1 + task * slots, 1 + (task + 1) * slots) for task in range(tasks)]
    hard = [list(row) for row in rows]
    hard += [[-a, -b] for row in rows for a, b in combinations(row, 2)]
    clashes = rng.sample(list(combinations(rows, 2)), 2 * tasks)
    hard += [[-a, -b] for one, other in clashes for a, b in zip(one, other, strict=True)]
    soft = [[rng.choice(row) for _ in range(rng.randint(1, 2))] for row in rows * 2]
    return hard, soft, [rng.choice([1, 1, 5, 100]) for _ in soft]


def any_signs(rng):
    count = rng.randint(60, 120)
    hard = [_clause(rng, count, 3) for _ in range(int(3.6 * count))]
    soft = [_clause(rng, count, rng.randint(1, 3)) for _ in range(count // 2)]
    return hard, soft, [rng.randint(-5, 9) for _ in soft]


SHAPES = [max_two_sat, max_cut, clique, auction, set_cover, timetable, any_signs]
CONFIGURATIONS = {
    "auto": {},
    "two jobs": {"jobs": 2},
    **{
        name: {"algorithm": name}
        for name in ("core-guided", "linear", "hitting-set", "branch-and-bound")
    },
}


def generate(shape, seed):
    return shape(random.Random(f"{shape.__name__} {seed}"))


def cheapest_costs(hard, soft, weights, k):
    """By PySAT's RC2, with a new variable for each soft clause and each falsified set blocked."""
    formula, top = WCNF(), max(abs(literal) for clause in hard + soft for literal in clause)
    names = range(top + 1, top + 1 + len(soft))
    formula.extend(hard)
    for name, clause, weight in zip(names, soft, weights, strict=True):
        formula.extend([[-name, *clause], *([name, -literal] for literal in clause)])
        if weight:
            formula.append([name if weight > 0 else -name], weight=abs(weight))
    costs = []
    with RC2Stratified(formula, adapt=True, exhaust=True, minz=True, nohard=True) as solver:
        while len(costs) < k and (model := solver.compute()) is not None:
            false = {-literal for literal in model if literal < 0}
            costs.append(sum(w for name, w in zip(names, weights, strict=True) if name in false))
            solver.add_clause([name if name in false else -name for name in names])
    return costs


def our_costs(hard, soft, weights, k, **options):
    """Each worked out again from the solution's values, which are checked."""
    costs, seen = [], set()
    for solution in explorer.top_k(explorer.Instance.from_lists(hard, soft, weights), k, **options):
        true = {number if value else -number for number, value in enumerate(solution.values, 1)}
        falsified = tuple(index for index, clause in enumerate(soft) if true.isdisjoint(clause))
        assert not any(map(true.isdisjoint, hard))
        assert falsified not in seen
        seen.add(falsified)
        costs.append(sum(weights[index] for index in falsified))
    return costs
