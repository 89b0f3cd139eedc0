"""The rules that lie within one block and did not fit into its diagram, packed into words."""

import numpy as np

from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels import cheapest_paths
from explorer.engine.kernels.limited_path import Limits
from explorer.engine.rows.blocks.links import Links
from explorer.values.clauses import Integers


def limits_of(links: Links) -> tuple[Limits, Integers]:
    """Also the block of each link that is a limit, and -1 for the others.

    The longest get a field first. Those for which the word has no room stay mere links.
    """
    diagrams, matrix, count = links.diagrams, links.matrix, len(links.diagrams.roots)
    blocks = np.searchsorted(diagrams.places, matrix.columns, "right") - 1
    first, last = np.full(links.count, count), np.full(links.count, -1)
    np.minimum.at(first, matrix.rows, blocks)
    np.maximum.at(last, matrix.rows, blocks)
    own = np.flatnonzero((first == last)[: links.rule_count])
    own = own[np.argsort((links.least - links.most)[own], kind="stable")]
    words = np.zeros((3, count), np.int64)
    (rooms, guards, bits), owners = words, np.full(links.count, -1)
    uses, least_uses = (np.zeros(len(each), np.int64) for each in (links.columns, diagrams.nodes))
    paths = cheapest_paths.Paths(uses.copy(), least_uses.copy(), np.zeros(len(uses), np.int8))
    sizes, roots = np.diff(diagrams.starts), diagrams.starts[:-1] + diagrams.roots
    while len(own):
        lengths = np.frexp(links.most[own] - links.least[own])[1] + 1
        own, lengths = own[fits := bits[first[own]] + lengths < 63], lengths[fits]
        taken, which = np.unique(first[own], return_index=True)
        chosen, own = own[which], np.delete(own, which)
        is_chosen = np.isin(matrix.rows, chosen)
        paths.costs[:] = 0
        paths.costs[matrix.columns[is_chosen]] = -matrix.factors[is_chosen]
        compiled(cheapest_paths.search)(diagrams, paths)
        paths.to_go[diagrams.starts[:-1]] = 0
        uses += paths.costs << np.repeat(bits, np.diff(diagrams.places))
        least_uses += paths.to_go << np.repeat(bits, sizes)
        guard = 1 << bits[taken] + lengths[which] - 1
        rooms[taken] += guard - (links.lowest[chosen] << bits[taken])
        guards[taken] |= guard
        bits[taken] += lengths[which]
        owners[chosen] = taken
    return Limits(rooms, guards, uses, least_uses, np.zeros(len(uses)), np.zeros(count)), owners
