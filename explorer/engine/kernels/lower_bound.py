"""A lower bound on what a reduced formula will still cost, from conflicts that share no weight.

Unit propagation finds sets of clauses that cannot all hold; so does trying both values of a
variable. Each set is worth its least weight, which is set aside while the next is sought. A
conflict along a chain of binary clauses is instead rewritten for good, so that the nodes below
need not find it again.

Li, Manyà and Planes, JAIR 30, 2007.
"""

from explorer.engine.compiler.language import bit_count
from explorer.engine.kernels.chain_resolution import rewrite_all_chains, rewrite_chain
from explorer.engine.kernels.formula import Formula
from explorer.engine.kernels.probing import (
    ASIDE,
    ASSUMED,
    EARLIEST,
    NEXT_UNIT,
    SIZE,
    UNIT,
    USED,
    Probe,
    collect_live,
    imply,
    is_true,
    least_weight,
    propagate,
    retract,
)
from explorer.engine.kernels.reduced_formula import (
    COST,
    Reduced,
    shift_pair,
)


def underestimate(formula: Formula, reduced: Reduced, probe: Probe, cutoff: int) -> int:
    """A bound on the cost, or at least `cutoff`. Weight stays set aside until `put_back`."""
    extra = next_variable = probe.counts[NEXT_UNIT] = 0
    for word in range(len(probe.harmless)):
        probe.harmless[word] = 0
    rewrite_all_chains(formula, reduced, probe, cutoff)
    collect_live(formula, reduced, probe)
    while reduced.totals[COST] + extra < cutoff:
        if probe.counts[ASIDE] + len(probe.used) > len(probe.aside):
            break
        probe.counts[USED], probe.counts[EARLIEST] = 0, len(probe.queue)
        if _propagate_units(formula, reduced, probe):
            if not rewrite_chain(formula, reduced, probe):
                extra += _set_aside(reduced, probe)
        else:
            next_variable = _find_failed_variable(formula, reduced, probe, next_variable)
            if next_variable < 0:
                break
            extra += _set_aside(reduced, probe)
        _retract_conflict(probe)
    retract(probe, 0)
    bound: int = reduced.totals[COST] + extra
    return bound


def put_back(reduced: Reduced, probe: Probe) -> None:
    for row in range(probe.counts[ASIDE]):
        _shift(reduced, probe.aside[row, 0], probe.aside[row, 1], probe.aside[row, 2])
    probe.counts[ASIDE] = 0


def _retract_conflict(probe: Probe) -> None:
    """Keep the propagation of the units before the first that the conflict has touched."""
    keep = probe.counts[EARLIEST]
    if keep < probe.counts[SIZE]:
        probe.counts[NEXT_UNIT] = min(probe.counts[NEXT_UNIT], probe.queue[keep])
        retract(probe, keep)


def _propagate_units(formula: Formula, reduced: Reduced, probe: Probe) -> bool:
    """One unit at a time, so that a conflict uses up few of them."""
    for literal in range(probe.counts[NEXT_UNIT], len(reduced.units)):
        probe.counts[NEXT_UNIT] = literal
        if reduced.units[literal] > 0 and not is_true(probe, literal):
            imply(probe, literal, literal, UNIT)
            if propagate(formula, reduced, probe):
                return True
    return False


def _find_failed_variable(formula: Formula, reduced: Reduced, probe: Probe, first: int) -> int:
    """The first variable from this one on of which both values lead to a conflict, or -1."""
    settled = probe.counts[SIZE]
    for variable in range(first, formula.variable_count):
        literal = 2 * variable
        if reduced.values[variable] >= 0 or is_true(probe, literal) or is_true(probe, literal + 1):
            continue
        if probe.harmless[literal >> 6] >> (literal & 63) & 3:
            continue
        ways, other_ways = _ways(reduced, probe, literal + 1), _ways(reduced, probe, literal)
        if not (ways and other_ways):
            continue
        literal += other_ways < ways  # first the one that is less likely to fail
        probe.counts[USED] = failures = 0
        probe.counts[EARLIEST] = settled
        while failures < 2:
            imply(probe, literal ^ failures, 0, ASSUMED)
            failed = propagate(formula, reduced, probe)
            for word in range(0 if failed else len(probe.true)):
                probe.harmless[word] |= probe.true[word]
            retract(probe, settled)
            if not failed:
                break
            failures += 1
        if failures == 2:
            return variable
    return -1


def _ways(reduced: Reduced, probe: Probe, false: int) -> int:
    """How many literals follow at once."""
    count = 0
    for word in range(len(reduced.free)):
        count += bit_count(reduced.partners[false, word] & reduced.free[word] & ~probe.true[word])
    return count


def _shift(reduced: Reduced, first: int, second: int, amount: int) -> None:
    if second >= 0:
        shift_pair(reduced, first, second, amount)
    elif second == UNIT:
        reduced.units[first] += amount
    else:
        reduced.weights[first] += amount


def _set_aside(reduced: Reduced, probe: Probe) -> int:
    weight = least_weight(reduced, probe)
    for row in range(probe.counts[USED]):
        first, second = probe.used[row, 0], probe.used[row, 1]
        repeated = False  # both values of a failed variable may use the same clause
        for earlier in range(row):
            one, other = probe.used[earlier, 0], probe.used[earlier, 1]
            repeated |= (one == first and other == second) or (one == second and other == first)
        if not repeated:
            _shift(reduced, first, second, -weight)
            slot = probe.counts[ASIDE]
            probe.aside[slot, 0], probe.aside[slot, 1], probe.aside[slot, 2] = first, second, weight
            probe.counts[ASIDE] += 1
    return weight
