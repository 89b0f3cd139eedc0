"""What a list of solutions answers, and one row of such a list."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, get_args

from explorer.exploration.pins import Pins, in_words
from explorer.values.arguments import require_choice, require_count
from explorer.values.costs import Cost
from explorer.values.errors import UsageError
from explorer.values.front import vector_of
from explorer.values.instance import Instance
from explorer.values.over import over as told_apart
from explorer.values.solution import Solution, given_up_count
from explorer.values.within import Within

ModeKind = Literal["top-k", "distance", "stepwise", "diverse", "spread", "front"]
MODE_KINDS: tuple[ModeKind, ...] = get_args(ModeKind)
LARGEST_SIZE = 1_000_000_000


@dataclass(frozen=True)
class Mode:
    """`Mode("top-k")`, `Mode("distance", 3)`, `Mode("stepwise")`, `Mode("diverse", 5)` and so on.

    `size` is the minimum distance, or the k of a diverse set or a spread. The others ignore it.
    `Mode("front", groups=("cover", "requests"))` is the front of these groups, or else of all.
    """

    kind: ModeKind = "top-k"
    size: int = 1
    groups: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_choice("the mode", self.kind, MODE_KINDS)
        what = "the minimum distance" if self.kind == "distance" else "k"
        require_count(what, self.size)
        if self.size > LARGEST_SIZE:
            raise UsageError(f"{what} must be at most {LARGEST_SIZE:,}")
        object.__setattr__(
            self, "size", 1 if self.kind in ("top-k", "stepwise", "front") else int(self.size)
        )
        groups = [self.groups] if isinstance(self.groups, str) else self.groups
        object.__setattr__(self, "groups", tuple(groups) if self.kind == "front" else ())

    @property
    def ranked(self) -> bool:
        """Whether the list has the cheapest solutions in order."""
        return self.kind in ("top-k", "distance")

    @property
    def covers(self) -> bool:
        """Whether it is about the weight of soft clauses, so that no variables can tell apart."""
        return self.kind in ("stepwise", "diverse")

    @property
    def is_set(self) -> bool:
        """Whether the list is found as a whole, and does not grow."""
        return self.kind in ("diverse", "spread")

    @property
    def grows(self) -> bool:
        """Whether further solutions can be asked for by number."""
        return not self.is_set and self.kind != "front"

    def __str__(self) -> str:
        return {
            "top-k": "top-k",
            "distance": f"top-k at distance {self.size}",
            "stepwise": "diverse step by step",
            "diverse": f"best diverse set of {self.size}",
            "spread": f"spread of {self.size}",
            "front": f"front of {', '.join(self.groups) or 'all groups'}",
        }[self.kind]


@dataclass(frozen=True)
class Query:
    """Everything that decides which solutions a list holds."""

    mode: Mode = Mode()
    within: Within | None = None
    pins: Pins = ()
    over: str | None = None  # the variables that tell solutions apart

    def notes(self, instance: Instance) -> list[str]:
        """What a reader of its solutions must know, unless they are plain top-k."""
        notes = [] if self.mode.kind == "top-k" else [f"mode: {self.mode}"]
        if self.within is not None:
            notes.append(f"within {self.within} of the optimum")
        notes += told_apart(instance, self.over).distinction.notes
        pins = in_words(instance, self.pins, for_people=False)
        return notes + [f"found under pin: {text}" for text, _ in pins]


@dataclass(frozen=True, eq=False)
class Row:
    """A solution with its place. It keeps its meaning when the mode or the pins change."""

    solution: Solution
    rank: int
    query: Query
    previous: Solution | None = field(default=None, repr=False)
    gain: Cost | None = None  # the coverage that a step adds
    kept: bool = False  # better ones have taken its place, and it stands below the list

    @property
    def name(self) -> str:
        noun = "point" if self.query.mode.kind == "front" else "solution"
        return f"a kept {noun}" if self.kept else f"{noun} {self.rank:,}"

    @cached_property
    def distance(self) -> int | None:
        """To the solution before it."""
        return None if self.previous is None else self.solution.distance(self.previous)

    @cached_property
    def falsified_count(self) -> int:
        """Of wishes, however many soft clauses each takes."""
        return given_up_count(self.solution)

    @property
    def identity(self) -> tuple[Query, object]:
        """The same for a candidate and for that candidate once it is proven, or for a point."""
        if groups := self.query.mode.groups:
            return self.query, vector_of(self.solution, groups)
        return self.query, self.solution.identity

    def describe(self, seen_from: Query) -> str:
        """`solution 3`, and where it comes from if that is another list."""
        origin = []
        if self.query.mode != seen_from.mode:
            origin.append(str(self.query.mode))
        if self.query.within != seen_from.within:
            origin.append(f"within {self.query.within}" if self.query.within else "any cost")
        if self.query.over != seen_from.over:
            origin.append(f"over {self.query.over or 'wishes'}")
        if self.query.pins != seen_from.pins:
            origin.append("other pins" if self.query.pins else "no pins")
        return self.name + (f" ({', '.join(origin)})" if origin else "")
