"""The values of helper variables, by unit propagation in passes over the clauses.

An encoding lists its clauses from its inputs on, so a few passes do. That needs no index, whereas a
SAT solver would first have to be given every clause.
"""

from typing import NamedTuple

from explorer.engine.compiler.language import Int8s, Int32s, Int64s

BROKEN = -1


class Completion(NamedTuple):
    literals: Int32s
    offsets: Int64s
    truth: Int8s  # by literal, with 0 in the middle: 1 if it is true, -1 if false, 0 if open
    waiting: Int32s  # room for every clause


def search(state: Completion, passes: int) -> int:
    """Returns how many clauses do not hold yet, or `BROKEN`."""
    truth, middle, count = state.truth, len(state.truth) // 2, len(state.waiting)
    for clause in range(count):
        state.waiting[clause] = clause
    for _ in range(passes):
        left = 0
        for clause in state.waiting[0:count]:
            best, open_one, open_count = -1, 0, 0
            for literal in state.literals[state.offsets[clause] : state.offsets[clause + 1]]:
                value = truth[middle + literal]
                best, open_count = max(best, value), open_count + (value == 0)
                open_one = open_one if value else literal
            if best < 0:
                return BROKEN
            if best == 0 and open_count == 1:
                truth[middle + open_one], truth[middle - open_one] = 1, -1
            elif best == 0:
                state.waiting[left] = clause
                left += 1
        if left == 0 or left == count:
            return left
        count = left
    return count
