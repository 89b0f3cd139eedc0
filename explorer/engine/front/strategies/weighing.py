"""Good points without proofs: short searches of the improvers, each for a weighted sum of groups.

The ends come first. Then the weights are drawn around a point in hand, so that each group counts
by how near its best that point is. All that a search meets on its way is offered too.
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
    start, when = partial(_run, search), search.has_begun
    yield Slot("weighing the groups", start, SHARE.improver, patience=PATIENCE.long, when=when)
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
        vectors = _fractions(archive.vectors)
        factors = _draw(vectors, turn, improvers.random)
        start = archive.member(tuple(archive.vectors[(vectors @ factors).argmin()].tolist()))
        weights, before = search.losses.tilted(improvers.weights, factors / steps), archive.arrivals
        yield from improved(improvers, weights, start, effort, search.take_one)
        effort = min(
            IMPROVERS.most_effort, max(1, effort * (0.8 if archive.arrivals > before else 1.2))
        )
        yield None


def _draw(
    vectors: NDArray[np.float64], turn: int, random: np.random.Generator
) -> NDArray[np.float64]:
    width, best = vectors.shape[1], vectors.min(axis=0)
    ranges = np.maximum(np.ptp(vectors, axis=0), FRONT.edge * best + 1e-12)
    if turn < width or random.random() < FRONT.at_the_ends:
        end = turn if turn < width else random.integers(width)
        return np.where(np.arange(width) == end, 1, 1e-9)
    gaps = vectors[random.integers(len(vectors))] - best + FRONT.edge * ranges
    return np.asarray(np.exp(random.normal(0, 1, width)) / gaps)


def _fractions(numbers: Integers) -> NDArray[np.float64]:
    """Of the largest, as floats."""
    return np.asarray(numbers / max(1, numbers.max()), np.float64)
