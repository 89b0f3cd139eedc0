"""Branch and bound over wishes in fixed groups, of each of which at most one can be granted.

Where nearly every group has its wish granted, the instance is a puzzle of constraints. Then it pays
to decide next the group with the fewest options, and to give up as soon as too many have none.
After Haralick and Elliott, Artificial Intelligence 14, 1980.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import (
    Int8s,
    Int32s,
    Int64Rows,
    Int64s,
    bit_count,
    lowest_bit,
)
from explorer.engine.kernels.branching import DONE, FOUND, PAUSED

DEPTH, TICKS, _IS_NEW = range(3)
LARGEST = 62  # wishes in a group, which is one word of bits
_NOTHING = 1 << LARGEST  # the option to grant none of them
_TIGHT = 1024  # two groups whose wishes all conflict


class Groups(NamedTuple):
    starts: Int64s  # by group, its first wish; its wishes follow from heavy to light
    weights: Int64Rows  # by group and bit
    allowed: Int64Rows  # by wish and group, the options that it leaves; the last row is for none
    tightness: Int64Rows  # by two groups
    order: Int32s  # the groups, starting with the decided ones
    options: Int64Rows  # by depth and group
    pressures: Int64Rows  # by depth and group, its tightness with those that are not decided
    taken: Int64s  # by depth, the wish that is granted there, or the number of wishes
    bounds: Int64s  # by depth, the weight so far and of each further group's best option
    counts: Int64s


def new_groups(weights: Int64s, conflicts: Int8s, sizes: Int64s) -> Groups:
    count, starts = len(sizes), np.cumsum(sizes) - sizes
    owners = np.repeat(np.arange(count), sizes)
    bits = np.arange(len(weights)) - starts[owners]
    by_bit = np.zeros((count, LARGEST + 1), np.int64)
    by_bit[owners, bits] = weights
    is_allowed = np.vstack([~conflicts, np.ones(len(weights), np.bool_)])
    allowed = np.add.reduceat(is_allowed.astype(np.int64) << bits, starts, axis=1) | _NOTHING
    pairs = np.add.reduceat(np.add.reduceat(conflicts.astype(np.int64), starts), starts, axis=1)
    tightness = _TIGHT * pairs // np.outer(sizes, sizes) * (1 - np.eye(count, dtype=np.int64))
    options, pressures = np.zeros((2, count + 1, count), np.int64)
    options[0], pressures[0] = allowed[-1], 1 + tightness.sum(axis=1)
    return Groups(
        starts,
        by_bit,
        np.ascontiguousarray(allowed),
        np.ascontiguousarray(tightness),
        np.arange(count, dtype=np.int32),
        options,
        pressures,
        np.zeros(count, np.int64),
        np.full(count + 1, weights[starts].sum()),
        np.array([0, 0, 1], np.int64),
    )


def search(state: Groups, least: int, ticks: int) -> int:
    """Go on for about `ticks`. On FOUND, `taken` weighs at least `least`, which must not fall."""
    end = state.counts[TICKS] + ticks
    while state.counts[TICKS] < end:
        depth = state.counts[DEPTH]
        if depth == len(state.order):
            state.counts[DEPTH], state.counts[_IS_NEW] = depth - 1, 0
            return FOUND
        if state.counts[_IS_NEW]:
            _choose(state, depth)
        group = state.order[depth]
        options = state.options[depth, group]
        if options == 0:
            if depth == 0:
                return DONE
            state.counts[DEPTH] = depth - 1
            continue
        state.options[depth, group] = options & options - 1
        if _take(state, depth, lowest_bit(options), least):
            state.counts[DEPTH], state.counts[_IS_NEW] = depth + 1, 1
    return PAUSED


def _choose(state: Groups, depth: int) -> None:
    """Bring to the front the group with the fewest options for its pressure."""
    best, best_size, best_pressure = depth, 1, 0
    for place in range(depth, len(state.order)):
        group = state.order[place]
        size, pressure = bit_count(state.options[depth, group]) - 1, state.pressures[depth, group]
        if size * best_pressure < best_size * pressure:
            best, best_size, best_pressure = place, size, pressure
    chosen = state.order[best]
    state.order[best], state.order[depth] = state.order[depth], chosen
    for group in state.order[depth + 1 : len(state.order)]:
        pressure = state.pressures[depth, group] - state.tightness[chosen, group]
        state.pressures[depth + 1, group] = pressure
    state.bounds[depth] -= state.weights[chosen, lowest_bit(state.options[depth, chosen])]
    state.counts[TICKS] += 10 + 2 * (len(state.order) - depth)
    state.counts[_IS_NEW] = 0


def _take(state: Groups, depth: int, bit: int, least: int) -> bool:
    """False if too little can then be granted."""
    chosen, options = state.order[depth], state.options
    wish = len(state.allowed) - 1 if bit == LARGEST else state.starts[chosen] + bit
    bound = state.bounds[depth] + state.weights[chosen, bit]
    state.counts[TICKS] += 4
    for group in state.order[depth + 1 : len(state.order)]:
        if bound < least:
            break
        before = options[depth, group]
        after = options[depth + 1, group] = before & state.allowed[wish, group]
        bound += state.weights[group, lowest_bit(after)] - state.weights[group, lowest_bit(before)]
        state.counts[TICKS] += 1
    state.taken[depth], state.bounds[depth + 1] = wish, bound
    return bool(bound >= least)
