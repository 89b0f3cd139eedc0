"""SAT calls that go down from any solution until none beats it, and then ask for one not covered.

That is P-minimal (Soh, Banbara, Tamura and Le Berre, CP 2017). Each group's sum is first made
small by its cores, which is core boosting (Jabs, Berg and Järvisalo, CPAIOR 2024).
"""

from collections.abc import Iterator
from functools import partial

from explorer.engine.front.search import FrontSearch
from explorer.engine.portfolio import Slot, Steps, limited
from explorer.engine.sat.at_most_one import relax_groups
from explorer.engine.sat.cost_limit import CostLimit
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oll import Oll
from explorer.engine.sat.oracle import Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.tuning import FRONT, JOINS, PATIENCE, SHARE
from explorer.values.front import Vector


def slots(search: FrontSearch) -> Iterator[Slot]:
    yield Slot(
        "descending to points",
        partial(_run, search),
        SHARE.prover,
        joins=JOINS.early if search.problem.suits_rows else 0,
        patience=PATIENCE.long,
        when=search.has_begun,
        essential=True,
    )


class _Limits:
    """Literals that limit one group's loss. Its sum is encoded only as far as they need."""

    def __init__(self, objective: Objective, total: int) -> None:
        self._objective, self._total = objective, total
        self._limit: CostLimit | None = None
        self._highest, self._made = -1, dict[int, int]()

    def reach(self, loss: int) -> None:
        if (loss := min(loss, self._total - 1)) > self._highest:
            slack = max(0, loss - self._objective.bound)
            self._highest = min(self._total - 1, loss + slack * (1 + bool(self._limit)) // 2)
            self._limit = CostLimit(self._objective, self._highest)

    def at_most(self, loss: int) -> int:
        true = self._objective.oracle.true
        if not self._objective.bound <= loss < self._total:
            return true if loss >= self._total else -true
        if loss not in self._made:
            self.reach(loss)
            assert self._limit
            self._made[loss] = self._limit.at_most(loss)
        return self._made[loss]


def _run(search: FrontSearch) -> Steps[None]:
    archive = search.archive
    wishes = Wishes(search.problem, search.settings.sat_solver, search.meter)
    oracle, limits, blocked = wishes.oracle, list[_Limits](), 0
    yield None
    for place in range(archive.width):
        limits.append((yield from _after_cores(search, wishes, place)))
    for limit, highest in zip(limits, archive.vectors.max(axis=0).tolist(), strict=True):
        limit.reach(highest)
        yield None
    waiting: list[Vector] = []
    while True:
        new, blocked = archive.since(blocked), archive.arrivals
        for vector in new:
            oracle.add(
                [limit.at_most(loss - 1) for limit, loss in zip(limits, vector, strict=True)]
            )
            waiting.append(vector)
            if search.meter.work - search.meter.yielded_at > FRONT.slice:
                yield None
        while waiting and (
            waiting[-1] not in archive.points or archive.points[waiting[-1]].is_unbeaten
        ):
            waiting.pop()
        within = dict.fromkeys(map(_Limits.at_most, limits, waiting[-1] if waiting else ()))
        answer = yield from oracle.solve(list(within))
        if isinstance(answer, Model):
            search.take_values(answer.values)
        elif waiting:
            archive.prove_unbeaten(waiting.pop())
        else:
            return archive.prove_all_covered()
        yield None


def _after_cores(search: FrontSearch, wishes: Wishes, place: int) -> Steps[_Limits]:
    losses, archive = search.losses, search.archive
    objective = Objective(
        wishes.oracle, wishes.literals[losses.members[place]], losses.weights[place]
    )
    yield from relax_groups(objective)
    yield from limited(Oll(objective, search.take_values).minimise(), search.meter, FRONT.cores)
    archive.floors[place] = max(archive.floors[place], objective.bound)
    return _Limits(objective, int(losses.totals[place]))
