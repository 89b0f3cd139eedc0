"""Local search that escapes a local optimum by making clauses weigh more.

While a binding clause is falsified, those that are gain weight. Otherwise soft clauses do: either
the falsified ones, up to a limit, as in SATLike (Lei and Cai, IJCAI 2018) and NuWLS (Chu, Cai and
Luo, AAAI 2023); or all together, which keeps their proportions, as in SPB-MaxSAT (Zheng, Chen, Li
and He, IJCAI 2024).
"""

from typing import NamedTuple

from explorer.engine.compiler.language import Int8Rows, Int8s, Int32s, Int64s
from explorer.engine.kernels import index_set
from explorer.engine.kernels.chance import random_below
from explorer.engine.kernels.decimation import Decimation, decimate
from explorer.engine.kernels.formula import Formula
from explorer.engine.kernels.walk import (
    COST,
    FINGERPRINT,
    TICKS,
    Walk,
    best_in_clause,
    best_of_sample,
    change_penalty,
    flip,
    raise_penalties,
    random_in_clause,
    recount,
)

GO_ON, RESTART, DECIMATE = range(3)


class Weighting(NamedTuple):
    increments: Int64s  # by how much a clause's penalty grows
    floors: Int64s  # where it starts
    limits: Int64s  # and up to what
    together: int  # whether all soft clauses gain weight, or the falsified ones
    smoothing: int  # at one local optimum in so many, satisfied soft clauses lose weight; or 0
    noise: int  # at one in so many, the flip is random
    sample_size: int


class Finds(NamedTuple):
    best: Int8s
    best_cost: Int64s  # one number
    departed: Int32s  # an index set of the variables flipped since, as copying all would be slow
    seen: Int64s  # fingerprints of falsified sets that were harvested
    harvest: Int8Rows  # for other assignments


def search(
    formula: Formula,
    walk: Walk,
    decimation: Decimation,
    weighting: Weighting,
    finds: Finds,
    start: int,
    cutoff: int,
    ticks: int,
) -> int:
    """Keep the best, harvest new solutions below `cutoff`, and return their number."""
    if start == DECIMATE:
        decimate(formula, walk, decimation)
    if start != GO_ON:
        recount(formula, walk)
        for variable in range(formula.variable_count):
            index_set.add(finds.departed, variable)
    harvested = 0
    end = walk.totals[TICKS] + ticks
    while walk.totals[TICKS] < end and harvested < len(finds.harvest):
        stuck = walk.improving[0] == 0
        if walk.false_hard[0] == 0:
            if walk.totals[COST] < finds.best_cost[0]:
                _keep_as_best(walk, finds)
            # On the way down a large instance, copying each step would take longer than the way.
            if walk.totals[COST] < cutoff and (stuck or formula.variable_count < 500):
                harvested += _harvest(walk, finds, harvested)
        if not stuck:
            variable = best_of_sample(walk, weighting.sample_size)
        else:
            clause = _reweigh(formula, walk, weighting)
            if clause < 0:
                break
            if random_below(walk.generator, weighting.noise) == 0:
                variable = random_in_clause(formula, walk, clause)
            else:
                variable = best_in_clause(formula, walk, clause)
        flip(formula, walk, variable)
        index_set.add(finds.departed, variable)
    return harvested


def _reweigh(formula: Formula, walk: Walk, weighting: Weighting) -> int:
    """Returns a falsified clause, or -1."""
    smooth = weighting.smoothing and random_below(walk.generator, weighting.smoothing) == 0
    if walk.false_hard[0] or not (weighting.together or smooth):
        return raise_penalties(formula, walk, weighting.increments, weighting.limits)
    for clause in range(formula.hard_count, len(formula.weights)):
        if not walk.binding[clause]:
            if weighting.together:
                change_penalty(formula, walk, clause, weighting.increments[clause])
            elif walk.true_counts[clause] and walk.penalties[clause] > weighting.floors[clause]:
                change_penalty(formula, walk, clause, -weighting.increments[clause])
    walk.totals[TICKS] += len(formula.weights) - formula.hard_count
    return index_set.draw(walk.false_soft, walk.generator) if walk.false_soft[0] else -1


def _keep_as_best(walk: Walk, finds: Finds) -> None:
    finds.best_cost[0] = walk.totals[COST]
    while finds.departed[0]:
        variable = finds.departed[finds.departed[0]]
        finds.best[variable] = walk.values[variable]
        index_set.discard(finds.departed, variable)


def _harvest(walk: Walk, finds: Finds, row: int) -> int:
    fingerprint = walk.totals[FINGERPRINT] | 1
    slot = fingerprint >> 20 & len(finds.seen) - 1
    if finds.seen[slot] == fingerprint:
        return 0
    finds.seen[slot] = fingerprint
    for variable in range(len(walk.values)):
        finds.harvest[row, variable] = walk.values[variable]
    return 1
