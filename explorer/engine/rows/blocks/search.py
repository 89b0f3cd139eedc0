"""Good solutions and a bound from the blocks.

The search goes in *cycles*. Each sets out from the prices of the bound with little leeway, and
gives more until the blocks no longer move, as annealing would cool.
"""

from itertools import count

import numpy as np
from numpy.typing import NDArray

from explorer.engine import prices
from explorer.engine.anytime.aim import Aim
from explorer.engine.anytime.bandit import Bandit, luby
from explorer.engine.portfolio import Meter, Progress, Steps
from explorer.engine.rows.blocks.ascent import Ascent
from explorer.engine.rows.blocks.decomposition import Decomposition
from explorer.engine.rows.blocks.limits import limits_of
from explorer.engine.rows.blocks.links import Links
from explorer.engine.rows.blocks.walk import NOTHING, Walk
from explorer.engine.rows.completion import Completer
from explorer.engine.rows.form import RowForm
from explorer.engine.tuning import BLOCKS
from explorer.values.clauses import Bools, Integers

_TOTAL_WEIGHT = 1 << 44  # after scaling, so that prices can be fine
_HEATS = (0.1, 0.3, 0.02)  # of a light wish: the leeway at the start of a cycle


class BlockSearch:
    def __init__(
        self,
        form: RowForm,
        parts: Decomposition,
        completer: Completer,
        usual: NDArray[np.float64],
        random: np.random.Generator,
        meter: Meter,
    ) -> None:
        self._form, self._completer, self._random, self._meter = form, completer, random, meter
        self._usual = usual  # by column: how true it has been at the end of cycles
        self._links = links = Links(form, parts)
        self._limits = limits_of(links)
        weights, self._unit = form.problem.coarse_weights(_TOTAL_WEIGHT >> 8)
        self._scale = int(_scale_for(weights))
        self._weights = weights * self._scale
        self._ascent = Ascent(links, links.costs(self._weights), meter)
        self._is_wished = np.isin(links.columns, np.abs(form.wishes) - 1)
        self._ways, self._seen = Bandit(len(_HEATS), random), set[int]()
        meter.charge(prices.ELEMENT_SORTED * len(links.matrix.rows) + 20 * prices.ROUND)

    @property
    def floor(self) -> int:
        """No solution costs less."""
        return self._in_units(self._ascent.bound)

    def _in_units(self, bound: int) -> int:
        return self._form.problem.offset + self._unit * max(0, -(-bound // self._scale))

    def shared_within(self, solution: Bools, limit: int) -> Steps[Integers]:
        """Variables and selectors, from 0, that are as here in every solution within the limit."""
        ascent, columns, shared = self._ascent, self._links.columns, list[int]()
        while not ascent.has_settled:
            ascent.step()
            yield None
        bound = ascent.bound
        for places, rises in ascent.rises_unless(self._form.values_of(solution)[columns]):
            both = zip(places.tolist(), rises.tolist(), strict=True)
            shared += [place for place, rise in both if self._in_units(bound + rise) > limit]
            yield None
        variables: Integers = self._form.variables[columns[shared]] - 1
        return variables

    def run(self, aim: Aim) -> Steps[None]:
        """For the problem's own cost. The prices get ever better beside it."""
        ascent, cycles = self._ascent, 0
        walk, scale = self._walk(aim)
        while True:
            earlier = self.floor
            for _ in range(BLOCKS.first_steps << cycles):
                if ascent.has_settled:
                    break
                ascent.step()
                yield Progress.GAINING if self.floor > earlier else None
            walk.set_out(ascent.values)
            length = luby(cycles := cycles + 1) if ascent.has_settled else 1
            yield from self._cycle(aim, walk, scale, length, ascent)

    def burst(self, aim: Aim, work: float) -> Steps[None]:
        """Whole cycles, from the best solution or afresh. The weights may have any sign."""
        walk, scale = self._walk(aim)
        ascent = Ascent(self._links, walk.costs, self._meter) if aim.is_far else self._ascent
        for steps in count():
            if ascent.has_settled or (
                steps >= aim.is_far * BLOCKS.first_steps and ascent.bound >= 0
            ):
                break
            ascent.step()
            yield None
        while walk.work < work and aim.best:
            best = self._form.values_of(aim.best.values)[self._links.columns]
            walk.set_out(best if self._random.random() < 0.5 else ascent.values)
            yield from self._cycle(aim, walk, scale, 1, ascent)
            if walk.is_solution:  # for a set it may be of use though it is no better
                yield from self._offer(aim, walk.values.astype(np.bool_))

    def _walk(self, aim: Aim) -> tuple[Walk, float]:
        """For most of the weight its costs are scaled as the bound's, so that the prices fit."""
        own, scale = self._weights, _scale_for(aim.weights)
        if not aim.is_far and (both := (aim.weights > 0) & (own > 0)).any():
            order = np.argsort(ratios := own[both] / aim.weights[both])
            shares = np.cumsum(own[both][order])
            scale = min(scale * 256, ratios[order[shares.searchsorted(shares[-1] / 2)]])
        costs = self._links.costs(np.rint(aim.weights * scale).astype(np.int64))
        self._meter.charge(prices.ELEMENT_SORTED * len(self._links.matrix.rows) + 3 * prices.ROUND)
        seed = int(self._random.integers(1 << 62))
        return Walk(self._links, self._limits, costs, seed, self._meter), scale

    def _cycle(
        self, aim: Aim, walk: Walk, scale: float, length: float, ascent: Ascent
    ) -> Steps[None]:
        meter, way = self._meter, self._ways.choose()
        walk.prices[:], leeway = ascent.prices, ascent.light * _HEATS[way]
        record = aim.best.loss if aim.best else NOTHING
        least, latest, calm = NOTHING, NOTHING, 0
        pending: tuple[int, Bools] | None = None
        pause = BLOCKS.pause * prices.evaluation(self._form.problem.size)
        due_at = meter.work + pause
        while calm < BLOCKS.calm and leeway < BLOCKS.most_leeway * ascent.heavy:
            for ticks in walk.slices(length * BLOCKS.sweeps):
                cost, values = walk.go(leeway, BLOCKS.drift * leeway, BLOCKS.noise * leeway, ticks)
                loss = round(cost / scale) if cost < NOTHING else NOTHING
                wanted_below = max(aim.best.loss, aim.wanted_below) if aim.best else NOTHING
                if loss < (pending[0] if pending else wanted_below) and self._is_new(values):
                    pending = loss, values
                if pending and meter.work >= due_at:
                    yield from self._offer(aim, pending[1])
                    pending, due_at = None, meter.work + pause
                yield None
            calm = calm + 1 if latest == loss != NOTHING else 0
            latest, least = loss, min(least, loss)
            leeway *= BLOCKS.widening ** (1 if leeway < ascent.light else 2)
        if pending:
            yield from self._offer(aim, pending[1])
        self._usual[self._links.columns] += BLOCKS.turning * (
            walk.values - self._usual[self._links.columns]
        )
        self._ways.reward(way, 1.0 if least < record else 0.3 * (least == record != NOTHING))
        yield None

    def _identity(self, values: Bools) -> int:
        levels = self._links.levels_of(values)[self._links.rule_count :]
        return hash((values[self._is_wished].tobytes(), levels.tobytes()))

    def _is_new(self, values: Bools) -> bool:
        return self._identity(values) not in self._seen

    def _offer(self, aim: Aim, values: Bools) -> Steps[None]:
        if len(self._seen) > BLOCKS.remembered:
            self._seen.clear()
        self._seen.add(self._identity(values))
        by_column = self._form.known[1:] > 0
        by_column[self._links.columns] = values
        if (solution := (yield from self._completer.complete(by_column))) is not None:
            aim.consider(solution)


def _scale_for(weights: Integers) -> float:
    """A whole number, unless they have to shrink."""
    scale = _TOTAL_WEIGHT / max(1, int(np.abs(weights).sum()))
    return int(scale) or scale
