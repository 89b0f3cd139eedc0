"""Unit propagation that is only tried out, and the clauses behind its conflict."""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import (
    Int8s,
    Int64Rows,
    Int64s,
    lowest_bit,
)
from explorer.engine.kernels.formula import Formula
from explorer.engine.kernels.reduced_formula import (
    TICKS,
    Reduced,
)

# A clause is named by two numbers: two literals, or a literal and UNIT, or an index and LONG.
# As the reason of a literal, ASSUMED means that it has none.
UNIT, LONG, ASSUMED = -1, -2, -3
SIZE, HEAD, USED, ASIDE, EARLIEST, NEXT_UNIT = range(6)
_TRUE, _FALSE = 2, -1  # the sum for two literals is negative if they leave a clause in need


class Probe(NamedTuple):
    """The state of a simulated unit propagation."""

    true: Int64s  # a bit set of literals
    queue: Int64s  # the same, in order
    reasons: Int64Rows  # by literal, the clause that implied it
    states: Int8s  # the same by literal, as `_TRUE`, `_FALSE` or 0
    live: Int64s  # by literal, its long clauses that are open, each with two other free literals
    live_ends: Int64s
    marks: Int8s  # by literal, whether the conflict depends on it
    harmless: Int64s  # a bit set of literals whose propagation is known not to fail
    used: Int64Rows  # rows: the clauses of the conflict
    aside: Int64Rows  # rows: a clause and the weight that was set aside
    counts: Int64s


def new_probe(formula: Formula) -> Probe:
    literals = 2 * formula.variable_count
    return Probe(
        np.zeros(literals // 64 + 1, np.int64),
        np.zeros(literals + 1, np.int64),
        np.zeros((literals, 2), np.int64),
        np.zeros(literals, np.int8),
        np.zeros(len(formula.literals), np.int64),
        np.zeros(literals, np.int64),
        np.zeros(literals, np.int8),
        np.zeros(literals // 64 + 1, np.int64),
        np.zeros((2 * literals + 4, 2), np.int64),
        np.zeros((100 * literals + 100, 3), np.int64),
        np.zeros(6, np.int64),
    )


def is_true(probe: Probe, literal: int) -> bool:
    return bool(probe.states[literal] > 0)


def imply(probe: Probe, literal: int, first: int, second: int) -> None:
    probe.true[literal >> 6] |= 1 << (literal & 63)
    probe.states[literal], probe.states[literal ^ 1] = _TRUE, _FALSE
    probe.queue[probe.counts[SIZE]] = literal
    probe.counts[SIZE] += 1
    probe.reasons[literal, 0], probe.reasons[literal, 1] = first, second


def retract(probe: Probe, keep: int) -> None:
    for index in range(keep, probe.counts[SIZE]):
        literal = probe.queue[index]
        probe.true[literal >> 6] &= ~(1 << (literal & 63))
        probe.states[literal] = probe.states[literal ^ 1] = 0
    probe.counts[SIZE] = probe.counts[HEAD] = keep


def propagate(formula: Formula, reduced: Reduced, probe: Probe) -> bool:
    """On a conflict, adds its clauses to those used."""
    while probe.counts[HEAD] < probe.counts[SIZE]:
        false = probe.queue[probe.counts[HEAD]] ^ 1
        for word in range(len(reduced.free)):
            bits = reduced.partners[false, word] & reduced.free[word] & ~probe.true[word]
            while bits:
                literal = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                reduced.totals[TICKS] += 3
                if is_true(probe, literal ^ 1) or reduced.units[literal ^ 1] > 0:
                    if not is_true(probe, literal ^ 1):
                        imply(probe, literal ^ 1, literal ^ 1, UNIT)
                    analyse(formula, reduced, probe, false, literal)
                    return True
                imply(probe, literal, false, literal)
        probe.counts[HEAD] += 1
        first, end = reduced.long_starts[false], probe.live_ends[false]
        reduced.totals[TICKS] += 6 + end - first
        for entry in probe.live[first:end]:
            is_in_need = probe.states[entry & 0xFFFF] + probe.states[entry >> 16 & 0xFFFF] < 0
            if is_in_need and not _imply_last(formula, reduced, probe, entry >> 32):
                analyse(formula, reduced, probe, entry >> 32, LONG)
                return True
    return False


def _imply_last(formula: Formula, reduced: Reduced, probe: Probe, clause: int) -> bool:
    """Make a long clause's literal true, if only one is left. False on a conflict."""
    last, left = 0, 0
    for literal in formula.literals[formula.starts[clause] : formula.starts[clause + 1]]:
        is_left = (reduced.values[literal >> 1] < 0) & (probe.states[literal] >= 0)
        last, left = last + literal * is_left, left + is_left
    reduced.totals[TICKS] += 6
    if left > 1 or reduced.weights[clause] == 0 or (left and is_true(probe, last)):
        return True
    if left and reduced.units[last ^ 1] == 0:
        imply(probe, last, clause, LONG)
        return True
    if left:
        imply(probe, last ^ 1, last ^ 1, UNIT)
    return False


def collect_live(formula: Formula, reduced: Reduced, probe: Probe) -> None:
    """Propagation visits the long clauses so often that it pays to sort out the others first."""
    for literal in range(len(probe.live_ends)):
        probe.live_ends[literal] = reduced.long_starts[literal]
    for clause in range(len(reduced.weights)):
        if reduced.open_counts[clause] > 2:
            size = 0
            for literal in formula.literals[formula.starts[clause] : formula.starts[clause + 1]]:
                probe.queue[size] = literal
                size += reduced.values[literal >> 1] < 0
            others = probe.queue[size - 2] << 16 | probe.queue[size - 1]
            for literal in probe.queue[0:size]:
                probe.live[probe.live_ends[literal]] = clause << 32 | others
                probe.live_ends[literal] += 1
                others = (others & 0xFFFF) << 16 | literal
            reduced.totals[TICKS] += 3 * size
    reduced.totals[TICKS] += len(reduced.weights)


def analyse(formula: Formula, reduced: Reduced, probe: Probe, first: int, second: int) -> None:
    """Collect a falsified clause and, walking back, the reasons of its literals."""
    index = probe.counts[SIZE]
    while True:
        if second != ASSUMED:
            probe.used[probe.counts[USED], 0], probe.used[probe.counts[USED], 1] = first, second
            probe.counts[USED] += 1
        if second >= 0:
            _mark(probe, first ^ 1)
            _mark(probe, second ^ 1)
        elif second == LONG:
            for position in range(formula.starts[first], formula.starts[first + 1]):
                _mark(probe, formula.literals[position] ^ 1)
        index -= 1
        while index >= 0 and not probe.marks[probe.queue[index]]:
            index -= 1
        if index < 0:
            reduced.totals[TICKS] += probe.counts[SIZE] + 8 * probe.counts[USED]
            return
        literal = probe.queue[index]
        probe.marks[literal] = 0
        probe.counts[EARLIEST] = min(probe.counts[EARLIEST], index)
        first, second = probe.reasons[literal, 0], probe.reasons[literal, 1]


def _mark(probe: Probe, literal: int) -> None:
    if is_true(probe, literal):
        probe.marks[literal] = 1


def _weight(reduced: Reduced, first: int, second: int) -> int:
    if second >= 0:
        return int(reduced.pairs[first, second])
    return int(reduced.units[first] if second == UNIT else reduced.weights[first])


def least_weight(reduced: Reduced, probe: Probe) -> int:
    least = 1 << 62
    for row in range(probe.counts[USED]):
        least = min(least, _weight(reduced, probe.used[row, 0], probe.used[row, 1]))
    return least
