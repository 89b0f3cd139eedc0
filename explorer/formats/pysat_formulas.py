"""PySAT's WCNF and CNF objects as instances."""

import operator
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from explorer.formats.limits import MAX_VARIABLE
from explorer.formats.numbers import parse_amount
from explorer.values.errors import InputError
from explorer.values.instance import Instance


def from_pysat(formula: Any) -> Instance:
    """Every clause of a CNF is soft, at weight 1. The formula is left as it is."""
    title = type(formula).__name__
    if all(hasattr(formula, part) for part in ("hard", "soft", "wght", "nv")):
        hard, soft, weights = formula.hard, formula.soft, formula.wght
    elif hasattr(formula, "clauses") and hasattr(formula, "nv"):
        hard, soft, weights = [], formula.clauses, [1] * len(formula.clauses)
    else:
        raise InputError(
            f"cannot load a {title}: give a path, a sample's name, or a PySAT WCNF or CNF"
        )
    try:
        if getattr(formula, "atms", None) or getattr(formula, "atmosts", None):
            raise ValueError("native cardinality constraints must be encoded as clauses first")
        if len(weights) != len(soft):
            raise ValueError(f"it has {len(soft)} soft clauses but {len(weights)} weights")
        if formula.nv > MAX_VARIABLE:
            raise ValueError(f"{formula.nv:,} variables exceed the limit of {MAX_VARIABLE:,}")
        _check_literals(hard)
        _check_literals(soft)
        amounts = [parse_amount(str(weight)) for weight in weights]
    except (TypeError, ValueError) as error:
        raise InputError(f"the {title}: {error}") from None
    return Instance.from_lists(hard, soft, amounts, int(formula.nv), title=title)


def with_names(instance: Instance, pool: Any) -> Instance:
    """Names from PySAT's `IDPool`, or from a dictionary by variable. Unused ones are left out."""
    objects = getattr(pool, "id2obj", pool)
    if not isinstance(objects, Mapping) or not all(hasattr(key, "__index__") for key in objects):
        raise InputError(
            f"names takes a PySAT IDPool, or a dictionary by variable, not {pool!r:.60}"
        )
    names, taken = {}, set()
    for variable in sorted(key for key in objects if 1 <= key <= instance.variable_count):
        thing = objects[variable]
        name = " ".join(
            (" ".join(map(str, thing)) if isinstance(thing, tuple) else str(thing)).split()
        )
        # Different objects may print alike, as 1 and "1" do.
        names[int(variable)] = name = (
            name if name and name not in taken else f"{name} (x{variable})".strip()
        )
        taken.add(name)
    return replace(instance, names={**instance.names, **names})


def _check_literals(clauses: Iterable[Iterable[int]]) -> None:
    for literal in {literal for clause in clauses for literal in clause}:
        if not 1 <= abs(operator.index(literal)) <= MAX_VARIABLE:
            raise ValueError(f"{literal} is not a literal: variables are 1 to {MAX_VARIABLE:,}")
