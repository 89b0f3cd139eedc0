"""The part of an exploration that chooses the list in view: stepping and modes."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from explorer.exploration.all_listings import AllListings
from explorer.exploration.history import History
from explorer.exploration.interrupts import interrupts_held
from explorer.exploration.pins import (
    Pins,
)
from explorer.exploration.query import Mode, Query, Row
from explorer.exploration.questions import PinConflict
from explorer.values.arguments import require_count
from explorer.values.errors import UsageError
from explorer.values.groups import front_groups, group_members
from explorer.values.instance import Instance
from explorer.values.over import over
from explorer.values.settings import ENDLESS, Settings
from explorer.values.within import Within

SPREAD_WITHIN = Within.parse("10%")

_Self = TypeVar("_Self", bound="Steering")
_Result = TypeVar("_Result")
_Arguments = ParamSpec("_Arguments")


def changes(
    method: Callable[Concatenate[_Self, _Arguments], _Result],
) -> Callable[Concatenate[_Self, _Arguments], _Result]:
    """Marks a method that changes the exploration, which any thread may call."""

    @wraps(method)
    def locked(self: _Self, /, *args: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        with self.lock, interrupts_held():
            result = method(self, *args, **named)
            self.revision += 1
            return result

    return locked


class Steering:
    """See `Exploration`."""

    def __init__(
        self,
        all_listings: AllListings,
        mode: Mode,
        within: Within | None,
        over: str | None,
        history: History,
    ) -> None:
        self.original: Instance = all_listings.instance  # `listing.instance` has the pins
        # The original, with the wishes in `changes` while there is a solution to stay near.
        self.instance: Instance = all_listings.with_changes(history.pins)
        self.settings: Settings = all_listings.settings
        self.lock = threading.RLock()
        self.revision = 0  # rises with every change, so a front end knows when to draw
        self.closed = False
        self._all_listings = all_listings
        self._history = history
        self._conflict: PinConflict | None = None
        self.over = over  # the variables that tell solutions apart, in the modes that allow it
        self._limit_is_lent = False  # to a spread, so it ends with that mode
        # As they were asked for. A front has no limit, and loses a group when `changes` goes.
        self._mode, self._limit = self._checked(mode), within
        self.listing = all_listings.bring_forward(self._query())

    @property
    def mode(self) -> Mode:
        return self.listing.query.mode

    @property
    def within(self) -> Within | None:
        return self.listing.query.within

    @property
    def pins(self) -> Pins:
        return self.listing.query.pins

    @property
    def selected(self) -> Row | None:
        return self.listing.selected

    @changes
    def select(self, rank: int) -> None:
        """Select the row of this rank, or the nearest that there is."""
        self.listing.select(max(0, min(rank, self.listing.row_count) - 1))

    @changes
    def step(self, steps: int = 1) -> None:
        """Select the next row, or with -1 the one before. Past the end, it finds one more."""
        listing = self.listing
        rank = (self.selected.rank if self.selected else 0) + steps
        if rank > listing.row_count and not listing.ending and self.mode.grows:
            index = listing.listed_count
            if not listing.running or index >= listing.wanted:
                self.more(1)
            if listing.listed_count > index or not listing.kept:
                listing.select(index, chosen=False)  # it is the place that is wanted
        else:
            self.select(rank)

    @changes
    def more(self, count: int = 1) -> None:
        """Find more solutions. A set gets ten more seconds instead, and a front goes on."""
        require_count("the number of solutions", count)
        self._require_open()
        self.listing.more(count)

    def keep_going(self) -> None:
        """Search until `stop`, or until there is nothing more to find."""
        self.more(ENDLESS)

    @changes
    def switch(self, mode: Mode) -> None:
        """Show the list of another mode. The present one is kept as it is.

        A spread of any cost is of little use, so it starts within 10% unless a limit is set.
        """
        mode, within = self._checked(mode), None if self._limit_is_lent else self._limit
        enters = mode.kind == "spread" and (self.mode.kind != "spread" or self._limit_is_lent)
        self._limit_is_lent = enters and within is None
        self._show(mode, SPREAD_WITHIN if self._limit_is_lent else within)

    @changes
    def tell_apart(self, variables: str | None) -> None:
        """By variables, named as for `--over`, or with None by the falsified soft clauses."""
        spec = over(self.instance, variables).distinction.spec or None
        if spec and self.mode.covers:
            raise UsageError("coverage is about wishes: over variables, choose the spread")
        if spec and self.mode.kind == "front":
            raise UsageError("the points of a front differ in their costs: choose another mode")
        self.over = spec
        self._show(self._mode, self._limit)

    @changes
    def limit(self, within: Within | str | float | None) -> None:
        """Allow only costs within an amount (`5`) or a percentage (`"2%"`) of the optimum."""
        if within is not None and not isinstance(within, Within):
            within = Within.parse(within) if str(within).strip() else None
        if within is not None and self.mode.kind == "front":
            raise UsageError("a front has no limit on the total cost: cap a group instead")
        self._limit_is_lent = False
        self._show(self._mode, within)

    def _given(self, row: Row | None) -> Row:
        if (row := row or self.selected) is None:
            raise UsageError("there is no solution yet")
        return row

    def _show(self, mode: Mode, within: Within | None) -> None:
        self._require_open()
        if self._conflict and self._history.pins != self.pins:
            self._conflict.close()
            self._conflict = None
        self._mode, self._limit = mode, within
        self.instance = self._all_listings.with_changes(self._history.pins)
        self.listing = self._all_listings.bring_forward(self._query())
        self._look_for_conflict()

    def _checked(self, mode: Mode) -> Mode:
        if mode.kind != "front":
            return mode
        groups = front_groups(self.instance, mode.groups or None)
        return Mode("front", groups=groups if mode.groups else ())

    def _query(self) -> Query:
        mode, pins = self._mode, self._history.pins
        if mode.kind == "front":
            present = tuple(group_members(self.instance))
            left = tuple(group for group in mode.groups if group in present)
            if len(groups := left if len(left) > 1 else present) > 1:
                return Query(Mode("front", groups=groups), None, pins)
            mode = Mode()
        return Query(mode, self._limit, pins, None if mode.covers else self.over)

    def _look_for_conflict(self) -> None:
        if self.listing.ending == "unsatisfiable" and self._conflict is None:
            self._conflict = PinConflict(self.original, self.pins, self.settings)

    def _require_open(self) -> None:
        if self.closed:
            raise UsageError("this exploration is closed: it can be read, but not search")
