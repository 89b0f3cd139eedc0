"""What sets each member of a set apart from the others, in a line."""

from collections.abc import Sequence

import numpy as np

from explorer.text.clause_names import short_clause_name
from explorer.values.clauses import Bools, Integers
from explorer.values.instance import Instance
from explorer.values.solution import Solution

_NAMED = 3  # of each kind


def what_sets_apart(members: Sequence[Solution]) -> tuple[str, ...]:
    if len(members) < 2:
        return ("",) * len(members)
    instance = members[0].instance
    masks = [member.identity_mask for member in members]
    counts = np.array(masks).sum(axis=0, dtype=np.int32)
    return tuple(_line(instance, mask, counts, len(members)) for mask in masks)


def _line(instance: Instance, own: Bools, counts: Integers, size: int) -> str:
    """Where it has the least company, which is mostly none."""
    company = np.where(own, counts, size - counts) - 1
    least = int(company.min(initial=size))
    if least >= size - 1:
        return "nothing sets it apart"
    rare = company == least
    if instance.distinction.variables is None:
        parts = [("satisfies", rare & ~own), ("falsifies", rare & own)]
    else:
        parts = [("has", rare & own), ("lacks", rare & ~own)]
    lead = "alone" if least == 0 else f"with {least} other{'s' * (least > 1)},"
    return f"{lead} " + "; ".join(
        f"{verb} {_names(instance, mask)}" for verb, mask in parts if mask.any()
    )


def _names(instance: Instance, mask: Bools) -> str:
    indices, variables = np.flatnonzero(mask), instance.distinction.variables
    if variables is None:
        heaviest = np.argsort(-np.abs(instance.units[indices]), kind="stable")[:_NAMED]
        names = [short_clause_name(instance, index + 1) for index in indices[heaviest].tolist()]
    else:
        names = [instance.variable_name(each) for each in variables[indices[:_NAMED]].tolist()]
    rest = len(indices) - len(names)
    return ", ".join(names) + (f" and {rest:,} more" if rest else "")
