"""What passes between a worker and its parent, besides the engine's events."""

from explorer.engine.events import Event
from explorer.values.frozen import frozen
from explorer.values.solution import Hints


@frozen
class Want:
    """Work until the list has this many solutions. Also ends a pause."""

    count: int


@frozen
class Pause:
    """Stop after the current slice, and keep everything."""


@frozen
class Suggest:
    """Solutions that were found elsewhere."""

    hints: Hints


@frozen
class Findings:
    """What one of several jobs tells the others."""

    content: object


@frozen
class Weakened:
    """A kernel has failed, and the search does without it. Each search says so once at most."""

    warning: str


@frozen
class Ended:
    """The search has nothing more to find."""


@frozen
class Failed:
    """The worker is gone. `refused`: it would not do what was asked, as opposed to a fault."""

    reason: str
    refused: bool = False


Message = Event | Findings | Weakened | Ended | Failed
