"""The questions that the engine answers."""

from __future__ import annotations

from collections.abc import Sequence

from explorer.values.arguments import require_choice, require_count
from explorer.values.assumptions import without_assumptions
from explorer.values.clauses import Clauses
from explorer.values.errors import UsageError
from explorer.values.frozen import frozen
from explorer.values.groups import front_groups
from explorer.values.instance import Instance
from explorer.values.settings import CARD_ENCODINGS as CARD_ENCODINGS  # releases had these here
from explorer.values.settings import COMP_VARIANTS as COMP_VARIANTS
from explorer.values.settings import DIVERSE_ALGORITHMS, TOP_K_ALGORITHMS, Settings
from explorer.values.settings import SAT_SOLVERS as SAT_SOLVERS
from explorer.values.solution import Hints, Solution
from explorer.values.within import ONLY_OPTIMA, Within

_DEFAULTS = Settings()


@frozen
class TopKRequest:
    """The cheapest solutions in order. `known` is the proven start of the list, to go on from.

    With `unproven`, the rest of the list is filled with the best solutions in hand.
    """

    instance: Instance
    settings: Settings = _DEFAULTS
    min_distance: int = 1
    within: Within | None = None
    known: tuple[Solution, ...] = ()
    hints: Hints = ()
    unproven: bool = False

    def __post_init__(self) -> None:
        require_choice("the algorithm", self.settings.algorithm, TOP_K_ALGORITHMS)
        require_count("the minimum distance", self.min_distance)
        object.__setattr__(self, "min_distance", int(self.min_distance))


@frozen
class OptimumRequest:
    """Ever better candidates, then one proven solution: top-1 with more time for candidates."""

    instance: Instance
    settings: Settings = _DEFAULTS
    hints: Hints = ()

    def __post_init__(self) -> None:
        require_choice("the algorithm", self.settings.algorithm, TOP_K_ALGORITHMS)


@frozen
class StepwiseRequest:
    """Each next solution adds the most uncovered weight. `known` are the steps so far.

    The steps that are not yet proven are planned with the solutions in hand, and `within` counts
    from the cheapest of those until the optimum is proven.
    """

    instance: Instance
    settings: Settings = _DEFAULTS
    within: Within | None = None
    known: tuple[Solution, ...] = ()
    hints: Hints = ()


@frozen
class DiverseRequest:
    """The set of at most k solutions with the greatest coverage. `known` is a set to start from.

    The search ends when its set is proven, or after `work_limit` units of work. A unit is about
    a second, but counted in search steps, so the same limit and seed give the same set.
    With `unproven`, `within` counts from the cheapest solution in hand until the optimum is proven.
    """

    instance: Instance
    k: int
    settings: Settings = _DEFAULTS
    within: Within | None = None
    known: tuple[Solution, ...] = ()
    work_limit: float | None = None
    hints: Hints = ()
    unproven: bool = False

    def __post_init__(self) -> None:
        require_choice("the algorithm", self.settings.algorithm, DIVERSE_ALGORITHMS)
        if self.instance.distinction.variables is not None:
            raise UsageError("coverage is about soft clauses: over variables, ask for a spread")
        require_count("k", self.k)
        object.__setattr__(self, "k", int(self.k))  # NumPy's integers would overflow in a bound
        if self.work_limit is not None and not self.work_limit > 0:
            raise UsageError(f"the work limit must be above 0, not {self.work_limit!r}")


@frozen
class SpreadRequest:
    """The k solutions that lie farthest apart, one of them optimal. `known` is a set to start from.

    Until the optimum is proven, the cheapest solution in hand stands in for it.
    """

    instance: Instance
    k: int
    settings: Settings = _DEFAULTS
    within: Within | None = None
    known: tuple[Solution, ...] = ()
    hints: Hints = ()

    def __post_init__(self) -> None:
        require_choice("the algorithm of a spread", self.settings.algorithm, ["auto"])
        require_count("k", self.k)
        object.__setattr__(self, "k", int(self.k))


@frozen
class BackboneRequest:
    """What all solutions within the margin share. `known` is an optimum, if one is proven."""

    instance: Instance
    settings: Settings = _DEFAULTS
    within: Within = ONLY_OPTIMA
    known: tuple[Solution, ...] = ()
    hints: Hints = ()

    def __post_init__(self) -> None:
        require_choice("the algorithm of a backbone", self.settings.algorithm, ["auto"])


@frozen
class FrontRequest:
    """The front of some groups. `known` are its points so far, of which the proven are trusted."""

    instance: Instance
    groups: tuple[str, ...]
    settings: Settings = _DEFAULTS
    known: tuple[Solution, ...] = ()
    hints: Hints = ()

    def __post_init__(self) -> None:
        require_choice("the algorithm of a front", self.settings.algorithm, ["auto"])
        object.__setattr__(self, "groups", front_groups(self.instance, self.groups))


@frozen
class ConflictRequest:
    """A minimal set of groups that contradicts the hard clauses, and before that one of caps.

    Clause `i` of `clauses` belongs to group `groups[i]`; without `groups`, to group `i`.
    """

    instance: Instance
    clauses: Clauses
    groups: Sequence[int] | None = None
    settings: Settings = _DEFAULTS

    @staticmethod
    def among_assumptions(instance: Instance, settings: Settings) -> ConflictRequest:
        units = Clauses.from_lists([literal] for literal in instance.assumed)
        return ConflictRequest(without_assumptions(instance), units, settings=settings)


@frozen
class ExplainRequest:
    """Which rules cannot hold together, leaving out the hard clauses whose numbers are `aside`.

    If clauses are `given`, it must be known that the rules contradict those, with the
    instance's caps. Otherwise caps play no part.
    """

    instance: Instance
    settings: Settings = _DEFAULTS
    aside: Sequence[int] = ()
    given: Clauses | None = None
    wants_repair: bool = True


# Those that are answered with solutions, and so under caps and `first`.
ForSolutions = (
    TopKRequest
    | OptimumRequest
    | StepwiseRequest
    | DiverseRequest
    | SpreadRequest
    | BackboneRequest
    | FrontRequest
)
Request = ForSolutions | ConflictRequest | ExplainRequest
