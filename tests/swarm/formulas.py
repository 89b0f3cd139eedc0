"""Tiny formulas, each kind with the shape that some technique needs, and all their solutions."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
from pysat.solvers import Solver

from explorer.building.builder import Builder
from explorer.values.instance import Instance
from tests.brute_force import WEIGHT_KINDS

WEIGHTS = [
    *WEIGHT_KINDS.values(),
    lambda rng: rng.randint(1, 45),
    lambda rng: rng.randint(1, 45),
    lambda rng: rng.choice([1, 1, 2, 200_000_000, 200_000_001]),
    lambda rng: rng.choice([0, 10**12, 10**30]) + rng.randint(1, 3),
]


def _clauses(rng, variables, lengths, count):
    return [
        [rng.choice([-1, 1]) * rng.choice(variables) for _ in range(rng.choice(lengths))]
        for _ in range(count)
    ]


def anything(rng, count=None):
    """With empty, repeated and tautological clauses."""
    variables = range(1, (count or rng.randint(1, 9)) + 1)
    hard = _clauses(rng, variables, [1, 2, 2, 2, 3, 3, 3, 4], rng.randint(0, len(variables) + 1))
    soft = _clauses(rng, variables, [0, 1, 1, 1, 1, 2, 2, 2, 3], rng.randint(0, 2 * len(variables)))
    return hard, soft


def cover(rng):
    """A row is covered by a set, or by a gate that needs two sets. Only the sets have a price."""
    sets, gates = range(2, 9), range(9, 13)
    hard = [[-gate, needed] for gate in gates for needed in rng.sample(sets, 2)]
    hard += [[*rng.sample(sets, 2), *rng.sample(gates, rng.randint(1, 2))] for _ in range(10)]
    return hard, [[-each] for each in sets]


def circuit(rng):
    """Helpers that are defined by gates, of which some are wished for."""
    hard, inputs = [], rng.randint(4, 7)
    for gate in range(inputs + 1, 13):
        a, b = (rng.choice([-1, 1]) * each for each in rng.sample(range(1, gate), 2))
        both = [[-gate, a], [-gate, b], [gate, -a, -b]]
        either = [[-gate, a, b], [-gate, -a, -b], [gate, -a, b], [gate, a, -b]]
        hard += rng.choice([both, either])
    hard += _clauses(rng, range(inputs, 13), [2, 3], 2)
    return hard, _clauses(rng, [*range(1, inputs + 1), 11, 12], [1, 1, 1, 2], rng.randint(4, 12))


def tight(rng):
    """Few solutions or none, and SAT calls with conflicts."""
    hard = [[rng.choice([-1, 1]) * v for v in rng.sample(range(1, 13), 3)] for _ in range(40)]
    return hard[rng.randint(0, 12) :], _clauses(rng, range(1, 9), [1, 1, 2], rng.randint(3, 12))


def cut(rng):
    variables = range(1, rng.randint(4, 9))
    soft = _clauses(rng, variables, [1, 2, 2, 2, 2, 2], rng.choice([6, 30]))
    return _clauses(rng, variables, [1, 2, 2], rng.randint(0, 3)), soft


def conflicts(rng):
    """Wishes in groups that exclude one another, and further conflicts between pairs."""
    size, wished = rng.randint(2, 4), [rng.choice([-1, 1]) * each for each in range(1, 10)]
    pairs = [each for at in range(0, 9, size) for each in combinations(wished[at : at + size], 2)]
    pairs += [rng.sample(wished, 2) for _ in range(rng.randint(0, 12))]
    return [[-a, -b] for a, b in pairs], [[each] for each in wished]


def budget(rng):
    """Of some wishes only a few can be granted, so cores overlap and have to count."""
    count, hard = rng.randint(6, 9), []
    for _ in range(2):
        chosen = rng.sample(range(-count, 0), rng.randint(5, 6))
        hard += map(list, combinations(chosen, rng.randint(3, 4)))
    return hard, [[each] for each in range(1, count + 1)]


def ties(rng):
    variables = range(1, rng.randint(4, 8))
    hard = [rng.sample(variables, 3) for _ in range(rng.randint(0, 3))]
    return hard, [[sign * each] for each in variables for sign in (1, -1)[: rng.randint(1, 2)]]


def side_by_side(rng):
    hard, soft = [], []
    for shift in (0, 3, 6):
        for whole, part in zip((hard, soft), anything(rng, 3), strict=True):
            whole += [[each + (shift if each > 0 else -shift) for each in c] for c in part]
    return hard, soft


KINDS = [circuit, tight, cut, budget, ties, cover, *[anything, cover, conflicts, side_by_side] * 2]


# Of the terms of a sum. The last three are badly scaled.
FACTORS = [
    lambda rng: 1,
    lambda rng: rng.randint(1, 9),
    lambda rng: rng.randint(-20, 40),
    lambda rng: rng.choice([1, 2, 10**6, 10**6 + 1]),
    lambda rng: 10**9 + rng.randint(0, 3),
    lambda rng: rng.choice([0, 10**19]) + rng.randint(1, 3),
]


def _add_sum(builder, rng, terms, weight=None):
    """As a rule, or with a weight as a wish: a plain one, or one per unit."""
    some, more = sorted(sum(factor for _, factor in terms if rng.random() < 0.5) for _ in range(2))
    least, most = rng.choice([(some, None), (None, more), (None, more), (some, more)])
    if weight is None:
        builder.require(builder.clauses_within(terms, least, most), None)
    elif rng.random() < 0.5 or max(abs(factor) for _, factor in terms) > 100:
        builder.wish([rng.choice([-1, 1]) * builder.at_least(terms, more)], weight, None, None)
    else:
        steps = [(clause, Fraction(step)) for clause, step in builder.misses(terms, least, most)]
        builder.add_amount("missed", steps, abs(weight), None, None)


def sums(builder, rng, weight):
    """Rules and wishes on sums, beside a few clauses and prices."""
    variables = [builder.new_variable() for _ in range(rng.randint(3, 8))]
    factor = rng.choice(FACTORS)
    for is_wish in rng.choices([False, False, True], k=rng.randint(1, 4)):
        chosen = rng.sample(variables, rng.randint(3, min(6, len(variables))))
        terms = [(rng.choice([-1, 1, 1]) * each, factor(rng)) for each in chosen]
        _add_sum(builder, rng, terms, weight(rng) if is_wish else None)
    builder.require(_clauses(rng, variables, [2, 3], rng.randint(0, 2)), None)
    for clause in _clauses(rng, variables, [1, 1, 1, 2], rng.randint(1, 8)):
        builder.wish(clause, weight(rng), None, None)


def knapsacks(builder, rng, weight):
    """Their relaxation is fractional, so there is something to cut and to branch on."""
    variables, factor = [builder.new_variable() for _ in range(8)], rng.choice(FACTORS[1:])
    for _ in range(2):
        terms = [(each, abs(factor(rng))) for each in rng.sample(variables, 6)]
        builder.require(builder.clauses_within(terms, None, sum(a for _, a in terms) // 2), None)
    for each in variables:
        builder.wish([each], abs(weight(rng)), None, None)


def roster(builder, rng, weight):
    """Blocks with rules of their own, which the sums of each day link."""
    count, days = rng.choice([(2, 3), (2, 4), (3, 3), (3, 3)])
    nurses = [[builder.new_variable() for _ in range(days)] for _ in range(count)]
    for own in nurses:
        _add_sum(builder, rng, [(each, rng.choice([1, 1, 2, 3])) for each in own])
        builder.require([[-a, -b] for a, b in pairwise(own) if rng.random() < 0.4], None)
        for clause in _clauses(rng, own, [1, 1, 2], rng.randint(0, 3)):
            builder.wish(clause, weight(rng), None, None)
    for day in zip(*nurses, strict=True):
        _add_sum(builder, rng, [(each, 1) for each in day], rng.choice([None, *[weight(rng)] * 3]))


def draw_with_sums(rng):
    rng.choice([sums, sums, knapsacks, roster, roster])(
        builder := Builder(), rng, rng.choice(WEIGHTS)
    )
    return builder.instance()


def draw_formula(rng):
    if rng.random() < 0.3:
        return draw_with_sums(rng)
    kind, weight = rng.choice(KINDS), rng.choice(WEIGHTS)
    hard, soft = kind(rng)
    weights = [weight(rng) for _ in soft]
    if kind in (cover, cut, budget, conflicts) and rng.random() < 0.8:
        weights = list(map(abs, weights))
    if kind is conflicts and rng.random() < 0.5:  # the conflicts are soft, and outweigh the rest
        heavy = sum(map(abs, weights)) + 1
        hard, soft, weights = [], soft + hard, weights + [heavy] * len(hard)
    instance = Instance.from_lists(hard, soft, weights, 1)
    return replace(instance, meaning=replace(instance.meaning, title=kind.__name__))


def own_count(instance):
    """Of the author's variables, which determine the helpers after them."""
    return (instance.meaning.first_helper or instance.variable_count + 1) - 1


def _with_helpers(instance, values):
    """Those that have a completion."""
    numbers, completed = np.arange(values.shape[1]) + 1, []
    with Solver("minisat22", [*instance.hard, [instance.variable_count + 1]]) as solver:
        for assumptions in np.where(values, numbers, -numbers).tolist():
            if solver.solve(assumptions):
                completed.append(solver.get_model()[:-1])
    return np.array(completed).reshape(-1, instance.variable_count) > 0


def all_solutions(instance):
    """Rows of values, rows of falsified soft clauses, and the costs in units."""
    count = own_count(instance)
    values = np.arange(1 << count)[:, None] >> np.arange(count) & 1 == 1

    def falsified(clauses):
        table = np.ones((len(values), len(clauses)), bool)
        for index, clause in enumerate(clauses):
            for literal in clause:
                table[:, index] &= values[:, abs(literal) - 1] != (literal > 0)
        return table

    if count < instance.variable_count:
        values = _with_helpers(instance, values)
    else:
        values = values[~falsified(instance.hard).any(axis=1)]
    table = falsified(instance.soft)
    return values, table, (table @ instance.units.astype(object)).tolist()
