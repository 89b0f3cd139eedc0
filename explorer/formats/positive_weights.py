"""Decimal, zero and negative weights as the positive integers that other solvers need."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from explorer.formats.limits import MAX_DIGITS, MAX_VARIABLE
from explorer.text.plain import counted
from explorer.values.amounts import Amount
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.costs import format_cost, unit_array
from explorer.values.errors import UsageError
from explorer.values.instance import Instance


@dataclass(frozen=True)
class Conversion:
    """A solution's original cost is its cost in `instance`, divided by a scale, plus an offset."""

    instance: Instance
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def with_positive_weights(instance: Instance, scale: int | None = None) -> Conversion:
    """Multiply by `scale`, by default the power of ten that is exact, and round half up.

    A clause of weight -w becomes a wish of weight w for its negation, which moves all costs by w.
    """
    unit = 10**instance.decimals
    scale = scale or unit
    products = np.abs(instance.units).astype(object) * scale
    weights = (2 * products + unit) // (2 * unit)
    kept, negative = weights != 0, instance.units < 0
    converted = _negated(instance, negative & kept)
    numbers = np.cumsum(kept)

    def renumbered(texts: Mapping[int, str]) -> dict[int, str]:
        return {int(numbers[n - 1]): text for n, text in texts.items() if kept[n - 1]}

    formulas = {
        n: f"~({text})" if negative[n - 1] else text
        for n, text in instance.meaning.formulas.items()
    }
    converted = converted.changed(
        soft=converted.soft.take(kept),
        units=unit_array(weights[kept]),
        decimals=0,
        labels=renumbered(instance.labels),
        groups=renumbered(instance.meaning.groups),
        formulas=renumbered(formulas),
        amounts=tuple(_unharmed(instance, kept, negative)),
    )
    if converted.total_units + 1 >= 10**MAX_DIGITS:
        raise UsageError(f"the scaled weights exceed {MAX_DIGITS} digits; give a smaller --scale")
    if converted.variable_count > MAX_VARIABLE:
        raise UsageError(f"the negative weights need more variables than {MAX_VARIABLE:,}")
    offset = format_cost(instance.amount(instance.units[negative & kept].sum()))
    notes, warnings = [], []
    if scale != 1 or instance.decimals or negative.any():
        formula = (
            f"original cost = cost / {scale} {'-' if offset != '0' else '+'} {offset.lstrip('-')}"
        )
        notes.append(f"scale {scale}, offset {offset}: {formula}")
    if rounded := int(np.count_nonzero(products % unit)):
        notes.append(f"{counted(rounded, 'weight')} rounded, so costs are approximate")
    if dropped := int(np.count_nonzero(~kept)):
        notes.append(f"{counted(dropped, 'soft clause')} of weight 0 left out; later ones move up")
    if added := converted.variable_count - instance.variable_count:
        notes.append(f"{counted(added, 'variable')} added for clauses of negative weight")
    if lost := len(instance.meaning.amounts) - len(converted.meaning.amounts):
        notes.append(
            f"{counted(lost, 'amount')} left out, as negative or zero weights have changed; "
            "the soft clauses are now single wishes"
        )
    if converted.total_units >= (1 << 63) - 1:
        warnings.append("the weights add up to more than 63 bits, which many solvers refuse")
    return Conversion(converted, tuple(notes), tuple(warnings))


def _unharmed(instance: Instance, kept: Bools, negative: Bools) -> Iterator[Amount]:
    """The amounts that their clauses still add up to, under their new numbers."""
    kept_before: Integers = np.cumsum(kept) - kept
    for amount in instance.meaning.amounts:
        own = slice(amount.first - 1, amount.numbers.stop - 1)
        is_changed = ~kept[own] | negative[own]
        if kept[own].any() and not any(compress(amount.steps, is_changed)):
            steps = tuple(compress(amount.steps, kept[own]))
            yield replace(amount, first=int(kept_before[own.start]) + 1, steps=steps)


def _negated(instance: Instance, chosen: Bools) -> Instance:
    """Replace each chosen soft clause by one literal that holds exactly if the clause does not."""
    if not chosen.any():
        return instance
    variable = instance.variable_count
    soft, definitions = list(instance.soft), []
    for index in np.flatnonzero(chosen).tolist():
        clause = soft[index]
        if len(clause) == 1:
            soft[index] = [-clause[0]]
            continue
        variable += 1
        definitions += [[variable, *clause], *([-variable, -literal] for literal in clause)]
        soft[index] = [variable]
    hard = Clauses.join(instance.hard, Clauses.from_lists(definitions))
    return instance.changed(variable_count=variable, hard=hard, soft=Clauses.from_lists(soft))
