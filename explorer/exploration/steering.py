"""The half of an exploration that searches: stepping, modes and pins."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial, wraps
from typing import Concatenate, ParamSpec, TypeVar

from explorer.exploration.all_listings import AllListings
from explorer.exploration.earlier import own_count, staying_literal
from explorer.exploration.group_pins import in_order, require_groups
from explorer.exploration.history import History
from explorer.exploration.interrupts import interrupts_held
from explorer.exploration.pins import (
    Pin,
    Pins,
    checked_pin,
    checked_wish,
    in_words,
    original_weight,
    parse_weight,
    scaled_group,
)
from explorer.exploration.query import Mode, Query, Row
from explorer.exploration.questions import PinConflict
from explorer.text.clause_names import clause_name
from explorer.values.arguments import require_count
from explorer.values.costs import Cost
from explorer.values.errors import UsageError
from explorer.values.groups import front_groups, group_members
from explorer.values.instance import Instance
from explorer.values.near import CHANGES, checked_weight
from explorer.values.over import over
from explorer.values.rules import Explanation, Rule
from explorer.values.settings import ENDLESS, Settings
from explorer.values.wishes import amount_at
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
            raise UsageError("coverage is about soft clauses: over variables, choose the spread")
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

    def pin_clause(self, number: int, satisfied: bool = True) -> None:
        """Any soft clause of a wish per unit stands for the whole wish."""
        self.pin(Pin.on_wish(self.instance, number, bool(satisfied)))

    def pin_amount(self, number: int, row: Row | None = None) -> None:
        """Let a wish per unit be missed at most as far as in a row (or the selected)."""
        number = checked_wish(self.instance, number)
        if (amount := amount_at(self.instance, number)) is None:
            raise UsageError(f"{clause_name(self.instance, number)} has no amount")
        self.pin(Pin.at_most(amount, self._given(row).solution.falsified_mask))

    def pin_variable(self, variable: int | str, value: bool = True) -> None:
        """The variable is given by number or by name."""
        self.pin(Pin("variable", self._variable_number(variable), bool(value)))

    def reweigh(self, number: int, weight: Cost | float | str) -> None:
        """Give a wish another weight, or weight per unit, or an objective a factor. It is a pin."""
        self.pin(Pin.weighing(self.instance, number, parse_weight(weight)))

    def scale(self, group: str, factor: Cost | float | str) -> None:
        """Give a group's wishes their original weights times the factor."""
        factor = parse_weight(factor, "the factor")
        if group != CHANGES or self.instance is self.original:
            self.pin(*scaled_group(self.original, group, factor))
            return
        has_own = group in group_members(self.original)
        own = scaled_group(self.original, group, factor) if has_own else []
        self.pin(*own, Pin("change", 0, checked_weight(factor)))

    def set_aside(self, *rules: Rule) -> None:
        """Go on without these rules. That is a pin too."""
        self.pin(*map(Pin.aside, rules))

    @changes
    def pin(self, *pins: Pin) -> None:
        """Add pins in one step, each in place of any of its kind and number."""
        self._repin(self._with(pins))

    def _with(self, pins: Iterable[Pin]) -> Pins:
        checked = [self._lasting(checked_pin(self.instance, pin)) for pin in pins]
        on_cells = [pin for pin in checked if pin.kind == "cell"]
        kept = [old for old in self.pins if not any(new.overrules(old) for new in on_cells)]
        latest = {pin.place: pin for pin in (*kept, *checked)}.values()
        require_groups(self.original, tuple(latest))
        weight = partial(original_weight, self.original)
        return tuple(
            pin for pin in latest if not pin.weighs or Fraction(pin.weight) != weight(pin.number)
        )

    def _lasting(self, pin: Pin) -> Pin:
        """No pin may rest on a wish in `changes`, as those go with the solution to stay near."""
        if pin.kind == "weight" and pin.number > own_count(self.instance):
            raise UsageError(f"all changes have one weight: scale the group {CHANGES} instead")
        return Pin.on_wish(self.instance, pin.number, pin.grants) if pin.kind == "clause" else pin

    @changes
    def unpin(self, *pins: Pin) -> None:
        """Remove these pins, in one step of the history. `unpin(*pins)` removes all."""
        self._repin(each for each in self.pins if each not in pins)

    def pins_on(self, kind: str, number: int) -> list[Pin]:
        """The pins on one "variable", or on one "clause" and its weight."""
        if kind != "variable" and own_count(self.instance) < number <= len(self.instance.soft):
            kind, number = "variable", abs(staying_literal(self.instance, number))
        kinds = ("variable",) if kind == "variable" else ("clause", "weight", "amount", "rate")
        return [pin for pin in self.pins if pin.kind in kinds and pin.number == number]

    @property
    def can_undo(self) -> bool:
        return self._history.can_move(-1)

    @property
    def can_redo(self) -> bool:
        return self._history.can_move(1)

    @changes
    def undo(self) -> None:
        """Take back the last change of pins, if there is one."""
        self._require_open()
        history = self._history
        front = history.fronts.get(history.position) if self._mode == Mode() else None
        history.move(-1)
        self._show(Mode("front", groups=front) if front else self._mode, self._limit)

    @changes
    def redo(self) -> None:
        self._require_open()
        history = self._history
        leaves = history.move(1) and history.position in history.fronts and self.mode.groups
        self._show(Mode() if leaves else self._mode, self._limit)

    @property
    def conflict(self) -> Pins | None:
        """A minimal set of pins that leaves no solution; empty if the hard clauses alone do."""
        return self._conflict.pins if self._conflict else None

    @property
    def explanation(self) -> Explanation | None:
        """The rules that contradict the pins in `conflict` or, if there are none, each other."""
        return self._conflict.explanation if self._conflict else None

    @property
    def pins_in_words(self) -> list[tuple[str, Pins]]:
        return in_words(self.instance, self.pins)

    def _variable_number(self, variable: int | str) -> int:
        if isinstance(variable, str):
            if variable not in self.instance.variables_by_name:
                raise UsageError(f"there is no variable named {variable!r}")
            variable = self.instance.variables_by_name[variable]
        return checked_pin(self.instance, Pin("variable", variable, True)).number

    def _given(self, row: Row | None) -> Row:
        if (row := row or self.selected) is None:
            raise UsageError("there is no solution yet")
        return row

    def _repin(self, pins: Iterable[Pin], leaves_front: bool = False) -> None:
        self._require_open()
        self._history.push(in_order(self.original, pins), self.mode.groups if leaves_front else ())
        # A front that has given way to top-k comes back only through undo.
        mode = self._mode if self._mode.kind == self.mode.kind else self.mode
        self._show(Mode() if leaves_front else mode, self._limit)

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
