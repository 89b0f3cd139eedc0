"""A basis of the simplex method, with a dense inverse of only the part that matters.

Most rows are slack, and their sums simply follow the columns. The *tight* rows, whose sums are not
basic, are as many as the basic columns. `inverse[r, c]` says how much the basic column at place `c`
moves with the tight row at place `r`.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import FloatRows, Floats, Int32s, Int64s
from explorer.engine.kernels.row_table import Table

RANK, AGE, TICKS = range(3)  # the age is in pivots since the inverse was made anew
_ZERO, LEAST_PIVOT = 1e-11, 1e-7


class Basis(NamedTuple):
    inverse: FloatRows
    tight: Int32s  # variables, by place
    basic: Int32s
    places: Int32s  # by variable; -1 unless it is a basic column or a tight row
    values: Floats
    reduced: Floats  # what a unit more of it costs; for a tight row that is its dual
    norms: Floats  # for a basic one, the squared length of its row of the whole inverse
    counts: Int64s
    # For the work on one pivot
    slopes: Floats  # by variable: how the leaving one moves with it
    steps: FloatRows  # two ways in which the basic columns move, by place
    loads: FloatRows  # and the sums of the rows with them
    marks: Int32s


def new_basis(table: Table, largest_rank: int) -> Basis:
    count, height = len(table.costs), len(table.lows)
    room, size = min(count + 1, height + 1, largest_rank) + 1, count + height
    return Basis(
        np.zeros((room, room)),
        np.zeros(room, np.int32),
        np.zeros(room, np.int32),
        np.full(size, -1, np.int32),
        np.zeros(size),
        np.append(table.prices, np.zeros(height)),
        np.ones(size),
        np.zeros(3, np.int64),
        np.zeros(size),
        np.zeros((2, room)),
        np.zeros((2, height)),
        np.zeros(size, np.int32),
    )


def is_full(basis: Basis) -> bool:
    """A pivot needs one more place than the rank for a moment, and may raise the rank."""
    return bool(basis.counts[RANK] + 1 >= len(basis.tight))


def fill(numbers: Floats, value: float) -> None:
    for at in range(len(numbers)):
        numbers[at] = value


def add_times(target: Floats, source: Floats, factor: float, count: int) -> None:
    for at in range(count):
        target[at] += factor * source[at]


def copy(source: Basis, target: Basis) -> None:
    rank = source.counts[RANK]
    for place in range(rank):
        target.tight[place], target.basic[place] = source.tight[place], source.basic[place]
        for other in range(rank):
            target.inverse[place, other] = source.inverse[place, other]
    for variable in range(len(source.places)):
        target.places[variable] = source.places[variable]
        target.values[variable] = source.values[variable]
        target.reduced[variable] = source.reduced[variable]
        target.norms[variable] = source.norms[variable]
    target.counts[RANK], target.counts[AGE] = rank, source.counts[AGE]
    target.counts[TICKS] += rank * rank // 2 + 2 * len(source.places)


def add_row(table: Table, basis: Basis, target: Floats, row: int, factor: float) -> None:
    for at in range(table.starts[row], table.starts[row + 1]):
        target[table.columns[at]] += factor * table.entries[at]
    basis.counts[TICKS] += 5 + table.starts[row + 1] - table.starts[row]


def push(table: Table, basis: Basis, way: int, variable: int, amount: float) -> None:
    """Note that a variable moves, for `respond`."""
    if variable >= len(table.costs):
        basis.loads[way, variable - len(table.costs)] -= amount
        return
    for at in range(table.column_starts[variable], table.column_starts[variable + 1]):
        basis.loads[way, table.column_rows[at]] += amount * table.column_entries[at]
    basis.counts[TICKS] += 5 + table.column_starts[variable + 1] - table.column_starts[variable]


def respond(table: Table, basis: Basis, way: int) -> None:
    """How the basic variables move with those that were pushed."""
    rank, steps = basis.counts[RANK], basis.steps[way]
    fill(steps[0:rank], 0.0)
    for place in range(rank):
        load = basis.loads[way, basis.tight[place] - len(table.costs)]
        if abs(load) > _ZERO:
            add_times(steps, basis.inverse[place], -load, rank)
            basis.counts[TICKS] += 5 + rank // 2
    for place in range(rank):
        if abs(steps[place]) > _ZERO:
            push(table, basis, way, basis.basic[place], steps[place])
    basis.counts[TICKS] += 4 * rank + len(table.lows)


def follow(table: Table, basis: Basis, way: int, amount: float) -> None:
    """Let the basic variables make so much of their response."""
    for place in range(basis.counts[RANK]):
        basis.values[basis.basic[place]] += amount * basis.steps[way, place]
    # The load that is left on a tight row is 0.
    sums = basis.values[len(table.costs) : len(basis.values)]
    add_times(sums, basis.loads[way], amount, len(sums))


def find_column(table: Table, basis: Basis, entering: int) -> None:
    fill(basis.loads[0], 0.0)
    push(table, basis, 0, entering, 1.0)
    respond(table, basis, 0)


def find_slopes(table: Table, basis: Basis, leaving: int) -> None:
    """Those of the tight rows only."""
    count, rank = len(table.costs), basis.counts[RANK]
    fill(basis.slopes, 0.0)
    if leaving < count:
        for place in range(rank):
            basis.slopes[basis.tight[place]] = basis.inverse[place, basis.places[leaving]]
        return
    for at in range(table.starts[leaving - count], table.starts[leaving - count + 1]):
        own = basis.places[table.columns[at]]
        if own >= 0:
            for place in range(rank):
                basis.slopes[basis.tight[place]] += table.entries[at] * basis.inverse[place, own]
            basis.counts[TICKS] += 2 * rank


def exchange(table: Table, basis: Basis, leaving: int, entering: int, pivot: float) -> None:
    """After `find_slopes` and `find_column`. The inverse gains and loses a row or a column."""
    count, inverse, steps = len(table.costs), basis.inverse, basis.steps[0]
    height = width = basis.counts[RANK]
    if entering < count:
        for place in range(height):
            inverse[place, width] = 0.0
        basis.basic[width], basis.places[entering], steps[width] = entering, width, 1.0
        width += 1
    if leaving >= count:
        fill(inverse[height][0:width], 0.0)
        basis.tight[height], basis.places[leaving], basis.slopes[leaving] = leaving, height, -1.0
        height += 1
    for place in range(height):
        slope = basis.slopes[basis.tight[place]]
        if abs(slope) > _ZERO:
            add_times(inverse[place], steps, -slope / pivot, width)
            basis.counts[TICKS] += 5 + width // 2
    if leaving < count:
        width -= 1
        gap = basis.places[leaving]
        for place in range(height):
            inverse[place, gap] = inverse[place, width]
        basis.basic[gap] = basis.basic[width]
        basis.places[basis.basic[gap]], basis.places[leaving] = gap, -1
    if entering >= count:
        height -= 1
        gap = basis.places[entering]
        for place in range(width):
            inverse[gap, place] = inverse[height, place]
        basis.tight[gap] = basis.tight[height]
        basis.places[basis.tight[gap]], basis.places[entering] = gap, -1
    basis.counts[RANK] = width
    basis.counts[AGE] += 1
    basis.counts[TICKS] += 6 * width


def renew(table: Table, basis: Basis) -> None:
    """Without the errors that have piled up. A column that no longer fits stays out."""
    count = len(table.costs)
    for variable in range(len(basis.places)):
        basis.marks[variable], basis.places[variable] = basis.places[variable] >= 0, -1
    basis.counts[RANK] = 0
    for column in range(count):
        if basis.marks[column]:
            find_column(table, basis, column)
            leaving, largest = -1, LEAST_PIVOT
            for row in range(len(table.lows)):
                if basis.marks[count + row] and abs(basis.loads[0, row]) > largest:
                    leaving, largest = count + row, abs(basis.loads[0, row])
            if leaving >= 0:
                basis.marks[leaving] = 0
                find_slopes(table, basis, leaving)
                exchange(table, basis, leaving, column, basis.loads[0, leaving - count])
            basis.counts[TICKS] += len(basis.places)
    fill(basis.values, 0.0)
    fill(basis.reduced, 0.0)
    add_times(basis.reduced, table.prices, 1.0, count)
    for place in range(basis.counts[RANK]):
        dual = 0.0
        for other in range(basis.counts[RANK]):
            dual += table.prices[basis.basic[other]] * basis.inverse[place, other]
        basis.reduced[basis.tight[place]] = dual
        add_row(table, basis, basis.reduced, basis.tight[place] - count, -dual)
    basis.counts[AGE] = 0
