"""The frame of a search for a set: its optimum, its hints, its jobs and its turns."""

from abc import abstractmethod
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from explorer.engine.anytime.repair import Starts
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Event
from explorer.engine.portfolio import Meter, Slot, take_turns
from explorer.engine.requests import TopKRequest
from explorer.engine.search import Search
from explorer.engine.sets.members import Checker, Member
from explorer.engine.sets.optimum import Optimum
from explorer.engine.tuning import SHARE, Share
from explorer.values.clauses import Bools
from explorer.values.solution import Hints, Solution

_SEEDS_APART = 7919  # so that the searches inside two jobs share none


class SetSearch(Search):
    """A kind of set says how it takes members in, which it holds, and when it has news.

    `cheapest` asks for the optimum that its limit counts from. `known` is a set to start from.
    """

    def __init__(
        self,
        cheapest: TopKRequest,
        supplier: Supplier,
        in_hand: int,
        job: int = 0,
        known: Sequence[Solution] = (),
        anytime: bool = True,
        repeatable: bool = False,
    ) -> None:
        self.supplier, self.job, self.meter = supplier, job, Meter(repeatable)
        self.settings = replace(cheapest.settings, seed=cheapest.settings.seed + _SEEDS_APART * job)
        hints = (*(solution.packed_values for solution in known), *cheapest.hints)
        cheapest = replace(cheapest, settings=self.settings, hints=hints)
        self.optimum = Optimum(cheapest, anytime, supplier, self.meter, in_hand)
        self.problem, self.improvers = self.optimum.problem, self.optimum.improvers
        self.checker = Checker(self.problem, self.meter)
        self._known_count = len(known)
        self._exported: Sequence[Member] = ()

    @abstractmethod
    def take(self, members: list[Member], together: int = 0) -> None:
        """Solutions from anywhere. The first so many are a set."""

    @property
    def members(self) -> Sequence[Member]:
        """The best set, for other jobs."""
        return ()

    def take_one(self, member: Member) -> None:
        self.optimum.offer(member.values)
        self.take([member])

    def take_starts(self) -> None:
        self._take_values(self.optimum.starts.solutions, self._known_count)

    def take_hints(self, hints: Hints) -> None:
        self._take_values(Starts(self.problem, hints).solutions, 0)

    def _take_values(self, solutions: list[Bools], together: int) -> None:
        for values in solutions:
            self.optimum.offer(values)
        self.take([Member.of(self.problem, values) for values in solutions], together)

    def finding_the_optimum(self, share: Share) -> Slot:
        start = partial(self.optimum.run, self.take)
        return Slot("finding the optimum", start, share._replace(stalled=SHARE.steady.stalled), essential=True)

    def turns(
        self,
        slots: Iterable[Slot],
        until: Callable[[], bool],
        successes: Callable[[], int] = lambda: 0,
    ) -> Generator[Event | None, None, None]:
        with closing(take_turns(slots, self.meter, successes, self.supplier)) as turns:
            for event in turns:
                yield event
                if until():
                    return

    def export_findings(self) -> list[Bools] | None:
        if (members := self.members) == self._exported or not members:
            return None
        self._exported = members
        return [member.values for member in members]

    def import_findings(self, findings: object) -> None:
        assert isinstance(findings, list)
        self._take_values(findings, len(findings))
