"""The exact method: k copies of the hard clauses, and each wish granted by at least one copy."""

import numpy as np

from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.portfolio import Steps
from explorer.engine.problem import Problem
from explorer.engine.sat.wishes import Selectors
from explorer.engine.top_k.core_guided import CoreGuided
from explorer.engine.top_k.ledger import Ledger
from explorer.values.clauses import Clauses
from explorer.values.instance import Instance
from explorer.values.settings import Settings


def copy_count(best: BestSet) -> int:
    """More members than wishes add nothing."""
    return max(1, min(best.k, len(best.problem.soft)))


def run(best: BestSet, solver: MemberSolver) -> Steps[None]:
    allowed, copies = solver.allowed, copy_count(best)
    selectors = Selectors(allowed)
    width = selectors.variable_count
    one = Clauses.join(allowed.hard, selectors.definitions(both_ways=allowed.negative))
    shift = np.sign(one.literals) * width
    hard = Clauses.join(
        *(Clauses(one.literals + shift * copy, one.offsets) for copy in range(copies))
    )
    # The copies can be sorted by the first wish that each grants, so wish i needs only the
    # first i + 1 of them. That breaks their symmetry best if the hard wishes come first.
    wanted = np.flatnonzero(~best.impossible)
    wanted = wanted[np.argsort(best.covered[wanted], kind="stable")]
    first_copy = selectors.wishes[wanted, None]
    rows = first_copy + np.sign(first_copy) * width * np.arange(copies)
    needed = np.arange(copies) <= np.arange(len(wanted))[:, None]
    soft = Clauses.from_lengths(rows[needed], needed.sum(axis=1))
    joint = Problem(Instance(width * copies, hard, soft, allowed.weights[wanted]))
    ledger = Ledger(joint, solver.meter)
    settings = Settings(sat_solver=solver.sat_solver)
    seen = None
    for event in CoreGuided(ledger, settings, solver.meter).run():
        if ledger.pool and ledger.pool[0] is not seen:
            seen = ledger.pool[0]
            values = joint.to_instance(ledger.values(seen)).reshape(copies, width)
            best.offer([solver.member_from(row[: allowed.variable_count]) for row in values])
        if not ledger.exhausted:
            best.bound_by(joint.instance.total_units - ledger.lower_bound)
        yield event
    best.declare_unsatisfiable()
