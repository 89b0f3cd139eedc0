"""What a search reports. Every solution in an event has been checked against the instance."""

from typing import Literal

from explorer.values.caps import CapConflict
from explorer.values.costs import Cost
from explorer.values.findings import Backbone, Spread
from explorer.values.front import Vector
from explorer.values.frozen import frozen
from explorer.values.rules import Explanation
from explorer.values.solution import DiverseSet, Solution


@frozen
class Working:
    """A slice of work has ended. `activity` is a few words for a status line."""

    activity: str


@frozen
class BoundRaised:
    """No solution that is still to be listed costs less than this."""

    cost: Cost


@frozen
class CandidateFound:
    """The best solution in hand for the next rank. It is unproven."""

    solution: Solution


@frozen
class InHand:
    """The unproven rest of the list, in place of any earlier one, with a few more than wanted."""

    solutions: tuple[Solution, ...]


@frozen
class CoreFound:
    """These soft clauses cannot all be granted, which costs `weight` more. Only when tracing.

    Each of `limits` is a limit from an earlier core that takes part: at most that many of
    that core's members are given up. The members are named by the soft clauses beneath them.
    """

    clauses: tuple[int, ...]
    limits: tuple[tuple[int, tuple[int, ...]], ...]
    weight: Cost


@frozen
class SolutionProven:
    """The next solution of the list. If it rules out others in hand, `in_hand` is what remains."""

    solution: Solution
    in_hand: tuple[Solution, ...] | None = None
    another_follows: bool = False  # at once, so the two can travel together


@frozen
class SolutionBlocked:
    """The SAT solver was told not to find this rank's falsified set again. Only when tracing."""

    rank: int
    literal_count: int


@frozen
class StepFound:
    """The next solution of a step-by-step cover. It is proven that no step would be better."""

    solution: Solution
    gain: Cost
    coverage: Cost
    in_hand: tuple[Solution, ...] = ()  # the steps that are planned after it


@frozen
class SetImproved:
    """A diverse set with more coverage, cheaper members or a lower bound than the last."""

    best: DiverseSet


@frozen
class SpreadImproved:
    """A spread with a greater distance, a cheaper first member or a lower bound than the last."""

    best: Spread


@frozen
class BackboneGrew:
    """All that is known of the backbone so far."""

    known: Backbone


@frozen
class FrontChanged:
    """Points that are new or newly proven, and those that they beat. Afterwards none beats another.

    With `afresh` it takes the place of all earlier points. The other two are as in a `Front`.
    """

    points: dict[Vector, Solution]
    beaten: tuple[Vector, ...] = ()
    afresh: bool = False
    proven: bool = False
    is_full: bool = False


@frozen
class Superseded:
    """A group that comes first can cost less, so no unproven solution so far counts any longer."""


@frozen
class CapsBlamed:
    """These caps leave no solution, with all else that the request holds."""

    conflict: CapConflict


@frozen
class ConflictFound:
    """The indices of a minimal set of groups that cannot hold with the hard clauses.

    Caps that were blamed count as hard clauses. Empty if those are unsatisfiable alone;
    None if all groups can hold together.
    """

    groups: tuple[int, ...] | None


@frozen
class Explained:
    """A smaller conflict among the rules, or its repair. None if the hard clauses can hold."""

    explanation: Explanation | None


@frozen
class Exhausted:
    """It is proven that the list has no further solution, and this is why."""

    reason: Literal["unsatisfiable", "all listed", "within", "all covered"]


@frozen
class Waiting:
    """The list has the `count` solutions that were wanted. It goes on when more are."""

    count: int


Event = (
    Working
    | BoundRaised
    | CandidateFound
    | InHand
    | CoreFound
    | SolutionProven
    | SolutionBlocked
    | StepFound
    | SetImproved
    | SpreadImproved
    | BackboneGrew
    | FrontChanged
    | Superseded
    | CapsBlamed
    | ConflictFound
    | Explained
    | Exhausted
    | Waiting
)
