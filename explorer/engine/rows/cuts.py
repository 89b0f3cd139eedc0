"""Inequalities that every solution obeys and the relaxation's values do not, in integers.

Whole multiples of rows add up to an equation over whole numbers that are not negative: distances
of columns and sums from one of their ends. It also holds modulo any divisor, and if the distances
are all small, their terms cannot make up the remainder. Floats only suggest the multiples.

Gomory's mixed-integer cut; on one row, as by Marchand and Wolsey, Operations Research 49, 2001.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from explorer.engine import prices
from explorer.engine.compiler.language import Floats
from explorer.engine.kernels.basis import RANK, Basis
from explorer.engine.kernels.row_table import Table
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.rows.inequalities import Inequalities
from explorer.engine.tuning import CUTS
from explorer.values.clauses import Clauses, Integers

_DIVISOR, _FINE, _ROOM = 720_720 << 10, 720_720 << 4, 1 << 60  # small denominators divide these


class Cut(NamedTuple):
    """The factors of the true columns sum to the side or more."""

    factors: Integers
    side: int
    depth: float  # how far the values are from it


def cuts(table: Table, basis: Basis, values: Floats, meter: Meter) -> Steps[Inequalities]:
    """The deepest that are found, of which no two are nearly parallel."""
    found = []
    for rows, multiples, divisors in _sources(table, basis, values):
        options = [_cut(table, values, rows, multiples, divisor) for divisor in divisors]
        found += sorted(filter(None, options), key=lambda cut: cut.depth)[-1:]
        entries = len(values) + int((table.starts[rows + 1] - table.starts[rows]).sum())
        meter.charge(prices.ROUND + 10 * prices.ELEMENT_SCANNED * entries, len(options))
        yield None
    chosen: list[Cut] = []
    directions: list[Floats] = []
    for cut in sorted(found, key=lambda cut: -cut.depth):
        direction = cut.factors / np.linalg.norm(cut.factors)
        if len(chosen) < CUTS.in_a_round and all(direction @ old < 0.9 for old in directions):
            chosen.append(cut)
            directions.append(direction)
    return Inequalities.join(Inequalities.counting(Clauses.from_lists([])), *map(_as_row, chosen))


def _sources(
    table: Table, basis: Basis, values: Floats
) -> Iterator[tuple[Integers, Integers, list[int]]]:
    """Tight rows with their multiples, and divisors: single ones, and then those of the inverse."""
    rank, doubts = basis.counts[RANK], np.minimum(values, 1 - values)
    tight = basis.tight[:rank] - len(values)
    for row in tight[table.scales[tight] < 1][: CUTS.tries]:
        span = slice(*table.starts[row : row + 2])
        divisors = np.abs(table.factors[span])[doubts[table.columns[span]] > 0.01]
        yield (
            np.array([row]),
            np.ones(1, np.int64),
            sorted(set(divisors.tolist()))[-CUTS.divisors :],
        )
    for place in np.argsort(-doubts[basis.basic[:rank]], kind="stable")[: CUTS.tries]:
        multiples = np.rint(basis.inverse[:rank, place] * table.scales[tight] * _DIVISOR)
        if doubts[basis.basic[place]] > 0.01 and np.abs(multiples) @ table.sizes[tight] < _ROOM:
            yield tight[multiples != 0], multiples[multiples != 0].astype(np.int64), [_DIVISOR]


def _cut(
    table: Table, values: Floats, rows: Integers, multiples: Integers, divisor: int
) -> Cut | None:
    if _FINE * table.sizes[rows].sum() >= _ROOM or divisor > _DIVISOR:
        return None
    lengths = table.starts[rows + 1] - table.starts[rows]
    owners = np.repeat(np.arange(len(rows)), lengths)
    entries = np.arange(len(owners)) + (table.starts[rows + 1] - np.cumsum(lengths))[owners]
    columns, factors = table.columns[entries], table.factors[entries]

    def combined(amounts: Integers) -> Integers:
        result: Integers = np.zeros(len(values), np.int64)
        np.add.at(result, columns, factors * amounts[owners])
        return result

    # A column or a sum is its nearer end, plus its way times its distance.
    sums = np.bincount(owners, factors * values[columns], len(rows))
    lows, highs, is_high = table.lows[rows], table.highs[rows], values > 0.5
    ways, row_ways = 1 - 2 * is_high, np.where(2 * sums > lows + highs, -1, 1)
    ends, own = np.where(row_ways > 0, lows, highs), combined(multiples)
    if not (remainder := int(multiples @ ends - own @ is_high) % divisor):
        return None

    def share(terms: Integers) -> Integers:
        """Of the remainder, from above or from below, rounded up."""
        ups, downs = terms % divisor * _FINE, -terms % divisor * _FINE
        less: Integers = np.minimum(-(-ups // remainder), -(-downs // (divisor - remainder)))
        return less

    on_columns = share(own * ways) * ways
    on_rows = share(-multiples * row_ways) * row_ways * (lows < highs)
    side = _FINE + int(on_columns @ is_high) + int(on_rows @ ends)
    return _coarse(on_columns + combined(on_rows), side, values)


def _coarse(factors: Integers, side: int, values: Floats) -> Cut | None:
    """With small factors, if it is still deep and short enough."""
    below = int(factors[factors < 0].sum())
    if side <= below:
        return None
    factors = factors.clip(below - side, side - below)  # no literal needs to weigh more
    side += int(factors[factors < 0].sum()) - below
    unit = max(int(np.gcd.reduce(factors)), int(np.abs(factors).max()) // CUTS.largest_factor, 1)
    rounded = (factors + unit // 2) // unit
    side = -((int((factors - unit * rounded).clip(0).sum()) - side) // unit)
    depth = (side - rounded @ values) / max(1, np.linalg.norm(rounded))
    is_short = 0 < np.count_nonzero(rounded) <= CUTS.longest
    return Cut(rounded, side, float(depth)) if is_short and depth > CUTS.least_depth else None


def _as_row(cut: Cut) -> Inequalities:
    columns = np.flatnonzero(cut.factors)
    factors = cut.factors[columns]
    terms = Clauses.from_rows(((columns + 1) * np.sign(factors)).astype(np.int32)[None, :])
    return Inequalities(terms, np.abs(factors), np.array([cut.side - factors[factors < 0].sum()]))
