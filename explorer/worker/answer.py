"""The state of an answer, folded from a search's messages. Every front end reads this."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, TypeVar

from explorer.engine import events
from explorer.values.caps import CapConflict
from explorer.values.costs import Cost
from explorer.values.findings import Backbone, Spread
from explorer.values.front import Front, Vector
from explorer.values.solution import DiverseSet, Solution
from explorer.worker.messages import Ended, Failed, Message, Weakened

_MOST_BOUNDS = 4000

Bounds = tuple[float, Cost | None, Cost | None]  # seconds, lower and upper bound on a cost
_Set = TypeVar("_Set", DiverseSet, Spread)


class Listed(NamedTuple):
    solution: Solution
    gain: Cost | None = None  # the coverage that it adds, if it is a step


class Answer:
    """It may outlive its search. One that goes on starts with less, and that is passed over.

    A list can be longer than memory allows, so its solutions wait in `arrived` to be taken.
    """

    def __init__(self, clock: Callable[[], float] = lambda: 0.0) -> None:
        self.arrived: deque[Listed] = deque()
        self.count = 0  # of all that have arrived
        self.candidate: Solution | None = None  # unproven, for the next place in the list
        self._in_hand: dict[bytes, Solution] = {}
        self.lower_bound: Cost | None = None  # on the cost at that place
        self.bounds: list[Bounds] = []
        self.diverse_set: DiverseSet | None = None
        self.spread: Spread | None = None
        self.backbone: Backbone | None = None
        self.front_points: dict[Vector, Solution] = {}
        self.front_change: events.FrontChanged | None = None  # the latest
        self.cap_conflict: CapConflict | None = None
        self.conflict: events.ConflictFound | None = None
        self.explained: events.Explained | None = None
        self.activity = "starting"
        self._tried: dict[str, None] = {}
        self.ending: str | None = None  # an `Exhausted.reason`, or "proven" for a set
        self.failure: Failed | None = None
        self.warning: str | None = None  # why strategies are left out
        self.search_is_over = False
        self._clock = clock

    @property
    def best(self) -> Solution | None:
        """The first that waits to be taken, or else the candidate."""
        return self.arrived[0].solution if self.arrived else self.candidate

    @property
    def best_set(self) -> DiverseSet | Spread | None:
        return self.spread if self.diverse_set is None else self.diverse_set

    def set_or(self, none_yet: _Set) -> _Set:
        """The diverse set or the spread. One without members is false, but may be a proof."""
        return self.best_set if isinstance(self.best_set, type(none_yet)) else none_yet

    def front(self, groups: tuple[str, ...]) -> Front:
        points, latest = self.front_points, self.front_change or events.FrontChanged({})
        solutions = tuple(map(points.__getitem__, sorted(points)))
        return Front(groups, solutions, latest.proven, latest.is_full)

    def conflict_among(self, literals: Sequence[int]) -> tuple[int, ...]:
        """The answer to `ConflictRequest.among_assumptions`."""
        groups = self.conflict.groups if self.conflict else None
        return tuple(literals[group] for group in groups or ())

    def in_hand(self, count: int) -> list[Solution]:
        """The unproven solutions that follow the list, if the request asked for them."""
        return list(islice(self._in_hand.values(), max(0, count)))

    def solutions(self) -> Iterator[Solution]:
        """All that it holds, proven or not."""
        yield from (listed.solution for listed in self.arrived)
        yield from filter(None, [self.candidate])
        yield from self._in_hand.values()
        yield from () if self.best_set is None else self.best_set.solutions
        yield from self.front_points.values()

    @property
    def tried(self) -> str:
        """Every activity so far, for when no solution is known."""
        return ", ".join(self._tried)

    def take(self, message: Message) -> None:
        match message:
            case events.Working(activity):
                self.activity = activity
                self._tried[activity] = None
            case events.BoundRaised(cost) if self.lower_bound is None or cost > self.lower_bound:
                self.lower_bound = cost
                self._note_bounds(self.candidate)
            case events.CandidateFound(solution) if (
                self.candidate is None or solution.units < self.candidate.units
            ):
                self.candidate = solution
                self._note_bounds(solution)
            case events.InHand(solutions):
                self._hold(solutions)
            case events.SolutionProven(solution, rest):
                # One that was in hand turns proven as it is, with the values that were shown.
                shown = self._in_hand.pop(solution.identity, None) if self._in_hand else None
                if shown and shown.units == solution.units:
                    solution = replace(shown, proven=True)
                self._list(Listed(solution))
                if rest is not None:
                    self._hold(rest)
                if not message.another_follows:
                    self.lower_bound = solution.cost
                    self._note_bounds(solution)
            case events.StepFound(solution, gain, _, rest):
                self._list(Listed(solution, gain))
                self._hold(rest)
            case events.SetImproved(best):
                self._consider(best)
            case events.SpreadImproved(spread) if spread.solutions or spread.proven:
                self.spread = spread
            case events.BackboneGrew(known):
                self.backbone = known
            case events.FrontChanged():
                self._change_front(message)
            case events.Superseded():
                self.candidate = self.diverse_set = self.spread = None
                self.bounds[:] = [(seconds, lower, None) for seconds, lower, _ in self.bounds]
                self._change_front(events.FrontChanged({}, afresh=True))
                self._hold(())
            case events.CapsBlamed(blamed):
                self.cap_conflict = blamed
            case events.ConflictFound():
                self.conflict = message
            case events.Explained():
                self.explained = message
            case events.Exhausted(reason):
                self.ending, self.candidate, self.lower_bound = reason, None, None
                self._hold(())
            case Weakened(warning):
                self.warning = self.warning or warning
            case Failed():
                self.failure, self.search_is_over = None if self.ending else message, True
            case Ended():
                self.search_is_over = True
                if not self.ending and self.best_set is not None and self.best_set.proven:
                    self.ending = "proven" if self.best_set.solutions else "unsatisfiable"
                if self.backbone is not None and self.backbone.proven:
                    self.ending = "unsatisfiable" if self.backbone.optimum is None else "proven"
                if self.front_change and self.front_change.proven:
                    self.ending = "proven" if self.front_points else "unsatisfiable"

    def await_new_search(self) -> None:
        self.activity, self.failure, self.search_is_over = "starting", None, False

    def _change_front(self, change: events.FrontChanged) -> None:
        if change.afresh:
            self.front_points = {}
        for vector in change.beaten:
            del self.front_points[vector]
        self.front_points.update(change.points)
        self.front_change = change

    def _hold(self, solutions: Iterable[Solution]) -> None:
        self._in_hand = {each.identity: each for each in solutions}

    def _list(self, listed: Listed) -> None:
        self.arrived.append(listed)
        self.count += 1
        self.candidate = None

    def _consider(self, best: DiverseSet) -> None:
        earlier = self.diverse_set
        if earlier is not None and best.coverage < earlier.coverage:
            if not (earlier.provisional and best.solutions):
                return
        elif earlier is not None and best.solutions and earlier.upper_bound < best.upper_bound:
            if best.provisional:  # the earlier search had got as far as the true limit
                return
            proven = best.coverage == earlier.upper_bound
            members = tuple(replace(each, proven=proven) for each in best.solutions)
            best = replace(best, solutions=members, upper_bound=earlier.upper_bound, proven=proven)
        self.diverse_set = best

    def _note_bounds(self, upper: Solution | None) -> None:
        self.bounds.append((self._clock(), self.lower_bound, upper.cost if upper else None))
        if len(self.bounds) > _MOST_BOUNDS:
            del self.bounds[_MOST_BOUNDS // 4 :: 2]
