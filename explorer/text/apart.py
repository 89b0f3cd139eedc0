"""What sets each member of a set apart from the others, in a line."""

from collections.abc import Iterator, Sequence

import numpy as np

from explorer.text.clause_names import short_clause_name
from explorer.text.plain import counted
from explorer.text.wishes import speaks_of_wishes, value_text
from explorer.values.clauses import Bools, Integers
from explorer.values.instance import Instance
from explorer.values.over import over
from explorer.values.solution import Solution
from explorer.values.wishes import amount_at, states, wishes_of

_NAMED = 3  # of each kind
_NOTHING = "nothing sets it apart"
_SAME_WISHES = "grants the same wishes as the others"


def what_sets_apart(members: Sequence[Solution], for_people: bool = False) -> tuple[str, ...]:
    """Scripts get `satisfies` and `falsifies`, also where people would speak of wishes."""
    if len(members) < 2:
        return ("",) * len(members)
    instance = members[0].instance
    lines = _by_wishes(members, for_people and speaks_of_wishes(instance))
    if instance.distinction.variables is not None:
        return _by_variables(members, lines)
    if lines is not None:
        return lines
    if not instance.variable_count:  # or else they reach equal sums by other terms
        return (_NOTHING,) * len(members)
    distinction = over(instance, "named" if instance.names else "all").distinction
    return _by_variables([member.told_apart_by(distinction) for member in members], None)


def _by_variables(members: Sequence[Solution], wishes: Sequence[str] | None) -> tuple[str, ...]:
    """A few variables are named. Three of fifty would say nothing, so then the wishes speak."""
    instance = members[0].instance
    variables, lines = instance.distinction.variables, []
    assert variables is not None
    for place, (lead, has, lacks) in enumerate(_rare([each.identity_mask for each in members])):
        if max(has.sum(), lacks.sum()) <= _NAMED:
            parts = [
                f"{verb} {', '.join(map(instance.variable_name, variables[mask].tolist()))}"
                for verb, mask in (("has", has), ("lacks", lacks))
                if mask.any()
            ]
            lines.append(lead + "; ".join(parts))
            continue
        others = (other for other in range(len(members)) if other != place)
        distance, nearest = min((members[place].distance(members[each]), each) for each in others)
        parts = [wishes[place] if wishes else _SAME_WISHES] * bool(len(instance.soft))
        parts.append(
            f"differs from its nearest, solution {nearest + 1}, in {counted(distance, 'variable')}"
        )
        lines.append("; ".join(parts))
    return tuple(lines)


def _by_wishes(members: Sequence[Solution], as_wishes: bool) -> tuple[str, ...] | None:
    """None if people can see no difference in those."""
    instance = members[0].instance
    if instance.meaning.amounts:
        return _by_amounts(members)
    if len({member.packed_falsified for member in members}) == 1:
        return None
    verbs = ("grants", "gives up") if as_wishes else ("satisfies", "falsifies")
    return tuple(
        lead
        + "; ".join(
            f"{verb} {_wish_names(instance, np.flatnonzero(mask) + 1)}"
            for verb, mask in zip(verbs, (satisfied, falsified), strict=True)
            if mask.any()
        )
        for lead, falsified, satisfied in _rare([member.falsified_mask for member in members])
    )


def _rare(masks: list[Bools]) -> Iterator[tuple[str, Bools, Bools]]:
    """For each mask the start of its line, and the rarest places where it is set and is not."""
    counts, size = np.array(masks).sum(axis=0, dtype=np.int32), len(masks)
    for own in masks:
        lead, rare = _rarest(np.where(own, counts, size - counts) - 1, size)
        yield lead, rare & own, rare & ~own


def _rarest(company: Integers, size: int) -> tuple[str, Bools]:
    """The start of a line, and where the member has the least company, which is mostly none."""
    least = int(company.min(initial=size))
    if least >= size - 1:
        return _NOTHING, np.zeros(len(company), np.bool_)
    return "alone " if least == 0 else f"with {counted(least, 'other')}, ", company == least


def _by_amounts(members: Sequence[Solution]) -> tuple[str, ...] | None:
    instance = members[0].instance
    wishes, masks = wishes_of(instance), [member.falsified_mask for member in members]
    table = np.array([states(instance, mask) for mask in masks])
    varies = (table != table[0]).any(axis=0)
    if not varies.any():
        return None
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
