"""The nodes of a tree that are still to be searched, in bounded memory.

A node is a *link*: a literal, and the link before it. New nodes go on a stack, as the relaxation of
a node near the last takes few pivots. After a while the stack is emptied into a heap and the best
node has its turn, unless memory is short: the search then stays depth first.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Floats, Int32s, Int64s
from explorer.engine.kernels.row_trail import SIZE, Trail, make_true, propagate, undo
from explorer.engine.tuning import ROWS

HERE, DEPTH, STACKED, HEAPED, USED, FREE, RETURNS = range(7)


class Nodes(NamedTuple):
    """Link 0 is the root."""

    most_links: int
    most_returns: int  # to the stack, before the best node of the heap has its turn
    literals: Int32s
    parents: Int32s  # or the next free link
    depths: Int32s
    levels: Int32s  # how many of the links down to it have a sibling
    holders: Int32s  # children, and the stack, the heap or the search
    bounds: Int64s
    weights: Floats  # of the parent's relaxation
    distances: Floats  # of the literal from being true there; 0 if nothing is to be learnt
    stack: Int32s
    heap: Int32s
    path: Int32s  # by depth: the links whose literals are set
    sizes: Int32s  # of the trail before each
    counts: Int64s


def new_nodes(count: int) -> Nodes:
    room, deepest = ROWS.most_links + 2 * count + 4, count + 3
    nodes = Nodes(
        ROWS.most_links,
        ROWS.most_returns,
        np.zeros(room, np.int32),
        np.zeros(room, np.int32),
        np.zeros(room, np.int32),
        np.zeros(room, np.int32),
        np.zeros(room, np.int32),
        np.zeros(room, np.int64),
        np.zeros(room),
        np.zeros(room),
        np.zeros(deepest, np.int32),
        np.zeros(room, np.int32),
        np.zeros(deepest, np.int32),
        np.zeros(deepest, np.int32),
        np.zeros(7, np.int64),
    )
    clear(nodes)
    return nodes


def clear(nodes: Nodes) -> None:
    """Back to the root alone. Making new ones takes longer than searching a small tree."""
    nodes.counts[:], nodes.bounds[0] = 0, 0
    nodes.holders[0], nodes.counts[USED] = 2, 1


def least_bound(nodes: Nodes, most: int) -> int:
    """Of the node at hand and all open ones, or just above `most`."""
    stacked, best = nodes.stack[: nodes.counts[STACKED]], nodes.heap[: min(1, nodes.counts[HEAPED])]
    return int(nodes.bounds[[nodes.counts[HERE], *stacked, *best]].min(initial=most + 1))


def share_left(nodes: Nodes, most: int) -> float:
    """Of the whole tree, if two siblings were always equally large."""
    stacked, heaped = nodes.stack[: nodes.counts[STACKED]], nodes.heap[: nodes.counts[HEAPED]]
    here = nodes.counts[[HERE]]  # unless it has been split
    links = np.concatenate([here[nodes.holders[here] == 1 + (here == 0)], stacked, heaped])
    return float((0.5 ** nodes.levels[links[nodes.bounds[links] <= most]]).sum())


def new_link(nodes: Nodes, literal: int) -> int:
    """Below the node at hand."""
    link, here = nodes.counts[FREE] or nodes.counts[USED], nodes.counts[HERE]
    nodes.counts[FREE] = nodes.parents[link] if nodes.counts[FREE] else 0
    nodes.counts[USED] += 1
    nodes.holders[here] += 1
    nodes.literals[link], nodes.parents[link], nodes.holders[link] = literal, here, 1
    nodes.depths[link], nodes.distances[link] = nodes.depths[here] + 1, 0.0
    nodes.bounds[link], nodes.levels[link] = nodes.bounds[here], nodes.levels[here]
    return int(link)


def release(nodes: Nodes, link: int) -> None:
    nodes.holders[link] -= 1
    while not nodes.holders[link]:
        parent = nodes.parents[link]
        nodes.parents[link], nodes.counts[FREE] = nodes.counts[FREE], link
        nodes.counts[USED] -= 1
        link = parent
        nodes.holders[link] -= 1


def put(nodes: Nodes, link: int) -> None:
    nodes.stack[nodes.counts[STACKED]] = link
    nodes.counts[STACKED] += 1


def take(nodes: Nodes, most: int) -> int:
    """The next node whose bound is at most this, or 0."""
    while nodes.counts[STACKED]:
        nodes.counts[STACKED] -= 1
        link = nodes.stack[nodes.counts[STACKED]]
        nodes.counts[RETURNS] += nodes.parents[link] != nodes.counts[HERE]
        if nodes.bounds[link] > most:
            release(nodes, link)
        elif nodes.counts[RETURNS] <= nodes.most_returns or nodes.counts[USED] > nodes.most_links:
            return int(link)
        else:
            _sift_up(nodes, nodes.counts[HEAPED], link)
            nodes.counts[HEAPED] += 1
    nodes.counts[RETURNS] = 0
    if not nodes.counts[HEAPED] or nodes.bounds[nodes.heap[0]] > most:
        return 0
    link, size, place = nodes.heap[0], nodes.counts[HEAPED] - 1, 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += child + 1 < size and _is_before(nodes, nodes.heap[child + 1], nodes.heap[child])
        nodes.heap[place], place = nodes.heap[child], child
    _sift_up(nodes, place, nodes.heap[size])
    nodes.counts[HEAPED] = size
    return int(link)


def _is_before(nodes: Nodes, one: int, other: int) -> bool:
    if nodes.bounds[one] != nodes.bounds[other]:
        return bool(nodes.bounds[one] < nodes.bounds[other])
    return bool(nodes.weights[one] < nodes.weights[other])


def _sift_up(nodes: Nodes, place: int, link: int) -> None:
    while place and _is_before(nodes, link, nodes.heap[(place - 1) // 2]):
        nodes.heap[place], place = nodes.heap[(place - 1) // 2], (place - 1) // 2
    nodes.heap[place] = link


def go_to(nodes: Nodes, trail: Trail, target: int) -> bool:
    """Make it the node at hand. False if its literals contradict the rows."""
    link = target
    while nodes.depths[link] > nodes.counts[DEPTH] or nodes.path[nodes.depths[link]] != link:
        nodes.path[nodes.depths[link]], link = link, nodes.parents[link]
    if nodes.depths[link] < nodes.counts[DEPTH]:
        undo(trail, nodes.sizes[nodes.depths[link] + 1])
    first = nodes.depths[link] + 1
    release(nodes, nodes.counts[HERE])
    nodes.counts[HERE] = target
    for depth in range(first, nodes.depths[target] + 1):
        nodes.counts[DEPTH], nodes.sizes[depth] = depth, trail.counts[SIZE]
        if not (make_true(trail, nodes.literals[nodes.path[depth]]) and propagate(trail)):
            return False
    return True
