"""The state of the local search on blocks, for one set of costs."""

from functools import partial

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels import block_sweeps
from explorer.engine.kernels.block_sweeps import BEST, BROKEN, COST, TICKS, Sweeps
from explorer.engine.kernels.chance import new_generator
from explorer.engine.kernels.limited_path import Limits, new_labels
from explorer.engine.kernels.net import Net
from explorer.engine.portfolio import Meter
from explorer.engine.rows.blocks.links import Costs, Links
from explorer.engine.tuning import BLOCKS
from explorer.values.clauses import Bools

NOTHING = 1 << 62


class Walk:
    def __init__(self, links: Links, limits: Limits, costs: Costs, seed: int, meter: Meter) -> None:
        self._links, self.costs, self._meter = links, costs, meter
        matrix, count = links.matrix, len(links.columns)
        by_place = np.argsort(matrix.columns, kind="stable")
        net = Net(
            np.searchsorted(matrix.columns[by_place], np.arange(count + 1)),
            matrix.rows[by_place].astype(np.int32),
            matrix.factors[by_place],
            costs.of_places,
            links.lowest,
            links.most,
            links.grains,
            links.marks.offsets,
            links.levels,
            costs.bases,
            costs.slopes,
        )
        values, best, proposed = np.zeros((3, count), np.int8)
        levels, shares = np.zeros((2, links.count), np.int64)
        self._state = Sweeps(
            values,
            best,
            proposed,
            levels,
            shares,
            np.zeros(links.count, np.int32),
            np.zeros(links.count),
            np.zeros(count),
            np.zeros(int(np.diff(links.diagrams.starts).max())),
            new_generator(seed),
            np.zeros(5, np.int64),
        )
        self.work = 0.0
        self.prices, self.values = self._state.prices, self._state.values
        labels = new_labels(2 * BLOCKS.patience + 2 * count)
        search = compiled(block_sweeps.search)
        self._search = partial(search, links.diagrams, net, limits, labels, self._state)

    def set_out(self, values: Bools) -> None:
        """By place. They must be paths of the diagrams."""
        links, state = self._links, self._state
        state.values[:], state.levels[:] = values, (levels := links.levels_of(values))
        costs, steps = self.costs, links.steps_at(levels)
        of_links = costs.bases[steps].sum() + costs.slopes[steps] @ levels
        state.totals[COST] = costs.constant + costs.of_places @ values + of_links
        state.totals[BROKEN] = (links.lowest - levels).clip(0).sum()

    @property
    def is_solution(self) -> bool:
        return not self._state.totals[BROKEN]

    def slices(self, sweeps: float) -> list[int]:
        """The ticks for so many visits to each block."""
        links = self._links
        size = len(links.diagrams.nodes) + 8 * (len(links.matrix.rows) + len(links.columns))
        ticks = int(sweeps * (size + 20 * (len(links.diagrams.roots) + links.count)))
        count = ticks // BLOCKS.slice + 1
        return [ticks // count + 1] * count

    def go(self, leeway: float, drift: float, noise: float, ticks: int) -> tuple[int, Bools]:
        """The best solution on this stretch, and its cost or `NOTHING`."""
        totals = self._state.totals
        totals[BEST], totals[TICKS] = NOTHING, 0
        self._search(leeway, drift, noise, BLOCKS.patience, ticks)
        self._meter.charge(work := prices.ROUND + prices.SWEEP_TICK * int(totals[TICKS]))
        self.work += work
        return int(totals[BEST]), self._state.best.astype(np.bool_)
