"""What passes between a worker and its parent, besides the engine's events."""

from dataclasses import dataclass

from explorer.engine.events import Event
from explorer.values.solution import Hints


@dataclass(frozen=True)
class Want:
    """Work until the list has this many solutions. Also ends a pause."""

    count: int


@dataclass(frozen=True)
class Pause:
    """Stop after the current slice, and keep everything."""


@dataclass(frozen=True)
class Suggest:
    """Solutions that were found elsewhere."""

    hints: Hints


@dataclass(frozen=True)
class Findings:
    """What one of several jobs tells the others."""

    content: object


@dataclass(frozen=True)
class Weakened:
    """A kernel has failed, and the search does without it. Each search says so once at most."""

    warning: str


@dataclass(frozen=True)
class Ended:
    """The search has nothing more to find."""


@dataclass(frozen=True)
class Failed:
    """The worker is gone. `refused`: it would not do what was asked, as opposed to a fault."""

    reason: str
    refused: bool = False


Message = Event | Findings | Weakened | Ended | Failed
