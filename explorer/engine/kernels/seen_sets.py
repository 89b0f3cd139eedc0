"""The values of the telling columns in the solutions so far, in a hash table.

Each has a *limit*: another solution with these values is news only if it weighs at most that.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Floats, Int32s, Int64Rows, Int64s

_BITS, _PRIME = 30, 2_147_483_647  # in a word of a key; with these no product overflows


class Seen(NamedTuple):
    columns: Int32s  # the telling ones, from 0
    key: Int64s
    keys: Int64Rows
    limits: Int64s  # plus 2; 0 marks a free slot, of which there is always one
    filled: Int64s  # one number


def new_seen(columns: Int32s, slots: int = 4) -> Seen:
    words = len(columns) // _BITS + 1
    shapes = words, (slots, words), slots, 1
    return Seen(columns, *(np.zeros(shape, np.int64) for shape in shapes))


def limit_for(seen: Seen, values: Floats, most: int) -> int:
    """For these values, rounded."""
    for word in range(len(seen.key)):
        seen.key[word] = 0
    for place in range(len(seen.columns)):
        if values[seen.columns[place]] > 0.5:
            seen.key[place // _BITS] |= 1 << place % _BITS
    limit = seen.limits[_slot_of(seen, seen.key)]
    return int(min(most, limit - 2) if limit else most)


def _slot_of(seen: Seen, key: Int64s) -> int:
    slot = 0
    for word in key:
        slot = (slot + word) * 48271 % _PRIME
    while True:
        slot = (slot + 1) % len(seen.limits)
        same = 0
        while same < len(key) and seen.keys[slot, same] == key[same]:
            same += 1
        if same == len(key) or not seen.limits[slot]:
            return slot


def note(seen: Seen, values: Floats, limit: int) -> Seen:
    """For Python. The table doubles when it is half full."""
    bits = np.zeros((len(seen.key), _BITS), np.int64)
    bits.flat[: len(seen.columns)] = values[seen.columns] > 0.5
    entries = [(bits @ (1 << np.arange(_BITS, dtype=np.int64)), max(-1, limit) + 2)]
    if 2 * seen.filled[0] + 2 >= len(seen.limits):
        entries += zip(seen.keys[seen.limits > 0], seen.limits[seen.limits > 0], strict=True)
        seen = new_seen(seen.columns, 2 * len(seen.limits))
    for key, stored in entries:
        slot = _slot_of(seen, key)
        seen.filled[0] += not seen.limits[slot]
        seen.keys[slot], seen.limits[slot] = key, min(stored, seen.limits[slot] or stored)
    return seen
