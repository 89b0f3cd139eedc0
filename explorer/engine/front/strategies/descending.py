"""SAT calls that go down from a solution until none beats it, and then ask for one not covered.

Setting out from any such solution is P-minimal (Soh, Banbara, Tamura and Le Berre, CP 2017). Beside
it, on the same solver, they are sought under a limit on one group that rises from its least, as in
BiOptSat (Jabs, Berg, Niskanen and Järvisalo, SAT 2022). A tight limit makes many a hard call easy.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine.front.archive import Archive
from explorer.engine.front.search import FrontSearch
from explorer.engine.front.uncovered import Uncovered
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.tuning import FRONT, JOINS, PATIENCE, SHARE
from explorer.values.front import Vector


def slots(search: FrontSearch) -> Iterator[Slot]:
    solver, archive = Uncovered(search), search.archive
    is_plain = search.improvers.suits_flips  # a SAT solver does badly where most clauses are sums
    share = SHARE.steady if is_plain else SHARE.sideline
    yield Slot(
        "descending to points",
        partial(_from_anywhere, solver, archive),
        share,
        joins=0 if is_plain else JOINS.soon,
        patience=PATIENCE.long,
        when=search.has_begun,
        essential=True,
    )
    yield Slot(
        "climbing along one group",
        partial(_from_below, solver, archive),
        share,
        patience=PATIENCE.long,
        when=lambda: solver.is_built and search.has_begun(),
    )


def _from_anywhere(solver: Uncovered, archive: Archive) -> Steps[None]:
    yield from solver.build()
    waiting, seen = list[Vector](), 0
    while True:
        waiting += archive.since(seen)
        seen = archive.arrivals
        if waiting:
            yield from solver.descend(waiting.pop())
        elif not (yield from solver.find({})):
            return archive.prove_all_covered()


def _from_below(solver: Uncovered, archive: Archive) -> Steps[None]:
    """Along the group with the fewest steps, of those whose least and greatest differ."""
    spans = (archive.vectors.max(axis=0) - archive.floors).tolist()
    place = min(range(archive.width), key=lambda each: (not spans[each], spans[each]))
    level = int(archive.floors[place])
    while True:
        while vector := (yield from solver.find({place: level})):
            yield from solver.descend(vector)
        vectors = archive.vectors
        for vector in map(tuple, vectors[vectors[:, place] <= level].tolist()):
            archive.prove_unbeaten(vector)
        if level >= np.max(vectors[:, place]):
            return
        level += 1 + (level - int(archive.floors[place])) // FRONT.levels
