"""The groups of an instance's wishes: what each costs, and what a question asks of them."""

from collections.abc import Iterable, Iterator
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from explorer.values.caps import Cap
from explorer.values.clauses import Bools, Integers
from explorer.values.costs import Cost, as_cost, to_units
from explorer.values.errors import UsageError
from explorer.values.instance import Instance

OTHER = "other"  # the group of the wishes that have none
_MOST_NAMED = 20  # groups, in a message
_MOST_DIGITS = 300  # of a cap; a cost may be a sum of many weights of 100 digits

_members: WeakKeyDictionary[Instance, dict[str, Integers]] = WeakKeyDictionary()


def group_members(instance: Instance) -> dict[str, Integers]:
    """The indices of each group's soft clauses, in the order of `groups`: mostly by first wish."""
    if instance not in _members:
        groups, members = instance.meaning.groups, dict[str, list[int]]()
        for index in range(len(instance.soft)) if groups else ():
            members.setdefault(groups.get(index + 1, OTHER), []).append(index)
        everything = {OTHER: np.arange(len(instance.soft))} if len(instance.soft) else {}
        named = (name for name in dict.fromkeys(groups.values()) if name != OTHER)
        order = [name if name == OTHER else next(named) for name in members]
        _members[instance] = {name: np.array(members[name]) for name in order} or everything
    return _members[instance]


def group_units(instance: Instance, falsified: Bools) -> dict[str, int]:
    return {
        name: int(instance.units[own[falsified[own]]].sum())
        for name, own in group_members(instance).items()
    }


def group_costs(instance: Instance, falsified: Bools) -> dict[str, Cost]:
    """Each group, also if it costs nothing."""
    return {name: instance.amount(own) for name, own in group_units(instance, falsified).items()}


def broken_cap(instance: Instance, falsified: Bools) -> Cap | None:
    units = group_units(instance, falsified) if instance.caps else {}
    broken = (
        cap for cap in instance.caps if units[cap.group] > to_units(cap.most, instance.decimals)
    )
    return next(broken, None)


def checked_group(instance: Instance, name: object, purpose: str) -> str:
    groups = group_members(instance)
    if isinstance(name, str) and name in groups:
        return name
    raise UsageError(f"{purpose}: there is no group {name!r:.80}. {_groups_text(instance)}")


def _groups_text(instance: Instance) -> str:
    names = [f"{each!r:.60}" for each in group_members(instance)]
    if len(names) < 2:
        return f"The only group is {names[0]}" if names else "The instance has no wishes"
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return f"The groups are {', '.join(names[:_MOST_NAMED])}{more}"


def checked_groups(instance: Instance, given: Any, purpose: str) -> tuple[str, ...]:
    """`given` has names in order. A text may have several, with commas between them."""
    if isinstance(given, set | frozenset) or not isinstance(given, Iterable):
        raise UsageError(f"{purpose} takes a list of groups in order, not {given!r:.60}")
    texts = [given] if isinstance(given, str) else given
    names = (name for text in texts for name in _names_in(instance, text))
    return tuple(dict.fromkeys(checked_group(instance, name, purpose) for name in names))


def _names_in(instance: Instance, text: object) -> Iterator[object]:
    """A name may hold a comma itself, so the longest that fits is taken."""
    if not isinstance(text, str):
        yield text
        return
    parts, groups = text.split(","), group_members(instance)
    while parts:
        ends = range(len(parts), 0, -1)
        joined = ((end, _spelled(instance, ",".join(parts[:end]))) for end in ends)
        end, name = next((each for each in joined if each[1] in groups), (1, parts[0].strip()))
        yield name
        del parts[:end]


def _spelled(instance: Instance, name: str) -> str:
    return name if name in group_members(instance) else name.strip()


def front_groups(instance: Instance, given: Any = None) -> tuple[str, ...]:
    """The groups of a front: those that are given, or else all."""
    all_groups = tuple(group_members(instance))
    groups = all_groups if given is None else checked_groups(instance, given, "groups")
    if len(groups) < 2:
        advice = ". Give wishes a group, as model.wish(..., group='cover'), or add near"
        advice *= len(all_groups) < 2
        raise UsageError(f"a front needs at least two groups. {_groups_text(instance)}{advice}")
    return groups


def checked_cap(instance: Instance, group: object, most: object) -> Cap:
    name = checked_group(instance, group, "cap")
    return Cap(name, checked_most(name, most))


def checked_most(name: str, most: object) -> Cost:
    try:
        exact = most if isinstance(most, Fraction) else Decimal(str(most).strip())
        if isinstance(exact, Decimal) and abs(exact.adjusted()) > _MOST_DIGITS:
            raise ValueError
        return as_cost(Fraction(exact))
    except (InvalidOperation, ValueError, OverflowError):
        raise UsageError(
            f"the cap on {name} must be a number, as 300 or 2.5, not {most!r:.60}"
        ) from None


def _caps_in(instance: Instance, given: Any) -> list[Cap]:
    if hasattr(given, "items"):
        return [checked_cap(instance, *each) for each in given.items()]
    if not (isinstance(given, list | tuple) and all(isinstance(each, str) for each in given)):
        raise UsageError(f"caps takes a dictionary, as {{'cover': 300}}, not {given!r:.60}")
    return [cap_from_text(instance, text) for text in given]


def cap_from_text(instance: Instance, text: str) -> Cap:
    """`cover=300` or `cover <= 300`. A name may hold `=` too, and a number cannot."""
    name, sign, most = text.rpartition("=")
    if not sign or text in group_members(instance):
        advice = _groups_text(instance)
        raise UsageError(f"a cap is written as GROUP=NUMBER, not as {text!r:.60}. {advice}")
    if name not in group_members(instance):
        name = name.removesuffix("<")
    return checked_cap(instance, _spelled(instance, name), most)


def capped(instance: Instance, caps: Any = None, first: Any = None) -> Instance:
    """`caps` has the most that each group may cost, by name or as texts. `first` is in order."""
    new = [] if caps is None else _caps_in(instance, caps)
    order = () if first is None else checked_groups(instance, first, "first")
    if not new and not order:
        return instance
    least = dict[str, Cap]()
    for cap in (*instance.caps, *new):
        least[cap.group] = min(cap, least.get(cap.group, cap))
    all_first = tuple(dict.fromkeys([*instance.first, *order]))
    return instance.changed(caps=tuple(least.values()), first=all_first)
