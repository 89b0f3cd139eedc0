"""All ways to obey some inequalities, as the paths of a decision diagram.

Going through the columns in order, a *state* says how much each begun row still needs. Equal states
share a node. Going back, nodes with equal children merge, and one that cannot be true is skipped, so
a path names only its true columns.

Minato's zero-suppressed diagrams, DAC 1993; Behle, 2007, for inequalities.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Int8s, Int32Rows, Int32s, Int64s

DEAD, END = 0, 1  # the first two nodes
TOO_LARGE = -1
COUNT, TICKS = range(2)
_MIX = 0x2545F4914F6CDD1D


class Entries(NamedTuple):
    """Those of the column at place `p` are from `starts[p]` on."""

    starts: Int64s
    rows: Int32s
    is_first: Int8s  # of its row, which needs nothing before
    if_false: Int64s  # what is added to the row's need
    if_true: Int64s
    remaining: Int64s  # what the row's later entries can give
    highest: Int64s  # need that makes a difference


class Workshop(NamedTuple):
    is_wanted: Int8s  # by row
    slots: Int32s  # by row: where a state has its need
    free_slots: Int32s
    states: Int32Rows  # half for each of two layers, and each half has one to spare
    keys: Int64s  # their hashes
    table: Int32s  # open addressing; its length is a power of 2
    layers: Int32s  # the first raw node of each place
    raw: Int32Rows  # for each node its two children, and what it has become
    nodes: Int32Rows  # the result, children first: place, child if false, child if true
    totals: Int64s


def new_workshop(row_count: int, place_count: int, width: int, slots: int, nodes: int) -> Workshop:
    return Workshop(
        np.ones(row_count, np.int8),
        np.zeros(row_count, np.int32),
        np.zeros(slots, np.int32),
        np.zeros((2 * width + 2, slots), np.int32),
        np.zeros(2 * width + 2, np.int64),
        np.zeros(4 << width.bit_length(), np.int32),
        np.zeros(place_count + 2, np.int32),
        np.zeros((nodes + 2 * width + 3, 3), np.int32),
        np.zeros((nodes + 2 * width + 3, 3), np.int32),
        np.zeros(2, np.int64),
    )


def search(entries: Entries, shop: Workshop, first: int, end: int, width: int) -> int:
    """Build the diagram of these places, and return its root or `TOO_LARGE`."""
    half, opened, free = len(shop.keys) // 2, 0, 0
    shop.keys[0], shop.layers[first], shop.layers[first + 1] = 0, 2, 3
    for place in range(first, end):
        old = (place - first & 1) * half
        for entry in range(entries.starts[place], entries.starts[place + 1]):
            row = entries.rows[entry]
            if entries.is_first[entry] and shop.is_wanted[row]:
                if free:
                    free -= 1
                    shop.slots[row] = shop.free_slots[free]
                elif opened == len(shop.free_slots):
                    return TOO_LARGE
                else:
                    for state in range(shop.layers[place + 1] - shop.layers[place]):
                        shop.states[old + state, opened] = 0
                    shop.slots[row], opened = opened, opened + 1
        count = _expand(entries, shop, place, old, opened, width)
        shop.layers[place + 2] = shop.layers[place + 1] + count
        if count > width or shop.layers[place + 2] > len(shop.raw):
            return TOO_LARGE
        for entry in range(entries.starts[place], entries.starts[place + 1]):
            if entries.remaining[entry] == 0 and shop.is_wanted[entries.rows[entry]]:
                shop.free_slots[free] = shop.slots[entries.rows[entry]]
                free += 1
    return _reduce(shop, first, end)


def _cleared_mask(shop: Workshop, count: int) -> int:
    size = 4
    while size < 4 * count and size < len(shop.table):
        size *= 2
    for cell in range(size):
        shop.table[cell] = 0
    return size - 1


def _expand(entries: Entries, shop: Workshop, place: int, old: int, opened: int, width: int) -> int:
    """The states after this place, from those at `old`. Returns their number."""
    first, end = shop.layers[place], shop.layers[place + 1]
    new, count, mask = len(shop.keys) // 2 - old, 0, _cleared_mask(shop, end - first)
    for node in range(first, end):
        for value in range(2):
            shop.raw[node, value] = DEAD
            source, target = old + node - first, new + count
            if not _step(entries, shop, place, value, source, target, opened):
                continue
            cell = shop.keys[target] * _MIX >> 40 & mask
            while shop.table[cell] and not _are_equal(
                shop, new + shop.table[cell] - 1, target, opened
            ):
                cell = cell + 1 & mask
            if not shop.table[cell]:
                count += 1
                shop.table[cell] = count
                if count > width:
                    return count
            shop.raw[node, value] = end + shop.table[cell] - 1
    length = entries.starts[place + 1] - entries.starts[place]
    shop.totals[TICKS] += (end - first) * (10 + opened // 4 + 2 * length)
    return count


def _step(
    entries: Entries, shop: Workshop, place: int, value: int, source: int, target: int, opened: int
) -> bool:
    """Write the state that this value leads to, unless a row can no longer hold."""
    before, after, key = shop.states[source], shop.states[target], shop.keys[source]
    for slot in range(opened):
        after[slot] = before[slot]
    for entry in range(entries.starts[place], entries.starts[place + 1]):
        if shop.is_wanted[entries.rows[entry]]:
            slot = shop.slots[entries.rows[entry]]
            had, added = after[slot], entries.if_true[entry] if value else entries.if_false[entry]
            need = min(max(0, had + added), entries.highest[entry])
            if need > entries.remaining[entry]:
                return False
            mixed = (slot + 1) * _MIX
            after[slot], key = need, key + (need - had) * ((mixed ^ mixed >> 29) * _MIX >> 7)
    shop.keys[target] = key
    return True


def _are_equal(shop: Workshop, one: int, other: int, opened: int) -> bool:
    if shop.keys[one] != shop.keys[other]:
        return False
    differences = 0
    for slot in range(opened):
        differences |= shop.states[one, slot] ^ shop.states[other, slot]
    return differences == 0


def _reduce(shop: Workshop, first: int, end: int) -> int:
    raw, nodes, count = shop.raw, shop.nodes, 2
    raw[DEAD, 2] = DEAD
    for node in range(shop.layers[end], shop.layers[end + 1]):
        raw[node, 2] = END
    for place in range(end - 1, first - 1, -1):
        mask = _cleared_mask(shop, shop.layers[place + 1] - shop.layers[place])
        for node in range(shop.layers[place], shop.layers[place + 1]):
            low, high = raw[raw[node, 0], 2], raw[raw[node, 1], 2]
            if high == DEAD:
                raw[node, 2] = low
                continue
            cell = (low * 1000003 + high) * _MIX >> 40 & mask
            while shop.table[cell] and (
                nodes[shop.table[cell], 1] != low or nodes[shop.table[cell], 2] != high
            ):
                cell = cell + 1 & mask
            if not shop.table[cell]:
                nodes[count, 0], nodes[count, 1], nodes[count, 2] = place, low, high
                shop.table[cell], count = count, count + 1
            raw[node, 2] = shop.table[cell]
    shop.totals[COUNT] = count
    root: int = raw[2, 2]
    return root
