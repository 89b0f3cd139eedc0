"""Whether the solutions of two instances can be measured against each other."""

from weakref import WeakKeyDictionary

import numpy as np

from explorer.values.clauses import Integers
from explorer.values.instance import Instance

_verdicts: WeakKeyDictionary[Instance, WeakKeyDictionary[Instance, bool]] = WeakKeyDictionary()


def are_comparable(first: Instance, second: Instance) -> bool:
    """Whether what tells the first's solutions apart means the same in the second.

    Rules and weights may differ, and one may have further wishes after those of the other.
    """
    if first.soft is second.soft and first.meaning.names is second.meaning.names:
        return True
    verdicts = _verdicts.setdefault(first, WeakKeyDictionary())
    if second not in verdicts:
        variables = first.distinction.variables
        if variables is not None and first.names and second.names:
            verdicts[second] = _same_names(first, second, variables)
        else:
            verdicts[second] = _same_wishes(first, second)
    return verdicts[second]


def _same_names(first: Instance, second: Instance, variables: Integers) -> bool:
    return all(first.names.get(each) == second.names.get(each) for each in variables.tolist())


def _same_wishes(first: Instance, second: Instance) -> bool:
    count = min(len(first.soft), len(second.soft))
    if not np.array_equal(first.soft.offsets[: count + 1], second.soft.offsets[: count + 1]):
        return False
    one, other = (each.soft.literals[: each.soft.offsets[count]] for each in (first, second))
    if first.names and second.names:
        # Helpers get other numbers when a model grows, so the wishes' texts speak for them.
        one, other = (
            np.where(np.isin(np.abs(literals), list(instance.names)), literals, 0)
            for instance, literals in ((first, one), (second, other))
        )
        if not _same_names(first, second, np.unique(np.abs(one))):
            return False
    texts = (first.labels, second.labels), (first.meaning.formulas, second.meaning.formulas)
    return np.array_equal(one, other) and all(
        theirs.get(number, text) == text for own, theirs in texts for number, text in own.items()
    )
