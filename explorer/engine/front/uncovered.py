"""A SAT solver for the solutions that no point in hand covers, with a limit on each group.

Each group's sum is first made small by its cores. That is core boosting (Jabs, Berg and Järvisalo,
CPAIOR 2024).
"""

from collections.abc import Mapping

from explorer.engine.front.search import FrontSearch
from explorer.engine.portfolio import Steps, limited
from explorer.engine.sat.at_most_one import relax_groups
from explorer.engine.sat.cost_limit import CostLimit
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oll import Oll
from explorer.engine.sat.oracle import LONG_SERVING, Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.tuning import FRONT
from explorer.values.front import Vector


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


class Uncovered:
    """Once it is built, several strategies may ask it in turns."""

    def __init__(self, search: FrontSearch) -> None:
        self._search, self._archive = search, search.archive
        self._limits: list[_Limits] = []
        self._blocked, self._unblocked = 0, list[Vector]()
        self.is_built = False

    def build(self) -> Steps[None]:
        search, archive, chosen = self._search, self._archive, self._search.settings.sat_solver
        wishes = Wishes(search.problem, LONG_SERVING if chosen == "auto" else chosen, search.meter)
        self._oracle, losses = wishes.oracle, search.losses
        for place in range(archive.width):
            yield None
            literals = wishes.literals[losses.members[place]]
            objective = Objective(wishes.oracle, literals, losses.weights[place])
            # CaDiCaL goes through all its clauses for each probe.
            yield from relax_groups(objective, search.improvers.rows.wishes.oracle)
            cores = Oll(objective, search.take_values).minimise()
            yield from limited(cores, search.meter, FRONT.cores)
            archive.floors[place] = max(archive.floors[place], objective.bound)
            self._limits.append(_Limits(objective, int(losses.totals[place])))
        for limits, highest in zip(self._limits, archive.vectors.max(axis=0).tolist(), strict=True):
            limits.reach(highest)
            yield None
        self.is_built = True

    def find(self, most: Mapping[int, int]) -> Steps[Vector | None]:
        """A solution that loses at most so much in these groups. None if all such are covered."""
        archive, meter = self._archive, self._search.meter
        self._unblocked += archive.since(self._blocked)
        self._blocked = archive.arrivals
        while self._unblocked:
            below = [loss - 1 for loss in self._unblocked.pop()]
            self._oracle.add(list(map(_Limits.at_most, self._limits, below)))
            if meter.work - meter.yielded_at > FRONT.slice:
                yield None
        within = dict.fromkeys(self._limits[place].at_most(loss) for place, loss in most.items())
        answer = yield from self._oracle.solve(list(within))
        vector = self._search.take_values(answer.values) if isinstance(answer, Model) else None
        yield None
        return vector

    def descend(self, vector: Vector) -> Steps[None]:
        """To a point that no solution beats, unless another strategy gets below it first."""
        while (point := self._archive.points.get(vector)) and not point.is_unbeaten:
            if lower := (yield from self.find(dict(enumerate(vector)))):
                vector = lower
            else:
                self._archive.prove_unbeaten(vector)
