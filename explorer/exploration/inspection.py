"""Clauses and variables in words, and searches among them that stay quick at a million."""

import re
from collections.abc import Mapping

import numpy as np

from explorer.exploration.search_terms import Term, terms_of
from explorer.values.clauses import Bools, Integers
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
    """The variables that match every term of `text`, by number or by name."""
    found = range(1, instance.variable_count + 1) if among is None else among
    for term in terms_of(text, [instance.names]):
        found = narrowed(found, _matching(instance.names, term, "x?", instance.variable_count))
    return found


def find_clauses(instance: Instance, text: str, among: Numbers | None = None) -> Numbers:
    """The wishes that match every term of `text`: by number, label, group or a name.

    `12` and `#12` are clause 12, and `x12` is every clause with variable 12.
    """
    meaning, wishes = instance.meaning, wishes_of(instance)
    found = wishes.numbers if among is None else among
    for term in terms_of(text, [meaning.labels, meaning.groups, meaning.formulas, meaning.names]):
        found = narrowed(found, wishes.owners(np.flatnonzero(_clauses_with(instance, term))))
    return found


def _clauses_with(instance: Instance, term: Term) -> Bools:
    """By number, so the first place is unused."""
    soft, meaning = instance.soft, instance.meaning
    matches = np.zeros(len(soft) + 1, np.bool_)
    matches[_matching(meaning.formulas, term, "#?", len(soft))] = True
    variables = _matching(meaning.names, term, "x", instance.variable_count)
    if len(variables):
        positions = np.flatnonzero(np.isin(np.abs(soft.literals), variables))
        matches[np.searchsorted(soft.offsets, positions, side="right")] = True
    by_label = _matching(meaning.labels, term, "#?", len(soft))
    if term.is_phrase and len(by_label):
        # The labels say whom a wish is about. One for a full shift only counts that nurse in.
        owners = wishes_of(instance).owners(np.flatnonzero(matches))
        matches[:] = False
        matches[np.setdiff1d(owners, list(meaning.labels))] = True
    matches[by_label] = matches[_matching(meaning.groups, term, "#?", len(soft))] = True
    return matches


def _matching(texts: Mapping[int, str], term: Term, prefix: str, highest: int) -> Integers:
    numbers = set(term.found_in(texts))
    if not term.is_phrase and (match := re.fullmatch(prefix + "([0-9]{1,12})", term.text)):
        numbers.add(int(match[1]))
    return np.array(sorted(each for each in numbers if 1 <= each <= highest), np.int64)


def narrowed(among: Numbers, matches: Numbers) -> Integers:
    """The numbers that are in both."""
    matches = np.asarray(matches)
    if isinstance(among, range):
        return matches[(matches >= among.start) & (matches < among.stop)]
    return among[np.isin(among, matches)]
