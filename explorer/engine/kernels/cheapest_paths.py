"""The cheapest path through the diagram of each block, in whole numbers."""

from typing import NamedTuple

from explorer.engine.compiler.language import Int8s, Int32Rows, Int32s, Int64s
from explorer.engine.kernels.diagram_building import DEAD, END

UNREACHABLE = 1 << 62


class Diagrams(NamedTuple):
    """Block `b` has the places from `places[b]` on, and the nodes from `starts[b]` on."""

    places: Int64s
    starts: Int64s
    roots: Int32s
    nodes: Int32Rows  # place, child if false, child if true; children count from the block's start


class Paths(NamedTuple):
    costs: Int64s  # by place, of being true; no sum of them may reach half of `UNREACHABLE`
    to_go: Int64s  # by node, or with room for one block only
    values: Int8s  # by place


def search(diagrams: Diagrams, paths: Paths) -> int:
    """Returns what all cost together, which matters only where `to_go` does not keep them all."""
    total, keeps_all = 0, len(paths.to_go) == len(diagrams.nodes)
    for place in range(len(paths.values)):
        paths.values[place] = 0
    for block in range(len(diagrams.roots)):
        first, end = diagrams.starts[block], diagrams.starts[block + 1]
        nodes, node = diagrams.nodes[first:end], diagrams.roots[block]
        to_go = paths.to_go[first * keeps_all : end - first + first * keeps_all]
        price_nodes(nodes, paths.costs, to_go)
        total += 0 if keeps_all and len(diagrams.roots) > 1 else to_go[node]
        while node != END:
            is_true = to_go[nodes[node, 1]] != to_go[node]
            paths.values[nodes[node, 0]] = is_true
            node = nodes[node, 1 + is_true]
    return total


def price_nodes(nodes: Int32Rows, costs: Int64s, to_go: Int64s) -> None:
    to_go[DEAD], to_go[END] = UNREACHABLE, 0
    for node in range(2, len(nodes)):
        to_go[node] = min(to_go[nodes[node, 1]], to_go[nodes[node, 2]] + costs[nodes[node, 0]])
