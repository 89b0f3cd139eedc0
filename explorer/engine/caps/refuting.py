"""While no solution keeps to the caps: the least that each group can cost under the other caps.

As an objective a group gets a bound much sooner than as a cap. One above its cap refutes them all,
and a solution within it is the first.
"""

from collections.abc import Generator
from contextlib import ExitStack, closing

from explorer.engine import events
from explorer.engine.caps.least import least_of, without_cap
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Event, Working
from explorer.engine.portfolio import Meter
from explorer.engine.requests import ForSolutions
from explorer.engine.top_k.search import TopKSearch
from explorer.engine.tuning import CAPS, SHARE
from explorer.values.caps import Cap
from explorer.values.groups import group_members
from explorer.values.solution import Hints, pack


class Refuting:
    """It costs nothing until it is run, and is due for some of the work of the search it helps."""

    def __init__(self, request: ForSolutions, supplier: Supplier) -> None:
        self._request, self._supplier = request, supplier
        self._meter = Meter(getattr(request, "work_limit", None) is not None)
        self._found: Hints = ()
        self._is_needed, self.has_refuted = not getattr(request, "known", ()), False

    @property
    def work(self) -> float:
        return self._meter.work

    def is_due(self, work: float) -> bool:
        return self._is_needed and self.work < SHARE.steady.gaining * (work - CAPS.refuting_after)

    def notice(self, event: Event) -> None:
        """What the other search reports."""
        has_solution = events.CandidateFound | events.SolutionProven | events.StepFound
        self._is_needed &= not isinstance(event, has_solution | events.FrontChanged)

    def news(self) -> Hints:
        found, self._found = self._found, ()
        return found

    def events(self) -> Generator[Event, None, None]:
        with ExitStack() as stack:
            caps = self._request.instance.caps
            searches = [stack.enter_context(closing(self._lower(cap))) for cap in caps]
            for turns in zip(*searches, strict=False):
                yield turns[-1]
        self._is_needed = False

    def _lower(self, cap: Cap) -> Generator[Event, None, None]:
        """It ends as soon as it is known whether the caps can hold."""
        instance, turn = self._request.instance, Working(f"lowering {cap.group} to its cap")
        members = group_members(instance)[cap.group]
        request = least_of(without_cap(instance, cap.group), members, self._request.settings)
        with closing(TopKSearch(request, self._supplier, 0, True, self._meter).events()) as found:
            for event in found:
                match event:
                    case Working():
                        yield turn
                    case events.CandidateFound(best) | events.SolutionProven(best) if (
                        best.cost <= cap.most
                    ):
                        self._found = (pack(best.values[: instance.variable_count]),)
                        return
                    case events.BoundRaised(bound) if bound > cap.most:
                        break
                    case events.SolutionProven() | events.Exhausted():
                        break
        self.has_refuted = True
