"""LS-DTKMS's search for one assignment: a construction phase, then clause weighting.

The score of a variable is λ1 times what its flip adds to the set's coverage plus λ2 times its
make less its break. Both are sums over clauses, so one penalty for each clause holds them.
"""

from typing import NamedTuple

from explorer.engine.compiler.language import (
    Int8s,
    Int64s,
)
from explorer.engine.kernels.formula import Formula
from explorer.engine.kernels.walk import (
    COST,
    TICKS,
    Walk,
    best_in_clause,
    best_of_sample,
    flip,
    raise_penalties,
    recount,
)


class Aim(NamedTuple):
    uncovered: Int64s  # soft clauses that no other member satisfies, in random order
    clause_conf: Int8s  # by clause, 1 until this round has selected it
    increments: Int64s
    limits: Int64s
    best: Int8s  # the feasible assignment that adds most


def search(
    formula: Formula, walk: Walk, aim: Aim, sample_size: int, steps: int, cost_limit: int
) -> bool:
    """Whether it found a feasible one."""
    recount(formula, walk)
    _construct(formula, walk, aim)
    found, least_missing, least_cost = False, 0, 0
    for _ in range(steps):
        if walk.improving[0]:
            flip(formula, walk, best_of_sample(walk, sample_size))
            continue
        if walk.false_hard[0] == 0 and walk.totals[COST] <= cost_limit:
            missing = 0
            for clause in aim.uncovered:
                missing += formula.weights[clause] * (walk.true_counts[clause] == 0)
            walk.totals[TICKS] += len(aim.uncovered) // 4
            cost = walk.totals[COST]
            if (
                not found
                or missing < least_missing
                or (missing == least_missing and cost < least_cost)
            ):
                found, least_missing, least_cost = True, missing, cost
                for variable in range(formula.variable_count):
                    aim.best[variable] = walk.values[variable]
        clause = raise_penalties(formula, walk, aim.increments, aim.limits)
        if clause < 0:
            break
        flip(formula, walk, best_in_clause(formula, walk, clause))
    return found


def _construct(formula: Formula, walk: Walk, aim: Aim) -> None:
    """Satisfy the falsified uncovered clauses that ClauseConf marks; if it marks none, any one."""
    selected = False
    for marked_only in (True, False):
        for clause in aim.uncovered:
            eligible = aim.clause_conf[clause] == 1 if marked_only else not selected
            if eligible and walk.true_counts[clause] == 0:
                aim.clause_conf[clause], selected = 0, True
                flip(formula, walk, best_in_clause(formula, walk, clause))
