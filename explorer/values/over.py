"""From the way a user names variables to the instance whose solutions are told apart by them."""

import operator
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import cache, partial
from itertools import islice
from typing import Any

import numpy as np

from explorer.values.clauses import Integers
from explorer.values.cpmpy_expressions import is_cpmpy
from explorer.values.distinction import BY_WISHES, Distinction
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.integer_names import parts_of_integers

_RANGE = re.compile(r"x?([0-9]{1,12})(?:\s*-\s*x?([0-9]{1,12}))?")
_MOST_COMPARED = 5000  # names, as each takes a while
_FORMS = "give numbers as 1-40,52, a pattern of names as 'Ann *', or one of named, shown and all"


def over(instance: Instance, given: Any) -> Instance:
    """`given` is a text as for `--over`, or numbers, names or a model's variables, or None."""
    if given is None:
        return (
            instance
            if instance.distinction is BY_WISHES
            else replace(instance, distinction=BY_WISHES)
        )
    if isinstance(given, str):
        spec = given.strip()
        variables = np.unique(_from_spec(instance, spec))
    else:
        variables = np.unique(_from_items(instance, given))
        spec = as_ranges(variables)
    return replace(instance, distinction=Distinction(variables, spec))


def own_over(instance: Instance) -> str | None:
    """Without wishes, an instance that is told apart by variables stays so unless asked."""
    return None if len(instance.soft) else instance.distinction.spec or None


def _from_spec(instance: Instance, spec: str) -> Integers:
    if spec == "all":
        return _span(
            instance, 1, (instance.meaning.first_helper or instance.variable_count + 1) - 1
        )
    if spec == "named":
        return _some(
            list(instance.names), "over named: no variable has a name, as `c var 1 tea` gives"
        )
    if spec == "shown":
        return _some(
            instance.meaning.shown, "over shown: the file has no `c ind` or `c p show` line"
        )
    if not spec:
        raise UsageError(f"over names no variable: {_FORMS}")
    # A name may hold a comma, so the whole is tried first.
    if not _RANGE.fullmatch(spec) and (matches := matching(instance, spec)):
        return np.array(matches)
    words = spec.replace(",", " ").split()
    parts = words if all(map(_RANGE.fullmatch, words)) and words else spec.split(",")
    return np.concatenate([_from_part(instance, part.strip()) for part in parts])


def _from_part(instance: Instance, part: str) -> Integers:
    if part in instance.variables_by_name and not part.isdigit():
        return np.array([instance.variables_by_name[part]])
    if match := _RANGE.fullmatch(part):
        first, last = int(match[1]), int(match[2] or match[1])
        if first > last:
            raise UsageError(f"over: the range {part} runs backwards")
        return _span(instance, first, last)
    names = "no variable's name matches it" if instance.names else "no variable has a name"
    return _some(matching(instance, part), f"over {part!r:.80}: {names}; {_FORMS}")


def matching(instance: Instance, pattern: str) -> list[int]:
    """Only `*` and `?` are special, as names often hold brackets."""
    first, *rest = (re.escape(piece).replace(r"\?", ".") for piece in pattern.split("*"))
    # Taking the first place for each inner piece for good keeps the time linear.
    inner = "".join(f"(?>.*?{piece})" for piece in rest[:-1])
    matches = re.compile(first + inner + "".join(f".*{piece}" for piece in rest[-1:]), re.DOTALL)
    return [variable for variable, name in instance.names.items() if matches.fullmatch(name)]


def _from_items(instance: Instance, given: Any) -> Integers:
    items = cells_of(list(given.values()) if isinstance(given, Mapping) else given)
    if not isinstance(items, Iterable):
        raise UsageError(f"over takes a list of variables or a text, not {given!r:.60}")
    variables, integers = list[int](), cache(partial(parts_of_integers, instance))
    for item in items:
        parts = integers().get(item.name) if is_cpmpy(item, "Expression") else None
        variables += parts or [variable_number(instance, item, "over")]
    return _some(variables, "over names no variable")


def cells_of(given: Any) -> Any:
    """Arrays and tables as one flat list, also within a list. Anything else stays as it is."""
    if isinstance(given, np.ndarray) or hasattr(given, "columns"):
        return list(np.asarray(given).flat)
    if isinstance(given, list | tuple):
        parts = (each.flat if isinstance(each, np.ndarray) else [each] for each in given)
        return [cell for part in parts for cell in part]
    return given


def variable_number(instance: Instance, item: Any, purpose: str) -> int:
    if hasattr(item, "__index__") and not isinstance(item, bool):
        return int(_span(instance, operator.index(item), operator.index(item), purpose)[0])
    if str(item) not in instance.variables_by_name:  # a model's variable prints as its name
        hint = ". In place of a formula, give a variable v with the rule v.iff(formula)"
        hint = hint if hasattr(item, "_value_in") else _likely(instance, str(item), purpose)
        raise UsageError(f"{purpose}: there is no variable named {str(item)!r:.80}{hint}")
    return instance.variables_by_name[str(item)]


def _likely(instance: Instance, text: str, purpose: str) -> str:
    """What may have been meant by a name that no variable has."""
    start = text.rstrip("* ")
    longer = [name for name in instance.variables_by_name if start and name.startswith(f"{start} ")]
    if len(longer) > 1 and purpose == "assume":
        return f". Name one, as {longer[0]!r:.80}, or rule out all with {f'not {start} *'!r:.80}"
    names = list(islice(instance.variables_by_name, _MOST_COMPARED))
    close = longer or get_close_matches(text[:80], names, 1, 0.75)
    return f". Did you mean {close[0]!r:.80}?" if close else ""


def _span(instance: Instance, first: int, last: int, purpose: str = "over") -> Integers:
    for end in (first, last):
        if not 1 <= end <= instance.variable_count:
            count = instance.variable_count
            raise UsageError(f"{purpose}: there is no variable {end}; the instance has {count:,}")
    return np.arange(first, last + 1)


def _some(variables: Iterable[int], complaint: str) -> Integers:
    if not len(array := np.fromiter(variables, np.int64)):
        raise UsageError(complaint)
    return array


def as_ranges(variables: Integers | None) -> str:
    if variables is None:
        return ""
    runs = np.split(variables, np.flatnonzero(np.diff(variables) > 1) + 1)
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
