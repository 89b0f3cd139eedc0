"""The part of an exploration that trades groups off: caps, priorities, staying near, and fronts."""

from dataclasses import replace
from typing import Any

from explorer.exploration.earlier import recast
from explorer.exploration.front_listing import FrontListing
from explorer.exploration.group_pins import NOT_NEAR, cap_pin, first_pins, near_pin, of_kind
from explorer.exploration.pins import Pin
from explorer.exploration.query import Mode, Row
from explorer.exploration.steering import changes
from explorer.exploration.table_view import TableView
from explorer.formats.restricted import restricted
from explorer.text.trade_offs import TradeOff, trade_offs
from explorer.values.caps import Cap, CapConflict
from explorer.values.costs import Cost, format_cost
from explorer.values.errors import UsageError
from explorer.values.front import Front
from explorer.values.groups import (
    cap_from_text,
    checked_cap,
    checked_group,
    checked_groups,
    group_members,
)
from explorer.values.near import CHANGES, checked_weight
from explorer.values.restriction import Restriction


class Trading(TableView):
    """See `Exploration`. Each change here is one step for `undo`."""

    @property
    def groups(self) -> tuple[str, ...]:
        """With `changes`, while there is a solution to stay near."""
        return tuple(group_members(self.instance))

    def group_costs(self, row: Row | None = None) -> dict[str, Cost]:
        """Of a row of any list (or the selected), by the weights in view."""
        with self.lock:
            return recast(self.listing.instance, self._given(row).solution).costs

    @property
    def caps(self) -> dict[str, Cost]:
        return dict(self.listing.instance.caps)

    @changes
    def cap(self, group: str, most: Cost | float | str | None = None) -> None:
        """Let a group cost at most so much: `cap("cover", 300)` or `cap("cover=300")`.

        It takes the place of the group's earlier cap. An empty number, as "cover=", removes that.
        """
        if most is None and (text := str(group).rstrip()).endswith("="):
            self.uncap(cap_from_text(self.instance, f"{text}0").group)
        elif most is None:
            self.pin(cap_pin(cap_from_text(self.instance, str(group))))
        elif str(most).strip():
            self.pin(cap_pin(checked_cap(self.instance, self._group(group, "cap"), most)))
        else:
            self.uncap(group)

    @changes
    def uncap(self, group: str) -> None:
        name = self._group(group, "cap")
        self.unpin(*(pin for pin in of_kind(self.pins, "cap") if pin.name == name))

    @changes
    def cap_at(self, row: Row | None = None, groups: Any = None) -> None:
        """Cap groups at what they cost in a row (or the selected): those of its front, or all.

        From a front it goes on to the cheapest solutions under these caps, and `undo` returns.
        """
        row = self._given(row)
        costs = self.group_costs(row)
        if groups is None:
            groups = [each for each in row.query.mode.groups if each in costs] or list(costs)
        names = checked_groups(self.instance, groups, "cap")
        pins = self._with([cap_pin(Cap(name, costs[name])) for name in names])
        self._recall(row)
        self._repin(pins, leaves_front=self.mode.kind == "front")

    @property
    def priorities(self) -> tuple[str, ...]:
        """The groups that come first, in their order."""
        return self.listing.instance.first

    @changes
    def put_first(self, group: str) -> None:
        """Let a group cost the least that it can, after those that already come first."""
        self.prioritize([*self.priorities, self._group(group, "first")])

    @changes
    def prioritize(self, groups: Any) -> None:
        """Set all priorities, from a list or a text with commas. An empty one removes them."""
        order = self._groups(groups, "first")
        self._repin([*(pin for pin in self.pins if pin.kind != "first"), *first_pins(order)])

    @property
    def is_near(self) -> bool:
        return self.instance is not self.original

    @changes
    def stay_near(self, earlier: Any = None) -> str:
        """Count the changes from a row (or the selected), or from anything that `near=` takes.

        If that shares only some variables with the instance, this returns a warning that says so.
        """
        name = "an earlier solution"
        if earlier is None or isinstance(earlier, Row):
            self._recall(earlier := self._given(earlier))
            name = f"what was {earlier.name}, at cost {format_cost(earlier.solution.cost)}"
        result = restricted(self.original, Restriction(near=earlier))
        pin = near_pin(result, name)
        if pin.value not in (each.value for each in of_kind(self.pins, "near")):
            self.pin(pin)
        return " ".join(result.warnings[len(self.original.warnings) :])

    @changes
    def stop_staying_near(self) -> None:
        """The pins about `changes` go with it, and a front goes on without that group."""
        self.unpin(*of_kind(self.pins, "near"))

    @property
    def change_weight(self) -> Cost:
        return next((pin.weight for pin in of_kind(self.pins, "change")), 1)

    def reweigh_changes(self, weight: Cost | float | str) -> None:
        """What each change costs. It stays when another solution is chosen to stay near."""
        self.pin(Pin("change", 0, checked_weight(weight)))

    def pins_on_group(self, group: str) -> list[Pin]:
        return [pin for pin in of_kind(self.pins, "cap", "first") if pin.name == group]

    @property
    def cap_conflict(self) -> CapConflict | None:
        """The caps in `conflict`, with the least that each group can cost under the other pins."""
        return self._conflict.cap_conflict if self._conflict else None

    def show_front(self, groups: Any = None) -> None:
        """Switch to the front of all groups, or of those in a list or a text with commas."""
        self.switch(Mode("front", groups=self._groups(groups, "groups")))

    @property
    def front(self) -> Front | None:
        """In the mode "front": the rows as a value, without those that are kept."""
        with self.lock:
            if not isinstance(self.listing, FrontListing):
                return None
            front, blamed = self.listing.front, self.cap_conflict
            return replace(front, cap_conflict=blamed) if blamed else front

    def trade_offs(self, row: Row | None = None) -> list[TradeOff]:
        """What the steps from a point (or the selected) to its neighbours buy, as sentences.

        Each has the `place` of that neighbour, from 0. A row that is no point in view has none.
        """
        with self.lock:
            row, front = row or self.selected, self.front
            if row is None or front is None or row.query != self.listing.query:
                return []
            point = self.listing.row_of(row.solution)
            return [] if point is None or point.kept else trade_offs(front, point.rank - 1)

    def _recall(self, row: Row) -> None:
        """The next list starts from it, and the store may have dropped a point of a large front."""
        self._all_listings.known.add([row.solution], row.query.pins)

    def _groups(self, given: Any, purpose: str) -> tuple[str, ...]:
        is_blank = given is None or (isinstance(given, str) and not given.strip())
        return () if is_blank else checked_groups(self.instance, given, purpose)

    def _group(self, name: str, purpose: str) -> str:
        if name == CHANGES and name not in self.groups:
            raise UsageError(NOT_NEAR)
        return checked_group(self.instance, name, purpose)
