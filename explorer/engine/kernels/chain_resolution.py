"""MaxSAT resolution along a chain of binary clauses between two units.

The rewriting keeps the cost of every assignment, and holds for all nodes below.
"""

from explorer.engine.compiler.language import (
    lowest_bit,
)
from explorer.engine.kernels.formula import Formula
from explorer.engine.kernels.probing import (
    LONG,
    SIZE,
    UNIT,
    USED,
    Probe,
    analyse,
    imply,
    is_true,
    least_weight,
    retract,
)
from explorer.engine.kernels.reduced_formula import (
    CHANGES,
    COST,
    TICKS,
    Reduced,
    change_pair,
)


def rewrite_all_chains(formula: Formula, reduced: Reduced, probe: Probe, cutoff: int) -> None:
    """Chains first, as a search for augmenting paths: they waste no weight."""
    for source in range(len(reduced.units)):
        while reduced.units[source] > 0 and reduced.totals[COST] < cutoff:
            keep = head = probe.counts[SIZE]
            if is_true(probe, source) or is_true(probe, source ^ 1):
                break
            imply(probe, source, source, UNIT)
            probe.counts[USED] = 0
            while head < probe.counts[SIZE] and probe.counts[USED] == 0:
                false = probe.queue[head] ^ 1
                head += 1
                reduced.totals[TICKS] += 6
                for word in range(len(reduced.free)):
                    bits = reduced.partners[false, word] & reduced.free[word] & ~probe.true[word]
                    while bits and probe.counts[USED] == 0:
                        literal = 64 * word + lowest_bit(bits)
                        bits &= bits - 1
                        if is_true(probe, literal ^ 1):
                            continue
                        if reduced.units[literal ^ 1] > 0:
                            imply(probe, literal ^ 1, literal ^ 1, UNIT)
                            analyse(formula, reduced, probe, false, literal)
                        else:
                            imply(probe, literal, false, literal)
            if probe.counts[USED] == 0 or not rewrite_chain(formula, reduced, probe):
                break
            retract(probe, keep)
    retract(probe, 0)


def rewrite_chain(formula: Formula, reduced: Reduced, probe: Probe) -> bool:
    """Two units joined by binary clauses cost their weight, plus those clauses negated."""
    unit_count = 0
    for row in range(probe.counts[USED]):
        if probe.used[row, 1] == LONG:
            return False
        unit_count += probe.used[row, 1] == UNIT
    # `assign` needs up to three rows for each clause.
    room = len(reduced.changes) - reduced.totals[CHANGES] - 3 * len(formula.weights)
    if unit_count != 2 or room < 2 * probe.counts[USED]:
        return False
    weight = least_weight(reduced, probe)
    reduced.totals[COST] += weight
    for row in range(probe.counts[USED]):
        first, second = probe.used[row, 0], probe.used[row, 1]
        if second == UNIT:
            reduced.units[first] -= weight
        else:
            change_pair(reduced, first, second, -weight)
            change_pair(reduced, first ^ 1, second ^ 1, weight)
    return True
