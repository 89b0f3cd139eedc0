"""The dual simplex method, in floating point. Nothing that it says is taken on trust.

Every variable has two ends, so any basis will do as a start: each variable outside it goes to its
cheaper end. It prices by steepest edges (Forrest and Goldfarb, Mathematical Programming 57, 1992),
and its ratio test flips variables from end to end for as long as that pays.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Floats, Int32s, Int64s
from explorer.engine.kernels.basis import (
    AGE,
    LEAST_PIVOT,
    RANK,
    TICKS,
    Basis,
    add_row,
    add_times,
    exchange,
    fill,
    find_column,
    find_slopes,
    follow,
    is_full,
    push,
    renew,
    respond,
)
from explorer.engine.kernels.row_table import Table
from explorer.engine.tuning import ROWS

OPTIMAL, INFEASIBLE, DEAR, UNFINISHED = range(4)
_SLACK, _TIE = 1e-7, 1e-9  # how far a value and a reduced cost may be on the wrong side


class Simplex(NamedTuple):
    lifetime: int  # of an inverse, in pivots
    lows: Floats  # by variable
    highs: Floats
    options: Int32s  # in a ratio test: the variables that may enter
    rates: Floats  # how fast each mends the leaving one
    costs: Floats  # and at what cost
    pivots: Int64s  # so far


def new_simplex(table: Table) -> Simplex:
    count, size, scales = len(table.costs), len(table.costs) + len(table.lows), table.scales[:-1]
    return Simplex(
        ROWS.lifetime,
        np.append(np.zeros(count), table.lows * scales),
        np.append(np.ones(count), table.highs * scales),
        np.zeros(size, np.int32),
        np.zeros(size),
        np.zeros(size),
        np.zeros(1, np.int64),
    )


def weight_of(table: Table, basis: Basis) -> float:
    price = 0.0
    for column in range(len(table.costs)):
        price += table.prices[column] * basis.values[column]
    return float(table.constant + price / table.scales[len(table.lows)])


def solve(
    table: Table, basis: Basis, simplex: Simplex, known: Int64s, enough: float, pivots: int
) -> int:
    """If it is infeasible, the slopes of the rows show why. It is dear above `enough`."""
    for column in range(len(known)):
        simplex.lows[column] = 1.0 if known[column] > 0 else 0.0
        simplex.highs[column] = 0.0 if known[column] < 0 else 1.0
    for pivot in range(pivots):
        if basis.counts[AGE] >= simplex.lifetime:
            renew(table, basis)
        if not pivot or not basis.counts[AGE]:
            _go_to_ends(table, basis, simplex)
        basis.counts[TICKS] += 50 + 4 * len(basis.values)
        if weight_of(table, basis) > enough:
            return DEAR
        leaving = _most_violated(table, basis, simplex)
        if leaving < 0:
            return OPTIMAL
        if is_full(basis):
            break
        simplex.pivots[0] += 1
        if not _pivot(table, basis, simplex, leaving):
            return INFEASIBLE
    return UNFINISHED


def _move(table: Table, basis: Basis, variable: int, value: float) -> None:
    push(table, basis, 1, variable, value - basis.values[variable])
    basis.values[variable] = value


def _go_to_ends(table: Table, basis: Basis, simplex: Simplex) -> None:
    fill(basis.loads[1], 0.0)
    for variable in range(len(basis.values)):
        if (basis.places[variable] < 0) == (variable < len(table.costs)):
            low, high, value = (
                simplex.lows[variable],
                simplex.highs[variable],
                basis.values[variable],
            )
            is_low = basis.reduced[variable] > 0
            if abs(basis.reduced[variable]) < 10 * _TIE:
                is_low = value - low <= high - value
            if value != (low if is_low else high):
                _move(table, basis, variable, low if is_low else high)
    respond(table, basis, 1)
    follow(table, basis, 1, 1.0)
    basis.counts[TICKS] += 4 * len(basis.values)


def _most_violated(table: Table, basis: Basis, simplex: Simplex) -> int:
    best, most, rank = -1, 0.0, basis.counts[RANK]
    for at in range(rank + len(table.lows)):
        variable = basis.basic[at] if at < rank else len(table.costs) + at - rank
        value = basis.values[variable]
        excess = max(simplex.lows[variable] - value, value - simplex.highs[variable])
        is_worse = excess > _SLACK and excess * excess > most * basis.norms[variable]
        if is_worse and (at < rank or basis.places[variable] < 0):
            best, most = variable, excess * excess / basis.norms[variable]
    return best


def _pivot(table: Table, basis: Basis, simplex: Simplex, leaving: int) -> bool:
    """False if nothing can mend the leaving variable."""
    count, slopes, norm = len(table.costs), basis.slopes, 0.0
    find_slopes(table, basis, leaving)
    if leaving >= count:
        slopes[leaving], norm = -1.0, 1.0
        add_row(table, basis, slopes, leaving - count, 1.0)
    for variable in basis.tight[0 : basis.counts[RANK]]:
        if abs(slopes[variable]) > _TIE * _SLACK:
            norm += slopes[variable] * slopes[variable]
            add_row(table, basis, slopes, variable - count, -slopes[variable])
    end = min(max(basis.values[leaving], simplex.lows[leaving]), simplex.highs[leaving])
    sign = 1.0 if end > basis.values[leaving] else -1.0
    entering = _ratio_test(table, basis, simplex, sign, abs(end - basis.values[leaving]))
    if entering < 0:
        for variable in range(count, len(slopes)):
            slopes[variable] *= -sign
        return False
    pivot = slopes[entering]
    find_column(table, basis, entering)
    again = (
        basis.steps[0, basis.places[leaving]]
        if leaving < count
        else basis.loads[0, leaving - count]
    )
    if not abs(again - pivot) < 1e-5 * abs(pivot) and basis.counts[AGE]:
        basis.counts[AGE] = simplex.lifetime
        return True
    _update_norms(table, basis, pivot, norm)
    basis.norms[entering] = max(1e-4, norm / pivot / pivot)
    amount = (end - basis.values[leaving]) / pivot
    follow(table, basis, 0, amount)
    basis.values[entering] += amount
    basis.values[leaving] = end
    price = sign * max(0.0, sign * basis.reduced[entering] / pivot)
    add_times(basis.reduced, slopes, -price, len(slopes))
    basis.reduced[leaving], basis.reduced[entering] = price, 0.0
    exchange(table, basis, leaving, entering, pivot)
    return True


def _ratio_test(table: Table, basis: Basis, simplex: Simplex, sign: float, excess: float) -> int:
    """The variable that enters, or -1. Cheaper ones that mend too little go to their other ends."""
    options, rates, costs, size = simplex.options, simplex.rates, simplex.costs, 0
    count = len(table.costs)
    for at in range(count + basis.counts[RANK]):
        variable = at if at < count else basis.tight[at - count]
        low, high, slope = simplex.lows[variable], simplex.highs[variable], basis.slopes[variable]
        if abs(slope) > LEAST_PIVOT and low < high and (at >= count or basis.places[at] < 0):
            way = 1.0 if 2 * basis.values[variable] < low + high else -1.0
            options[size], rates[size] = variable, sign * way * slope
            costs[size] = max(0.0, way * basis.reduced[variable])
            size += rates[size] > 0
    flipped = 0
    while size:
        reach, entering, steepest, kept, passed = 1e300, -1, 0.0, 0, flipped
        for at in range(size):
            reach = min(reach, (costs[at] + _TIE) / rates[at])
        basis.counts[TICKS] += 6 * size
        for at in range(size):
            variable = options[at]
            if costs[at] > reach * rates[at] * (1 + _TIE):
                options[kept], rates[kept], costs[kept] = variable, rates[at], costs[at]
                kept += 1
                continue
            excess -= rates[at] * (simplex.highs[variable] - simplex.lows[variable])
            basis.marks[passed] = variable
            passed += 1
            if rates[at] > steepest:
                entering, steepest = variable, rates[at]
        if excess <= _SLACK:
            if flipped:
                _flip(table, basis, simplex, flipped)
            return entering
        size, flipped = kept if kept < size else 0, passed
    return -1


def _flip(table: Table, basis: Basis, simplex: Simplex, count: int) -> None:
    fill(basis.loads[1], 0.0)
    for variable in basis.marks[0:count]:
        low, high = simplex.lows[variable], simplex.highs[variable]
        _move(table, basis, variable, high if 2 * basis.values[variable] < low + high else low)
    respond(table, basis, 1)
    follow(table, basis, 1, 1.0)


def _update_norms(table: Table, basis: Basis, pivot: float, norm: float) -> None:
    count, rank = len(table.costs), basis.counts[RANK]
    for row in range(len(table.lows)):
        basis.loads[1, row] = -basis.slopes[count + row]
    respond(table, basis, 1)
    for place in range(rank):
        ratio, variable = basis.steps[0, place] / pivot, basis.basic[place]
        change = ratio * (ratio * norm - 2 * basis.steps[1, place])
        basis.norms[variable] = max(1e-4, basis.norms[variable] + change)
    inverse = 1 / pivot
    for row in range(len(table.lows)):
        ratio = basis.loads[0, row] * inverse
        change = ratio * (ratio * norm - 2 * basis.loads[1, row])
        basis.norms[count + row] = max(1.0, basis.norms[count + row] + change)
