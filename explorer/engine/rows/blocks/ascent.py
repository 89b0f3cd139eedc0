"""A bound from prices on the links, which is Lagrange's relaxation.

Let every block pay a price for what it adds to a link, and let the link be paid that price for its
level. A solution then costs as before, but each block and each link can be as cheap as it likes by
itself. So any prices give a bound, here in whole numbers, and floats only guide the search for good
ones. At best it is as if each nurse could work any mixture of whole schedules, which is far above
the linear relaxation.
"""

from collections.abc import Iterator

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels import cheapest_paths
from explorer.engine.portfolio import Meter
from explorer.engine.rows.blocks.links import Costs, Links
from explorer.engine.rows.inequalities import Floats
from explorer.engine.tuning import BLOCKS
from explorer.values.clauses import Bools, Integers

_ROOM = 1 << 59  # for all that is paid


class Ascent:
    """The costs must sum to less than 2 ** 52."""

    def __init__(self, links: Links, costs: Costs, meter: Meter) -> None:
        self._links, self._costs, self._meter = links, costs, meter
        ends = np.append(links.levels[1:] - 1, 0)
        ends[links.marks.offsets[1:] - 1] = links.most
        owners = links.marks.owners
        firsts, lasts = (
            np.maximum(links.levels, links.lowest[owners]),
            np.minimum(ends, links.most[owners]),
        )
        kept = firsts <= lasts
        self._owners, self._firsts, self._lasts = owners[kept], firsts[kept], lasts[kept]
        self._bases, self._slopes = costs.bases[kept], costs.slopes[kept]
        self._starts = np.searchsorted(self._owners, np.arange(links.count))
        self._least_prices, self._most_prices = self._useful_prices()
        self.prices = np.zeros(links.count)  # for each level, of the best bound
        self.bound = -_ROOM
        self._paths = cheapest_paths.Paths(
            costs.of_places.copy(),
            np.zeros(int(np.diff(links.diagrams.starts).max()), np.int64),
            np.zeros(len(links.columns), np.int8),
        )
        self._search = compiled(cheapest_paths.search)
        jumps = self._cost_at(self._firsts)[1:] - self._cost_at(self._lasts)[:-1]
        rises = self._slopes * links.grains[self._owners]
        jumps = np.abs(np.concatenate([costs.of_places, jumps[np.diff(self._owners) == 0], rises]))
        jumps = np.sort(jumps[jumps > 0]) if jumps.any() else np.ones(1)
        self.light = float(jumps[len(jumps) // 10])  # a wish's cost
        self.heavy = float(jumps[np.searchsorted(np.cumsum(jumps), jumps.sum() / 2)])
        self._stride, self._steps_taken = BLOCKS.first_stride * self.heavy, 0
        self._tried, self._direction, self._unrest = np.zeros((3, links.count))
        self._recent, self._earlier = 0, -np.inf  # sums of bounds

    def _cost_at(self, levels: Integers) -> Integers:
        """By step."""
        costs: Integers = self._bases + self._slopes * levels
        return costs

    def _useful_prices(self) -> tuple[Floats, Floats]:
        """Beyond its steepest slopes, a priced sum would only go to its end."""
        links, owners, (least, most) = self._links, self._owners, np.zeros((2, self._links.count))
        at_least = self._cost_at(self._firsts)[self._starts]
        at_most = self._cost_at(self._lasts)[
            np.searchsorted(owners, np.arange(links.count), "right") - 1
        ]
        for levels in (self._firsts, self._lasts):
            costs = self._cost_at(levels)
            np.minimum.at(
                least, owners, (costs - at_least[owners]) / (levels - links.least[owners]).clip(1)
            )
            np.maximum.at(
                most, owners, (at_most[owners] - costs) / (links.most[owners] - levels).clip(1)
            )
        least[: links.rule_count] = -np.inf
        limit = _ROOM / (2 * float((links.most - links.least).sum()) + 1)
        return least.clip(-limit), most.clip(None, limit)

    @property
    def has_settled(self) -> bool:
        return self._stride < BLOCKS.last_stride * self.light

    @property
    def values(self) -> Bools:
        """By place: the blocks' answer to the latest prices."""
        return self._paths.values.astype(np.bool_)

    def step(self) -> None:
        """Along an average of the latest subgradients, scaled for each link as Adam does."""
        bound, excess = self._bound_by(self._tried.astype(np.int64))
        if bound > self.bound:
            self.bound, self.prices = bound, self._tried
        self._steps_taken += 1
        grains = self._links.grains
        self._direction += BLOCKS.turning * (excess / grains - self._direction)
        forgetting = max(BLOCKS.turning / 3, 1 / self._steps_taken)
        self._unrest += forgetting * ((excess / grains) ** 2 - self._unrest)
        moves = self._stride * self._direction / np.sqrt(self._unrest + 0.1) / grains
        self._tried = (self._tried + moves).clip(self._least_prices, self._most_prices)
        self._recent += bound
        if self._steps_taken % BLOCKS.steps_compared == 0:
            self._stride /= 2 if self._recent <= self._earlier else 1
            self._recent, self._earlier = 0, self._recent

    def rises_unless(self, values: Bools) -> Iterator[tuple[Integers, Integers]]:
        """Places, and by how much the bound rises if each alone does not have its value.

        One place of every block is turned at a time, by a penalty that outweighs any path.
        """
        diagrams, costs = self._links.diagrams, self._costs_at(self.prices.astype(np.int64))
        to_go, roots = (
            np.zeros(len(diagrams.nodes), np.int64),
            diagrams.starts[:-1] + diagrams.roots,
        )
        paths = cheapest_paths.Paths(costs.copy(), to_go, np.zeros(len(costs), np.int8))
        self._search(diagrams, paths)
        usual, sizes = to_go[roots], np.diff(diagrams.places)
        for step in range(sizes.max()):
            places = diagrams.places[:-1][has_one := sizes > step] + step
            paths.costs[:] = costs
            paths.costs[places] += np.where(values[places], _ROOM, -_ROOM)
            self._search(diagrams, paths)
            self._meter.charge(prices.ROUND + prices.DIAGRAM_NODE * len(to_go))
            yield places, (to_go[roots] - usual)[has_one] + _ROOM * ~values[places]

    def _costs_at(self, asked: Integers) -> Integers:
        matrix, costs = self._links.matrix, self._costs.of_places.copy()
        np.add.at(costs, matrix.columns, matrix.factors * asked[matrix.rows])
        return costs

    def _bound_by(self, asked: Integers) -> tuple[int, Integers]:
        """Also by how much the blocks' levels exceed those that the links would choose."""
        links, matrix, paths = self._links, self._links.matrix, self._paths
        paths.costs[:] = self._costs_at(asked)
        total = self._costs.constant + self._search(links.diagrams, paths)
        levels, own = (
            links.levels_of(paths.values.view(np.bool_))[self._owners],
            asked[self._owners],
        )
        own -= self._slopes
        chosen = np.where(own > 0, self._lasts, self._firsts)
        net = self._bases - own * chosen
        least = np.minimum.reduceat(net, self._starts) if links.count else net
        # Among levels that are about as good, the nearest gives the gentlest direction.
        excess = levels - np.where(own == 0, levels.clip(self._firsts, self._lasts), chosen)
        doubt = (net - least[self._owners]) + 2.0 * np.abs(excess)
        best = np.minimum.reduceat(doubt, self._starts) if links.count else doubt
        nearest = np.zeros(links.count, np.int64)
        nearest[self._owners[doubt == best[self._owners]]] = excess[doubt == best[self._owners]]
        scanned = len(matrix.rows) + 2 * len(own)
        self._meter.charge(prices.ROUND + 3 * prices.ELEMENT_SCANNED * scanned)
        self._meter.charge(prices.DIAGRAM_NODE, len(links.diagrams.nodes))
        return total + int(least.sum()), nearest
