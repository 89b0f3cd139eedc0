"""Top-k as a stream of events: run the strategies, and report what the ledger has to show."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace

from explorer.engine.anytime.repair import Starts
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Event, Exhausted, Waiting
from explorer.engine.improvers import Improvers
from explorer.engine.portfolio import Meter, take_turns
from explorer.engine.problem import Problem
from explorer.engine.requests import TopKRequest
from explorer.engine.search import Search
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.ledger import Candidate, Ledger
from explorer.engine.top_k.reporting import Reporter
from explorer.engine.top_k.schedule import Schedule
from explorer.engine.tuning import LIST
from explorer.values.instance import Instance
from explorer.values.settings import ENDLESS
from explorer.values.solution import Hints


class TopKSearch(Search):
    """`anytime` gives as much of the work to candidates as to proofs."""

    def __init__(
        self,
        request: TopKRequest,
        supplier: Supplier,
        job: int = 0,
        anytime: bool = False,
        meter: Meter | None = None,
    ) -> None:
        self._request, self._supplier = request, supplier
        self._job, self._anytime = job, anytime or request.unproven
        self.meter = meter or Meter()
        self.problem = problem = Problem(request.instance)
        self.ledger = Ledger(problem, self.meter, request.min_distance, request.within)
        for solution in request.known:
            self.ledger.record(Candidate.of(problem, problem.from_instance(solution.values)))
        settings = request.settings
        seed = settings.seed + job
        self.improvers = Improvers(problem, settings.sat_solver, seed, self.meter, supplier)
        self.starts = Starts(problem, request.hints)
        self._reporter = Reporter(self.ledger, self.meter, request.unproven)
        self._exported_floor: int | None = None

    def events(self) -> Generator[Event, None, None]:
        ledger, request, meter = self.ledger, self._request, self.meter
        self._make_room()
        for values in self.starts.solutions:
            ledger.offer(values)
        if self.starts.solutions:
            yield from self._report()
        asked = self._job, self._anytime, self.starts.misfit
        context = Context(ledger, request.settings, self.improvers, *asked, self._of_part)
        slots = Schedule(context).slots()
        with closing(take_turns(slots, meter, lambda: ledger.successes, self._supplier)) as turns:
            yield from self._follow(turns)

    def _of_part(self, part: Instance) -> "TopKSearch":
        request = TopKRequest(part, replace(self._request.settings, trace=False, jobs=1))
        meter = Meter(self.meter.repeatable)
        return TopKSearch(request, self._supplier, self._job, self._anytime, meter)

    def _follow(self, turns: Iterator[Event | None]) -> Iterator[Event]:
        ledger = self.ledger
        for event in turns:
            if event is not None:
                yield event
            yield from self._report()
            while len(ledger.listed) >= self.wanted:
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
        self._make_room()
        return self._reporter.news(lambda: self.wanted)

    def _make_room(self) -> None:
        ledger = self.ledger
        ledger.want(self.wanted)
        if self._request.unproven and not self._job:
            missing = max(0, self.wanted - len(ledger.listed))
            endless = self.wanted == ENDLESS
            ledger.hold_in_hand(
                max(ledger.in_hand.size, LIST.spare) if endless else missing + LIST.spare
            )

    def take_hints(self, hints: Hints) -> None:
        for values in Starts(self.problem, hints).solutions:
            self.ledger.offer(values)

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
