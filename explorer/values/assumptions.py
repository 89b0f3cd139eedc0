"""Literals that a script demands, as hard clauses of an instance."""

import operator
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from explorer.values.clauses import Clauses
from explorer.values.cpmpy_expressions import is_cpmpy
from explorer.values.errors import UsageError
from explorer.values.instance import Instance
from explorer.values.integer_names import value_name
from explorer.values.over import cells_of, matching, variable_number

_NUMBERS = re.compile(r"[\s,]*(?:[-+]?[0-9]{1,12}(?:[\s,]+|$))*")
_NEGATION = re.compile(r"(?:-|~|not )\s*(.+)", re.DOTALL)


class Texts(tuple[str, ...]):
    """Several texts that all hold, as from an option that is repeated."""


def assuming(instance: Instance, given: Any) -> Instance:
    """`given` is a text as `3 -5` or `tea, not coffee`, literals, values by literal, or None."""
    if not (literals := assumed_literals(instance, given)):
        return instance
    hard = Clauses.join(instance.hard, Clauses.from_rows(np.array(literals)[:, None]))
    return replace(instance, hard=hard, assumed=(*instance.assumed, *literals))


def without_assumptions(instance: Instance) -> Instance:
    own = np.arange(len(instance.hard) - len(instance.assumed))
    return replace(instance, hard=instance.hard.take(own), assumed=())


def assumed_literals(instance: Instance, given: Any) -> tuple[int, ...]:
    if isinstance(given, Texts):
        given = [each for text in given for each in assumed_literals(instance, text)]
    elif isinstance(given := cells_of(given), Mapping) or hasattr(given, "iloc"):
        given = _with_values(instance, given)
    elif isinstance(given, str) and _NUMBERS.fullmatch(given):
        given = [int(word) for word in given.replace(",", " ").split()]
        given = given[:-1] if given[-1:] == [0] and len(given) > 1 else given  # as a clause ends
    elif isinstance(given, str):
        given = _parts(instance, given)
    elif given is not None and not isinstance(given, Iterable):
        raise UsageError(f"assume takes a list of literals, as [3, -5], not {given!r:.60}")
    items = () if given is None else given
    return tuple(dict.fromkeys(each for item in items for each in _literals(instance, item)))


def _parts(instance: Instance, text: str) -> Iterator[str]:
    """A name may hold commas too, so the longest run of pieces that names something is one part."""
    pieces, start = text.split(","), 0
    most = 1 + max((name.count(",") for name in instance.names.values()), default=0)
    while start < len(pieces):
        for end in range(min(len(pieces), start + most), start, -1):
            part = ",".join(pieces[start:end]).strip()
            bare = match[1] if (match := _NEGATION.fullmatch(part)) else part
            if {part, bare} & instance.variables_by_name.keys() or _ruled_out(instance, part):
                break
        yield part
        start = end


def _ruled_out(instance: Instance, text: str) -> list[int]:
    """The variables of `not Ann Mon *`. Without `not`, a pattern could mean all or any."""
    match, names = _NEGATION.fullmatch(text.strip()), instance.variables_by_name
    if not match or "*" not in text or text.strip() in names or match[1] in names:
        return []
    return matching(instance, match[1])


def _literals(instance: Instance, item: Any) -> list[int]:
    variables = _ruled_out(instance, item) if isinstance(item, str) else []
    return [-each for each in variables] or [_literal(instance, item)]


def _with_values(instance: Instance, given: Any) -> list[Any]:
    """A dictionary of truth values. In one of variables, as a model makes it, those are assumed."""
    pairs = list(given.items())
    is_truth = [isinstance(value, Real | np.bool_) and value in (0, 1) for _, value in pairs]
    if all(is_truth) and not _is_plain_series(given):
        return [_literal(instance, item) * (1 if value else -1) for item, value in pairs]
    if isinstance(given, Mapping) and not all(hasattr(value, "implies") for _, value in pairs):
        item, value = pairs[is_truth.index(False)]
        raise UsageError(
            f"assume: the value of {item!s:.60} must be True or False, not {value!r:.60}"
        )
    return [value for _, value in pairs]


def _is_plain_series(given: Any) -> bool:
    return type(getattr(given, "index", None)).__name__ == "RangeIndex"


def _literal(instance: Instance, item: Any) -> int:
    if hasattr(item, "__index__") and not isinstance(item, bool):
        literal = operator.index(item)
        return variable_number(instance, abs(literal), "assume") * (1 if literal > 0 else -1)
    name = str(item).strip()
    if is_cpmpy(item, "Comparison") and item.name in ("==", "!="):
        number = variable_number(instance, value_name(*item.args), "assume")
        return number if item.name == "==" else -number
    if name not in instance.variables_by_name:
        if re.fullmatch(r"[-+]?[0-9]{1,12}", name):
            return _literal(instance, int(name))
        if negated := _NEGATION.fullmatch(name):
            return -variable_number(instance, negated[1], "assume")
    return variable_number(instance, name if isinstance(item, str) else item, "assume")
