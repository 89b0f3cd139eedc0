"""What the strategies of one top-k search are given, and what they tell each other."""

from collections.abc import Callable, Generator
from dataclasses import replace
from functools import cached_property
from typing import Protocol

from explorer.engine.events import Event
from explorer.engine.improvers import Improvers
from explorer.engine.portfolio import Meter, Slot
from explorer.engine.top_k.candidates import ListAim
from explorer.engine.top_k.cores.core_guided import CoreGuided
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.top_k.shape import Shape
from explorer.engine.tuning import JOINS, LIST
from explorer.values.clauses import Bools
from explorer.values.instance import Instance
from explorer.values.settings import Settings


class PartSearch(Protocol):
    wanted: int
    ledger: Ledger
    meter: Meter

    def events(self) -> Generator[Event, None, None]: ...


class Context:
    """`anytime` says that good solutions matter as much as proofs. `misfit` is one to repair."""

    def __init__(
        self,
        ledger: Ledger,
        settings: Settings,
        improvers: Improvers,
        job: int,
        anytime: bool,
        misfit: Bools | None,
        search_part: Callable[[Instance], PartSearch],
    ) -> None:
        self.ledger, self.problem = ledger, ledger.problem
        self.improvers, self.meter = improvers, improvers.meter
        self.job, self.anytime, self.misfit, self.search_part = job, anytime, misfit, search_part
        self.settings = settings = replace(settings, seed=settings.seed + job)
        self.is_auto = settings.algorithm == "auto"
        if job % 2 and settings.sat_solver == "auto":
            settings = replace(settings, sat_solver="cadical195")
        self.cores = CoreGuided(ledger, settings, self.meter)
        self.has_tried_flips = False
        self.alone: str | None = None  # the activity for which all others sit out
        self._filling_ends: float | None = None

    @cached_property
    def aim(self) -> ListAim:
        return ListAim(self.ledger, self.improvers)

    @cached_property
    def shape(self) -> Shape:
        return Shape(self.problem)

    @property
    def can_branch(self) -> bool:
        return self.shape.suits_a_tree and self.ledger.min_distance == 1

    def may_run(self, activity: str) -> bool:
        return self.alone in (None, activity)

    def has_solution(self) -> bool:
        return self.ledger.cheapest is not None

    def can_limit_cost(self) -> bool:
        cheapest = self.ledger.cheapest
        return cheapest is not None and self.problem.can_limit(cheapest.cost)

    def after_first_rows(self, slot: Slot) -> Slot:
        """For one that builds a solver: on a large instance, the user gets some rows first."""
        if not (self.anytime and self.is_auto and self.problem.is_large):
            return slot
        return replace(slot, joins=slot.joins + JOINS.last).only_if(self._has_filled)

    def _has_filled(self) -> bool:
        if not self.ledger.has_gaps():
            return True
        self._filling_ends = self._filling_ends or self.meter.work + LIST.filling_first
        return self.meter.work >= self._filling_ends
