"""The clauses of a CNF or WCNF text, block by block.

The words are read as one stream in which a 0 closes a clause. Where that differs from one clause
on each line, only a header whose clause count agrees can vouch for the reading.
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from typing import TYPE_CHECKING, Any

import numpy as np

from explorer.formats.blocks import Block, decode
from explorer.formats.comments import Remark, still_open
from explorer.formats.doubts import doubts_about, is_named
from explorer.formats.header import Header
from explorer.formats.limits import MAX_VARIABLE, located, refusal
from explorer.formats.numbers import parse_amount
from explorer.formats.tokens import Tokens
from explorer.text.plain import counted, quoted
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.costs import Cost, common_units, unit_array
from explorer.values.errors import InputError
from explorer.values.instance import Instance

if TYPE_CHECKING:
    from explorer.formats.cardinalities import Cardinality

_CUT_OFF = "the file ends inside a clause"


class _Pile:
    """The hard or the soft clauses so far. A bytearray grows in place, where an array is copied."""

    def __init__(self) -> None:
        self._literals = bytearray()
        self._offsets = bytearray(8)
        self.remarks: defaultdict[str, dict[int, str]] = defaultdict(dict)  # by kind and number

    def __len__(self) -> int:
        """The number of clauses that are closed."""
        return len(self._offsets) // 8 - 1

    def add(self, literals: Integers, ends: Integers) -> None:
        self._offsets += (ends.astype(np.int64, copy=False) + len(self._literals) // 4).data
        self._literals += literals.astype(np.int32, copy=False).data

    def clauses(self) -> Clauses:
        literals = np.frombuffer(self._literals, np.int32)
        return Clauses(literals, np.frombuffer(self._offsets, np.int64))


class ClauseReader:
    def __init__(self, name: str, header: Header | None) -> None:
        self._name, self.header = name, header
        self._weighted = header is None or header.kind != "cnf"
        self._top = header.top if header else None
        self._hard, self._soft = _Pile(), _Pile()
        self._weights = bytearray()
        self._odd_weights: list[tuple[Integers, list[Cost]]] = []  # soft indices, their weights
        self._open_is_hard: bool | None = None  # of a clause that the last block left unclosed
        self._open_line = 0
        self._remarks: list[Remark] = []  # that the last block left without a clause
        self._hard_lines = bytearray()
        self._soft_lines: bytearray | None = None
        self._irregular: InputError | None = None  # the first line that is not one clause
        self._cardinalities: list[Cardinality] = []
        self._warnings: dict[str, str] = {}

    def shorten(self, block: Block) -> None:
        """Write a long top as `h`, which is quicker to read. No literal can be that long."""
        if isinstance(self._top, int) and self._top > MAX_VARIABLE:
            block.text = block.text.replace(b"\n%d " % self._top, b"\nh ")

    def keep_soft_lines(self) -> None:
        """From now on. Only the comments about amounts need them."""
        if self._soft_lines is None:
            self._soft_lines = bytearray(4 * (len(self._soft) + (self._open_is_hard is False)))

    @property
    def soft_lines(self) -> Integers:
        """Where each soft clause starts, or 0 if that was not yet kept."""
        return np.frombuffer(self._soft_lines or b"", np.uint32).astype(np.int64)

    def feed(self, block: Block, remarks: list[Remark]) -> None:
        if b"=" in block.text:
            remarks = self._take_cardinalities(block, remarks)
        if not len(tokens := Tokens(block)):
            self._remarks = still_open(self._remarks + remarks)
            return
        closing = self._closing_zeros(tokens.values)
        ends = np.flatnonzero(closing)
        continued = self._open_is_hard is not None
        firsts = np.concatenate([np.zeros(1 - continued, np.int64), ends + 1])
        firsts = firsts[:-1] if closing[-1] else firsts
        is_literal = ~closing
        if self._weighted:
            is_literal[firsts] = False
        positions = np.flatnonzero(is_literal)
        literals = tokens.values.take(positions)
        self._check(tokens, closing, positions, literals)
        hard = self._weigh(tokens, firsts) if self._weighted else np.zeros(len(firsts), np.bool_)
        self._attach(remarks, tokens.starts, firsts, hard)
        if hard.any():
            self._hard_lines += _lines_of(tokens, firsts)[hard].astype(np.uint32).data
        if self._soft_lines is not None and not hard.all():
            self._soft_lines += _lines_of(tokens, firsts)[~hard].astype(np.uint32).data
        # For each clause that has words in this block: where its literals end, and its kind.
        ends -= np.arange(len(ends)) * (1 + self._weighted) + (self._weighted and not continued)
        if continued:
            hard = np.concatenate([[bool(self._open_is_hard)], hard])
        self._store(literals, ends, hard)
        self._open_is_hard = None if closing[-1] else bool(hard[-1])
        if not closing[-1]:
            self._open_line = tokens.line(-1)

    def _take_cardinalities(self, block: Block, remarks: list[Remark]) -> list[Remark]:
        """Returns the remarks that are not about one of them."""
        from explorer.formats.cardinalities import take_cardinalities

        remarks, self._remarks = self._remarks + remarks, []
        labels, used = [each for each in remarks if each.kind == "label"][::-1], set()
        for position, found in take_cardinalities(block, self.header):
            while labels and labels[-1].position < position:
                label = labels.pop()
                if not block.text[max(0, label.position) : position].strip():
                    found = found._replace(label=label.text)
                    used.add(label)
            self._cardinalities.append(found)
        return [each for each in remarks if each not in used]

    def _closing_zeros(self, values: Integers) -> Bools:
        """In a row of zeros, every other one is the weight of the next clause."""
        zeros: Bools = values == 0
        weight_first = bool(zeros[0]) and self._open_is_hard is None
        if self._weighted and (weight_first or (zeros[1:] & zeros[:-1]).any()):
            index = np.arange(len(values))
            before = -2 if self._open_is_hard is None else -1
            zeros &= (index - np.maximum.accumulate(np.where(zeros, before, index))) & 1 == 1
        return zeros

    def _check(self, tokens: Tokens, closing: Bools, places: Integers, literals: Integers) -> None:
        highest = max(int(literals.max(initial=0)), -int(literals.min(initial=0)))
        bad = len(tokens)
        if highest > MAX_VARIABLE or (tokens.odd.any() and tokens.odd.take(places).any()):
            bad = int(places[np.argmax(tokens.odd[places] | (np.abs(literals) > MAX_VARIABLE))])
        differs = closing[:bad] != tokens.ends_line[:bad]
        if self._irregular is None and differs.any():
            index = int(np.argmax(differs))
            first = index - int(np.argmax(np.append(tokens.ends_line[:index][::-1], True)))
            if self._weighted and tokens.odd[first] and (first == 0 or closing[first - 1]):
                self._odd_amounts(tokens, np.array([first]))
            if closing[index]:
                cause = "a 0 inside a clause; variables count from 1"
            else:
                last = tokens.block.final and index == len(tokens) - 1
                cause = _CUT_OFF if last else "no closing 0"
            self._irregular = tokens.refusal(index, cause)
        if self._irregular and not self.header:
            raise self._irregular
        if bad < len(tokens):
            raise self._bad_literal(tokens, bad)
        if self.header and highest > self.header.variables and "variable" not in self._warnings:
            index = int(places[np.argmax(np.abs(literals) > self.header.variables)])
            cause = f"variable {abs(tokens.values[index])} exceeds the declared"
            self._warn("variable", tokens.line(index), f"{cause} {self.header.variables}")

    def _bad_literal(self, tokens: Tokens, index: int) -> InputError:
        word = tokens.word(index)
        line = index - int(np.argmax(np.append(tokens.ends_line[:index][::-1], True)))
        if tokens.word(line).lower() == b"p":
            return self._late_header(tokens, line)
        if word == b"-" and tokens.block.final and index == len(tokens) - 1:
            return tokens.refusal(index, _CUT_OFF)
        if self._irregular and index == line and self._weighted and re.match(rb"[hH]$|\d", word):
            return self._irregular  # it is the next clause's weight
        if self._weighted and tokens.odd[line] and not self._irregular:
            self._odd_amounts(tokens, np.array([line]))
        if re.fullmatch(rb"[-+]?\d+", word):
            cause = f"{quoted(word)} exceeds the limit of {MAX_VARIABLE:,} for a variable"
        elif word.lower() == b"h" and not self._weighted:
            cause = "'h' marks a hard clause, but 'p cnf' has none; remove the header or the 'h'"
        else:
            cause = f"{quoted(word)} is not a literal: a whole number such as 3 or -3"
        return tokens.refusal(index, cause)

    def _late_header(self, tokens: Tokens, index: int) -> InputError:
        cause = "a second header" if self.header else "the header must come before the clauses"
        return tokens.refusal(index, cause)

    def _odd_amounts(self, tokens: Tokens, indices: Integers) -> list[Cost]:
        words = tokens.words(indices)
        known: dict[bytes, Cost] = {b"h": 0, b"H": 0}
        for word in dict.fromkeys(words):
            try:
                if word not in known:
                    known[word] = parse_amount(decode(word))
            except ValueError as error:
                index = int(indices[words.index(word)])
                if word.lower() == b"p":
                    raise self._late_header(tokens, index) from None
                hint = "; a line starts with a weight, 'h' or 'c'" * ("not a number" in str(error))
                raise tokens.refusal(index, f"{error}{hint}") from None
        return [known[word] for word in words]

    def _weigh(self, tokens: Tokens, firsts: Integers) -> Bools:
        """Keep the weights of the soft clauses that start here, and say which clauses are hard."""
        weights = tokens.values.take(firsts)
        hard = tokens.is_letter(firsts, "h")
        odd = np.flatnonzero(tokens.odd.take(firsts) & ~hard)
        amounts = np.array(self._odd_amounts(tokens, firsts[odd]), object)
        if self._top is not None:
            above = (weights > math.floor(self._top)) & ~hard
            hard |= weights >= math.ceil(self._top)
            hard[odd], above[odd] = amounts >= self._top, amounts > self._top
            if "top" not in self._warnings and above.any():
                line = tokens.line(int(firsts[np.argmax(above)]))
                self._warn("top", line, f"a weight above top ({self._top}) is read as hard")
        if (soft := ~hard[odd]).any():
            indices = np.cumsum(~hard)[odd[soft]] - 1 + len(self._weights) // 8
            self._odd_weights.append((indices, amounts[soft].tolist()))
        self._weights += weights[~hard].data
        return hard

    def _attach(
        self, remarks: list[Remark], starts: Integers, firsts: Integers, hard: Bools
    ) -> None:
        remarks, self._remarks = self._remarks + remarks, []
        if not remarks:
            return
        hard_numbers = np.cumsum(hard) + len(self._hard) + (self._open_is_hard is True)
        soft_numbers = np.cumsum(~hard) + len(self._soft) + (self._open_is_hard is False)
        numbers = np.where(hard, hard_numbers, soft_numbers).tolist()
        following = np.searchsorted(starts[firsts], [each.position for each in remarks])
        for clause, remark in zip(following.tolist(), remarks, strict=True):
            if clause == len(firsts):
                self._remarks.append(remark)
            else:
                pile = self._hard if hard[clause] else self._soft
                pile.remarks[remark.kind][numbers[clause]] = remark.text
        self._remarks = still_open(self._remarks)

    def _store(self, literals: Integers, ends: Integers, hard: Bools) -> None:
        if hard.all() or not hard.any():
            (self._hard if hard[0] else self._soft).add(literals, ends)
            return
        lengths = np.diff(ends, prepend=0, append=len(literals))[: len(hard)]
        for pile, chosen in ((self._hard, hard), (self._soft, ~hard)):
            closed = lengths[: len(ends)][chosen[: len(ends)]]
            pile.add(literals[np.repeat(chosen, lengths)], np.cumsum(closed))

    def _warn(self, topic: str, line: int, cause: str) -> None:
        self._warnings[topic] = located(self._name, line, cause)

    def finish(self, **details: Any) -> Instance:
        self._check_whole()
        hard, soft = self._hard.clauses(), self._soft.clauses()
        declared = self.header.variables if self.header else 0
        instance = Instance(
            max(declared, hard.highest_variable, soft.highest_variable),
            hard,
            soft,
            *self._units(),
            labels=self._soft.remarks["label"],
            hard_labels=self._hard.remarks["label"],
            groups=self._soft.remarks["group"],
            formulas=self._soft.remarks["wish"],
            first_definition=min(self._hard.remarks["helper-definitions"], default=None),
            hard_lines=np.frombuffer(self._hard_lines, np.uint32),
            **details,
        )
        line = self.header.line if self.header else None
        if self._cardinalities:
            instance = self._with_cardinalities(instance)
        doubts = doubts_about(instance, self.header, self._name)
        warnings = *self._warnings.values(), *(located(self._name, line, each) for each in doubts)
        return instance.changed(warnings=warnings)

    def _with_cardinalities(self, instance: Instance) -> Instance:
        from explorer.formats.cardinalities import with_cardinalities

        line = self._cardinalities[0].line
        try:
            instance, note = with_cardinalities(instance, self._cardinalities)
        except InputError as error:
            raise refusal(self._name, line, str(error)) from None
        self._warn("cardinality", line, note)
        return instance

    def _check_whole(self) -> None:
        if self._open_is_hard is not None:
            raise refusal(self._name, self._open_line, _CUT_OFF)
        hard_count = len(self._hard) + len(self._cardinalities)
        found = hard_count + len(self._soft)
        if self.header is None:
            if is_named(self._name, "cnf|dimacs") and not hard_count and not self._odd_weights:
                cause = "no 'p cnf' line, so the first number may be a weight or a literal"
                raise refusal(self._name, None, f"{cause}; add the line, or name the file .wcnf")
        elif found != self.header.clauses:
            counts = f"{counted(self.header.clauses, 'clause')} declared, {found:,} found"
            if self._irregular:
                raise InputError(f"{self._irregular} (read across lines: {counts})")
            hint = ", perhaps cut short" if found < self.header.clauses else ""
            self._warn("count", self.header.line, counts + hint)

    def _units(self) -> tuple[Integers, int]:
        if not self._weighted:
            return np.ones(len(self._soft), np.int64), 0
        weights = np.frombuffer(self._weights, np.int64)
        if not self._odd_weights:
            return unit_array(weights), 0
        exact = weights.astype(object)
        for indices, amounts in self._odd_weights:
            exact[indices] = amounts
        return common_units(exact.tolist())


def _lines_of(tokens: Tokens, firsts: Integers) -> Integers:
    first = tokens.line(int(firsts[0]))
    if (
        tokens.line(int(firsts[-1])) - first == len(firsts) - 1
        and tokens.ends_line[firsts[1:] - 1].all()
    ):
        return np.arange(first, first + len(firsts))  # as nearly always, and much quicker
    breaks = np.flatnonzero(np.frombuffer(tokens.block.text, np.uint8) == ord("\n"))
    lines: Integers = breaks.searchsorted(tokens.starts[firsts]) + tokens.block.first_line
    return lines
