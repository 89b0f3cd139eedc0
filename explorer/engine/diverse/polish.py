"""Making members cheaper: each keeps the wishes that it alone grants, and is otherwise free."""

from functools import partial

from explorer.engine.diverse.best_set import BestSet, Member, holder_counts
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.portfolio import Progress, Steps, limited

_FIRST_WORK = 0.05  # for one member; it doubles with each attempt


class Polisher:
    def __init__(self, best: BestSet, solver: MemberSolver) -> None:
        self._best, self._solver = best, solver
        self._attempts: dict[Member, int] = {}
        self._settled: dict[Member, bytes] = {}  # cheapest for these required wishes
        self._settled_set: list[Member] | None = None

    def has_work(self) -> bool:
        return bool(self._best.members) and self._best.members is not self._settled_set

    def run(self) -> Steps[None]:
        while True:
            if self.has_work():
                for event in self._improve_one():
                    yield event or self._progress()
            yield self._progress()

    def _progress(self) -> Progress:
        all_tried = all(member in self._attempts for member in self._best.members)
        return Progress.STALLED if all_tried else Progress.OPEN

    def _improve_one(self) -> Steps[None]:
        best, solver, members = self._best, self._solver, self._best.members
        self._attempts = {each: self._attempts[each] for each in members if each in self._attempts}
        self._settled = {each: self._settled[each] for each in members if each in self._settled}
        alone = (holder_counts(best.problem, members) == 1) & (best.problem.weights > 0)
        for member in sorted(members, key=lambda each: self._attempts.get(each, 0)):
            private = alone & member.granted
            if self._settled.get(member) != private.tobytes():
                break
        else:
            self._settled_set = members
            return
        attempts = self._attempts.get(member, 0)
        current = [member]
        wishes = solver.wishes()
        cheapest = solver.grant_most(
            wishes,
            best.problem.weights * ~private,
            partial(self._replace, current),
            required=wishes.literals[private],
        )
        ended = yield from limited(cheapest, solver.meter, _FIRST_WORK * 2**attempts)
        self._attempts[current[0]] = attempts + 1
        if ended is not None:
            self._settled[current[0]] = private.tobytes()

    def _replace(self, current: list[Member], member: Member) -> None:
        best = self._best
        if member.loss < current[0].loss and current[0] in best.members:
            best.offer([member if each is current[0] else each for each in best.members])
            if member in best.members:
                current[0] = member
