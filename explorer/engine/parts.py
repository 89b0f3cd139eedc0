"""The parts of a problem that share no variable, each as an instance of its own."""

from typing import NamedTuple

import numpy as np

from explorer.engine import prices
from explorer.engine.portfolio import Meter
from explorer.engine.problem import Problem
from explorer.engine.tuning import PARTS
from explorer.values.clauses import Clauses, Integers
from explorer.values.costs import unit_array
from explorer.values.distinction import Distinction
from explorer.values.instance import Instance


class Part(NamedTuple):
    instance: Instance
    variables: Integers  # their indices in the problem


def labels_of(problem: Problem, meter: Meter) -> tuple[Integers, Integers]:
    """By variable its part, and by part its number of literals. The largest is last."""
    clauses = Clauses.join(problem.hard, problem.soft)
    ends = np.abs(clauses.literals) - 1
    roots = roots_of(ends, ends[clauses.offsets[clauses.owners]], problem.variable_count, meter)
    sizes = np.bincount(roots[ends], minlength=len(roots))
    order = np.argsort(sizes, kind="stable")
    steps = np.cumsum(sizes[order]) // max(1, problem.size // PARTS.most)
    steps = steps.clip(steps[np.argmax(sizes[order] > 0)])  # unused variables are no part
    bundles = np.empty_like(roots)
    bundles[order] = np.unique(steps, return_inverse=True)[1]
    return bundles[roots], np.bincount(bundles, sizes).astype(np.int64)


def roots_of(ones: Integers, others: Integers, count: int, meter: Meter) -> Integers:
    """The least variable that each is joined to, by hooking trees together and flattening them."""
    roots = np.arange(count)
    while len(ones):
        meter.charge(prices.ROUND + 3 * prices.ELEMENT_SCANNED * (len(ones) + count))
        np.minimum.at(roots, np.maximum(ones, others), np.minimum(ones, others))
        while (roots != (higher := roots[roots])).any():
            roots = higher
        apart = roots[ones] != roots[others]
        ones, others = roots[ones[apart]], roots[others[apart]]
    return roots


def parts_of(problem: Problem, labels: Integers) -> list[Part]:
    """Empty clauses go with the first."""
    wish_count = len(problem.instance.soft)
    soft = problem.soft.take(np.arange(wish_count))
    telling = problem.soft.literals[problem.soft.offsets[wish_count] :]
    numbers = np.zeros(problem.variable_count + 1, np.int32)

    def owners(clauses: Clauses) -> Integers:
        found, filled = np.zeros(len(clauses), np.int64), clauses.lengths > 0
        found[filled] = labels[np.abs(clauses.literals[clauses.offsets[:-1][filled]]) - 1]
        return found

    def renumbered(clauses: Clauses) -> Clauses:
        literals = numbers[np.abs(clauses.literals)] * np.sign(clauses.literals)
        return Clauses(literals, clauses.offsets)

    parts, hard_owners, soft_owners = [], owners(problem.hard), owners(soft)
    for label in range(labels.max() + 1):
        variables, wishes = np.flatnonzero(labels == label), soft_owners == label
        numbers[variables + 1] = np.arange(len(variables)) + 1
        own = numbers[telling[labels[telling - 1] == label]] if problem.is_over_variables else None
        instance = Instance(
            len(variables),
            renumbered(problem.hard.take(hard_owners == label)),
            renumbered(soft.take(wishes)),
            unit_array(problem.instance.units[wishes]),
            distinction=Distinction(own),
        )
        parts.append(Part(instance, variables))
    return parts
