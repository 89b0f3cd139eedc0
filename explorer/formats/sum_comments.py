"""The comments that keep an instance's helpers, rows and amounts: their forms, and writing them.

Each form is strict enough that no person writes it by chance. `sum_reading.py` reads them back.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, get_args

import numpy as np

from explorer.formats.sum_words import (
    ROW_WORD,
    STEP_WORD,
    amount_check,
    check_of,
    indices_of,
    row_words,
    rows_fit,
    step_words,
)
from explorer.values.amounts import AmountKind
from explorer.values.instance import Instance
from explorer.values.meaning import Meaning

_COUNT = r"[0-9]{1,12}"
_FORMS = {
    "helper-variables": rf"{_COUNT} {_COUNT} {_COUNT} [0-9a-f]{{16}}",
    "sum-row": rf"{_COUNT}(?: {ROW_WORD})++",
    "sum-encoding": rf"{_COUNT} [0-9a-f]{{32}}",
    "amount-begin": rf"(?:{'|'.join(get_args(AmountKind))})(?: group)?(?: wish)?(?: label)?",
    "amount-steps": rf"{STEP_WORD}(?: {STEP_WORD})*+",
    "amount-end": r"[0-9a-f]{16}",
}
SUM_WORDS = set(_FORMS)
_START = re.compile(rf"c\s+({'|'.join(_FORMS)})\s", re.IGNORECASE)
_SPACES = re.compile(r"\s+")
_WORDS_IN_A_LINE = 20  # some solvers read a comment into a buffer of fixed size


class SumComment(NamedTuple):
    line: int
    kind: str
    text: str


def kind_and_text(comment: str) -> tuple[str, str] | None:
    """If it is one of these, in whatever letter case and spacing."""
    if match := _START.match(comment):
        kind, text = match[1].lower(), _SPACES.sub(" ", comment[match.end() :].strip().lower())
        if kind in _FORMS and re.fullmatch(_FORMS[kind], text):
            return kind, text
    return None


def wish_texts(meaning: Meaning) -> dict[str, dict[int, str]]:
    """Copies, by the word that starts their comments."""
    return {"group": {**meaning.groups}, "wish": {**meaning.formulas}, "label": {**meaning.labels}}


class SumComments:
    """Lines by the number of the clause that they precede. One past the last is the end.

    `texts` has a text that the soft clauses of an amount share only for the first of them.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.hard: defaultdict[int, list[str]] = defaultdict(list)
        self.soft: defaultdict[int, list[str]] = defaultdict(list)
        self.texts = wish_texts(instance.meaning)
        self._first_helper = instance.meaning.first_helper or instance.variable_count + 1
        self._definitions = ""
        is_relied_on = instance.rows or (
            instance.meaning.amounts and instance.meaning.first_definition
        )
        if is_relied_on or self._first_helper <= instance.variable_count:
            self._add_helpers()
        self._add_rows()
        self._add_amounts()

    def _add_helpers(self) -> None:
        instance, hard = self._instance, self._instance.hard
        if instance.meaning.first_definition:
            span = range(instance.meaning.first_definition - 1, len(hard))
        else:  # rules define them, as those of cardinality constraints do
            using = hard.owners[np.abs(hard.literals) >= self._first_helper]
            span = range(using[0], using[-1] + 1) if len(using) else range(0)
        variables = self._first_helper, instance.variable_count
        self._definitions = check_of(hard, span, *variables)
        words = *variables, len(span), self._definitions
        self.hard[span.start + 1].append(f"c helper-variables {' '.join(map(str, words))}")

    def _add_rows(self) -> None:
        if (rows := self._instance.rows) and rows_fit(self._instance, rows):
            lines = self.hard[rows.encoding.start + 1]
            for number, words in enumerate(row_words(rows), 1):
                lines += _wrapped(f"sum-row {number}", words)
            lines.append(f"c sum-encoding {len(rows.encoding)} {rows.digest}")

    def _add_amounts(self) -> None:
        instance, soft = self._instance, self._instance.soft
        for amount in instance.meaning.amounts:
            span, numbers = indices_of(amount), amount.numbers
            shared = [kind for kind, texts in self.texts.items() if _is_shared(texts, numbers)]
            for kind in shared:
                for number in numbers[1:]:
                    del self.texts[kind][number]
            self.soft[amount.first] += [
                " ".join(["c amount-begin", amount.kind, *shared]),
                *_wrapped("amount-steps", step_words(instance, amount)),
            ]
            literals = soft.literals[soft.offsets[span.start] : soft.offsets[span.stop]]
            # Where it is unknown which variables are helpers, any may be.
            has_helpers = bool((np.abs(literals) >= (instance.meaning.first_helper or 1)).any())
            check = amount_check(instance, amount, self._definitions * has_helpers)
            self.soft[numbers.stop].append(f"c amount-end {check}")


def _is_shared(texts: Mapping[int, str], numbers: range) -> bool:
    return numbers[0] in texts and len(set(map(texts.get, numbers))) == 1


def _wrapped(start: str, words: Sequence[str]) -> Iterator[str]:
    for first in range(0, len(words), _WORDS_IN_A_LINE):
        yield f"c {start} {' '.join(words[first : first + _WORDS_IN_A_LINE])}"
