"""Making a core smaller: leave out one assumption, and see whether the rest still conflict."""

import math
from collections.abc import Callable

from explorer.engine.portfolio import Steps
from explorer.engine.sat.oracle import Core, Oracle
from explorer.engine.tuning import CORES


def minimise(
    oracle: Oracle,
    core: list[int],
    given: list[int],
    patience: int | None = None,
    work: float = math.inf,
    on_smaller: Callable[[list[int]], object] | None = None,
) -> Steps[list[int]]:
    """A part of the core that conflicts with `given`, tried from its end.

    It is minimal unless `patience` (conflicts for a call) or `work` ran out.
    """
    needed: list[int] = []
    untried = list(core)
    timeouts = 0
    while untried and work > 0 and timeouts < CORES.most_timeouts:
        if not given and len(needed) + len(untried) == 1:
            break
        started = oracle.meter.work
        left_out = untried.pop()
        answer = yield from oracle.solve(given + needed + untried, patience, read=0)
        timeouts += answer is None
        if isinstance(answer, Core):
            used = set(answer.literals)
            untried = [literal for literal in untried if literal in used]
            needed = [literal for literal in needed if literal in used]
            if on_smaller:
                on_smaller(needed + untried)
        else:
            needed.append(left_out)
        work -= oracle.meter.work - started
        yield None
    return needed + untried
