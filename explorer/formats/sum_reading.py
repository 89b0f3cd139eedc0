"""Helpers, rows and amounts from the comments of a saved WCNF, if its clauses still bear them out.

Comments and clauses are matched by their lines, so that other clauses may come and go.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

import numpy as np

from explorer.formats.limits import located
from explorer.formats.sum_comments import SumComment, wish_texts
from explorer.formats.sum_words import amount_check, check_of, checked_rows, unchecked_amount
from explorer.text.plain import quoted
from explorer.values.amounts import Amount, AmountKind
from explorer.values.clauses import Integers
from explorer.values.instance import Instance

_BY_CLAUSES = "the file is solved by its clauses as they stand"


def with_sums(
    instance: Instance, comments: Sequence[SumComment], soft_lines: Integers, name: str
) -> Instance:
    """What was edited since it was saved is left out, with a warning."""
    reading = _Reading(instance, comments, name)
    reading.take_helpers()
    reading.take_rows()
    reading.take_amounts(soft_lines)
    return reading.instance


class _Bracket(NamedTuple):
    """The comments of one amount. An edit may have taken either end away."""

    line: int
    begin: SumComment | None
    steps: list[str]
    end: SumComment | None


class _Reading:
    def __init__(self, instance: Instance, comments: Sequence[SumComment], name: str) -> None:
        self.instance, self._comments, self._name = instance, comments, name
        self._definitions = ""  # their check, once it has passed
        self._has_warned = False

    def take_helpers(self) -> None:
        if not (found := self._of_kind("helper-variables")):
            return
        *numbers, check = found[0].text.split()
        first, last, count = map(int, numbers)
        span, instance = self._hard_after(found[0], count), self.instance
        if span is None or check_of(instance.hard, span, first, last) != check:
            self._warn(
                found[0].line,
                "the definitions of the helper variables were edited since they were saved, so "
                f"the comments on helpers and sums no longer count; {_BY_CLAUSES}",
            )
            return
        self._definitions = check
        # A variable that was added by hand follows the helpers, and is none.
        given = (instance.meaning.first_helper or instance.variable_count + 1) - 1
        if 1 <= first <= given <= last:
            self.instance = instance.changed(first_helper=first, last_in_file=given)

    def take_rows(self) -> None:
        parts, encodings = self._of_kind("sum-row"), self._of_kind("sum-encoding")
        if self._has_warned or not (parts or encodings):
            return
        sums = defaultdict[str, list[str]](list)
        for part in parts:
            number, *words = part.text.split()
            sums[number] += words
        if encodings and self._definitions:
            count, digest = encodings[0].text.split()
            span = self._hard_after(encodings[0], int(count))
            if span and (rows := checked_rows(self.instance, sums.values(), span, digest)):
                self.instance = self.instance.changed(rows=rows)
                return
        self._warn(
            (parts or encodings)[0].line,
            f"the sums in these comments no longer fit the clauses, and are dropped; {_BY_CLAUSES}",
        )

    def take_amounts(self, soft_lines: Integers) -> None:
        texts, amounts = wish_texts(self.instance.meaning), list[Amount]()
        lost: list[tuple[int, str | None]] = []  # lines and labels
        for line, begin, steps, end in _brackets(self._comments):
            start, stop = soft_lines.searchsorted([line, end.line if end else line]).tolist()
            if begin and end:
                if start == stop:  # the whole wish was deleted
                    continue
                kind, *shared = begin.text.split()
                for each in map(texts.__getitem__, shared):
                    for number in range(start + 2, stop + 1) if start + 1 in each else ():
                        each.setdefault(number, each[start + 1])
                span = range(start, stop)
                amount = unchecked_amount(self.instance, cast(AmountKind, kind), span, steps)
                if amount and self._is_sound(amount, end.text, texts):
                    amounts.append(amount)
                    continue
            lost.append((line, texts["label"].get(start + 1) if begin else None))
        if lost:
            self._warn(lost[0][0], _about_lost(lost[0][1], len(lost) - 1))
        labels, groups, formulas = (
            dict(sorted(texts[kind].items())) for kind in ("label", "group", "wish")
        )
        self.instance = self.instance.changed(
            amounts=tuple(amounts), labels=labels, groups=groups, formulas=formulas
        )

    def _is_sound(self, amount: Amount, check: str, texts: dict[str, dict[int, str]]) -> bool:
        is_one_wish = all(
            len(set(map(texts[kind].get, amount.numbers))) == 1 for kind in ("label", "group")
        )
        return is_one_wish and any(
            amount_check(self.instance, amount, definitions) == check
            for definitions in {self._definitions, ""}
        )

    def _of_kind(self, kind: str) -> list[SumComment]:
        return [each for each in self._comments if each.kind == kind]

    def _hard_after(self, comment: SumComment, count: int) -> range | None:
        """The indices of the next hard clauses, if there are so many."""
        lines = self.instance.meaning.hard_lines
        assert lines is not None
        # Cardinality constraints stand before the definitions, whatever their lines.
        later = np.flatnonzero(lines > comment.line)
        start = int(later[lines[later].argmin()]) if len(later) else len(lines)
        return range(start, start + count) if start + count <= len(lines) else None

    def _warn(self, line: int, cause: str) -> None:
        warnings = *self.instance.warnings, located(self._name, line, cause)
        self.instance, self._has_warned = self.instance.changed(warnings=warnings), True


def _brackets(comments: Sequence[SumComment]) -> Iterator[_Bracket]:
    begin, steps = None, list[str]()
    for comment in comments:
        if comment.kind == "amount-begin":
            if begin:
                yield _Bracket(begin.line, begin, steps, None)
            begin, steps = comment, []
        elif comment.kind == "amount-steps" and begin:
            steps += comment.text.split()
        elif comment.kind == "amount-end":
            yield _Bracket((begin or comment).line, begin, steps, comment)
            begin, steps = None, []
    if begin:
        yield _Bracket(begin.line, begin, steps, None)


def _about_lost(label: str | None, others: int) -> str:
    which = f"the wish {quoted(label)}" if label else "a wish"
    if others:
        return (
            f"{which} and {others:,} more were edited since they were saved, so their amounts "
            "are unknown; each of their soft clauses is shown as a wish of its own"
        )
    return (
        f"{which} was edited since it was saved, so its amount is unknown; "
        "each of its soft clauses is shown as a wish of its own"
    )
