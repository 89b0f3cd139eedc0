"""From what the user names to an exploration, for both explorers."""

import os
from dataclasses import dataclass, field
from typing import Any

from explorer.exploration.group_pins import pins_in
from explorer.exploration.model import Exploration
from explorer.exploration.pins import Pin
from explorer.exploration.query import Mode
from explorer.exploration.steering import SPREAD_WITHIN
from explorer.formats import load
from explorer.formats.restricted import restricted
from explorer.formats.saved import is_saved
from explorer.values.assumptions import assumed_literals
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.over import over
from explorer.values.restriction import Restriction
from explorer.values.settings import Settings
from explorer.values.within import Within


@dataclass(frozen=True)
class Opening:
    """The options for the first list. In the terminal they hold for files opened later too."""

    settings: Settings = field(default_factory=lambda: Settings(jobs=2))
    mode: Mode = field(default_factory=Mode)
    within: Within | None = None
    first: int = 10
    over: Any = None
    assume: Any = None
    trade_offs: Restriction = field(default_factory=Restriction)  # for caps, first and near

    def open(self, source: str) -> Exploration:
        path = os.path.expanduser(source)
        return self.reopen(path) if is_saved(path) else self.start(load(source))

    def start(self, instance: Instance) -> Exploration:
        pins, warnings = self._pins(instance)
        start = (self.settings, self.mode, self._limit, self.first)
        exploration = Exploration(instance, *start, over=self._spec(instance), pins=pins)
        exploration.warnings += warnings
        return exploration

    def reopen(self, path: str | os.PathLike[str]) -> Exploration:
        exploration = Exploration.open(path, self.settings)
        try:
            self._apply(exploration)
        except BaseException:
            exploration.close()
            raise
        return exploration

    def _apply(self, exploration: Exploration) -> None:
        """Further priorities come after the saved ones."""
        instance = exploration.instance if self.trade_offs.near is None else exploration.original
        pins, warnings = self._pins(instance.changed(first=exploration.priorities))
        exploration.pin(*pins)
        exploration.warnings += warnings
        if self.mode != Mode():
            exploration.switch(self.mode)
        if self._limit is not None:
            exploration.limit(self._limit)
        if self.over is not None:
            exploration.tell_apart(self._spec(exploration.instance))

    @property
    def _limit(self) -> Within | None:
        return self.within or (SPREAD_WITHIN if self.mode.kind == "spread" else None)

    def _spec(self, instance: Instance) -> str | None:
        return over(instance, self.over).distinction.spec or None

    def _pins(self, instance: Instance) -> tuple[list[Pin], tuple[str, ...]]:
        """With the warnings about the earlier solution."""
        literals = assumed_literals(instance, self.assume)
        if both := [literal for literal in literals if -literal in literals]:
            raise UsageError(f"--assume has variable {abs(both[0])} both true and false")
        asked = restricted(instance, self.trade_offs)
        is_new = asked.meaning.earlier is not instance.meaning.earlier
        own = [pin for pin in pins_in(asked) if is_new or pin.kind in ("cap", "first")]
        return [*map(Pin.on_literal, literals), *own], asked.warnings[len(instance.warnings) :]
