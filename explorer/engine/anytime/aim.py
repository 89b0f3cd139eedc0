"""What an improver works towards: a weight for each wish, and the best solution by those."""

from collections.abc import Callable
from typing import NamedTuple

from explorer.values.clauses import Bools, Integers


class Point(NamedTuple):
    values: Bools
    given_up: Bools
    loss: int  # the weight of those, as the aim has it


class Aim:
    """The weights have 64 bits. One that exceeds the best loss makes its wish as good as hard.

    `offer` is shown every solution that is met, and returns the wishes that it gives up.
    If the weights are *far* from the problem's own, what was learnt about those is no guide.
    """

    def __init__(
        self, weights: Integers, offer: Callable[[Bools], Bools], is_far: bool = False
    ) -> None:
        self.weights, self.is_far = weights, is_far
        self._offer = offer
        self._best: Point | None = None

    @property
    def best(self) -> Point | None:
        return self._best

    @property
    def wanted_below(self) -> int:
        """Solutions with less loss are of use even if they are not the best."""
        return 0

    def start(self) -> Point | None:
        """A solution to set out from."""
        return self.best

    def consider(self, values: Bools) -> Point:
        return self.note(values, self._offer(values))

    def note(self, values: Bools, given_up: Bools) -> Point:
        """A solution that has been offered already."""
        point = self.point(values, given_up)
        if self._best is None or point.loss <= self._best.loss:
            self._best = point
        return point

    def point(self, values: Bools, given_up: Bools) -> Point:
        return Point(values, given_up, int(self.weights[given_up].sum()))
