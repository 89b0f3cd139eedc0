"""Top-k as a stream of events: run the strategies, and report what the ledger has to show."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace

from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import (
    BoundRaised,
    CandidateFound,
    Event,
    Exhausted,
    SolutionProven,
    Waiting,
)
from explorer.engine.portfolio import Meter, take_turns
from explorer.engine.problem import Problem
from explorer.engine.requests import TopKRequest
from explorer.engine.search import Search
from explorer.engine.top_k.ledger import Candidate, Ledger
from explorer.engine.top_k.schedule import schedule
from explorer.values.solution import Solution, evaluate

_BATCH = 8  # solutions that one pass over the clauses checks


class TopKSearch(Search):
    """`anytime` gives more of the work to finding candidates, and ends after the first proof."""

    def __init__(
        self,
        request: TopKRequest,
        supplier: Supplier,
        job: int = 0,
        anytime: bool = False,
        meter: Meter | None = None,
    ) -> None:
        self._request, self._job, self._anytime = request, job, anytime
        self._supplier = supplier
        self.meter = meter or Meter()
        self.problem = problem = Problem(request.instance)
        self.ledger = Ledger(problem, self.meter, request.min_distance, request.within)
        for solution in request.known:
            self.ledger.record(Candidate.of(problem, problem.from_instance(solution.values)))
        self._reported_bound: int | None = None
        self._reported_candidate: Candidate | None = None
        self._exported_floor: int | None = None

    def events(self) -> Generator[Event, None, None]:
        ledger = self.ledger
        ledger.want(self.wanted)
        slots = schedule(ledger, self._request.settings, self.meter, self._job, self._anytime)
        turns = take_turns(slots, self.meter, lambda: ledger.successes, self._supplier)
        with closing(turns):
            yield from self._follow(turns)

    def _follow(self, turns: Iterator[Event | None]) -> Iterator[Event]:
        ledger = self.ledger
        for event in turns:
            if event is not None:
                yield event
            yield from self._report()
            while len(ledger.listed) >= self.wanted:
                if self._anytime:
                    return
                yield Waiting(len(ledger.listed))
                yield from self._report()
            if ledger.exhausted:
                if not ledger.listed:
                    yield Exhausted("unsatisfiable")
                elif ledger.lower_bound >= self.problem.beyond:
                    yield Exhausted("all listed")
                else:
                    yield Exhausted("within")
                return
        raise RuntimeError("every strategy has ended, and the list is neither full nor exhausted")

    def _report(self) -> Iterator[Event]:
        ledger = self.ledger
        ledger.want(self.wanted)
        while True:
            bound = ledger.lower_bound
            if bound != self._reported_bound and not ledger.exhausted:
                self._reported_bound = bound
                yield BoundRaised(self.problem.instance.amount(bound))
            proven: list[Candidate] = []
            while len(proven) < _BATCH and len(ledger.listed) < self.wanted:
                if ledger.lower_bound != bound or not (candidate := ledger.take_proven()):
                    break
                proven.append(candidate)
            if not proven:
                break
            yield from map(SolutionProven, self._checked(proven, proven=True))
        if ledger.pool and len(ledger.listed) < self.wanted:
            best = ledger.pool[0]
            if best is not self._reported_candidate and best.cost < ledger.ceiling:
                self._reported_candidate = best
                yield from map(CandidateFound, self._checked([best], proven=False))

    def _checked(self, candidates: list[Candidate], proven: bool) -> Iterator[Solution]:
        assignments = [self.problem.to_instance(self.ledger.values(each)) for each in candidates]
        solutions = evaluate(self.problem.instance, assignments, proven)
        for candidate, solution in zip(candidates, solutions, strict=True):
            if solution.units != candidate.cost:
                raise RuntimeError("a solution does not cost what the search took it to")
            yield solution

    def export_findings(self) -> tuple[list[Candidate], int] | None:
        ledger = self.ledger
        news = [*ledger.listed, *ledger.pool] if ledger.news is None else ledger.news
        ledger.news = []
        if not news and ledger.floor == self._exported_floor:
            return None
        self._exported_floor = ledger.floor
        # A candidate that the pool has dropped since is not below the floor.
        return [each for each in news if ledger.holds(each)], ledger.floor

    def import_findings(self, findings: object) -> None:
        assert isinstance(findings, tuple)
        candidates, floor = findings
        for candidate in candidates:
            # The other job's later floors count on all that it has sent.
            self.ledger.add(replace(candidate, kept=True))
        self.ledger.raise_floor(floor)
