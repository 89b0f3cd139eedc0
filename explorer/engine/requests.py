"""The questions that the engine answers, and the settings that they share."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import floor

from explorer.values.assumptions import without_assumptions
from explorer.values.clauses import Clauses
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.solution import Solution

TOP_K_ALGORITHMS = ("auto", "core-guided", "linear", "hitting-set", "branch-and-bound")
DIVERSE_ALGORITHMS = ("auto", "greedy", "exact", "ls-dtkms")
CARD_ENCODINGS = ("auto", "warn", "bail", "asin", "modulo", "pairwise")
COMP_VARIANTS = (0, 10, 11)
# PySAT's back ends that take assumptions, give cores and obey a conflict budget.
SAT_SOLVERS = (
    "auto",
    "cadical153",
    "cadical195",
    "cadical300",
    "gluecard3",
    "gluecard4",
    "glucose3",
    "glucose4",
    "glucose42",
    "maplechrono",
    "maplecm",
    "maplesat",
    "mergesat3",
    "minicard",
    "minisat22",
)

DEFAULT_SECONDS = 10.0  # for a search that may never end by itself, unless it is given a limit
ENDLESS = sys.maxsize  # as the wanted length of a list

# Packed assignments to start from, the most promising first. They need not be solutions.
Hints = tuple[bytes, ...]


def require_choice(what: str, value: object, choices: Sequence[object]) -> None:
    if value not in choices:
        raise UsageError(f"{what} must be one of {', '.join(map(str, choices))}, not {value!r}")


def require_count(what: str, value: object, least: int = 1) -> None:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise UsageError(f"{what} must be a whole number of at least {least}, not {value!r}")


@dataclass(frozen=True)
class Settings:
    """How to search. No setting changes what counts as a right answer."""

    algorithm: str = "auto"
    sat_solver: str = "auto"
    seed: int = 0
    jobs: int = 1
    card: str = "auto"  # the linear search's encoding
    comp: int = 0  # and its variant
    trace: bool = False  # report cores and blocking clauses too

    def __post_init__(self) -> None:
        require_choice("the SAT solver", self.sat_solver, SAT_SOLVERS)
        require_choice("card", self.card, CARD_ENCODINGS)
        require_choice("comp", self.comp, COMP_VARIANTS)
        require_count("the seed", self.seed, least=0)
        require_count("jobs", self.jobs)
        object.__setattr__(self, "seed", int(self.seed))  # it may be one of NumPy's integers


@dataclass(frozen=True)
class Within:
    """How far above the optimum a solution may cost: an amount, or a percentage."""

    margin: Decimal
    percent: bool = False

    @staticmethod
    def parse(given: str | float | Decimal) -> Within:
        number = r"(?:\d{1,100}(?:\.\d{0,100})?|\.\d{1,100})(?:[eE][-+]?\d{1,2})?"
        match = re.fullmatch(rf"\s*({number})\s*(%?)\s*", str(given), re.ASCII)
        if not match:
            raise UsageError(f"within takes an amount or a percentage, as 5 or 2.5%, not {given!r}")
        return Within(Decimal(match[1]), bool(match[2]))

    def limit(self, optimum: int, decimals: int) -> int:
        """The highest cost allowed, in units. A percentage is of the optimum's magnitude."""
        scale = Fraction(abs(optimum), 100) if self.percent else Fraction(10**decimals)
        return optimum + floor(Fraction(self.margin) * scale)

    def __str__(self) -> str:
        return f"{self.margin:f}{'%' if self.percent else ''}"


ONLY_OPTIMA = Within(Decimal(0))


@dataclass(frozen=True)
class TopKRequest:
    """The cheapest solutions in order. `known` is the proven start of the list, to go on from.

    With `unproven`, the rest of the list is filled with the best solutions in hand.
    """

    instance: Instance
    settings: Settings = Settings()
    min_distance: int = 1
    within: Within | None = None
    known: tuple[Solution, ...] = ()
    hints: Hints = ()
    unproven: bool = False

    def __post_init__(self) -> None:
        require_choice("the algorithm", self.settings.algorithm, TOP_K_ALGORITHMS)
        require_count("the minimum distance", self.min_distance)
        object.__setattr__(self, "min_distance", int(self.min_distance))


@dataclass(frozen=True)
class OptimumRequest:
    """Ever better candidates, then one proven solution: top-1 with more time for candidates."""

    instance: Instance
    settings: Settings = Settings()
    hints: Hints = ()

    def __post_init__(self) -> None:
        require_choice("the algorithm", self.settings.algorithm, TOP_K_ALGORITHMS)


@dataclass(frozen=True)
class StepwiseRequest:
    """Each next solution adds the most uncovered weight. `known` are the steps so far.

    The steps that are not yet proven are planned with the solutions in hand, and `within` counts
    from the cheapest of those until the optimum is proven.
    """

    instance: Instance
    settings: Settings = Settings()
    within: Within | None = None
    known: tuple[Solution, ...] = ()
    hints: Hints = ()


@dataclass(frozen=True)
class DiverseRequest:
    """The set of at most k solutions with the greatest coverage. `known` is a set to start from.

    The search ends when its set is proven, or after `work_limit` units of work. A unit is about
    a second, but counted in search steps, so the same limit and seed give the same set.
    With `unproven`, `within` counts from the cheapest solution in hand until the optimum is proven.
    """

    instance: Instance
    k: int
    settings: Settings = Settings()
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


@dataclass(frozen=True)
class SpreadRequest:
    """The k solutions that lie farthest apart, one of them optimal. `known` is a set to start from.

    Until the optimum is proven, the cheapest solution in hand stands in for it.
    """

    instance: Instance
    k: int
    settings: Settings = Settings()
    within: Within | None = None
    known: tuple[Solution, ...] = ()
    hints: Hints = ()

    def __post_init__(self) -> None:
        require_choice("the algorithm of a spread", self.settings.algorithm, ["auto"])
        require_count("k", self.k)
        object.__setattr__(self, "k", int(self.k))


@dataclass(frozen=True)
class BackboneRequest:
    """What all solutions within the margin share. `known` is an optimum, if one is proven."""

    instance: Instance
    settings: Settings = Settings()
    within: Within = ONLY_OPTIMA
    known: tuple[Solution, ...] = ()
    hints: Hints = ()

    def __post_init__(self) -> None:
        require_choice("the algorithm of a backbone", self.settings.algorithm, ["auto"])


@dataclass(frozen=True)
class ConflictRequest:
    """A minimal set of groups that contradicts the hard clauses.

    Clause `i` of `clauses` belongs to group `groups[i]`; without `groups`, to group `i`.
    """

    instance: Instance
    clauses: Clauses
    groups: Sequence[int] | None = None
    settings: Settings = Settings()

    @staticmethod
    def among_assumptions(instance: Instance, settings: Settings) -> ConflictRequest:
        units = Clauses.from_lists([literal] for literal in instance.assumed)
        return ConflictRequest(without_assumptions(instance), units, settings=settings)


@dataclass(frozen=True)
class ExplainRequest:
    """Which rules cannot hold together, leaving out the hard clauses whose numbers are `aside`.

    If clauses are `given`, it must be known that the rules contradict those.
    """

    instance: Instance
    settings: Settings = Settings()
    aside: Sequence[int] = ()
    given: Clauses | None = None
    wants_repair: bool = True


Request = (
    TopKRequest
    | OptimumRequest
    | StepwiseRequest
    | DiverseRequest
    | SpreadRequest
    | BackboneRequest
    | ConflictRequest
    | ExplainRequest
)
