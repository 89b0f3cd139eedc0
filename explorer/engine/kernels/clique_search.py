"""Branch and bound over the sets of wishes that have no conflict between any two.

The bound covers the wishes that can still be added by groups of which only one can be granted. A
wish's weight is split over several groups. After Tomita and Seki, DMTCS 2003; San Segundo,
Rodriguez-Losada and Jimenez, Computers & OR 2011; and for weights Babel, Computing 1994.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Int8s, Int32Rows, Int64Rows, Int64s, lowest_bit
from explorer.engine.kernels.branching import DONE, FOUND, PAUSED

DEPTH, TICKS, _IS_NEW = range(3)


class Cliques(NamedTuple):
    weights: Int64s
    rivals: Int64Rows  # by wish, as bits
    chosen: Int8s
    options: Int64Rows  # by depth, the bits of the wishes that can be added
    orders: Int32Rows  # those that are worth trying, from the end
    bounds: Int64Rows  # what each can add at most, with those before it
    left: Int64s  # by depth, how many of them are still to be tried
    gains: Int64s  # by depth, the weight so far
    residues: Int64s
    uncovered: Int64s  # bits
    open: Int64s  # bits
    group: Int64s
    counts: Int64s


def new_cliques(weights: Int64s, conflicts: Int8s) -> Cliques:
    count, words = len(weights), len(weights) // 64 + 1
    padded = np.zeros((count + 1, 64 * words), np.bool_)
    padded[:count, :count], padded[count, :count] = conflicts, True
    bits = np.packbits(padded, axis=1, bitorder="little").view("<i8").astype(np.int64)
    options = np.zeros((count + 1, words), np.int64)
    options[0] = bits[count]
    return Cliques(
        weights,
        bits,
        np.zeros(count, np.int8),
        options,
        np.zeros((count + 1, count), np.int32),
        np.zeros((count + 1, count), np.int64),
        np.zeros(count + 1, np.int64),
        np.zeros(count + 1, np.int64),
        np.zeros(count, np.int64),
        np.zeros(words, np.int64),
        np.zeros(words, np.int64),
        np.zeros(count, np.int64),
        np.array([0, 0, 1], np.int64),
    )


def search(state: Cliques, least: int, ticks: int) -> int:
    """Go on for about `ticks`. On FOUND, `chosen` weighs at least `least`, which must not fall."""
    end = state.counts[TICKS] + ticks
    while state.counts[TICKS] < end:
        depth = state.counts[DEPTH]
        if state.counts[_IS_NEW]:
            state.counts[_IS_NEW] = 0
            _cover(state, depth, least - state.gains[depth])
            if state.gains[depth] >= least:
                return FOUND
        place = state.left[depth] - 1
        if place >= 0 and state.gains[depth] + state.bounds[depth, place] >= least:
            _add(state, depth, state.orders[depth, place])
        elif depth == 0:
            return DONE
        else:
            state.counts[DEPTH] = depth - 1
            state.chosen[state.orders[depth - 1, state.left[depth - 1]]] = 0
    return PAUSED


def _add(state: Cliques, depth: int, wish: int) -> None:
    state.left[depth] -= 1
    state.options[depth, wish >> 6] &= ~(1 << (wish & 63))
    for word in range(len(state.open)):
        state.options[depth + 1, word] = state.options[depth, word] & ~state.rivals[wish, word]
    state.chosen[wish] = 1
    state.gains[depth + 1] = state.gains[depth] + state.weights[wish]
    state.counts[DEPTH], state.counts[_IS_NEW] = depth + 1, 1


def _cover(state: Cliques, depth: int, missing: int) -> None:
    """Order the options by the group that covers the last of their weight."""
    words, remaining, bound = len(state.open), 0, 0
    for word in range(words):
        bits = state.uncovered[word] = state.options[depth, word]
        while bits:
            wish = 64 * word + lowest_bit(bits)
            state.residues[wish] = state.weights[wish]
            bits, remaining = bits & bits - 1, remaining + 1
    state.left[depth] = 0
    state.counts[TICKS] += 10 + remaining
    while remaining:
        size = _next_group(state)
        share = state.residues[state.group[0]]
        for wish in state.group[1:size]:
            share = min(share, state.residues[wish])
        bound += share
        for wish in state.group[0:size]:
            state.residues[wish] -= share
            if state.residues[wish] == 0:
                state.uncovered[wish >> 6] &= ~(1 << (wish & 63))
                remaining -= 1
                if bound >= missing:
                    state.orders[depth, state.left[depth]] = wish
                    state.bounds[depth, state.left[depth]] = bound
                    state.left[depth] += 1
        state.counts[TICKS] += (size + 1) * (words + 3)


def _next_group(state: Cliques) -> int:
    size = 0
    for word in range(len(state.open)):
        state.open[word] = state.uncovered[word]
    for word in range(len(state.open)):
        while state.open[word]:
            wish = 64 * word + lowest_bit(state.open[word])
            state.group[size] = wish
            size += 1
            for later in range(word, len(state.open)):
                state.open[later] &= state.rivals[wish, later]
    return size
