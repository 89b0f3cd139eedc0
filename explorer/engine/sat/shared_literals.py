"""The literals that hold in every model of a solver's clauses.

Each call asks for a model that breaks any of a chunk of candidates, with the phases set against
all. A model rules out many at once, and a refusal proves the whole chunk.
After Janota, Lynce and Marques-Silva, AI Communications 28, 2015.
"""

from collections.abc import Callable

import numpy as np

from explorer.engine import prices
from explorer.engine.portfolio import Steps
from explorer.engine.sat.oracle import Core, Model, Oracle, holds
from explorer.engine.tuning import SAT
from explorer.values.clauses import Bools, Integers


def sort_out(
    oracle: Oracle,
    literals: Integers,
    undecided: Bools,
    on_shared: Callable[[Integers], object],
    on_open: Callable[[Integers], object],
) -> Steps[None]:
    """Decide each of the literals that is `undecided`, and tell their indices as they come."""
    read, patience, size = int(np.abs(literals).max(initial=0)), SAT.shared_patience, 1
    waiting = undecided.copy()  # in this pass
    while undecided.any():
        if not (waiting := waiting & undecided).any():
            waiting, patience = undecided.copy(), 2 * patience
        chunk, guard = np.flatnonzero(waiting)[:size], oracle.new_variable()
        oracle.add([-guard, *(-literals[chunk]).tolist()])
        oracle.prefer(-literals[undecided])
        oracle.meter.charge(prices.evaluation(len(literals)))
        answer = yield from oracle.solve([guard], patience, read)
        oracle.add([-guard])
        if isinstance(answer, Model):
            broken = np.flatnonzero(undecided & ~holds(literals, answer.values))
            undecided[broken] = False
            on_open(broken)
        elif isinstance(answer, Core):
            undecided[chunk], size = False, 2 * size
            oracle.add_rows(literals[chunk, None])
            on_shared(chunk)
        else:
            waiting[chunk], size = len(chunk) > 1, max(1, size // 8)
        yield None
