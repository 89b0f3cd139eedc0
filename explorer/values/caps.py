"""Limits on what a group of wishes may cost. They add no clause: the engine encodes them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from explorer.values.costs import Cost, format_cost


class Cap(NamedTuple):
    group: str
    most: Cost

    def __str__(self) -> str:
        return f"{self.group} at most {format_cost(self.most)}"


@dataclass(frozen=True)
class CapConflict:
    """Caps that cannot hold together.

    Under the other ones, each of their groups costs its `least` or more. `in_hand` has the least
    that a solution was found with. Given the time, the two are equal and every cap is needed.
    """

    caps: tuple[Cap, ...]
    least: dict[str, Cost]
    in_hand: dict[str, Cost]

    @property
    def lines(self) -> list[str]:
        if len(self.caps) == 1:
            return [f"the cap {self.caps[0]} cannot hold: {self.least_lines[0]}"]
        heading = f"these caps cannot hold together: {', '.join(map(str, self.caps))}"
        return [heading, *self.least_lines]

    @property
    def least_lines(self) -> list[str]:
        """One for each cap."""
        if len(self.caps) == 1:
            return [self._least_text(self.caps[0].group)]
        return [
            f"with {' and '.join(str(other) for other in self.caps if other != cap)}, "
            f"{self._least_text(cap.group)}"
            for cap in self.caps
        ]

    def _least_text(self, group: str) -> str:
        least, found = self.least[group], self.in_hand.get(group)
        if least == found:
            return f"the least that {group} can cost is {format_cost(least)}"
        best = "" if found is None else f", and the best found is {format_cost(found)}"
        return f"{group} costs {format_cost(least)} or more{best}"

    def __str__(self) -> str:
        return "\n".join(self.lines)
