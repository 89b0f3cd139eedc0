"""Soft clauses, literals and rules in words."""

from explorer.values.clauses import Clauses
from explorer.values.instance import Instance
from explorer.values.rules import Rule

_MOST_LITERALS = 200  # a clause may have millions, and nobody reads them


def clause_text(instance: Instance, number: int, most: int = _MOST_LITERALS) -> str:
    """A soft clause's formula as it was written, or its literals by name: `tea or not coffee`."""
    return instance.meaning.formulas.get(number) or _literals_text(
        instance, instance.soft, number, most
    )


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
    return f'"{clause_text(instance, number)}"' if is_named else f"#{number}"
