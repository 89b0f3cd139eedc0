"""Diversified top-k as a stream of events: run the strategies, and report each better set."""

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import replace

from explorer.engine import portfolio
from explorer.engine.compiler.loading import Supplier
from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.member_solver import MemberSolver, restricted
from explorer.engine.diverse.polisher import Polisher
from explorer.engine.events import Event, SetImproved
from explorer.engine.portfolio import Progress, Slot, Steps
from explorer.engine.requests import DiverseRequest, TopKRequest
from explorer.engine.sets.members import Member
from explorer.engine.sets.search import SetSearch
from explorer.engine.tuning import DIVERSE, SHARE
from explorer.values.solution import DiverseSet, coverage_units

# The bounds only let LS-DTKMS stop. Until the optimum is proven, no SAT solver can know the limit.
STRATEGIES = {
    "auto": ("resolve", "repair", "polish", "bounds", "copies", "annealing"),
    "greedy": ("greedy",),
    "exact": ("copies",),
    "ls-dtkms": ("ls_dtkms", "bounds"),
    "before the optimum": ("varying", "annealing"),
}


class DiverseSearch(SetSearch):
    """Re-solving starts alone, and seeds the set. Whoever found the last improvement is gaining."""

    solver: MemberSolver  # once the limit is known
    polisher: Polisher

    def __init__(self, request: DiverseRequest, supplier: Supplier, job: int = 0) -> None:
        self._request, self.is_auto = request, request.settings.algorithm == "auto"
        settings = replace(request.settings, algorithm="auto")
        cheapest = TopKRequest(request.instance, settings, 1, request.within, hints=request.hints)
        asked = request.known, request.unproven, request.work_limit is not None
        super().__init__(cheapest, supplier, DIVERSE.in_hand, job, *asked)
        self.best = BestSet(self.problem, request.k)
        self.awaits_optimum = request.within is not None
        self._seeding_ends = 0.0
        self._reported: tuple[object, ...] = ()

    @property
    def members(self) -> list[Member]:
        return self.best.members

    def is_seeded(self) -> bool:
        """The set has had its k members, or the seeding has had a fair time."""
        enough = 1 if self.meter.work >= self._seeding_ends else self.best.k
        return bool(self.best.members) and self.best.most_members >= enough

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
        best, problem, meter, optimum = self.best, self.problem, self.meter, self.optimum
        algorithm, sat_solver = self._request.settings.algorithm, self.settings.sat_solver
        self.take_starts()
        yield None
        if self.awaits_optimum:
            slots = [self.finding_the_optimum(SHARE.specialist), *self._slots("before the optimum")]
            yield from self._follow(slots, lambda: optimum.is_settled or best.proven)
            optimum.close()
            if optimum.best is None:
                best.declare_unsatisfiable()
                return
            self.awaits_optimum = False
            self.take_starts()
        # Polishing only lowers costs, so a proven set needs no limit.
        limit = problem.beyond if best.proven else best.cost_limit
        allowed = yield from restricted(problem, limit, sat_solver, meter)
        self.solver = MemberSolver(problem, allowed, sat_solver, self.settings.seed, meter)
        self.polisher = Polisher(best, self.solver, self.improvers)
        self._seeding_ends = meter.work + DIVERSE.seeding
        yield from self._follow(self._slots(algorithm), lambda: best.proven)
        if algorithm != "greedy":
            yield from self.polisher.finish()

    def _slots(self, name: str) -> Iterator[Slot]:
        return portfolio.slots_of("diverse", STRATEGIES[name], self)

    def _follow(self, slots: Iterable[Slot], until: Callable[[], bool]) -> Steps[None]:
        return self.turns(slots, until, lambda: self.best.successes)

    def take(self, members: list[Member], together: int = 0) -> None:
        best, optimum = self.best, self.optimum
        safe = optimum.safe_limit
        best.restrict(
            max(safe, optimum.limit) if self._request.unproven and not best.proven else safe, safe
        )
        best.offer(members[:together])
        for member in members[together:]:
            best.offer_member(member)
        if not best.members and (cheapest := optimum.best):
            best.offer_member(cheapest)

    def _report(self) -> Iterator[Event]:
        best, instance = self.best, self._request.instance
        state = (best.members, best.upper_bound, best.proven, best.provisional)
        if state == self._reported:
            return
        self._reported = state
        checked = self.checker.solutions(best.members)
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
