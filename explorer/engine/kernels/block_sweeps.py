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

COST, BROKEN, BEST, TICKS, VISITS = range(5)
_FORBIDDING = 1e20  # for each level beyond a link's limits


class Net(NamedTuple):
    """The links, as `rows/blocks/links.py` has them. Those of a place are from `starts[p]` on."""

    starts: Int64s
    links: Int32s
    factors: Int64s
    lowest: Int64s
    highest: Int64s
    grains: Int64s
    is_limit: Int8s  # a block keeps to it by itself
    step_starts: Int64s
    step_levels: Int64s
    step_costs: Int64s
    place_costs: Int64s
    own_starts: Int64s  # likewise, the limits of a block
    own_limits: Int32s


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
            _drift(net, state, drift)
    return 0


def _cost_at(net: Net, link: int, level: int) -> int:
    low, high = net.step_starts[link], net.step_starts[link + 1]
    while high - low > 1:
        middle = low + high >> 1
        is_reached = net.step_levels[middle] <= level
        low, high = middle if is_reached else low, high if is_reached else middle
    cost: int = net.step_costs[low]
    return cost


def _beyond(net: Net, link: int, level: int) -> int:
    distance: int = max(0, net.lowest[link] - level, level - net.highest[link])
    return distance


def _change(net: Net, link: int, level: int, factor: int) -> float:
    broken = _beyond(net, link, level + factor) - _beyond(net, link, level)
    return _cost_at(net, link, level + factor) - _cost_at(net, link, level) + _FORBIDDING * broken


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
            if net.is_limit[link]:
                charge += price
                continue
            own = state.shares[link] if state.sharers[link] == 1 else factor * state.values[place]
            change, reach = _change(net, link, state.levels[link] - own, factor), leeway
            cost += min(max(change, price - reach), price + reach)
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
    record, room = 0.0, limits.rooms[block]
    for place in range(first, last):
        record += state.values[place] * (state.costs[place] - limits.charges[place])
        room -= state.values[place] * limits.uses[place]
        state.proposed[place] = 0
    while node != END:
        place, is_true = nodes[node, 0], to_go[nodes[node, 1]] != to_go[node]
        state.proposed[place], node = is_true, nodes[node, 1 + is_true]
    if not limits.guards[block]:
        return True
    _reprice_limits(net, limits, state, block, first, last, drift)
    is_allowed = room & limits.guards[block] == limits.guards[block]
    before, record = labels.totals[EFFORT], record if is_allowed else _FORBIDDING
    label = limited_path.cheaper_path(
        nodes, limits.least_uses[start:end], state.costs, to_go, limits, labels, block, root, record, patience
    )
    state.totals[TICKS] += 10 * (labels.totals[EFFORT] - before)
    if label < 0:
        return not is_allowed
    for place in range(first, last):
        state.proposed[place] = 0
    limited_path.follow(labels, label, state.proposed)
    return True


def _reprice_limits(
    net: Net, limits: Limits, state: Sweeps, block: int, first: int, last: int, drift: float
) -> None:
    """By what the cheapest path of all would take, so that it comes near to keeping them."""
    for place in range(first, last):
        if state.proposed[place]:
            for entry in range(net.starts[place], net.starts[place + 1]):
                state.shares[net.links[entry]] += net.factors[entry]
    limits.refunds[block] = 0.0
    for link in net.own_limits[net.own_starts[block] : net.own_starts[block + 1]]:
        limits.refunds[block] += state.prices[link] * net.lowest[link]
        spare = min(max((state.shares[link] - net.lowest[link]) / net.grains[link], -2.0), 2.0)
        state.prices[link] = min(0.0, state.prices[link] + drift * spare / net.grains[link])
    for link in net.links[net.starts[first] : net.starts[last]]:
        state.shares[link] = 0


def _flip(net: Net, state: Sweeps, place: int) -> None:
    sign = 1 - 2 * state.values[place]
    state.values[place] += sign
    state.totals[COST] += sign * net.place_costs[place]
    for entry in range(net.starts[place], net.starts[place + 1]):
        link = net.links[entry]
        old, new = state.levels[link], state.levels[link] + sign * net.factors[entry]
        state.totals[COST] += _cost_at(net, link, new) - _cost_at(net, link, old)
        state.totals[BROKEN] += _beyond(net, link, new) - _beyond(net, link, old)
        state.levels[link] = new


def _drift(net: Net, state: Sweeps, drift: float) -> None:
    """Each price moves towards the slopes of its link's cost on either side of its level."""
    for link in range(len(state.prices)):
        if not net.is_limit[link]:
            level, grain, price = state.levels[link], net.grains[link], state.prices[link]
            left, right = -_change(net, link, level, -grain), _change(net, link, level, grain)
            wanted = min(max(price * grain, min(left, right)), max(left, right))
            state.prices[link] += min(max(wanted - price * grain, -drift), drift) / grain
    state.totals[TICKS] += 20 * len(state.prices)
