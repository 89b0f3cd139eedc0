"""The compiled local search. Where only proofs count, its candidates merely narrow a tree."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from explorer.engine.anytime.repair import are_solutions
from explorer.engine.improvers import FLIPPING_KERNEL
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.problem import Problem
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import JOINS, LIST, PATIENCE, SHARE


def slots(context: Context) -> Iterator[Slot]:
    ledger, fits = context.ledger, context.improvers.suits_flips
    start = partial(_run, context)
    slot = Slot(
        "local search", start, SHARE.background, patience=PATIENCE.short, kernels=(FLIPPING_KERNEL,)
    )
    if not context.is_auto:
        yield replace(slot, share=SHARE.sideline)
        return
    if context.anytime and fits:
        joins = 0 if context.problem.is_large else JOINS.early
        improving = replace(slot, share=SHARE.improver, joins=joins, patience=PATIENCE.long)
        if context.problem.is_large and not _is_loose(context.problem):
            # Setting it up would only delay the SAT solver, which finds the first solution there.
            improving = improving.only_if(
                lambda: context.has_solution() or context.meter.work > LIST.first_solution
            )
        yield improving.only_if(lambda: not ledger.listed)
    if context.can_branch or (context.job and fits):
        narrowing = replace(slot, joins=context.shape.tree_joins)
        yield narrowing.only_if(lambda: bool(ledger.listed) or not context.anytime)


def _is_loose(problem: Problem) -> bool:
    """Whether the hard clauses hold with all variables false, or with all true."""
    plain = [np.full(problem.variable_count, value) for value in (False, True)]
    return any(are_solutions(problem, plain))


def _run(context: Context) -> Steps[None]:
    return context.improvers.flips(context.aim)
