"""The state of an answer, folded from a search's messages. Every front end reads this."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from explorer.engine import events
from explorer.values.costs import Cost
from explorer.values.solution import DiverseSet, Solution
from explorer.worker.messages import Ended, Failed, Message

_MOST_BOUNDS = 4000

Bounds = tuple[float, Cost | None, Cost | None]  # seconds, lower and upper bound on a cost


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
        self.lower_bound: Cost | None = None  # on the cost at that place
        self.bounds: list[Bounds] = []
        self.diverse_set: DiverseSet | None = None
        self.conflict: events.ConflictFound | None = None
        self.activity = "starting"
        self.ending: str | None = None  # an `Exhausted.reason`, or "proven" for a diverse set
        self.failure: Failed | None = None
        self.search_is_over = False
        self._clock = clock

    @property
    def best(self) -> Solution | None:
        """The first that waits to be taken, or else the candidate."""
        return self.arrived[0].solution if self.arrived else self.candidate

    def take(self, message: Message) -> None:
        match message:
            case events.Working(activity):
                self.activity = activity
            case events.BoundRaised(cost) if self.lower_bound is None or cost > self.lower_bound:
                self.lower_bound = cost
                self._note_bounds(self.candidate)
            case events.CandidateFound(solution) if (
                self.candidate is None or solution.units < self.candidate.units
            ):
                self.candidate = solution
                self._note_bounds(solution)
            case events.SolutionProven(solution):
                self._list(Listed(solution))
                self.lower_bound = solution.cost
                self._note_bounds(solution)
            case events.StepProposed(solution):
                self.candidate = solution
            case events.StepFound(solution, gain, _):
                self._list(Listed(solution, gain))
            case events.SetImproved(best):
                self._consider(best)
            case events.ConflictFound():
                self.conflict = message
            case events.Exhausted(reason):
                self.ending, self.candidate, self.lower_bound = reason, None, None
            case Failed():
                self.failure, self.search_is_over = None if self.ending else message, True
            case Ended():
                self.search_is_over = True
                if not self.ending and self.diverse_set and self.diverse_set.proven:
                    self.ending = "proven" if self.diverse_set.solutions else "unsatisfiable"

    def await_new_search(self) -> None:
        self.activity, self.failure, self.search_is_over = "starting", None, False

    def _list(self, listed: Listed) -> None:
        self.arrived.append(listed)
        self.count += 1
        self.candidate = None

    def _consider(self, best: DiverseSet) -> None:
        earlier = self.diverse_set
        if earlier and best.coverage < earlier.coverage:
            return
        if earlier and best.solutions and earlier.upper_bound < best.upper_bound:
            proven = best.coverage == earlier.upper_bound
            members = tuple(replace(each, proven=proven) for each in best.solutions)
            best = replace(best, solutions=members, upper_bound=earlier.upper_bound, proven=proven)
        self.diverse_set = best

    def _note_bounds(self, upper: Solution | None) -> None:
        self.bounds.append((self._clock(), self.lower_bound, upper.cost if upper else None))
        if len(self.bounds) > _MOST_BOUNDS:
            del self.bounds[_MOST_BOUNDS // 4 :: 2]
