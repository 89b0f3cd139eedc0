"""Adding a member, or varying one against the others. It needs no encoding of the cost limit."""

from collections.abc import Iterator
from functools import partial

from explorer.engine.diverse.search import DiverseSearch
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.sets.members import holder_counts
from explorer.engine.sets.varying import Varier
from explorer.engine.tuning import JOINS


def slots(search: DiverseSearch) -> Iterator[Slot]:
    yield Slot("varying members", partial(_run, search), joins=JOINS.later, when=search.is_seeded)


def _run(search: DiverseSearch) -> Steps[None]:
    best, varier, random = search.best, Varier(search.improvers), search.improvers.random
    while True:
        others = list(best.members)
        if others:
            start = others[int(random.integers(len(others)))]
            if len(others) == best.k or random.random() < 0.3:
                others.remove(start)
            wanted = (holder_counts(best.problem, others) == 0) & ~best.impossible
            yield from varier.vary(start, wanted, best.cost_limit, search.take_one)
        yield None
