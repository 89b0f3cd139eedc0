"""A set of small numbers that adds, removes and draws at random in constant time.

One array holds it all: its size, then its members, then each number's position among them.
"""

import numpy as np

from explorer.engine.compiler.language import (
    Int32s,
    Int64s,
)
from explorer.engine.kernels.chance import random_below


def empty(capacity: int) -> Int32s:
    return np.zeros(2 * capacity + 1, np.int32)


def add(members: Int32s, number: int) -> None:
    slot = len(members) // 2 + 1 + number
    if members[slot] == 0:
        members[0] += 1
        members[members[0]] = number
        members[slot] = members[0]


def discard(members: Int32s, number: int) -> None:
    positions = len(members) // 2 + 1
    position = members[positions + number]
    if position:
        last = members[members[0]]
        members[position] = last
        members[positions + last] = position
        members[positions + number] = 0
        members[0] -= 1


def draw(members: Int32s, generator: Int64s) -> int:
    number: int = members[1 + random_below(generator, members[0])]
    return number
