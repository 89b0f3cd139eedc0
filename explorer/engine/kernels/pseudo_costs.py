"""Where to branch: on the column whose two ways have raised the weight most so far.

A column that has seldom been tried is first tried out for a few pivots.
After Achterberg, Koch and Martin, Operations Research Letters 33, 2005.
"""

from typing import NamedTuple

import numpy as np

from explorer.engine.compiler.language import Floats, Int32s, Int64s
from explorer.engine.kernels.row_trail import Trail
from explorer.engine.tuning import ROWS

_WHOLE = 1e-6
NONE, WISHED, TELLING = range(3)


class Guide(NamedTuple):
    """Its arrays by literal are offset by the number of columns, so the middle is for all."""

    reliable: int  # tries
    lookahead: int  # columns in a row that are tried out in vain
    trial_pivots: int
    rounded_up: int  # per cent
    roles: Int32s  # by column
    pulls: Floats  # by literal: how much of what its rows can spare it uses up
    gains: Floats  # by literal: what making it true has added to the weight, for each unit
    effects: Floats  # and how many columns that has set
    tries: Floats
    options: Int32s
    scores: Floats


def new_guide(trail: Trail, roles: Int32s) -> Guide:
    count = len(roles)
    owners = np.repeat(np.arange(2 * count + 1), np.diff(trail.use_starts))
    shares = trail.use_weights / np.maximum(trail.spare[trail.use_rows], trail.use_weights)
    return Guide(
        ROWS.reliable,
        ROWS.lookahead,
        ROWS.trial_pivots,
        int(100 * ROWS.rounded_up),
        roles,
        np.bincount(2 * count - owners, shares, 2 * count + 1).astype(np.float64),
        np.zeros(2 * count + 1),
        np.zeros(2 * count + 1),
        np.zeros(2 * count + 1),
        np.zeros(count, np.int32),
        np.zeros(count),
    )


def is_fractional(value: float) -> bool:
    return abs(value - 0.5) < 0.5 - _WHOLE


def learn(guide: Guide, literal: int, gain: float, effect: int) -> None:
    if gain < 1e18:  # which NaN is not
        for at in (len(guide.roles), len(guide.roles) + literal):
            guide.gains[at] += max(0.0, gain)
            guide.effects[at] += effect
            guide.tries[at] += 1


def _mean(guide: Guide, sums: Floats, literal: int) -> float:
    at = len(guide.roles) + literal
    if not guide.tries[at]:
        at = len(guide.roles)
    return float(sums[at] / max(1.0, guide.tries[at]))


def score(guide: Guide, column: int, up: float, down: float) -> float:
    """From what its two ways add to the weight. Where that is nothing, from what they set."""
    usual, effects = _mean(guide, guide.gains, 0) + _WHOLE, _mean(guide, guide.effects, 0) + 1
    sets = _mean(guide, guide.effects, column + 1) * _mean(guide, guide.effects, -column - 1)
    return (up / usual + 1e-3) * (down / usual + 1e-3) + 1e-4 * sets / effects / effects


def list_options(guide: Guide, known: Int64s, values: Floats) -> int:
    """The fractional columns with their scores, and how many they are."""
    size = 0
    for column in range(len(known)):
        value = values[column]
        if is_fractional(value) and not known[column]:
            up = _mean(guide, guide.gains, column + 1) * (1 - value)
            down = _mean(guide, guide.gains, -column - 1) * value
            guide.options[size], guide.scores[size] = column, score(guide, column, up, down)
            size += 1
    return size


def is_reliable(guide: Guide, column: int) -> bool:
    middle = len(guide.roles)
    tries = min(guide.tries[middle + column + 1], guide.tries[middle - column - 1])
    return bool(tries >= guide.reliable)


def firmest(guide: Guide, known: Int64s, values: Floats) -> int:
    """Of the open columns in the highest role, the literal that holds and pulls most. Or 0."""
    best, most = 0, -1.0
    for column in range(len(known)):
        if not known[column]:
            literal = column + 1 if values[column] > 0.5 else -column - 1
            merit = 1e9 * guide.roles[column] + guide.pulls[len(known) + literal]
            if merit > most:
                best, most = literal, merit
    return best
