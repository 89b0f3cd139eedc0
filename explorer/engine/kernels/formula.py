"""The clauses as kernels read them.

No clause repeats a literal or is a tautology, and no weight is negative. Variables count from 0:
literal `2 * v` says that `v` is true, `2 * v + 1` that it is false, and `^ 1` negates.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Int8s, Int32s, Int64s


class Formula(NamedTuple):
    variable_count: int
    hard_count: int  # the hard clauses come first
    starts: Int64s  # clause `c` is `literals[starts[c]:starts[c + 1]]`
    literals: Int32s
    weights: Int64s  # 0 for a hard clause
    occurrence_starts: Int64s  # likewise, the clauses in which a literal occurs
    occurrences: Int32s


def grouped(keys: Int32s, items: Int32s, key_count: int) -> tuple[Int64s, Int32s]:
    """Starts and items, such that `items[starts[key]:starts[key + 1]]` are those of a key."""
    starts = np.zeros(key_count + 1, np.int64)
    np.cumsum(np.bincount(keys, minlength=key_count), out=starts[1:])
    both = keys.astype(np.int64) << 32 | items
    both.sort()
    return starts, (both & 0xFFFFFFFF).astype(np.int32)


def matters(formula: Formula, values: Int8s, variable: int) -> bool:
    """Whether it occurs in a clause that is not yet satisfied. A free variable's value is -1."""
    starts = formula.occurrence_starts
    for clause in formula.occurrences[starts[2 * variable] : starts[2 * variable + 2]]:
        satisfied = False
        for literal in formula.literals[formula.starts[clause] : formula.starts[clause + 1]]:
            satisfied |= values[literal >> 1] == (literal ^ 1) & 1
        if not satisfied:
            return True
    return False
