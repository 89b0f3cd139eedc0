"""Local search on rows: one block at a time takes its cheapest path, given all the others.

What a link charges is the true change in its cost, but only within a *leeway* around the link's
price. With none, the blocks follow the prices of the relaxation and ignore each other. With much,
no step makes the solution worse. Prices drift towards what the links really cost, so a link that
stays short pulls ever harder. That is the alternating direction method on an exact penalty, and for
rules it is the weighting of other local searches. A block of one column is a plain flip.
"""

from typing import NamedTuple

from explorer.engine.compiler.language import Floats, Int8s, Int32s, Int64s
from explorer.engine.kernels import limited_path
from explorer.engine.kernels.chance import random_below
from explorer.engine.kernels.cheapest_paths import Diagrams, price_nodes
from explorer.engine.kernels.diagram_building import END
from explorer.engine.kernels.limited_path import EFFORT, Labels, Limits
from explorer.engine.kernels.net import FORBIDDING, Net, change, cost_at, least_net_cost, shortfall

COST, BROKEN, BEST, TICKS, VISITS = range(5)


class Sweeps(NamedTuple):
    values: Int8s
    best: Int8s
    proposed: Int8s
    levels: Int64s
    shares: Int64s  # by link: what the block in hand adds
    sharers: Int32s  # and through how many places
    prices: Floats
    costs: Floats  # by place, for the block in hand
    to_go: Floats
    generator: Int64s
    totals: Int64s


def search(
    diagrams: Diagrams,
    net: Net,
    limits: Limits,
    labels: Labels,
    state: Sweeps,
    leeway: float,
    drift: float,
    noise: float,
    patience: int,
    ticks: int,
) -> int:
    """Keep the best solution, and go on for so many ticks."""
    count, end = len(diagrams.roots), state.totals[TICKS] + ticks
    while state.totals[TICKS] < end:
        block = random_below(state.generator, count)
        first, last = diagrams.places[block], diagrams.places[block + 1]
        _charge(net, limits, state, first, last, leeway, noise)
        if _propose(diagrams, net, limits, labels, state, block, drift, patience):
            for place in range(first, last):
                if state.proposed[place] != state.values[place]:
                    _flip(net, state, place)
            if state.totals[BROKEN] == 0 and state.totals[COST] < state.totals[BEST]:
                state.totals[BEST] = state.totals[COST]
                for place in range(len(state.values)):
                    state.best[place] = state.values[place]
        state.totals[TICKS] += 20 + 8 * (net.starts[last] - net.starts[first] + last - first)
        state.totals[VISITS] += 1
        if state.totals[VISITS] % count == 0:
            for link in range(len(state.prices)):
                if not limits.widths[link]:
                    _drift(net, state, link, state.levels[link], drift)
    return 0


def _charge(
    net: Net, limits: Limits, state: Sweeps, first: int, last: int, leeway: float, noise: float
) -> None:
    """The cost of each place. It is exact for a link in which the block has one true place."""
    for place in range(first, last):
        if state.values[place]:
            for entry in range(net.starts[place], net.starts[place + 1]):
                state.shares[net.links[entry]] += net.factors[entry]
                state.sharers[net.links[entry]] += 1
    for place in range(first, last):
        cost = net.place_costs[place] + noise * (random_below(state.generator, 1024) / 1024 - 0.5)
        charge = 0.0
        for entry in range(net.starts[place], net.starts[place + 1]):
            link, factor = net.links[entry], net.factors[entry]
            price = state.prices[link] * factor
            if limits.widths[link]:
                charge += price
                continue
            own = state.shares[link] if state.sharers[link] == 1 else factor * state.values[place]
            true = change(net, link, state.levels[link] - own, factor)
            reach = leeway * abs(factor) / net.grains[link]
            cost += min(max(true, price - reach), price + reach)
        state.costs[place], limits.charges[place] = cost + charge, charge
    for link in net.links[net.starts[first] : net.starts[last]]:
        state.shares[link], state.sharers[link] = 0, 0


def _propose(
    diagrams: Diagrams,
    net: Net,
    limits: Limits,
    labels: Labels,
    state: Sweeps,
    block: int,
    drift: float,
    patience: int,
) -> bool:
    first, last = diagrams.places[block], diagrams.places[block + 1]
    start, end, root = diagrams.starts[block], diagrams.starts[block + 1], diagrams.roots[block]
    nodes, to_go, node = diagrams.nodes[start:end], state.to_go, root
    price_nodes(nodes, state.costs, to_go)
    state.totals[TICKS] += len(nodes)
    record, room, wanted = 0.0, limits.rooms[block], limits.rooms[block]
    for place in range(first, last):
        record += state.values[place] * (state.costs[place] - limits.charges[place])
        room -= state.values[place] * limits.uses[place]
        state.proposed[place] = 0
    while node != END:
        place, is_true = nodes[node, 0], to_go[nodes[node, 1]] != to_go[node]
        state.proposed[place], node = is_true, nodes[node, 1 + is_true]
        wanted -= is_true * limits.uses[place]
    if not limits.guards[block]:
        return True
    refund = 0.0
    for link in limits.links[limits.starts[block] : limits.starts[block + 1]]:
        refund -= least_net_cost(net, link, state.prices[link])
        # So that the cheapest path of all comes near to minding it.
        _drift(net, state, link, limited_path.level_of(net, limits, link, wanted), drift)
    is_allowed = room & limits.guards[block] == limits.guards[block]
    record += limited_path.cost_of_limits(net, limits, block, room) + FORBIDDING * (not is_allowed)
    before, least_uses = labels.totals[EFFORT], limits.least_uses[start:end]
    label = limited_path.cheaper_path(
        nodes, least_uses, state.costs, to_go, net, limits, labels, block, root, record, refund, patience
    )
    state.totals[TICKS] += 10 * (labels.totals[EFFORT] - before)
    if label < 0:
        return not is_allowed
    for place in range(first, last):
        state.proposed[place] = 0
    limited_path.follow(labels, label, state.proposed)
    return True


def _flip(net: Net, state: Sweeps, place: int) -> None:
    sign = 1 - 2 * state.values[place]
    state.values[place] += sign
    state.totals[COST] += sign * net.place_costs[place]
    for entry in range(net.starts[place], net.starts[place + 1]):
        link = net.links[entry]
        old, new = state.levels[link], state.levels[link] + sign * net.factors[entry]
        state.totals[COST] += cost_at(net, link, new) - cost_at(net, link, old)
        state.totals[BROKEN] += shortfall(net, link, new) - shortfall(net, link, old)
        state.levels[link] = new


def _drift(net: Net, state: Sweeps, link: int, level: int, drift: float) -> None:
    """A price moves towards the slopes of its link's cost on either side of this level."""
    grain = net.grains[link]
    left, right = -change(net, link, level, -grain), change(net, link, level, grain)
    price = state.prices[link] * grain
    wanted = min(max(price, min(left, right)), max(left, right))
    state.prices[link] += min(max(wanted - price, -drift), drift) / grain
    state.totals[TICKS] += 20
