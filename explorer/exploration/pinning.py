"""The part of an exploration that sets and removes pins, with undo."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import partial

from explorer.exploration.earlier import own_count, staying_literal
from explorer.exploration.group_pins import in_order, require_groups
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
from explorer.exploration.query import Mode, Row
from explorer.exploration.steering import Steering, changes
from explorer.text.clause_names import clause_name
from explorer.values.costs import Cost
from explorer.values.errors import UsageError
from explorer.values.groups import group_members
from explorer.values.near import CHANGES, checked_weight
from explorer.values.rules import Explanation, Rule
from explorer.values.wishes import amount_at


class Pinning(Steering):
    """See `Exploration`."""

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

    def _repin(self, pins: Iterable[Pin], leaves_front: bool = False) -> None:
        self._require_open()
        self._history.push(in_order(self.original, pins), self.mode.groups if leaves_front else ())
        # A front that has given way to top-k comes back only through undo.
        mode = self._mode if self._mode.kind == self.mode.kind else self.mode
        self._show(Mode() if leaves_front else mode, self._limit)
