"""Making members cheaper: each keeps the wishes that it alone grants, and is otherwise free.

Cores settle that at once on an easy instance. On a hard one only the improvers get anywhere, so
the two take turns.
"""

from functools import partial

import numpy as np

from explorer.engine.diverse.best_set import BestSet
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.improvers import Improvers
from explorer.engine.portfolio import Progress, Slot, Steps, limited, take_turns
from explorer.engine.sets.members import Member, holder_counts
from explorer.engine.sets.varying import improved
from explorer.engine.tuning import DIVERSE, IMPROVERS, SHARE
from explorer.values.clauses import Bools


class Polisher:
    def __init__(self, best: BestSet, solver: MemberSolver, improvers: Improvers) -> None:
        self._best, self._solver, self._improvers = best, solver, improvers
        self._gained = False  # in the latest attempt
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

    def finish(self) -> Steps[None]:
        """The coverage is proven. Go on for as long as the members get cheaper."""
        meter, record, give_up_at = self._solver.meter, None, 0.0
        opened = meter.work
        for event in take_turns([self.slot()], meter):
            loss = sum(member.loss for member in self._best.members)
            if record is None or loss * 100 < record * 99:
                record, give_up_at = loss, 2 * meter.work - opened + DIVERSE.last_polish
            if meter.work > give_up_at:
                return
            yield event

    def slot(self) -> Slot:
        """It stalls once every member has had an attempt, and the latest has gained little."""
        return Slot("lowering costs", self.run, SHARE.specialist, when=self.has_work)

    def _progress(self) -> Progress:
        all_tried = all(member in self._attempts for member in self._best.members)
        return Progress.STALLED if all_tried and not self._gained else Progress.OPEN

    def _improve_one(self) -> Steps[None]:
        best, members = self._best, self._best.members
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
        attempts, current = self._attempts.get(member, 0), [member]
        if attempts % 2 == 0 and not best.problem.is_large:
            yield from self._by_cores(current, private, DIVERSE.polishing * 2 ** (attempts // 2))
        else:
            weights = self._improvers.weights
            weights = np.where(private, weights.sum() + 1, weights)
            effort, replace = (
                min(IMPROVERS.most_effort, 2**attempts),
                partial(self._replace, current),
            )
            yield from improved(self._improvers, weights, member, effort, replace)
        self._attempts[current[0]] = attempts + 1
        self._gained = current[0].loss * 10 < member.loss * 9
        if not current[0].loss:
            self._settled[current[0]] = private.tobytes()

    def _by_cores(self, current: list[Member], private: Bools, work: float) -> Steps[None]:
        solver = self._solver
        wishes = solver.wishes()
        cheapest = solver.grant_most(
            wishes,
            solver.problem.weights * ~private,
            partial(self._replace, current),
            required=wishes.literals[private],
        )
        if (yield from limited(cheapest, solver.meter, work)) is not None:
            self._settled[current[0]] = private.tobytes()

    def _replace(self, current: list[Member], member: Member) -> None:
        best = self._best
        if member.loss < current[0].loss and current[0] in best.members:
            best.offer([member if each is current[0] else each for each in best.members])
            if member in best.members:
                current[0] = member
