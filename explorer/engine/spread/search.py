"""A spread as a stream of events: the strategies, when each runs, and what is reported."""

from collections.abc import Generator, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial

from explorer.engine.anytime.repair import Starts
from explorer.engine.compiler.loading import Supplier
from explorer.engine.diverse.best_set import Member
from explorer.engine.diverse.checking import Checker
from explorer.engine.diverse.optimum import Optimum
from explorer.engine.events import Event, SpreadImproved, Waiting, Working
from explorer.engine.portfolio import Meter, Slot, Steps, take_turns
from explorer.engine.requests import SpreadRequest, TopKRequest
from explorer.engine.search import Search
from explorer.engine.spread import bounds, choosing, copies, replacing
from explorer.engine.spread.pushing import Pusher
from explorer.engine.spread.team import Placed, Team
from explorer.engine.top_k.search import TopKSearch
from explorer.values.clauses import Bools
from explorer.values.findings import Spread
from explorer.values.solution import Hints, unpack

_LISTED_UP_TO = 2000  # solutions, to choose from exactly
_BITS_UP_TO = 50_000_000  # in all of those
_ANNEALING_UP_TO = 30_000_000  # literals times members
_SUMS_UP_TO = 3_000_000  # wishes times the steps from the optimum to the limit
_TIE_BREAKING = 1.0  # work, once the least distance is proven


class SpreadSearch(Search):
    def __init__(self, request: SpreadRequest, supplier: Supplier, job: int = 0) -> None:
        self._request, self._supplier, self._job, self._meter = request, supplier, job, Meter()
        self._settings = settings = replace(
            request.settings, seed=request.settings.seed + 7919 * job
        )
        hints = (*(solution.packed_values for solution in request.known), *request.hints)
        cheapest = TopKRequest(request.instance, settings, within=request.within, hints=hints)
        self._optimum = Optimum(cheapest, True, supplier, self._meter, in_hand=request.k + 5)
        self._problem = self._optimum.problem
        self._team = Team(self._problem, request.k)
        self._checker = Checker(self._problem, self._meter)
        self._widening = Spread()  # only its advice counts
        self._reported: tuple[object, ...] = ()
        self._proven = False
        self._exported: list[Placed] = []

    def _schedule(self) -> list[Slot]:
        """Whichever strategy found the last better distance is gaining."""
        team, optimum, meter, solver = (
            self._team,
            self._optimum,
            self._meter,
            self._settings.sat_solver,
        )
        started, settled = (lambda: bool(team.members) and team.k > 1), (lambda: optimum.is_settled)
        pusher = Pusher(team, optimum.improvers, lambda member: self._take([member]))
        slots = [
            Slot("finding the optimum", partial(optimum.run, self._take), share=6),
            Slot("pushing members apart", pusher.run, joins=0.2, when=started, gaining=3),
        ]
        if self._problem.size * team.k <= _ANNEALING_UP_TO:
            annealing = partial(Slot, "annealing", self._annealing, kernel="spread_annealing")
            slots.append(annealing(joins=0.1, when=started, gaining=3))
        replacing_one = partial(replacing.run, team, solver, optimum.improvers.random, meter)
        exactly = partial(Slot, "replacing a member exactly", replacing_one, joins=0.3, gaining=3)
        slots.append(exactly(when=lambda: self._can_limit_cost() and replacing.is_small(team)))
        if self._job:  # proofs need doing only once
            return slots
        # Where solutions are few, listing them settles everything. Elsewhere it is soon a waste.
        listing = partial(Slot, "listing all solutions", self._list_all, when=settled)
        closing_wishes = partial(bounds.close_shared_wishes, team, solver, meter)
        exact = partial(
            Slot, "solving all members at once", partial(copies.run, team, solver, meter)
        )
        return [
            *slots,
            listing(share=2, patience=0.4, stalled=0.15),
            Slot("bounding", closing_wishes, joins=0.5, when=self._can_limit_cost, share=0.2),
            exact(
                joins=1,
                when=lambda: self._can_limit_cost() and copies.is_small(team),
                share=0.3,
                gaining=2,
            ),
        ]

    def _can_limit_cost(self) -> bool:
        team, problem = self._team, self._problem
        if not (self._optimum.is_settled and team.members):
            return False
        steps = min((team.most_loss - team.least_loss) // problem.step, 1000)
        return steps * len(problem.soft) < _SUMS_UP_TO

    def events(self) -> Generator[Event, None, None]:
        team, meter, ends_at = self._team, self._meter, None
        self._take_values(self._optimum.starts.solutions, len(self._request.known))
        if team.members:
            yield from self._report()
        with closing(
            take_turns(self._schedule(), meter, lambda: team.successes, self._supplier)
        ) as turns:
            for event in turns:
                if event is not None:
                    yield event
                yield from self._report()
                if self._proven:
                    ends_at = ends_at or meter.work + _TIE_BREAKING
                    if team.is_final or not team.members or meter.work > ends_at:
                        break
        self._optimum.close()
        if team.members and not team.is_full:
            yield from self._widen()

    def _annealing(self) -> Steps[None]:
        from explorer.engine.spread import annealing

        return annealing.run(
            self._team, self._settings.seed, self._meter, lambda team: self._take(team, len(team))
        )

    def _list_all(self) -> Steps[None]:
        team, problem = self._team, self._problem
        most = min(_LISTED_UP_TO, _BITS_UP_TO // (problem.variable_count + len(problem.soft) + 1))
        for count in (team.k, max(most, team.k + 1)):
            listed, is_all = yield from self._optimum.list_on(count)
            if is_all or count == team.k:
                members = [
                    Member.of(problem, unpack(e.packed_values, problem.variable_count))
                    for e in listed
                ]
                self._take(members[: team.k])
            if members and (is_all or team.k == 1):
                yield from choosing.choose(team, members, self._meter)
                return

    def _widen(self) -> Iterator[Event]:
        """The limit admits fewer than k. The k-th cheapest solution of all says which would."""
        instance, k = self._request.instance, self._team.k
        known = self._checker.solutions([each.member for each in self._team.best])
        request = TopKRequest(instance, replace(self._settings, jobs=1, trace=False), known=known)
        search = TopKSearch(request, self._supplier, meter=self._meter)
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

    def _take_values(self, solutions: list[Bools], together: int) -> None:
        self._take([Member.of(self._problem, values) for values in solutions], together)

    def _take(self, members: list[Member], together: int = 0) -> None:
        """The first so many are a set."""
        team, optimum = self._team, self._optimum
        cheapest = min(members, key=lambda member: member.loss, default=None)
        if cheapest and (not team.members or cheapest.loss < team.least_loss):
            if optimum.is_settled and self._problem.offset + cheapest.loss < optimum.bounds[0]:
                raise RuntimeError("internal error: a solution costs less than the proven optimum")
            optimum.offer(cheapest.values)
            team.restrict(cheapest, optimum.limit)
        team.offer(members[:together])
        for member in members[together:]:
            team.offer_member(member)

    def _report(self) -> Iterator[Event]:
        team, optimum = self._team, self._optimum
        state = (team.best, id(team.open), team.refuted, optimum.is_settled, self._widening)
        if state == self._reported:
            return
        self._reported = state
        bound = bounds.upper_bound(team, optimum.bounds[0] - self._problem.offset)
        is_complete = team.is_final or len(team.best) == team.k
        bound = 0 if team.k == 1 or (is_complete and len(team.best) < 2) else bound
        self._proven = optimum.is_settled and (
            not team.best or (is_complete and team.distance >= bound)
        )
        solutions = self._checker.solutions([each.member for each in team.best])
        found = [a.distance(b) for index, a in enumerate(solutions) for b in solutions[:index]]
        if not min(found, default=0) == team.distance <= bound:
            raise RuntimeError("a set does not lie as far apart as the search took it to")
        best = replace(
            self._widening,
            solutions=tuple(replace(each, proven=self._proven) for each in solutions),
            distance=team.distance,
            upper_bound=bound if team.best or not self._proven else 0,
            proven=self._proven,
            provisional=not optimum.is_settled,
        )
        yield SpreadImproved(best)

    def take_hints(self, hints: Hints) -> None:
        self._take_values(Starts(self._problem, hints).solutions, 0)

    def export_findings(self) -> list[Bools] | None:
        if self._exported is self._team.best or not self._team.best:
            return None
        self._exported = self._team.best
        return [each.member.values for each in self._exported]

    def import_findings(self, findings: object) -> None:
        assert isinstance(findings, list)
        self._take_values(findings, len(findings))
