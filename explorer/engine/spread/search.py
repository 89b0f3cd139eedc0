"""A spread as a stream of events: run the strategies, and report each better set."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace

from explorer.engine import portfolio
from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Event, SpreadImproved, Waiting, Working
from explorer.engine.portfolio import Steps
from explorer.engine.requests import SpreadRequest, TopKRequest
from explorer.engine.sat.cost_limit import wishes_within
from explorer.engine.sat.wishes import Wishes
from explorer.engine.sets.members import Member
from explorer.engine.sets.search import SetSearch
from explorer.engine.spread.bounds import upper_bound
from explorer.engine.spread.team import Team
from explorer.engine.top_k.search import TopKSearch
from explorer.engine.tuning import SHARE, SPREAD
from explorer.values.findings import Spread

STRATEGIES = ("pushing", "annealing", "replacing", "choosing", "closing")


class SpreadSearch(SetSearch):
    """Whichever strategy found the last better distance is gaining."""

    def __init__(self, request: SpreadRequest, supplier: Supplier, job: int = 0) -> None:
        cheapest = TopKRequest(
            request.instance, request.settings, 1, request.within, hints=request.hints
        )
        super().__init__(cheapest, supplier, request.k + SPREAD.spare, job, request.known)
        self._request, self.team = request, Team(self.problem, request.k)
        self._widening = Spread()  # only its advice counts
        self._reported: tuple[object, ...] = ()
        self._proven_at: float | None = None  # in work, of the latest proven set

    @property
    def members(self) -> list[Member]:
        return [each.member for each in self.team.best]

    def has_begun(self) -> bool:
        return bool(self.team.members) and self.team.k > 1

    def can_limit_cost(self) -> bool:
        team, problem = self.team, self.problem
        if not (self.optimum.is_settled and team.members):
            return False
        steps = min((team.most_loss - team.least_loss) // problem.step, SPREAD.most_steps)
        return steps * len(problem.soft) < SPREAD.sums_up_to

    def wishes_within(self, loss: int) -> Steps[Wishes]:
        cost, solver = self.problem.offset + loss, self.settings.sat_solver
        return wishes_within(self.problem, cost, solver, self.meter, SPREAD.limit_work)

    def events(self) -> Generator[Event, None, None]:
        team = self.team
        self.take_starts()
        if team.members:
            yield from self._report()
        slots = [
            self.finding_the_optimum(SHARE.urgent),
            *portfolio.slots_of("spread", STRATEGIES, self),
        ]
        for event in self.turns(slots, self._is_done, lambda: team.successes):
            if event is not None:
                yield event
            yield from self._report()
        self.optimum.close()
        if self._proven_at is not None and team.members and not team.is_full:
            yield from self._widen()

    def _is_done(self) -> bool:
        if self._proven_at is None:
            return False
        has_broken_ties = self.meter.work > self._proven_at + SPREAD.tie_breaking
        return self.team.is_final or not self.team.members or has_broken_ties

    def _widen(self) -> Iterator[Event]:
        """The limit admits fewer than k. The k-th cheapest solution of all says which would."""
        instance, k = self._request.instance, self.team.k
        known = self.checker.solutions(self.members)
        request = TopKRequest(instance, replace(self.settings, jobs=1, trace=False), known=known)
        search = TopKSearch(request, self.supplier, meter=self.meter)
        search.wanted, listed = k, search.ledger.listed
        with closing(search.events()) as events:
            for event in events if self._request.within else ():
                if isinstance(event, Waiting):
                    break
                if isinstance(event, Working):
                    yield Working("finding a limit that admits more")
        margin = (
            instance.amount(listed[-1].cost - listed[0].cost) if len(listed) > len(known) else None
        )
        self._widening = Spread(needed_within=margin, none_beyond=len(listed) < k)
        yield from self._report()

    def take(self, members: list[Member], together: int = 0) -> None:
        team, optimum = self.team, self.optimum
        cheapest = min(members, key=lambda member: member.loss, default=None)
        if cheapest and (not team.members or cheapest.loss < team.least_loss):
            if optimum.is_settled and self.problem.offset + cheapest.loss < optimum.bounds[0]:
                raise RuntimeError("internal error: a solution costs less than the proven optimum")
            optimum.offer(cheapest.values)
            team.restrict(cheapest, optimum.limit)
        team.offer(members[:together])
        for member in members[together:]:
            team.offer_member(member)

    def _report(self) -> Iterator[Event]:
        team, optimum = self.team, self.optimum
        state = (team.best, id(team.open), team.refuted, optimum.is_settled, self._widening)
        if state == self._reported:
            return
        self._reported = state
        bound = upper_bound(team, optimum.bounds[0] - self.problem.offset)
        is_complete = team.is_final or len(team.best) == team.k
        bound = 0 if team.k == 1 or (is_complete and len(team.best) < 2) else bound
        proven = optimum.is_settled and (not team.best or (is_complete and team.distance >= bound))
        self._proven_at = self.meter.work if proven else None  # so it goes on while it gains
        solutions = self.checker.solutions(self.members)
        found = [a.distance(b) for index, a in enumerate(solutions) for b in solutions[:index]]
        if not min(found, default=0) == team.distance <= bound:
            raise RuntimeError("a set does not lie as far apart as the search took it to")
        best = replace(
            self._widening,
            solutions=solutions,
            distance=team.distance,
            upper_bound=bound if team.best or not proven else 0,
            proven=proven,
        )
        yield SpreadImproved(best.with_optimum(optimum.is_settled))
