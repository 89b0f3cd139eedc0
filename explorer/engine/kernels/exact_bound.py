"""The bound that follows from any weights on the rows, as `rows/linear_program.py` explains.

The weights are rounded to integers, on a scale at which no sum can overflow.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Floats, Int64s
from explorer.engine.kernels.basis import TICKS, Basis
from explorer.engine.kernels.row_table import Table

LEAST, SCALE = range(2)
_ROOM = 1 << 60


class Proof(NamedTuple):
    """Times its scale: the least weight, and by column what being true costs more than false."""

    totals: Int64s
    reduced: Int64s


def new_proof(count: int) -> Proof:
    return Proof(np.array([0, 1], np.int64), np.zeros(count, np.int64))


def prove(
    table: Table, basis: Basis, proof: Proof, known: Int64s, duals: Floats, has_costs: bool
) -> None:
    """`duals` are by variable. Without the costs, a least weight above 0 refutes the rows."""
    count, height, size = len(known), len(table.lows), 1.0
    unit = 1 / table.scales[height] if has_costs else 1.0
    for row in range(height):
        size += abs(duals[count + row]) * table.scales[row] * unit * table.sizes[row]
    is_sound = size < _ROOM  # which NaN is not
    scale = max(1, int(_ROOM / size)) if is_sound else 1
    if has_costs:
        scale = min(scale, _ROOM // (2 * table.total + 2))
    own = scale if has_costs else 0
    least = own * table.constant
    for column in range(count):
        proof.reduced[column] = own * table.costs[column]
    for row in range(height if is_sound else 0):
        weight = int(duals[count + row] * table.scales[row] * unit * scale)
        if weight:
            least += weight * (table.lows[row] if weight > 0 else table.highs[row])
            for at in range(table.starts[row], table.starts[row + 1]):
                proof.reduced[table.columns[at]] -= weight * table.factors[at]
            basis.counts[TICKS] += 5 + table.starts[row + 1] - table.starts[row]
    for column in range(count):
        reduced = proof.reduced[column]
        least += reduced if known[column] > 0 else 0 if known[column] else min(0, reduced)
    proof.totals[LEAST], proof.totals[SCALE] = least, scale
    basis.counts[TICKS] += 3 * (count + height)


def least_weight(proof: Proof, extra: int) -> int:
    return int(-(-(proof.totals[LEAST] + extra) // proof.totals[SCALE]))
