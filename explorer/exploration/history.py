"""What undo and redo move through."""

from collections.abc import Iterable

from explorer.exploration.pins import Pin, Pins


class History:
    """Every set of pins so far, and the place among them."""

    def __init__(self, states: Iterable[Pins] = ((),), position: int = 0) -> None:
        self.states = list(states)
        self.position = position
        # By position: the groups of the front that the step to it left, for undo to return to.
        self.fronts: dict[int, tuple[str, ...]] = {}

    @property
    def pins(self) -> Pins:
        return self.states[self.position]

    def push(self, pins: Iterable[Pin], front: tuple[str, ...] = ()) -> None:
        if (state := tuple(sorted(pins))) != self.pins:
            self.position += 1
            self.states[self.position :] = [state]
            self.fronts = {at: each for at, each in self.fronts.items() if at < self.position}
            if front:
                self.fronts[self.position] = front

    def can_move(self, steps: int) -> bool:
        return 0 <= self.position + steps < len(self.states)

    def move(self, steps: int) -> bool:
        possible = self.can_move(steps)
        if possible:
            self.position += steps
        return possible
