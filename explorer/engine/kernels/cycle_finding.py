"""Cycles whose clauses the relaxation violates, from trees of shortest paths.

An edge is as long as it is uncertain whether it is cut. A cycle that is shorter than a whole cut,
and has an odd number of edges that are taken to be cut, is violated.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Int8s, Int32s, Int64s
from explorer.engine.kernels.cut_graph import TICKS, CutGraph
from explorer.engine.kernels.cycle_packing import (
    END,
    HEADER,
    Packing,
    cut_of,
    enter,
    has_room,
)

_HOP = 200  # an edge adds this part of a whole cut, so that paths have few edges
_ROOT = -1


class Paths(NamedTuple):
    """By variable, its path from the source."""

    distances: Int64s  # half a cut if it has none, and -1 if it is out of the graph
    parents: Int32s
    literals: Int32s  # of its last edge: the one that is nearly false
    sides: Int8s  # whether it is taken to differ from the source
    is_waiting: Int8s
    queue: Int32s
    reached: Int32s


def new_paths(graph: CutGraph) -> Paths:
    count = len(graph.values)
    return Paths(
        np.zeros(count, np.int64),
        np.zeros(count, np.int32),
        np.zeros(count, np.int32),
        np.zeros(count, np.int8),
        np.zeros(count, np.int8),
        np.zeros(8 * count + 1, np.int32),
        np.zeros(count, np.int32),
    )


def add_violated(graph: CutGraph, packing: Packing, paths: Paths) -> None:
    """Each source leaves the graph afterwards, so that no cycle is found from two."""
    far, count = packing.whole // 2, len(graph.values)
    for variable in range(count):
        paths.distances[variable] = far if graph.values[variable] < 0 else -1
    for source in range(_ROOT, count):
        if source == _ROOT or graph.values[source] < 0:
            reached = _grow(graph, packing, paths, source)
            for variable in paths.reached[0:reached]:
                _close(graph, packing, paths, variable)
            for variable in paths.reached[0:reached]:
                paths.distances[variable] = far
            if source != _ROOT:
                paths.distances[source] = -1


def _grow(graph: CutGraph, packing: Packing, paths: Paths, source: int) -> int:
    whole, head, size = packing.whole, 0, 0
    if source == _ROOT:
        for variable in range(len(graph.values)):
            cut = cut_of(packing, variable)
            distance, is_cut = min(cut, whole - cut) + whole // _HOP, 2 * cut > whole
            if distance < paths.distances[variable]:
                paths.distances[variable], paths.parents[variable] = distance, _ROOT
                paths.literals[variable], paths.sides[variable] = 2 * variable + is_cut, is_cut
                paths.queue[size] = paths.reached[size] = variable
                paths.is_waiting[variable] = 1
                size += 1
    else:
        paths.distances[source], paths.parents[source], paths.literals[source] = 0, _ROOT, -1
        paths.queue[0] = paths.reached[0] = source
        paths.sides[source], size = 0, 1
    reached = size
    while head < size:
        variable = paths.queue[head]
        head, paths.is_waiting[variable] = head + 1, 0
        first, end = graph.edge_starts[variable], graph.edge_starts[variable + 1]
        start = paths.distances[variable] + whole // _HOP
        graph.totals[TICKS] += 4 + 2 * (end - first)
        for edge in graph.edges[first:end]:
            other, cut = graph.end_sums[edge] - variable, cut_of(packing, edge)
            distance, is_cut = start + min(cut, whole - cut), 2 * cut > whole
            if distance < paths.distances[other] and size < len(paths.queue):
                if paths.distances[other] == whole // 2:
                    paths.reached[reached] = other
                    reached += 1
                paths.distances[other], paths.parents[other] = distance, variable
                paths.literals[other] = 2 * edge + is_cut
                paths.sides[other] = paths.sides[variable] ^ is_cut
                if not paths.is_waiting[other]:
                    paths.queue[size], paths.is_waiting[other] = other, 1
                    size += 1
    return reached


def _close(graph: CutGraph, packing: Packing, paths: Paths, variable: int) -> None:
    """Add the shortest odd cycle that one of its edges closes, if that is short enough."""
    whole, partner, closing = packing.whole, _ROOT, -1
    shortest = whole - whole // _HOP - paths.distances[variable]
    first, end = graph.edge_starts[variable], graph.edge_starts[variable + 1]
    graph.totals[TICKS] += 4 + 2 * (end - first)
    for edge in graph.edges[first:end]:
        other = graph.end_sums[edge] - variable
        distance, cut = paths.distances[other], cut_of(packing, edge)
        is_cut = paths.sides[variable] == paths.sides[other]
        length = distance + (whole - cut if is_cut else cut)
        if length < shortest and distance >= 0 and distance < whole // 2:
            shortest, partner, closing = length, other, 2 * edge + is_cut
    if closing >= 0 and has_room(packing):
        _add(packing, paths, variable, partner, closing)
        graph.totals[TICKS] += 30


def _add(packing: Packing, paths: Paths, one: int, other: int, closing: int) -> None:
    """Walk up from both ends until the paths meet."""
    cycles, place = packing.cycles, packing.span[END] + HEADER
    cycles[place], size, parity = closing, 1, closing & 1
    while one != other and size < len(packing.steps) - 1:
        if one == _ROOT or (other != _ROOT and paths.distances[other] > paths.distances[one]):
            one, other = other, one
        cycles[place + size] = paths.literals[one]
        one, size, parity = paths.parents[one], size + 1, parity ^ paths.literals[one] & 1
    if one == other and parity:
        enter(packing, size)
