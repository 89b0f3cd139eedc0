"""Unit propagation that is only tried out, and the clauses behind its conflict."""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import (
    Int8s,
    Int32s,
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


class Probe(NamedTuple):
    """The state of a simulated unit propagation."""

    true: Int64s  # a bit set of literals
    queue: Int64s  # the same, in order
    reasons: Int64Rows  # by literal, the clause that implied it
    false_counts: Int32s  # by long clause, how many of its free literals are false here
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
        np.zeros(len(formula.weights), np.int32),
        np.zeros(literals, np.int8),
        np.zeros(literals // 64 + 1, np.int64),
        np.zeros((2 * literals + 4, 2), np.int64),
        np.zeros((100 * literals + 100, 3), np.int64),
        np.zeros(6, np.int64),
    )


def is_true(probe: Probe, literal: int) -> bool:
    return bool(probe.true[literal >> 6] >> (literal & 63) & 1)


def imply(probe: Probe, literal: int, first: int, second: int) -> None:
    probe.true[literal >> 6] |= 1 << (literal & 63)
    probe.queue[probe.counts[SIZE]] = literal
    probe.counts[SIZE] += 1
    probe.reasons[literal, 0], probe.reasons[literal, 1] = first, second


def retract(reduced: Reduced, probe: Probe, keep: int) -> None:
    for index in range(keep, probe.counts[SIZE]):
        literal = probe.queue[index]
        probe.true[literal >> 6] &= ~(1 << (literal & 63))
        if index < probe.counts[HEAD]:
            for at in range(
                reduced.long_starts[literal ^ 1], reduced.long_starts[(literal ^ 1) + 1]
            ):
                probe.false_counts[reduced.long_clauses[at]] -= 1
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
        first, end = reduced.long_starts[false], reduced.long_starts[false + 1]
        reduced.totals[TICKS] += 6 + 2 * (end - first)
        conflict = -1
        for position in range(first, end):
            clause = reduced.long_clauses[position]
            probe.false_counts[clause] += 1
            count = reduced.open_counts[clause]
            is_unit = count - probe.false_counts[clause] == 1 and count > 2
            if is_unit and conflict < 0 and reduced.weights[clause] > 0:
                conflict = _imply_last(formula, reduced, probe, clause)
        if conflict >= 0:
            analyse(formula, reduced, probe, conflict, LONG)
            return True
    return False


def _imply_last(formula: Formula, reduced: Reduced, probe: Probe, clause: int) -> int:
    """Make a long clause's last literal true. Returns the clause if that fails, else -1."""
    for position in range(formula.starts[clause], formula.starts[clause + 1]):
        literal = formula.literals[position]
        if reduced.values[literal >> 1] < 0 and not is_true(probe, literal ^ 1):
            if reduced.units[literal ^ 1] > 0:
                imply(probe, literal ^ 1, literal ^ 1, UNIT)
                return clause
            if not is_true(probe, literal):
                imply(probe, literal, clause, LONG)
            return -1
    return clause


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
