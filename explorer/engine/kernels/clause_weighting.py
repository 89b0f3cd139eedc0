"""Local search that escapes a local optimum by making the clauses it falsifies weigh more.

After SATLike (Lei and Cai, IJCAI 2018) and NuWLS (Chu, Cai and Luo, AAAI 2023).
"""

from typing import NamedTuple

from explorer.engine.compiler.language import (
    Int8Rows,
    Int64s,
)
from explorer.engine.kernels.chance import random_below
from explorer.engine.kernels.formula import Formula
from explorer.engine.kernels.walk import (
    COST,
    FINGERPRINT,
    TICKS,
    Walk,
    best_in_clause,
    best_of_sample,
    flip,
    raise_penalties,
    random_in_clause,
    recount,
)

_SAMPLE_SIZE = 40
_NOISE = 100  # one flip in so many at a local optimum is random


class Weighting(NamedTuple):
    increments: Int64s  # by how much a falsified clause's penalty grows
    limits: Int64s  # and up to what
    seen: Int64s  # fingerprints of falsified sets that were harvested
    harvest: Int8Rows  # rows for assignments


def search(
    formula: Formula, walk: Walk, weighting: Weighting, restart: bool, cutoff: int, ticks: int
) -> int:
    """Harvest new solutions cheaper than `cutoff` for about `ticks`, and return their number."""
    if restart:
        recount(formula, walk)
    harvested = 0
    end = walk.totals[TICKS] + ticks
    while walk.totals[TICKS] < end and harvested < len(weighting.harvest):
        feasible = walk.false_hard[0] == 0
        wanted = feasible and walk.totals[COST] < cutoff
        stuck = walk.improving[0] == 0
        # On the way down a large instance, copying each step would take longer than the way.
        if wanted and (stuck or formula.variable_count < 500):
            harvested += _harvest(walk, weighting, harvested)
        if not stuck:
            variable = best_of_sample(walk, _SAMPLE_SIZE)
        else:
            clause = raise_penalties(formula, walk, weighting.increments, weighting.limits)
            if clause < 0:
                break
            if random_below(walk.generator, _NOISE) == 0:
                variable = random_in_clause(formula, walk, clause)
            else:
                variable = best_in_clause(formula, walk, clause)
        flip(formula, walk, variable)
    return harvested


def _harvest(walk: Walk, weighting: Weighting, row: int) -> int:
    fingerprint = walk.totals[FINGERPRINT] | 1
    slot = fingerprint >> 20 & len(weighting.seen) - 1
    if weighting.seen[slot] == fingerprint:
        return 0
    weighting.seen[slot] = fingerprint
    for variable in range(len(walk.values)):
        weighting.harvest[row, variable] = walk.values[variable]
    return 1
