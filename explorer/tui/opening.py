"""From what the user names to an exploration."""

import os
from dataclasses import dataclass, field

from explorer.exploration import Exploration, Mode, Pin
from explorer.formats import load
from explorer.formats.saved import is_saved
from explorer.values.assumptions import assumed_literals
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.settings import Settings
from explorer.values.within import Within

DEFAULT_DISTANCE = 2
DEFAULT_K = 5
WIDE, TALL = 120, 36  # from here on, panes stand side by side, and two views show at once


@dataclass(frozen=True)
class Opening:
    """The command line's options, which hold for every file that is opened later too."""

    settings: Settings = field(default_factory=lambda: Settings(jobs=2))
    mode: Mode = field(default_factory=Mode)
    within: Within | None = None
    first: int = 10
    over: str | None = None
    assume: str | None = None

    def open(self, source: str) -> Exploration:
        if not is_saved(path := os.path.expanduser(source)):
            instance = load(source)
            start = (self.settings, self.mode, self.within, self.first)
            return Exploration(instance, *start, over=self.over, pins=self._pins(instance))
        exploration = Exploration.open(path, self.settings)
        if self.within is not None:
            exploration.limit(self.within)
        if self.mode != Mode():
            exploration.switch(self.mode)
        if self.over is not None:
            exploration.tell_apart(self.over)
        exploration.pin(*self._pins(exploration.instance))
        return exploration

    def _pins(self, instance: Instance) -> list[Pin]:
        literals = assumed_literals(instance, self.assume)
        if both := [literal for literal in literals if -literal in literals]:
            raise UsageError(f"--assume has variable {abs(both[0])} both true and false")
        return [Pin("variable", abs(literal), literal > 0) for literal in literals]
