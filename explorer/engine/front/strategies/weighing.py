"""Good points without proofs: short searches of the improvers, each for a weighted sum of groups.

The ends come first. Then the weights are those by which two points in hand cost the same, for
two with much room between them. All that a search meets on its way is offered too.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np
from numpy.typing import NDArray

from explorer.engine.front.search import FrontSearch
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.sets.varying import improved
from explorer.engine.tuning import FRONT, IMPROVERS, JOINS, PATIENCE, SHARE
from explorer.values.clauses import Integers


def slots(search: FrontSearch) -> Iterator[Slot]:
    def when() -> bool:
        """After its first sketch, not while proven points come faster than it could guess them."""
        work = search.meter.work
        is_needed = work < JOINS.later or work > search.archive.proven_at + PATIENCE.short
        return is_needed and search.has_begun()

    start = partial(_run, search)
    yield Slot("weighing the groups", start, SHARE.prover, patience=PATIENCE.long, when=when)
    start = partial(_lower_the_total, search)
    yield Slot("lowering the total", start, SHARE.background, joins=JOINS.soon, when=when)


def _lower_the_total(search: FrontSearch) -> Steps[None]:
    """With equal weights, every strategy for an optimum can help."""
    for _ in search.optimum.run(search.take):
        yield None


def _run(search: FrontSearch) -> Steps[None]:
    archive, improvers, effort = search.archive, search.improvers, 1.0
    steps = _fractions(np.array(search.losses.steps[: archive.width], object))
    for turn in count():
        vectors, random = _fractions(archive.vectors), improvers.random
        if turn < archive.width or random.random() < FRONT.at_the_ends:
            end = turn if turn < archive.width else int(random.integers(archive.width))
            factors = _for_one_group(search, end)
        else:
            factors = _between_two(vectors, random) / steps
        start = archive.member(
            tuple(archive.vectors[(vectors @ (factors * steps)).argmin()].tolist())
        )
        weights, before = search.losses.tilted(improvers.weights, factors), archive.arrivals
        yield from improved(improvers, weights, start, effort, search.take_one, is_far=True)
        effort *= 0.7 if archive.arrivals > before else 1.1
        effort = min(IMPROVERS.most_effort, max(1, effort))
        yield None


def _for_one_group(search: FrontSearch, end: int) -> NDArray[np.float64]:
    """Its lightest wish outweighs several of the others' heaviest."""
    own = [search.improvers.weights[each] for each in search.losses.members[: search.archive.width]]
    factors = np.array([FRONT.beside_an_end / each.max(initial=1) for each in own])
    factors[end] = 1 / own[end].min(where=own[end] > 0, initial=own[end].max(initial=1))
    return factors


def _between_two(vectors: NDArray[np.float64], random: np.random.Generator) -> NDArray[np.float64]:
    ranges = np.ptp(vectors, axis=0) + 1e-12
    pairs = vectors[random.integers(len(vectors), size=(FRONT.pairs, 2))]
    room = (np.abs(pairs.mean(axis=1)[:, None] - vectors) / ranges).max(axis=2).min(axis=1)
    one, other = pairs[room.argmax()]
    gaps = np.abs(one - other) + FRONT.edge * ranges
    return np.asarray(np.exp(random.normal(0, FRONT.noise, len(gaps))) / gaps)


def _fractions(numbers: Integers) -> NDArray[np.float64]:
    """Of the largest, as floats."""
    return np.asarray(numbers / max(1, numbers.max()), np.float64)
