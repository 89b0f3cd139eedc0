"""Rows and amounts as words, and the checks that tie them to their clauses.

Saved WCNF files and saved explorations share them. Files outlive releases, so no check may change.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

import numpy as np

from explorer.values.amounts import Amount, AmountKind
from explorer.values.clauses import Clauses
from explorer.values.costs import format_number, unit_array
from explorer.values.instance import Instance
from explorer.values.rows import Rows

_POSITIVE = r"[1-9][0-9]{0,1999}+"  # well within what `int` takes
_LITERAL = r"-?[1-9][0-9]{0,8}+"
ROW_WORD = rf"(?:{_POSITIVE}\*{_LITERAL}|{_LITERAL}>=(?:0|-?{_POSITIVE}))"
STEP_WORD = rf"-?[0-9]{{1,2000}}+(?:\.[0-9]{{1,2000}}+|/{_POSITIVE})?"
_ROW_WORD, _STEP_WORD = re.compile(ROW_WORD), re.compile(STEP_WORD)


def check_of(clauses: Clauses, span: range, *details: object) -> str:
    """Of the clauses at these indices, wherever they stand, and of what is said about them."""
    offsets = clauses.offsets[span.start : span.stop + 1]
    digest = hashlib.sha256(" ".join(map(str, [len(span), *details])).encode())
    digest.update((offsets - offsets[0]).astype("<i8").data)
    digest.update(clauses.literals[offsets[0] : offsets[-1]].astype("<i4").data)
    return digest.hexdigest()[:16]


def row_words(rows: Rows) -> Iterator[list[str]]:
    """For each row its terms, as `3*-7`, and its marks with their levels, as `12>=5`."""
    for literals, weights, marks, levels in rows:
        yield [*map("{}*{}".format, weights, literals), *map("{}>={}".format, marks, levels)]


def checked_rows(
    instance: Instance, sums: Iterable[Iterable[str]], encoding: range, digest: str
) -> Rows | None:
    """The rows of these words, unless they or their encoding have changed."""
    terms, marks = list[list[int]](), list[list[int]]()
    weights, levels = list[int](), list[int]()
    for words in sums:
        terms.append([])
        marks.append([])
        for word in words:
            if not _ROW_WORD.fullmatch(word):
                return None
            if "*" in word:
                weight, literal = map(int, word.split("*"))
                weights.append(weight)
                terms[-1].append(literal)
            else:
                mark, level = map(int, word.split(">="))
                marks[-1].append(mark)
                levels.append(level)
    rows = Rows(
        Clauses.from_lists(terms),
        unit_array(weights),
        Clauses.from_lists(marks),
        unit_array(levels),
        encoding,
        digest,
    )
    return rows if rows_fit(instance, rows) else None


def rows_fit(instance: Instance, rows: Rows) -> bool:
    """Whether they can stand in for their encoding: no other clause may reach into that."""
    highest = max(rows.terms.highest_variable, rows.marks.highest_variable)
    if highest > instance.variable_count or not rows.belong_to(instance.hard):
        return False
    start, stop = instance.hard.offsets[[rows.encoding.start, rows.encoding.stop]]
    before, encoding, after = np.split(instance.hard.literals, [start, stop])
    is_inner = np.zeros(instance.variable_count + 1, np.bool_)
    is_inner[np.abs(encoding)] = True
    is_inner[np.abs(rows.terms.literals)] = is_inner[np.abs(rows.marks.literals)] = False
    return not any(is_inner[np.abs(each)].any() for each in (before, after, instance.soft.literals))


def indices_of(amount: Amount) -> range:
    return range(amount.first - 1, amount.first - 1 + len(amount.steps))


def step_words(instance: Instance, amount: Amount) -> list[str]:
    """None are needed for an objective whose weights give its steps."""
    if amount.steps == _steps_by_weight(instance, amount.kind, indices_of(amount)):
        return []
    written = {step: format_number(step) for step in set(amount.steps)}
    return [written[step] for step in amount.steps]


def amount_check(instance: Instance, amount: Amount, definitions: str = "") -> str:
    """A wish is missed by as much under any weights, but an objective's are its terms.

    `definitions` is the check of the hard clauses that it relies on, if it does.
    """
    span = indices_of(amount)
    weights = () if amount.kind == "missed" else _weights(instance, span)
    return check_of(instance.soft, span, amount.kind, definitions, *amount.steps, *weights)


def unchecked_amount(
    instance: Instance, kind: AmountKind, span: range, words: Sequence[str]
) -> Amount | None:
    """Over these soft clauses, if the words give a step for each."""
    if not all(map(_STEP_WORD.fullmatch, words)):
        return None
    steps = tuple(map(Fraction, words)) or _steps_by_weight(instance, kind, span)
    return Amount(span.start + 1, kind, steps) if 0 < len(steps) == len(span) else None


def _steps_by_weight(instance: Instance, kind: AmountKind, span: range) -> tuple[Fraction, ...]:
    if kind == "missed":
        return ()
    return tuple(-each if kind == "maximized" else each for each in _weights(instance, span))


def _weights(instance: Instance, span: range) -> list[Fraction]:
    unit = 10**instance.decimals
    return [Fraction(units, unit) for units in instance.units[span.start : span.stop].tolist()]
