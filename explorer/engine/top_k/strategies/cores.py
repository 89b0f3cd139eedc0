"""The core-guided search as a strategy, judged by how fast its bound closes in on the best cost."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import partial
from math import inf, log

from explorer.engine.portfolio import Meter, Progress, Slot, Steps
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.cores.core_guided import CoreGuided
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.tuning import CORES, SHARE, Share


def slots(context: Context) -> Iterator[Slot]:
    # Where good solutions matter too, the improvers are to keep their part.
    share = SHARE.improver if context.anytime else SHARE.prover
    if context.settings.jobs > 1 and context.ledger.min_distance == 1:
        share = Share(*(CORES.with_help * each for each in share))
    start = partial(_judged, context.cores, context.ledger, context.meter)
    slot = Slot(
        "finding cores", start if context.is_auto else context.cores.run, share, essential=True
    )
    yield context.after_first_rows(slot)


def _judged(cores: CoreGuided, ledger: Ledger, meter: Meter) -> Steps[None]:
    work, works, bounds = 0.0, [0.0], [cores.bound]
    started = meter.work
    for event in cores.run():
        work += meter.work - started
        if cores.bound > bounds[-1]:
            works.append(work)
            bounds.append(cores.bound)
        if event is None and work > CORES.trial and not ledger.listed and (best := ledger.cheapest):
            earlier = [bounds[bisect_right(works, work / each) - 1] for each in (4, 2, 1)]
            to_come = work * _multiple_to_come(best.cost - ledger.floor, *earlier)
            event = Progress.GAINING if to_come < CORES.soon * (work + 0.5) else Progress.OPEN
            event = Progress.STALLED if to_come > CORES.never * (work + 0.5) else event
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
