"""Wishes and their amounts in words: `Late shift, Tuesday: 2 short, costs 200`."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from explorer.text.clause_names import clause_label
from explorer.text.plain import counted, shortened
from explorer.values.amounts import Amount
from explorer.values.clauses import Bools, Integers
from explorer.values.costs import Cost, format_cost, format_number
from explorer.values.instance import Instance
from explorer.values.near import are_changes
from explorer.values.wishes import Share, amount_at, cost_of, rate_of, wishes_of


class Words(NamedTuple):
    """People who write sums do not think in clauses, and a count of those would mislead them."""

    noun: str
    plural: str
    falsified: str
    satisfied: str
    costs: str  # heads a list of all that makes up a cost
    only_a: str
    only_b: str
    both: str


_CLAUSES = Words(
    *("soft clause", "soft clauses", "falsified", "satisfied", "Falsified"),
    *("Falsified only in A", "Falsified only in B", "Falsified in both"),
)
_PLAIN_WISHES = Words(
    *("wish", "wishes", "given up", "granted", "Given up"),
    *("Given up only in A", "Given up only in B", "Given up in both"),
)
_WISHES = Words(
    *("wish", "wishes", "given up", "granted", "Costs"),
    *("Worse in A", "Worse in B", "The same cost in both"),
)


class Verb(NamedTuple):
    plain: str
    it: str
    does_it: str
    done: str


def speaks_of_wishes(instance: Instance) -> bool:
    """Whoever wrote amounts, or tables and labelled wishes, does not think in clauses.

    To satisfy a clause of negative weight is not to grant a wish, so there the exact words stay.
    """
    meaning = instance.meaning
    is_modelled = bool(meaning.families) and len(meaning.labels) > _change_count(instance)
    return bool(meaning.amounts) or (is_modelled and not (instance.units < 0).any())


def _change_count(instance: Instance) -> int:
    return 0 if (earlier := instance.meaning.earlier) is None else len(earlier)


def words_for(instance: Instance) -> Words:
    if instance.meaning.amounts:
        return _WISHES
    return _PLAIN_WISHES if speaks_of_wishes(instance) else _CLAUSES


def verb_for(instance: Instance, grants: bool, for_people: bool = True) -> Verb:
    """What a solution does to a wish whose soft clauses it satisfies, or does not."""
    if not (speaks_of_wishes(instance) if for_people else instance.meaning.amounts):
        stem = "satisf" if grants else "falsif"
        return Verb(f"{stem}y", f"{stem}y it", f"{stem}ies it", f"{stem}ied")
    if grants:
        return Verb("grant", "grant it", "grants it", "granted")
    return Verb("give up", "give it up", "gives it up", "given up")


def figure(number: Cost | Fraction) -> str:
    if isinstance(number, Fraction):
        return str(number)
    return f"{number:,f}" if isinstance(number, Decimal) else f"{number:,}"


def value_text(amount: Amount, falsified: Bools) -> str:
    """`2 short`, `1.5 over`, `met`, or an objective's value."""
    value = amount.of(falsified)
    if amount.is_objective:
        return figure(value)
    return f"{figure(value).lstrip('-')} {'short' if value < 0 else 'over'}" if value else "met"


def amount_text(instance: Instance, number: int, sides: Sequence[Bools]) -> str:
    """`2 short, costs 200`, or of two sides `2 short → met, costs 200 → 0`. Empty without one."""
    if not sides or (amount := amount_at(instance, number)) is None:
        return ""
    values = " → ".join(dict.fromkeys(value_text(amount, side) for side in sides))
    costs = " → ".join(dict.fromkeys(figure(cost_of(instance, amount, side)) for side in sides))
    return values if values in (costs, "met") else f"{values}, costs {costs}"


def outcome_text(instance: Instance, number: int, sides: Sequence[Bools]) -> str:
    """A wish's amount, or else `not granted`, without which its label would read as true.

    Of two sides it may be `not granted → granted`. Bare literals claim nothing, and get nothing.
    """
    meaning = instance.meaning
    if amount_at(instance, number):
        return amount_text(instance, number, sides)
    falsified = [bool(side[number - 1]) for side in sides]
    has_words = meaning.labels or meaning.names or meaning.amounts
    return granted_or_not(instance, number, falsified) if any(falsified) and has_words else ""


def granted_or_not(instance: Instance, number: int, falsified: Sequence[bool]) -> str:
    # A negative weight wishes for the opposite of what the label says.
    words = ("true", "not true") if instance.units[number - 1] < 0 else ("granted", "not granted")
    return " → ".join(dict.fromkeys(words[each] for each in falsified))


def with_outcome(name: str, outcome: str) -> str:
    return f"{name}: {outcome}" if outcome else name


def wish_text(instance: Instance, number: int, sides: Sequence[Bools], longest: int = 0) -> str:
    """If it is too long, the label gives way and the outcome stays."""
    return fitted_wish(
        clause_label(instance, number), outcome_text(instance, number, sides), longest
    )


def costed_text(lost: Share, number: int, units: int) -> str:
    """A part of one solution's cost: `Ann is off: not granted, costs 6`."""
    instance = lost.instance
    if amount_at(instance, number):
        return wish_text(instance, number, lost.sides)
    outcome, cost = granted_or_not(instance, number, [True]), figure(instance.amount(units))
    return f"{clause_label(instance, number)}: {outcome}, costs {cost}"


def fold_changes(lost: Share, noun: str = "solution") -> tuple[Share, str]:
    """The other wishes, and `12 changes from the earlier solution, cost 12` if there are any."""
    instance = lost.instance
    if not (folded := are_changes(instance, lost.numbers)).any():
        return lost, ""
    count, cost = counted(int(folded.sum()), "change"), figure(lost.take(folded).weight)
    return lost.take(~folded), f"{count} from the earlier {noun}, cost {cost}"


def fitted_wish(label: str, outcome: str, longest: int) -> str:
    room = max(12, longest - len(with_outcome("", outcome))) if longest else len(label)
    return with_outcome(shortened(label, room), outcome)


def rate_name(amount: Amount) -> str:
    return "factor" if amount.is_objective else "weight per unit"


def weight_value(instance: Instance, number: int) -> str:
    """The number that a person may change: a weight, a weight per unit, or a factor."""
    amount = amount_at(instance, number)
    return format_number(rate_of(instance, amount) if amount else instance.weight(number))


def weight_text(instance: Instance, number: int) -> str:
    """`5`, `100/unit`, or for an objective `factor 1`."""
    value, amount = weight_value(instance, number), amount_at(instance, number)
    if amount is None:
        return value
    return f"factor {value}" if amount.is_objective else f"{value}/unit"


def count_text(instance: Instance, numbers: Integers | range, noun: str = "clause") -> str:
    """`3 clauses`, or `2 wishes and 1 objective`."""
    if not speaks_of_wishes(instance) and noun != "wish":
        return counted(len(numbers), noun)
    objectives = int(np.isin(wishes_of(instance).objectives, numbers).sum())
    rest = len(numbers) - objectives
    parts = [counted(rest, "wish")] if rest or not objectives else []
    return " and ".join(parts + [counted(objectives, "objective")] * bool(objectives))


def distance_noun(instance: Instance) -> str:
    """What a distance counts. An amount can differ in several ways."""
    if instance.distinction.variables is not None:
        return "variable"
    return "way" if instance.meaning.amounts else words_for(instance).noun


def distance_text(instance: Instance, distance: int) -> str:
    return counted(distance, distance_noun(instance))


def rules_text(instance: Instance) -> str:
    """As their author counts them: clauses that share a label are one, and definitions none."""
    labels, first_definition = instance.meaning.hard_labels, instance.meaning.first_definition
    count = first_definition - 1 if first_definition else len(instance.hard) - len(instance.assumed)
    return counted(len(set(labels.values())) + max(0, count - len(labels)), "rule")


def all_wishes_text(instance: Instance) -> str:
    """Without the wishes to stay near, which are not the instance's own."""
    numbers = wishes_of(instance).numbers
    return count_text(instance, numbers[: len(numbers) - _change_count(instance)], "soft clause")


def settled_text(instance: Instance, numbers: Integers) -> str:
    """`3 of 14 soft clauses`, or `3 of 4 wishes and 1 of 1 objective`."""
    objectives = wishes_of(instance).objectives
    count = int(np.isin(objectives, numbers).sum())
    parts = [f"{count:,} of {counted(len(objectives), 'objective')}"] * bool(len(objectives))
    if not parts or len(objectives) < len(wishes_of(instance).numbers):
        parts.insert(0, given_up_text(instance, len(numbers) - count))
    return " and ".join(parts)


def given_up_text(instance: Instance, count: int) -> str:
    """`2 of 14 soft clauses`. No objective is given up, so none is counted."""
    wishes = wishes_of(instance)
    numbers = np.setdiff1d(wishes.numbers, wishes.objectives) if wishes.amounts else wishes.numbers
    return f"{count:,} of {count_text(instance, numbers, 'soft clause')}"


def share_text(share: Share, noun: str = "clause") -> str:
    if not len(share.numbers):
        return "none"
    count = count_text(share.instance, share.numbers, noun)
    if share.measure == "none":
        return count
    total = figure(share.weight) if share.instance.meaning.amounts else format_cost(share.weight)
    return f"{count}, {share.measure} {total}"
