"""Judging the cores by how fast their bound closes in on the best solution."""

from bisect import bisect_right
from collections.abc import Callable
from math import inf, log

from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.top_k.ledger import Ledger

_TRIAL = 0.5  # work before it is judged
_SOON, _NEVER = 1.5, 3  # the work still to come, as a multiple of the work so far plus a half


def judged(
    steps: Steps[None], bound: Callable[[], int], ledger: Ledger, meter: Meter
) -> Steps[None]:
    work, works, bounds = 0.0, [0.0], [bound()]
    started = meter.work
    for event in steps:
        work += meter.work - started
        if bound() > bounds[-1]:
            works.append(work)
            bounds.append(bound())
        if event is None and work > _TRIAL and not ledger.listed and (best := ledger.cheapest):
            earlier = [bounds[bisect_right(works, work / each) - 1] for each in (4, 2, 1)]
            to_come = work * _multiple_to_come(best.cost - ledger.floor, *earlier)
            event = Progress.GAINING if to_come < _SOON * (work + 0.5) else Progress.OPEN
            event = Progress.STALLED if to_come > _NEVER * (work + 0.5) else event
        elif event is None and ledger.listed:  # unless they are far behind whoever lists
            is_behind = bounds[-1] < ledger.listed[0].cost
            event = Progress.STALLED if is_behind else Progress.GAINING
        yield event
        started = meter.work


def _multiple_to_come(gap: int, at_quarter: int, at_half: int, now: int) -> float:
    """If each doubling of the work brings as much as the last, or more as the last has."""
    if now == at_half:
        return inf
    doublings = min(gap, 30 * (now - at_half)) / (now - at_half)
    growth = (now - at_half) / max(at_half - at_quarter, (now - at_half + 1) // 2)
    if growth > 1:
        doublings = log(1 + doublings * (1 - 1 / growth), growth)
    return 2**doublings - 1
