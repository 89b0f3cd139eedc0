"""Diversified top-k as a stream of events: run the strategies, and report each better set."""

from collections.abc import Generator, Iterator
from dataclasses import replace

from explorer.engine import prices
from explorer.engine.compiler.loading import Supplier
from explorer.engine.diverse.best_set import BestSet, Member
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.polish import Polisher
from explorer.engine.diverse.schedule import annealing_search, polishing, schedule
from explorer.engine.diverse.within import restricted, safe_limit
from explorer.engine.events import Event, SetImproved, Waiting, Working
from explorer.engine.portfolio import Meter, Progress, Steps, limited, take_turns
from explorer.engine.problem import Problem
from explorer.engine.requests import DiverseRequest, TopKRequest, Within
from explorer.engine.search import Search
from explorer.engine.top_k.search import TopKSearch
from explorer.values.clauses import Bools
from explorer.values.solution import DiverseSet, Solution, coverage_units, evaluate

_ANNEALING = "cover_annealing"
_LAST_POLISH = 1.0  # work, once the coverage is proven
_WAIT_FOR_OPTIMUM = 1.5  # work, before a set is sought under a limit that may still rise


class DiverseSearch(Search):
    def __init__(self, request: DiverseRequest, supplier: Supplier, job: int = 0) -> None:
        self._request, self._supplier, self._job = request, supplier, job
        self._seed = request.settings.seed + 7919 * job
        self.meter = Meter(repeatable=request.work_limit is not None)
        self._problem = Problem(request.instance)
        self.best = BestSet(self._problem, request.k)
        self._checked: dict[Member, Solution] = {}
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
        best, problem, meter = self.best, self._problem, self.meter
        settings = self._request.settings
        if self._request.within:
            yield from self._find_cost_limit(self._request.within)
        if best.unsatisfiable:
            return
        known = [problem.from_instance(solution.values) for solution in self._request.known]
        best.offer([Member.of(problem, values) for values in known])
        allowed = yield from restricted(problem, best.cost_limit, settings.sat_solver, meter)
        solver = MemberSolver(problem, allowed, settings.sat_solver, self._seed, meter)
        polisher = Polisher(best, solver)
        slots = schedule(best, solver, polisher, settings.algorithm, self._seed, self._job)
        for event in take_turns(slots, meter, lambda: best.successes, self._supplier):
            yield event
            if best.proven:
                break
        give_up_at = meter.work + _LAST_POLISH
        for event in take_turns([polishing(polisher)], meter):
            if not polisher.has_work() or meter.work > give_up_at or settings.algorithm == "greedy":
                return
            yield event

    def _find_cost_limit(self, within: Within) -> Steps[None]:
        """The limit depends on the optimum. Until that is proven, its lower bound has to do."""
        best, instance = self.best, self._request.instance
        settings = replace(self._request.settings, algorithm="auto", seed=self._seed)
        search = TopKSearch(TopKRequest(instance, settings), self._supplier, meter=self.meter)
        ledger, seen = search.ledger, None
        best.cost_limit = self._problem.offset - 1
        meanwhile = annealing_search(best, self._seed, self.meter)
        worked = 0.0
        for event in search.events():
            if isinstance(event, Waiting):
                break
            if isinstance(event, Working):
                yield event
            if cheapest := (ledger.listed or ledger.pool)[:1]:
                bounds = min(ledger.floor, cheapest[0].cost), cheapest[0].cost
                best.cost_limit = safe_limit(within, *bounds, instance.decimals)
                if cheapest[0] is not seen and cheapest[0].cost <= best.cost_limit:
                    seen = cheapest[0]
                    best.offer_member(Member.of(self._problem, ledger.values(seen)))
            if isinstance(event, Working) and best.members and self.meter.work > _WAIT_FOR_OPTIMUM:
                self._supplier.order([_ANNEALING])
                if self._supplier.is_ready(_ANNEALING):
                    yield from limited(meanwhile, self.meter, min(0.2, self.meter.work - worked))
            worked = self.meter.work
        if not ledger.listed:
            best.declare_unsatisfiable()

    def _report(self) -> Iterator[Event]:
        best, problem, instance = self.best, self._problem, self._request.instance
        state = (best.members, best.upper_bound, best.proven)
        if state == self._reported:
            return
        self._reported = state
        new = [member for member in best.members if member not in self._checked]
        assignments = [problem.to_instance(member.values) for member in new]
        checked = self._checked | dict(zip(new, evaluate(instance, assignments), strict=True))
        self._checked = {member: checked[member] for member in best.members}
        self.meter.charge(prices.evaluation(problem.size * bool(new)))
        solutions = tuple(replace(each, proven=best.proven) for each in self._checked.values())
        if not coverage_units(instance, solutions) == best.coverage <= best.upper_bound:
            raise RuntimeError("a set does not cover what the search took it to")
        fewer = best.proven and len(solutions) < best.k
        yield SetImproved(
            DiverseSet(
                solutions,
                instance.amount(best.coverage),
                instance.amount(best.upper_bound),
                instance.amount(instance.total_units),
                best.proven,
                saturated=bool(solutions) and (fewer or best.coverage == best.coverable),
            )
        )

    def export_findings(self) -> list[Bools] | None:
        if self._exported is self.best.members or not self.best.members:
            return None
        self._exported = self.best.members
        return [member.values for member in self._exported]

    def import_findings(self, findings: object) -> None:
        assert isinstance(findings, list)
        self.best.offer([Member.of(self._problem, values) for values in findings])
