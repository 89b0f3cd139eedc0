"""The links among blocks, as `rows/blocks/links.py` describes them, and what they cost."""

from typing import NamedTuple

from explorer.engine.compiler.language import Int32s, Int64s

FORBIDDING = 1e20  # for each level that a rule is short


class Net(NamedTuple):
    """The links of place `p` are from `starts[p]` on."""

    starts: Int64s
    links: Int32s
    factors: Int64s
    place_costs: Int64s
    lowest: Int64s
    most: Int64s
    grains: Int64s
    step_starts: Int64s
    step_levels: Int64s
    bases: Int64s
    slopes: Int64s


def cost_at(net: Net, link: int, level: int) -> int:
    low, high = net.step_starts[link], net.step_starts[link + 1]
    while high - low > 1:
        middle = low + high >> 1
        is_reached = net.step_levels[middle] <= level
        low, high = middle if is_reached else low, high if is_reached else middle
    cost: int = net.bases[low] + net.slopes[low] * level
    return cost


def shortfall(net: Net, link: int, level: int) -> int:
    distance: int = max(0, net.lowest[link] - level)
    return distance


def change(net: Net, link: int, level: int, factor: int) -> float:
    """Going beyond what a link can be is forbidden too, so that its price may rest at that end."""
    broken = shortfall(net, link, level + factor) - shortfall(net, link, level)
    broken += level + factor > net.most[link]
    return cost_at(net, link, level + factor) - cost_at(net, link, level) + FORBIDDING * broken


def least_net_cost(net: Net, link: int, price: float) -> float:
    """The least that a link costs if it is paid this price for each level."""
    least, end = FORBIDDING, net.step_starts[link + 1]
    for step in range(net.step_starts[link], end):
        first = max(net.lowest[link], net.step_levels[step])
        last = net.most[link] if step + 1 == end else min(net.most[link], net.step_levels[step + 1] - 1)
        if first <= last:
            slope = net.slopes[step] - price
            least = min(least, net.bases[step] + min(slope * first, slope * last))
    return least
