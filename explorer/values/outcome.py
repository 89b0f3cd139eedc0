"""The answer to the question for one optimum."""

from dataclasses import dataclass, field

from explorer.values.caps import CapConflict
from explorer.values.costs import Cost
from explorer.values.shown import Shown
from explorer.values.solution import Solution


@dataclass(frozen=True)
class Outcome(Shown):
    """What `solve` returns. Proven without a solution means unsatisfiable."""

    solution: Solution | None
    lower_bound: Cost | None
    proven: bool
    conflict: tuple[int, ...] = ()  # a minimal set of assumptions that cannot hold
    cap_conflict: CapConflict | None = None
    _conflict_names: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.solution is not None
