"""Soft clauses, literals and rules in words."""

import numpy as np

from explorer.text.plain import counted
from explorer.values.amounts import Amount
from explorer.values.clauses import Clauses
from explorer.values.instance import Instance
from explorer.values.rules import Rule
from explorer.values.wishes import amount_at

_MOST_LITERALS = 200  # a clause may have millions, and nobody reads them


def clause_text(instance: Instance, number: int, most: int = _MOST_LITERALS) -> str:
    """A soft clause's formula as it was written, or its literals by name: `tea or not coffee`."""
    if amount := amount_at(instance, number):
        return _amount_formula(instance, amount)
    return instance.meaning.formulas.get(number) or _literals_text(
        instance, instance.soft, number, most
    )


def _amount_formula(instance: Instance, amount: Amount) -> str:
    if amount.is_objective:
        terms = np.count_nonzero(
            np.diff(instance.soft.offsets[amount.first - 1 : amount.numbers.stop])
        )
        return f"a sum of {counted(int(terms), 'term')}, {amount.kind}"
    formulas = filter(None, map(instance.meaning.formulas.get, amount.numbers))
    return next(formulas, "a sum within limits")


def literal_text(instance: Instance, literal: int) -> str:
    return ("not " if literal < 0 else "") + instance.variable_name(abs(literal))


def rule_text(instance: Instance, rule: Rule) -> str:
    """Its label, or else its place and its first literals."""
    if rule.label is not None:
        return rule.label
    line, number = "" if rule.line is None else f", line {rule.line}", rule.clauses[0]
    return f"hard clause {number}{line}: {_literals_text(instance, instance.hard, number, 8)}"


def _literals_text(instance: Instance, clauses: Clauses, number: int, most: int) -> str:
    start, end = clauses.offsets[number - 1 : number + 1].tolist()
    literals = clauses.literals[start : min(end, start + most)].tolist()
    words = [literal_text(instance, literal) for literal in literals]
    if end - start > most:
        words.append(f"{end - start - most:,} more")
    return " or ".join(words) or "empty clause"


def clause_label(instance: Instance, number: int) -> str:
    """Its label, or else its first literals."""
    return instance.labels.get(number) or clause_text(instance, number, most=8)


def clause_name(instance: Instance, number: int) -> str:
    """Its number, with its label or else its first literals."""
    label = instance.labels.get(number)
    return f"#{number} {label or f'({clause_text(instance, number, most=4)})'}"


def short_clause_name(instance: Instance, number: int) -> str:
    """For a list of several in one line."""
    if label := instance.labels.get(number):
        return f'"{label}"'
    start, end = instance.soft.offsets[number - 1 : number + 1].tolist()
    is_named = end == start + 1 and abs(int(instance.soft.literals[start])) in instance.names
    return (
        f'"{clause_text(instance, number)}"'
        if is_named or amount_at(instance, number)
        else f"#{number}"
    )
