"""Files that read without an error, but probably not as their author meant them."""

import re
from collections.abc import Iterator

import numpy as np

from explorer.formats.compression import ENDING
from explorer.formats.header import Header
from explorer.values.clauses import Clauses, Integers
from explorer.values.instance import Instance

_SAMPLE = 5000  # clauses
_MANY = 8  # clauses, from which a pattern is no longer chance


def is_named(name: str, endings: str) -> bool:
    return bool(re.search(rf"\.({endings})({ENDING})?$", name, re.IGNORECASE))


def doubts_about(instance: Instance, header: Header | None, name: str) -> Iterator[str]:
    """Each is about the file's first line."""
    soft = instance.soft.take(np.arange(min(len(instance.soft), _SAMPLE)))
    if header and header.kind == "cnf":
        if _firsts_look_like_weights(soft, is_named(name, "wcnf")):
            yield "the first literals look like weights; if they are, the header must read 'p wcnf'"
        return
    if not len(instance.hard) and _weights_look_like_literals(instance, soft):
        if header:
            yield "the weights look like literals; if they are, the header must read 'p cnf'"
        else:
            yield (
                "this looks like CNF without its header, but each first number is read as a "
                "weight; add 'p cnf VARIABLES CLAUSES' if it is a literal"
            )
    if header and len(soft) and not instance.units.any():
        yield "every weight is 0, so every solution is optimal"
    if header and header.top is not None and len(instance.hard):
        if _top_is_too_low(instance, header):
            yield (
                f"top ({header.top}) is too low to tell hard from soft, as when PySAT writes "
                "negative weights: a soft clause of that weight is read as hard"
            )
        elif header.top == 1 and not len(soft):
            yield "top 1 makes every clause hard; if they are soft, remove it from the header"


def _weights_look_like_literals(instance: Instance, soft: Clauses) -> bool:
    """They are as high as the variables and have their signs, and are not in their own clause."""
    weights, highest = instance.units[: len(soft)], instance.variable_count
    if len(soft) < 2 or instance.decimals or weights.dtype == object or not weights.all():
        return False
    is_many, heaviest = len(soft) >= _MANY, np.abs(weights).max()
    if not soft.highest_variable / 3 <= heaviest <= highest + is_many * (1 + highest // 10):
        return False
    if 50 * _repeats(soft, weights) > len(soft) or (soft.lengths == 0).all():
        return False
    if (weights < 0).any():
        return True
    # With only positive literals and weights, there would be nothing to solve.
    return is_many and not (soft.literals < 0).any() and len(set(weights.tolist())) > 2


def _firsts_look_like_weights(clauses: Clauses, is_named_weighted: bool) -> bool:
    if len(clauses) < 2 or clauses.lengths.min() < 2:
        return False
    firsts = clauses.literals[clauses.offsets[:-1]]
    if firsts.min() < 0:
        return False
    rest = Clauses.from_lengths(
        np.delete(clauses.literals, clauses.offsets[:-1]), clauses.lengths - 1
    )
    values, counts = np.unique(firsts, return_counts=True)
    beyond = values[values > rest.highest_variable]
    # As literals, they would repeat a variable in a clause, skip some variables, or be one-sided.
    signs = [
        50 * _repeats(rest, firsts) > len(clauses),
        len(beyond) and beyond[-1] > rest.highest_variable + 2 * len(beyond),
        len(clauses) >= _MANY
        and is_named_weighted
        and 3 * np.sum(rest.literals < 0) > len(rest.literals)
        and 4 * counts.max() > len(clauses),
    ]
    return is_named_weighted + sum(map(bool, signs)) >= 2


def _repeats(clauses: Clauses, numbers: Integers) -> int:
    """How often a clause has the variable of its number."""
    return int(np.count_nonzero(np.abs(clauses.literals) == np.abs(numbers)[clauses.owners]))


def _top_is_too_low(instance: Instance, header: Header) -> bool:
    """PySAT's top is 1 plus the signed sum of the weights. What is missing from that looks hard."""
    assert header.top is not None
    if not (instance.units < 0).any():
        return False
    missing = header.top - 1 - instance.amount(instance.units.sum())
    heaviest = instance.amount(np.abs(instance.units).max())
    fits = missing % header.top == 0 and missing <= len(instance.hard) * header.top
    is_low = header.top <= instance.amount(instance.total_units)
    return missing > 0 and (is_low or (fits and header.top < 5 * heaviest))
