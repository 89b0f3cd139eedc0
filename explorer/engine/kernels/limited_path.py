"""A cheap path through a diagram that also minds some *limits*: links that lie within its block.

It is A*, with the cheapest way on as the estimate. It dives from each label that it takes, so it has
an answer early. What a path leaves of all limits is packed into one word, a field for each, whose
top bit is set for as long as that limit holds.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Floats, Int8s, Int32Rows, Int32s, Int64s
from explorer.engine.kernels.diagram_building import DEAD, END
from explorer.engine.kernels.net import Net, cost_at

LABELS, QUEUED, EFFORT = range(3)


class Limits(NamedTuple):
    starts: Int64s  # the limits of block `b` are `links[starts[b]:starts[b + 1]]`
    links: Int32s
    rooms: Int64s  # by block
    guards: Int64s  # by block: the top bits
    shifts: Int64s  # by link: where its field begins
    widths: Int64s  # or 0 if it is no limit
    uses: Int64s  # by place, if it is true
    least_uses: Int64s  # by node, on the way to the end
    charges: Floats  # by place: the prices of its uses, which are a part of its cost


class Labels(NamedTuple):
    """Each is a path from the root: its parent's, and one more true place or none."""

    parents: Int32s
    places: Int32s
    nodes: Int32s
    rooms: Int64s
    costs: Floats
    estimates: Floats
    queue: Int32s  # a heap, from 1
    seen: Int64s  # hashes of a node and a room; its length is a power of 2
    seen_costs: Floats
    totals: Int64s


def new_labels(count: int) -> Labels:
    numbers, floats = np.zeros((3, count), np.int32), np.zeros((2, count))
    rooms, queue, cells = np.zeros(count, np.int64), np.zeros(count + 1, np.int32), 1 << 13
    seen = np.zeros(cells, np.int64), np.zeros(cells)
    return Labels(*numbers, rooms, *floats, queue, *seen, np.zeros(3, np.int64))  # type: ignore[call-arg]


def cheaper_path(
    nodes: Int32Rows,
    least_uses: Int64s,
    costs: Floats,
    to_go: Floats,
    net: Net,
    limits: Limits,
    labels: Labels,
    block: int,
    root: int,
    record: float,
    refund: float,
    patience: int,
) -> int:
    """The last label of the best path that it finds below the record, or -1.

    A path's true cost has that of its limits, and not their charges. It is at least its cost in the
    diagram less the refund.
    """
    guards, best = limits.guards[block], -1
    labels.totals[LABELS] = labels.totals[QUEUED] = 0
    salt, end = labels.totals[EFFORT] + 1, labels.totals[EFFORT] + patience
    _push(labels, _label(labels, -1, -1), root, limits.rooms[block], 0.0, to_go[root])
    while labels.totals[QUEUED] and labels.totals[EFFORT] < end:
        label = _pop(labels)
        node, room, cost = labels.nodes[label], labels.rooms[label], labels.costs[label]
        if cost + to_go[node] >= record + refund:
            break
        while node > END and labels.totals[LABELS] + 2 <= len(labels.parents):
            labels.totals[EFFORT] += 1
            place, low, high = nodes[node, 0], nodes[node, 1], nodes[node, 2]
            left, paid = room - limits.uses[place], cost + costs[place]
            can_skip = low != DEAD and room - least_uses[low] & guards == guards
            can_skip = can_skip and cost + to_go[low] < record + refund
            can_take = left - least_uses[high] & guards == guards
            can_take = can_take and paid + to_go[high] < record + refund
            if can_take and not (can_skip and cost + to_go[low] <= paid + to_go[high]):
                if can_skip:
                    _push(labels, _label(labels, label, -1), low, room, cost, cost + to_go[low])
                label, node, room, cost = _label(labels, label, place), high, left, paid
                if node != END and _was_here(labels, (node + salt * 1000003) * 7919 + room, cost):
                    node = DEAD
            else:
                if can_take:
                    _push(labels, _label(labels, label, place), high, left, paid, paid + to_go[high])
                node = low if can_skip else DEAD
        if node == END:
            step, cost = label, cost + cost_of_limits(net, limits, block, room)
            while step >= 0:
                cost -= limits.charges[labels.places[step]] if labels.places[step] >= 0 else 0.0
                step = labels.parents[step]
            if cost < record:
                best, record = label, cost
    return best


def level_of(net: Net, limits: Limits, link: int, room: int) -> int:
    guard = 1 << limits.widths[link] - 1
    level: int = net.lowest[link] + (room >> limits.shifts[link] & 2 * guard - 1) - guard
    return level


def cost_of_limits(net: Net, limits: Limits, block: int, room: int) -> int:
    cost = 0
    for link in limits.links[limits.starts[block] : limits.starts[block + 1]]:
        cost += cost_at(net, link, level_of(net, limits, link, room))
    return cost


def follow(labels: Labels, label: int, values: Int8s) -> None:
    while label >= 0:
        if labels.places[label] >= 0:
            values[labels.places[label]] = 1
        label = labels.parents[label]


def _was_here(labels: Labels, key: int, cost: float) -> bool:
    cell = key * 0x2545F4914F6CDD1D >> 40 & len(labels.seen) - 1
    if labels.seen[cell] == key and labels.seen_costs[cell] <= cost:
        return True
    labels.seen[cell], labels.seen_costs[cell] = key, cost
    return False


def _label(labels: Labels, parent: int, place: int) -> int:
    label: int = labels.totals[LABELS]
    labels.parents[label], labels.places[label] = parent, place
    labels.totals[LABELS] += 1
    return label


def _push(labels: Labels, label: int, node: int, room: int, cost: float, estimate: float) -> None:
    labels.nodes[label], labels.rooms[label] = node, room
    labels.costs[label], labels.estimates[label] = cost, estimate
    labels.totals[QUEUED] += 1
    cell, queue = labels.totals[QUEUED], labels.queue
    while cell > 1 and labels.estimates[queue[cell >> 1]] > estimate:
        queue[cell] = queue[cell >> 1]
        cell >>= 1
    queue[cell] = label


def _pop(labels: Labels) -> int:
    queue, estimates, count = labels.queue, labels.estimates, labels.totals[QUEUED] - 1
    first: int = queue[1]
    last, cell = queue[count + 1], 1
    labels.totals[QUEUED] = count
    labels.totals[EFFORT] += 4
    while 2 * cell <= count:
        child = 2 * cell
        child += child < count and estimates[queue[child + 1]] < estimates[queue[child]]
        if estimates[queue[child]] >= estimates[last]:
            break
        queue[cell], cell = queue[child], child
    queue[cell] = last
    return first
