"""Clauses and variables in words, and searches among them that stay quick at a million."""

import re
from collections.abc import Mapping

import numpy as np

from explorer.values.clauses import Integers
from explorer.values.instance import Instance
from explorer.values.solution import Solution
from explorer.values.wishes import wishes_of

Numbers = Integers | range  # of soft clauses or of variables, counted from 1, rising

_MOST_LISTED = 5_000_000


def variables_by_value(solution: Solution, helpers: bool = True) -> tuple[Numbers, Numbers]:
    """The true variables, and the false ones or, where those are too many to list, all."""
    values = solution.values
    if not helpers and solution.instance.names:
        named = np.array(sorted(solution.instance.names))
        return named[values[named - 1]], named[~values[named - 1]]
    if len(values) > _MOST_LISTED:
        return np.flatnonzero(values) + 1, range(1, len(values) + 1)
    return np.flatnonzero(values) + 1, np.flatnonzero(~values) + 1


def helper_count(instance: Instance) -> int:
    return instance.variable_count - len(instance.names) if instance.names else 0


def find_variables(instance: Instance, text: str, among: Numbers | None = None) -> Numbers:
    """The variables that match every word of `text`, by number or by part of their name."""
    found = range(1, instance.variable_count + 1) if among is None else among
    for word in text.casefold().split():
        matches = _matching(instance.names, word, "x?", instance.variable_count)
        found = narrowed(found, matches)
    return found


def find_clauses(instance: Instance, text: str, among: Numbers | None = None) -> Numbers:
    """The wishes that match every word of `text`: by number, label, group or a name.

    `12` and `#12` are clause 12, and `x12` is every clause with variable 12.
    """
    soft = instance.soft
    found = wishes_of(instance).numbers if among is None else among
    for word in text.casefold().split():
        matches = np.zeros(len(soft) + 1, np.bool_)
        for texts in (instance.labels, instance.meaning.groups, instance.meaning.formulas):
            matches[_matching(texts, word, "#?", len(soft))] = True
        variables = _matching(instance.names, word, "x", instance.variable_count)
        if len(variables):
            positions = np.flatnonzero(np.isin(np.abs(soft.literals), variables))
            matches[np.searchsorted(soft.offsets, positions, side="right")] = True
        found = narrowed(found, wishes_of(instance).owners(np.flatnonzero(matches)))
    return found


def _matching(texts: Mapping[int, str], word: str, prefix: str, highest: int) -> Integers:
    numbers = {number for number, text in texts.items() if word in text.casefold()}
    if match := re.fullmatch(prefix + "([0-9]{1,12})", word):
        numbers.add(int(match[1]))
    return np.array(sorted(each for each in numbers if 1 <= each <= highest), np.int64)


def narrowed(among: Numbers, matches: Numbers) -> Integers:
    """The numbers that are in both."""
    matches = np.asarray(matches)
    if isinstance(among, range):
        return matches[(matches >= among.start) & (matches < among.stop)]
    return among[np.isin(among, matches)]
