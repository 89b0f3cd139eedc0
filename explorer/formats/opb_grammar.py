"""What the words of one OPB or WBO statement say."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from explorer.formats.numbers import parse_amount
from explorer.formats.opb_statements import NAME
from explorer.text.plain import quoted
from explorer.values.costs import Cost

Number = int | Fraction
Term = tuple[Number, list[int]]  # a coefficient, and the literals whose product it multiplies

_RELATIONS = {each: each for each in (">=", "<=", "=", ">", "<")} | {"==": "="}
_NUMBER = re.compile(r"[-+]?[.,]?\d")
_LITERAL = re.compile(f"~?{NAME}")
_NUMBERS_KEPT = 100_000


class WordError(Exception):
    def __init__(self, index: int, cause: str) -> None:
        super().__init__(cause)
        self.index = index


class Objective(NamedTuple):
    is_maximum: bool
    terms: list[Term]


class Top(NamedTuple):
    cost: Number | None


class Constraint(NamedTuple):
    terms: list[Term]
    relation: str
    bound: Number
    weight: Cost | None  # of a soft one


class Grammar:
    """`variable_for` gives a name's variable, or raises a `ValueError`."""

    def __init__(self, variable_for: Callable[[str], int]) -> None:
        self._variable_for = variable_for
        self._literals: dict[str, int] = {}
        self._numbers: dict[str, Number] = {}

    def parse(self, words: list[str]) -> Objective | Top | Constraint:
        if words[1:2] != [":"]:
            return self._constraint(words)
        keyword = words[0].lower()
        if keyword == "soft":
            if len(words) > 3:
                raise WordError(2, "'soft:' takes one number, the top cost, and then ';'")
            return Top(self._number(words, 2) if words[2:] else None)
        if keyword not in ("min", "max"):
            raise WordError(0, f"{quoted(words[0] + ':')} is none of 'min:', 'max:' and 'soft:'")
        if any(word in _RELATIONS for word in words):
            raise WordError(0, "the objective has no closing ';'")
        terms, end = self._terms(words, 2, with_constants=True)
        if end < len(words):
            raise _misplaced(words, end)
        return Objective(keyword == "max", terms)

    def _constraint(self, words: list[str]) -> Constraint:
        start, weight = int(words[0][0] == "@"), None  # VeriPB's label
        if words[start : start + 1] == ["["]:
            if words[start + 2 : start + 3] != ["]"]:
                raise WordError(start, "a soft constraint starts with its weight, as '[3]'")
            start, weight = start + 3, _amount(words, start + 1)
        terms, end = self._terms(words, start, with_constants=False)
        if end == len(words):
            raise WordError(end, "the constraint has no '>=', '<=' or '=' before its ';'")
        if words[end] not in _RELATIONS:
            raise _misplaced(words, end)
        if end + 1 == len(words):
            raise WordError(end, f"a number must follow {quoted(words[end])}")
        bound = self._number(words, end + 1)
        if end + 2 < len(words):
            raise WordError(end + 1, f"';' must follow the bound, not {quoted(words[end + 2])}")
        return Constraint(terms, _RELATIONS[words[end]], bound, weight)

    def _terms(self, words: list[str], index: int, with_constants: bool) -> tuple[list[Term], int]:
        """As many as there are, and the index of the word after them."""
        terms, known, count = list[Term](), self._literals, len(words)
        while index < count and (words[index] in self._numbers or _NUMBER.match(words[index])):
            first, coefficient, product = index, self._number(words, index), []
            while (index := index + 1) < count:
                word = words[index]
                if word in self._numbers or word in _RELATIONS:
                    break
                if literal := known.get(word) or self._new_literal(words, index):
                    product.append(literal)
                elif word != "*" or not _is_times(words, index, first):
                    break
            if not product:
                following = words[index][0] if index < count else "+"
                if following not in "+-<>=" and not following.isdigit():
                    raise _misplaced(words, index)
                if not with_constants or following.isdigit():
                    raise WordError(first, f"no variable follows {quoted(words[first])}")
            terms.append((coefficient, product))
        return terms, index

    def _new_literal(self, words: list[str], index: int) -> int:
        """0 if the word is no literal."""
        if not _LITERAL.fullmatch(word := words[index]):
            return 0
        try:
            variable = self._variable_for(word.removeprefix("~"))
        except ValueError as error:
            raise WordError(index, str(error)) from None
        return self._literals.setdefault(word, -variable if word[0] == "~" else variable)

    def _number(self, words: list[str], index: int) -> Number:
        if (number := self._numbers.get(words[index])) is None:
            amount = _amount(words, index)
            number = amount if isinstance(amount, int) else Fraction(amount)
            if len(self._numbers) < _NUMBERS_KEPT:
                self._numbers[words[index]] = number
        return number


def _amount(words: list[str], index: int) -> Cost:
    try:
        return parse_amount(words[index])
    except ValueError as error:
        raise WordError(index, str(error)) from None


def _is_times(words: list[str], index: int, first: int) -> bool:
    """It must join all parts of a term, so that a comment after one cannot pass for factors."""
    following = words[index + 1 : index + 3]
    is_last_factor = len(following) < 2 or not _LITERAL.fullmatch(following[1])
    return (
        words[first + 1] == "*"
        and bool(following and _LITERAL.fullmatch(following[0]))
        and (is_last_factor or index == first + 1)
    )


def _misplaced(words: list[str], index: int) -> WordError:
    word = words[index]
    if word in ("+", "-") or _LITERAL.fullmatch(word):
        cause = "a term starts with its coefficient, as '+1 x1', or '+1 ~x1' for a negation"
    elif word == "*":
        cause = "a product reads '+2 x1 x2' or '+2*x1*x2', and a comment starts its line"
    elif word[0] in "<>=!":
        cause = "the relations are >=, <=, =, > and <"
    else:
        cause = "it is no number, variable or relation"
    return WordError(index, f"{quoted(word)} is out of place: {cause}")
