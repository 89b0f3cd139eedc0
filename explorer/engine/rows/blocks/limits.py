"""The links that lie within one block and did not fit into its diagram, packed into words."""

import numpy as np

from explorer.engine.compiler.loading import compiled
from explorer.engine.kernels import cheapest_paths
from explorer.engine.kernels.formula import grouped
from explorer.engine.kernels.limited_path import Limits
from explorer.engine.rows.blocks.links import Links
from explorer.values.clauses import Integers


def limits_of(links: Links) -> Limits:
    """The longest get a field first. Those for which the word has no room stay mere links."""
    diagrams, matrix, count = links.diagrams, links.matrix, len(links.diagrams.roots)
    blocks = np.searchsorted(diagrams.places, matrix.columns, "right") - 1
    first, last = np.full(links.count, count), np.full(links.count, -1)
    np.minimum.at(first, matrix.rows, blocks)
    np.maximum.at(last, matrix.rows, blocks)
    own = np.flatnonzero(first == last)
    own = own[np.argsort((links.least - links.most)[own], kind="stable")]
    words = np.zeros((3, count), np.int64)
    (rooms, guards, bits), (shifts, widths) = words, np.zeros((2, links.count), np.int64)
    uses, least_uses = (np.zeros(len(each), np.int64) for each in (links.columns, diagrams.nodes))
    paths = cheapest_paths.Paths(uses.copy(), least_uses.copy(), np.zeros(len(uses), np.int8))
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
        least_uses += paths.to_go << np.repeat(bits, np.diff(diagrams.starts))
        guard = 1 << bits[taken] + lengths[which] - 1
        rooms[taken] += guard - (links.lowest[chosen] << bits[taken])
        guards[taken] |= guard
        shifts[chosen], widths[chosen] = bits[taken], lengths[which]
        bits[taken] += lengths[which]
    own = np.flatnonzero(widths)
    starts, own = grouped(first[own], own, count)
    packing = rooms, guards, shifts, widths, uses, least_uses
    return Limits(starts, own, *packing, np.zeros(len(uses)))
