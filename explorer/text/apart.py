"""What sets each member of a set apart from the others, in a line."""

from collections.abc import Sequence

import numpy as np

from explorer.text.clause_names import short_clause_name
from explorer.text.plain import counted
from explorer.text.wishes import value_text
from explorer.values.clauses import Bools, Integers
from explorer.values.instance import Instance
from explorer.values.over import over
from explorer.values.solution import Solution
from explorer.values.wishes import amount_at, states, wishes_of

_NAMED = 3  # of each kind
_NOTHING = "nothing sets it apart"


def what_sets_apart(members: Sequence[Solution]) -> tuple[str, ...]:
    if len(members) < 2:
        return ("",) * len(members)
    instance = members[0].instance
    if instance.meaning.amounts and instance.distinction.variables is None:
        return _by_amounts(members)
    masks = [member.identity_mask for member in members]
    counts = np.array(masks).sum(axis=0, dtype=np.int32)
    return tuple(_line(instance, mask, counts, len(members)) for mask in masks)


def _line(instance: Instance, own: Bools, counts: Integers, size: int) -> str:
    lead, rare = _rarest(np.where(own, counts, size - counts) - 1, size)
    if instance.distinction.variables is None:
        parts = [("satisfies", rare & ~own), ("falsifies", rare & own)]
    else:
        parts = [("has", rare & own), ("lacks", rare & ~own)]
    return lead + "; ".join(
        f"{verb} {_names(instance, mask)}" for verb, mask in parts if mask.any()
    )


def _rarest(company: Integers, size: int) -> tuple[str, Bools]:
    """The start of a line, and where the member has the least company, which is mostly none."""
    least = int(company.min(initial=size))
    if least >= size - 1:
        return _NOTHING, np.zeros(len(company), np.bool_)
    return "alone " if least == 0 else f"with {counted(least, 'other')}, ", company == least


def _by_amounts(members: Sequence[Solution]) -> tuple[str, ...]:
    instance = members[0].instance
    wishes, masks = wishes_of(instance), [member.falsified_mask for member in members]
    table = np.array([states(instance, mask) for mask in masks])
    varies = (table != table[0]).any(axis=0)
    if not varies.any() and instance.variable_count:  # they reach equal sums by other terms
        distinction = over(instance, "named" if instance.names else "all").distinction
        return what_sets_apart([member.told_apart_by(distinction) for member in members])
    table, numbers, lines = table[:, varies], wishes.numbers_at(varies), []
    has_amount = np.isin(numbers, list(wishes.amounts))
    for own, mask in zip(table, masks, strict=True):
        lead, rare = _rarest((table == own).sum(axis=0) - 1, len(members))
        counts = wishes.counting(mask)[varies]
        kinds = {"grants": ~counts, "gives up": counts & ~has_amount, "has": counts & has_amount}
        parts = [
            f"{verb} {_wish_names(instance, numbers[rare & kind], mask if verb == 'has' else None)}"
            for verb, kind in kinds.items()
            if (rare & kind).any()
        ]
        lines.append(lead + "; ".join(parts))
    return tuple(lines)


def _names(instance: Instance, mask: Bools) -> str:
    indices, variables = np.flatnonzero(mask), instance.distinction.variables
    if variables is None:
        return _wish_names(instance, indices + 1)
    names = [instance.variable_name(each) for each in variables[indices[:_NAMED]].tolist()]
    return _some_of(names, len(indices))


def _wish_names(instance: Instance, numbers: Integers, falsified: Bools | None = None) -> str:
    """The heaviest few, with their amounts if a solution's mask is given."""
    heaviest = np.argsort(-np.abs(instance.units[numbers - 1]), kind="stable")[:_NAMED]
    names = []
    for number in numbers[heaviest].tolist():
        name, amount = short_clause_name(instance, number), amount_at(instance, number)
        if amount and falsified is not None:
            name += f" {'at ' * amount.is_objective}{value_text(amount, falsified)}"
        names.append(name)
    return _some_of(names, len(numbers))


def _some_of(names: list[str], count: int) -> str:
    rest = count - len(names)
    return ", ".join(names) + (f" and {rest:,} more" if rest else "")
