"""PySAT's cardinality constraints, in files and in its objects, and clauses that say the same."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from explorer.engine.encodings import Circuit, encode, estimate
from explorer.engine.encodings.circuit import ClauseList
from explorer.formats.blocks import Block, decode
from explorer.formats.header import Header
from explorer.formats.limits import MAX_DIGITS, MAX_VARIABLE, require_literals
from explorer.formats.numbers import parse_amount
from explorer.text.plain import counted, quoted
from explorer.values.clauses import Clauses
from explorer.values.errors import InputError
from explorer.values.instance import Instance

_RELATION = re.compile(rb" [<>]=")
_WHOLE = re.compile(rf"[-+]?[0-9]{{1,{MAX_DIGITS}}}")
_PAIRWISE_UP_TO = 12  # literals
_COMFORTABLE = 60  # clauses for each literal
_MOST_CLAUSES = 25_000_000  # in all, however short the file is
_SHOWN = 8  # literals in a label


class Cardinality(NamedTuple):
    """The weights of the true literals sum to at most `most`. All weights are positive."""

    terms: list[tuple[int, int]]
    most: int
    label: str
    line: int = 0


def cardinality(
    literals: Sequence[int], weights: Sequence[int], relation: str, bound: int, place: str
) -> Cardinality:
    pairs = list(zip(literals, weights, strict=True))
    words = [f"{weight}*{each}" if weight != 1 else str(each) for each, weight in pairs[:_SHOWN]]
    if len(pairs) > _SHOWN:  # equal labels would make one rule of two
        words.append(f"and {len(pairs) - _SHOWN:,} more ({place})")
    label = f"at {'most' if relation == '<=' else 'least'} {bound} of {' '.join(words)}"
    if relation == ">=":
        pairs, bound = [(each, -weight) for each, weight in pairs], -bound
    terms = [(each if weight > 0 else -each, abs(weight)) for each, weight in pairs if weight]
    return Cardinality(terms, bound - sum(min(0, weight) for _, weight in pairs), label)


def take_cardinalities(block: Block, header: Header | None) -> Iterator[tuple[int, Cardinality]]:
    """Read and wipe such lines. Each comes with its position."""
    text, line, end = bytes(block.text), block.first_line, 0
    while match := _RELATION.search(text, end):
        start = text.rfind(b"\n", 0, match.start()) + 1
        line, end = line + text.count(b"\n", end, start), text.index(b"\n", start)
        try:
            found = _parse(decode(text[start:end]).split(), header, line)
        except ValueError as error:
            raise block.refusal(start, str(error)) from None
        block.blank(start, end)
        yield start, found


def _parse(words: list[str], header: Header | None, line: int) -> Cardinality:
    if header is None or header.kind == "wcnf":
        weight, top = words.pop(0), header.top if header else None
        if weight.lower() != "h" and (top is None or parse_amount(weight) < top):
            start = "'h'" if top is None else f"'h' or top ({top})"
            raise ValueError(f"a cardinality constraint must be hard: start its line with {start}")
    if len(words) < 2 or words[-2] not in ("<=", ">="):
        raise ValueError("a cardinality constraint ends in '<= BOUND' or '>= BOUND', without a 0")
    is_weighted = words[0].lower() == "w"
    terms = [
        word.partition("*")[::2] if is_weighted else ("1", word) for word in words[is_weighted:-2]
    ]
    for word in [*(word for term in terms for word in term), words[-1]]:
        if not _WHOLE.fullmatch(word):
            form = "after 'w' each term reads WEIGHT*LITERAL, and " * is_weighted
            raise ValueError(
                f"{form}{quoted(word)} is not a whole number of at most {MAX_DIGITS} digits"
            )
    literals = [int(literal) for _, literal in terms]
    require_literals(literals)
    weights = [int(weight) for weight, _ in terms]
    return cardinality(literals, weights, words[-2], int(words[-1]), f"line {line}")._replace(
        line=line
    )


def with_cardinalities(instance: Instance, constraints: list[Cardinality]) -> tuple[Instance, str]:
    """Each becomes a rule after the other rules. Returns a note for the user too.

    A saved exploration has a hash of these clauses, so the encoding must stay as it is.
    """
    used = (abs(literal) for each in constraints for literal, _ in each.terms)
    own = max(instance.variable_count, max(used, default=0))
    sink, owners = ClauseList(own), list[Cardinality]()
    encodings = [_encoding(each) for each in constraints]
    if (size := sum(size for _, size in encodings)) > _MOST_CLAUSES:
        raise InputError(
            f"the cardinality constraints need about {size:,.0f} clauses, "
            f"which exceeds the limit of {_MOST_CLAUSES:,}"
        )
    for each, (encoding, _) in zip(constraints, encodings, strict=True):
        _encode(each, encoding, sink)
        owners += [each] * (len(sink.clauses) - len(owners))
    if sink.variable_count > MAX_VARIABLE:
        raise InputError(f"with their helpers, the variables exceed the limit of {MAX_VARIABLE:,}")
    place = (instance.meaning.first_definition or len(instance.hard) + 1) - 1
    is_before, added = np.arange(len(instance.hard)) < place, len(owners)
    hard = (
        instance.hard.take(is_before),
        Clauses.from_lists(sink.clauses),
        instance.hard.take(~is_before),
    )
    labels = {
        key + added * (key > place): text for key, text in instance.meaning.hard_labels.items()
    }
    lines = instance.meaning.hard_lines
    note = (
        f"{counted(len(constraints), 'cardinality constraint')}, read as hard clauses; "
        f"helper variables follow the {own:,} that were given"
    )
    return instance.changed(
        variable_count=sink.variable_count,
        hard=Clauses.join(*hard),
        hard_labels=labels | {place + number: each.label for number, each in enumerate(owners, 1)},
        hard_lines=None
        if lines is None
        else np.insert(lines, place, [each.line for each in owners]),
        first_definition=instance.meaning.first_definition
        and instance.meaning.first_definition + added,
        first_helper=own + 1,
    ), note


def _encoding(constraint: Cardinality) -> tuple[str, float]:
    """Its name, and about how many clauses it takes."""
    weights, most = [weight for _, weight in constraint.terms], constraint.most
    if not 0 < most < sum(weights) or (len(weights) <= _PAIRWISE_UP_TO and most < 2 * min(weights)):
        return "direct", len(weights)
    sizes = [(name, estimate(name, weights, most, True)) for name in ("bail", "modulo", "warn")]
    return next((each for each in sizes if each[1] <= _COMFORTABLE * len(weights)), sizes[-1])


def _encode(constraint: Cardinality, encoding: str, sink: ClauseList) -> None:
    """In both directions, so that the given variables determine every helper."""
    terms, most = constraint.terms, constraint.most
    if encoding != "direct":
        limit = encode(encoding, Circuit(sink, both_ways=True), terms, most)(most)
        sink.clauses += limit
    elif most < 0:
        sink.add([])
    elif most < sum(weight for _, weight in terms):
        sink.clauses += [[-literal] for literal, weight in terms if weight > most]
        light = [-literal for literal, weight in terms if weight <= most]
        sink.clauses += map(list, combinations(light, 2))
