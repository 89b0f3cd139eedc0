"""Diversified top-k as a stream of events: run the strategies, and report each better set."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace

from explorer.engine.anytime.repair import Starts
from explorer.engine.compiler.loading import Supplier
from explorer.engine.diverse.best_set import BestSet, Member
from explorer.engine.diverse.checking import Checker
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.optimum import Optimum
from explorer.engine.diverse.polish import Polisher
from explorer.engine.diverse.schedule import before_the_optimum, polishing, schedule
from explorer.engine.diverse.within import restricted
from explorer.engine.events import Event, SetImproved
from explorer.engine.portfolio import Meter, Progress, Steps, take_turns
from explorer.engine.requests import DiverseRequest, TopKRequest
from explorer.engine.search import Search
from explorer.values.clauses import Bools
from explorer.values.solution import DiverseSet, Hints, coverage_units

_LAST_POLISH = 2.0  # work without a gain, once the coverage is proven


class DiverseSearch(Search):
    def __init__(self, request: DiverseRequest, supplier: Supplier, job: int = 0) -> None:
        self._request, self._supplier, self._job = request, supplier, job
        self._seed = request.settings.seed + 7919 * job
        self.meter = Meter(repeatable=request.work_limit is not None)
        hints = (*(solution.packed_values for solution in request.known), *request.hints)
        settings = replace(request.settings, algorithm="auto", seed=self._seed)
        cheapest = TopKRequest(request.instance, settings, within=request.within, hints=hints)
        self._optimum = Optimum(cheapest, request.unproven, supplier, self.meter)
        self._problem = self._optimum.problem
        self.best = BestSet(self._problem, request.k)
        self._checker = Checker(self._problem, self.meter)
        self._reported: tuple[object, ...] = ()
        self._exported: list[Member] = []

    def events(self) -> Generator[Event, None, None]:
        limit = self._request.work_limit
        for event in self._run():
            if event is not None and not isinstance(event, Progress):
                yield event
            yield from self._report()
            if limit is not None and self.meter.work >= limit:
                return
        yield from self._report()

    def _run(self) -> Steps[None]:
        best, problem, meter, optimum = self.best, self._problem, self.meter, self._optimum
        settings, improvers = self._request.settings, self._optimum.improvers
        self._take_values(optimum.starts.solutions, len(self._request.known))
        yield None
        if self._request.within:
            slots = before_the_optimum(best, optimum, self._take, self._seed)
            for event in take_turns(slots, meter, lambda: best.successes, self._supplier):
                yield event
                if optimum.is_settled or best.proven:
                    break
            optimum.close()
            if optimum.best is None:
                best.declare_unsatisfiable()
            self._take_values(optimum.starts.solutions, len(self._request.known))
        if best.unsatisfiable:
            return
        # Polishing only lowers costs, so a proven set needs no limit.
        limit = problem.beyond if best.proven else best.cost_limit
        allowed = yield from restricted(problem, limit, settings.sat_solver, meter)
        solver = MemberSolver(problem, allowed, settings.sat_solver, self._seed, meter)
        polisher = Polisher(best, solver, improvers)
        slots = schedule(
            best, solver, improvers, polisher, settings.algorithm, self._seed, self._job
        )
        for event in take_turns(slots, meter, lambda: best.successes, self._supplier):
            yield event
            if best.proven:
                break
        if settings.algorithm != "greedy":
            yield from self._polish(polisher)

    def _polish(self, polisher: Polisher) -> Steps[None]:
        """The coverage is proven. Go on for as long as the members get cheaper."""
        meter, record, give_up_at = self.meter, None, 0.0
        opened = meter.work
        for event in take_turns([polishing(polisher)], meter):
            loss = sum(member.loss for member in self.best.members)
            if record is None or loss * 100 < record * 99:
                record, give_up_at = loss, 2 * meter.work - opened + _LAST_POLISH
            if not polisher.has_work() or meter.work > give_up_at:
                return
            yield event

    def _take_values(self, solutions: list[Bools], together: int) -> None:
        """The first so many are a set."""
        for values in solutions if self._request.within else ():
            self._optimum.offer(values)
        members = [Member.of(self._problem, values) for values in solutions]
        self._take(members[together:], members[:together])

    def _take(self, members: list[Member], as_a_set: Sequence[Member] = ()) -> None:
        best, optimum = self.best, self._optimum
        safe = optimum.safe_limit
        best.restrict(
            max(safe, optimum.limit) if self._request.unproven and not best.proven else safe, safe
        )
        best.offer(as_a_set)
        for member in members:
            best.offer_member(member)
        if not best.members and (cheapest := optimum.best):
            best.offer_member(cheapest)

    def take_hints(self, hints: Hints) -> None:
        self._take_values(Starts(self._problem, hints).solutions, 0)

    def _report(self) -> Iterator[Event]:
        best, instance = self.best, self._request.instance
        state = (best.members, best.upper_bound, best.proven, best.provisional)
        if state == self._reported:
            return
        self._reported = state
        checked = self._checker.solutions(best.members)
        solutions = tuple(replace(each, proven=best.proven) for each in checked)
        if not coverage_units(instance, solutions) == best.coverage <= best.upper_bound:
            raise RuntimeError("a set does not cover what the search took it to")
        fewer, covers_all = len(solutions) < best.k, best.coverage == best.coverable
        yield SetImproved(
            DiverseSet(
                solutions,
                instance.amount(best.coverage),
                instance.amount(best.upper_bound),
                instance.amount(instance.total_units),
                best.proven,
                saturated=best.proven and bool(solutions) and (fewer or covers_all),
                provisional=best.provisional,
            )
        )

    def export_findings(self) -> list[Bools] | None:
        if self._exported is self.best.members or not self.best.members:
            return None
        self._exported = self.best.members
        return [member.values for member in self._exported]

    def import_findings(self, findings: object) -> None:
        assert isinstance(findings, list)
        self._take_values(findings, len(findings))
