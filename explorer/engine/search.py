"""What every search offers to whoever drives it."""

from abc import ABC, abstractmethod
from collections.abc import Generator

from explorer.engine.events import Event
from explorer.engine.portfolio import Meter
from explorer.values.solution import Hints


class Search(ABC):
    """A generator of events that does a bounded slice of work between two of them.

    Its driver stops it by not asking for the next event, which is all there is to
    cancellation and time limits.
    """

    wanted = 1  # how long a list should become before the search waits
    meter: Meter

    @property
    def work(self) -> float:
        return self.meter.work

    @abstractmethod
    def events(self) -> Generator[Event, None, None]:
        """Ends when there is nothing more to find."""

    def take_hints(self, hints: Hints) -> None:  # noqa: B027
        """More assignments like those of its request."""

    def export_findings(self) -> object | None:
        """What is new for other searches of the same request, if anything is."""
        return None

    def import_findings(self, findings: object) -> None:  # noqa: B027
        """Take in what another search of the same request has exported."""
