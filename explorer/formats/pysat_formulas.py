"""PySAT's WCNF and CNF objects as instances."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from explorer.formats.limits import MAX_VARIABLE, require_literals
from explorer.formats.numbers import parse_amount
from explorer.values.errors import InputError
from explorer.values.instance import Instance


def from_pysat(formula: Any) -> Instance:
    """Every clause of a CNF is soft, at weight 1; cardinality constraints are hard.

    The formula is left as it is.
    """
    title = type(formula).__name__
    if all(hasattr(formula, part) for part in ("hard", "soft", "wght", "nv")):
        hard, soft, weights = formula.hard, formula.soft, formula.wght
    elif hasattr(formula, "clauses") and hasattr(formula, "nv"):
        hard, soft, weights = [], formula.clauses, [1] * len(formula.clauses)
    else:
        raise InputError(
            f"cannot load a {title}: give a path, a sample's name, a Model, a CPMpy Model, "
            "or a PySAT WCNF or CNF"
        )
    try:
        if len(weights) != len(soft):
            raise ValueError(f"it has {len(soft)} soft clauses but {len(weights)} weights")
        if formula.nv > MAX_VARIABLE:
            raise ValueError(f"{formula.nv:,} variables exceed the limit of {MAX_VARIABLE:,}")
        _check_literals(hard)
        _check_literals(soft)
        amounts = [parse_amount(str(weight)) for weight in weights]
        limits = getattr(formula, "atms", None) or getattr(formula, "atmosts", None) or ()
        instance = Instance.from_lists(hard, soft, amounts, int(formula.nv), title=title)
        return _with_limits(instance, limits) if limits else instance
    except (TypeError, ValueError) as error:
        raise InputError(f"the {title}: {error}") from None


def _with_limits(instance: Instance, limits: Iterable[Sequence[Any]]) -> Instance:
    """Each has its literals, its upper bound and perhaps its weights."""
    from explorer.formats.cardinalities import cardinality, with_cardinalities

    constraints = []
    for number, (literals, bound, *weighted) in enumerate(limits, 1):
        _check_literals([literals])
        weights = weighted[0] if weighted else [1] * len(literals)
        if len(weights) != len(literals):
            raise ValueError(f"cardinality constraint {number} needs one weight for each literal")
        whole = [list(map(operator.index, each)) for each in (literals, weights)]
        constraints.append(
            cardinality(whole[0], whole[1], "<=", operator.index(bound), f"number {number}")
        )
    instance, note = with_cardinalities(instance, constraints)
    return instance.changed(warnings=(f"the {instance.title}: {note}",))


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
    return instance.changed(names={**instance.names, **names})


def _check_literals(clauses: Iterable[Iterable[int]]) -> None:
    require_literals(map(operator.index, {literal for clause in clauses for literal in clause}))
