"""A search under a cap that may yet fall. Its solutions are passed on, and its proofs are not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from explorer.engine import events
from explorer.engine.caps.translating import translated
from explorer.engine.events import Event, Working
from explorer.engine.requests import ForSolutions, FrontRequest, StepwiseRequest, TopKRequest
from explorer.engine.search import Search
from explorer.engine.tuning import CAPS
from explorer.values.front import vector_of
from explorer.values.solution import Hints, Solution

_NO_NEWS = Working("searching under the least cost in hand")


class Provisional:
    def __init__(self, request: ForSolutions, search: Search) -> None:
        self.search, self._request, self._events = search, request, search.events()
        self.news: Sequence[Solution] = ()  # those of the latest event
        self._listed: list[Solution] = []
        self._rest: Sequence[Solution] = ()
        self._latest: dict[bytes, None] = {}
        self._waits_at: int | None = None

    @staticmethod
    def from_one(request: ForSolutions, solution: Solution) -> Iterator[Event]:
        """What can be shown of the first solution under a cap, before any search under it."""
        yield events.CandidateFound(solution)
        if isinstance(request, TopKRequest | StepwiseRequest):
            yield events.InHand((solution,))
        elif isinstance(request, FrontRequest):
            yield events.FrontChanged({vector_of(solution, request.groups): solution}, afresh=True)

    @property
    def hints(self) -> Hints:
        return tuple(self._latest)[-CAPS.most_hints :]

    def advance(self) -> Event | None:
        """None if it has nothing to do."""
        if self._waits_at == self.search.wanted or (event := next(self._events, None)) is None:
            return None
        self._waits_at = self.search.wanted if isinstance(event, events.Waiting) else None
        self.news = ()
        event = self._unproven(translated(event, self._request.instance))
        self._note_hints()
        return event

    def _note_hints(self) -> None:
        self._latest = dict.fromkeys([*self.hints, *(each.packed_values for each in self.news)])

    def _unproven(self, event: Event) -> Event:
        match event:
            case events.CandidateFound(solution) if not self._listed:
                return events.CandidateFound(*self._noted([solution]))
            case events.BoundRaised() if not self._listed:  # a lower cap only raises it
                return event
            case events.SolutionProven(solution, rest) | events.StepFound(solution, in_hand=rest):
                self._listed += self._noted([solution])
                if not isinstance(self._request, TopKRequest | StepwiseRequest):
                    return events.CandidateFound(self._listed[0])
                others = self._rest if rest is None else rest
                self._rest = [each for each in others if each.identity != solution.identity]
                return events.InHand((*self._listed, *self._rest))
            case events.Superseded():  # by the next group that comes first
                self._listed, self._rest = [], ()
                return event
            case events.InHand(solutions):
                self._rest = self._noted(solutions)
                return events.InHand((*self._listed, *self._rest))
            case events.SetImproved(team):
                members = self._noted(team.solutions)
                doubtful = replace(team, proven=False, saturated=False, provisional=True)
                return events.SetImproved(replace(doubtful, solutions=members))
            case events.SpreadImproved(spread):
                members, plain = (
                    self._noted(spread.solutions),
                    spread.none_yet(self._request.instance),
                )
                return events.SpreadImproved(
                    replace(plain, solutions=members, distance=spread.distance)
                )
            case events.FrontChanged(points):
                points = dict(zip(points, self._noted([*points.values()]), strict=True))
                return replace(event, points=points, proven=False)
        return event if isinstance(event, Working) else _NO_NEWS

    def _noted(self, solutions: Sequence[Solution]) -> tuple[Solution, ...]:
        self.news = unproven = tuple(replace(each, proven=False) for each in solutions)
        return unproven

    def close(self) -> None:
        self._events.close()
