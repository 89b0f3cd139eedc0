"""Where a solution may lie that is not covered: the boxes below some corners.

Klamroth, Lacour and Vanderpooten, European Journal of Operational Research 245, 2015.
"""

import numpy as np

from explorer.engine import prices
from explorer.engine.portfolio import Meter
from explorer.values.clauses import Bools, Integers
from explorer.values.front import Vector


class OpenBoxes:
    """A box has the vectors that are nowhere above its corner. None lies inside another."""

    def __init__(self, totals: Integers, meter: Meter) -> None:
        self._meter, self._corners = meter, totals[:, None].copy()  # by group
        self._is_open: Bools = np.ones(1, np.bool_)

    def __len__(self) -> int:
        return len(self._is_open)

    def cover(self, vector: Vector) -> None:
        """Take out the vectors that this one covers."""
        corners, column = self._corners, np.array(vector, self._corners.dtype)[:, None]
        reaches = corners >= column
        counts, width = reaches.sum(axis=0), len(vector)
        is_split, parts = counts == width, []
        for place in range(width) if is_split.any() else ():
            if vector[place]:
                new = corners[:, is_split]
                new[place] = vector[place] - 1
                is_beside = (counts == width - 1) & (corners[place] == vector[place] - 1)
                parts.append(self._outermost(new, corners[:, is_beside]))
        self._corners = np.concatenate([corners[:, ~is_split], *parts], axis=1)
        added = np.ones(sum(each.shape[1] for each in parts), np.bool_)
        self._is_open = np.concatenate([self._is_open[~is_split], added])
        self._meter.charge(prices.evaluation(corners.size))

    def _outermost(self, new: Integers, others: Integers) -> Integers:
        rivals = np.concatenate([new, others], axis=1)
        is_inside = np.ones((new.shape[1], rivals.shape[1]), np.bool_)
        for own, theirs in zip(new, rivals, strict=True):
            is_inside &= own[:, None] <= theirs
        self._meter.charge(prices.ROUND / 5 + prices.ELEMENT_SCANNED * is_inside.size)
        return new[:, is_inside.sum(axis=1) == 1]

    def largest(self, floors: Integers, least: Integers, most: Integers) -> Vector | None:
        """The corner of an open box, by its volume between the least and the most in hand."""
        self._is_open &= (self._corners >= floors[:, None]).all(axis=0)
        self._meter.charge(prices.evaluation(self._corners.size))
        if not (corners := self._corners[:, self._is_open]).size:
            return None
        ranges = (most - least + 1)[:, None]
        sides = ((corners - least[:, None] + 2).clip(1, 2 * ranges) / ranges).astype(np.float64)
        return tuple(corners[:, sides.prod(axis=0).argmax()].tolist())

    def close(self, corner: Vector) -> None:
        """No solution is nowhere above it."""
        self._is_open &= (self._corners > np.array(corner, self._corners.dtype)[:, None]).any(
            axis=0
        )

    def is_unbeaten(self, vector: Vector, floors: Integers) -> bool:
        """Whether the closed boxes have all that would beat it."""
        column = np.array(vector, self._corners.dtype)[:, None]
        near = self._corners[:, ~self._is_open & (self._corners >= column - 1).all(axis=0)]
        is_short = near < column
        is_closed = is_short[:, is_short.sum(axis=0) == 1].any(axis=1)
        self._meter.charge(prices.evaluation(self._corners.size))
        return bool((is_closed | (column[:, 0] <= floors)).all())
