"""The exact method: k copies of the hard clauses, and each wish granted by at least one copy."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.search import DiverseSearch
from explorer.engine.encodings.choice import available_memory
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.problem import Problem
from explorer.engine.sat.wishes import Selectors
from explorer.engine.top_k.cores.core_guided import CoreGuided
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.tuning import DIVERSE, JOINS, SHARE
from explorer.values.clauses import Clauses
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.settings import Settings

_BYTES_PER_LITERAL = 100


def slots(search: DiverseSearch) -> Iterator[Slot]:
    best, size = search.best, search.solver.allowed.size * search.best.useful_size
    slot = Slot("solving all members at once", partial(_run, best, search.solver), SHARE.specialist)
    if not search.is_auto:
        if size * _BYTES_PER_LITERAL > available_memory():
            cause = f"{best.k} copies of this instance would not fit in memory"
            raise UsageError(f"{cause}; --algorithm auto would")
        yield replace(slot, essential=True)
    elif size <= DIVERSE.copies_up_to and not search.job:
        yield replace(slot, joins=JOINS.early, when=search.is_seeded)


def _run(best: BestSet, solver: MemberSolver) -> Steps[None]:
    allowed, copies = solver.allowed, best.useful_size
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
