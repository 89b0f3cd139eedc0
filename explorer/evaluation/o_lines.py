"""An o-line that differs from the cost only by a solver's way of counting or of printing."""

import re
from decimal import Decimal
from fractions import Fraction

from explorer.evaluation.assignments import Checked
from explorer.evaluation.claims import shown
from explorer.values.costs import Cost, format_cost, format_number
from explorer.values.groups import group_costs
from explorer.values.instance import Instance

NEGATIVE_WEIGHTS = "the sum of the negative weights"
_LEAST_DIGITS = 6  # that C and Python print of a float before they turn to an exponent
_FLOAT_DIGITS = 13  # that a sum of floats can be trusted with


def explain_difference(instance: Instance, units: int, text: str, claimed: Cost) -> list[str]:
    """Notes that account for it, or none if the line is wrong."""
    negative = int(instance.units[instance.units < 0].sum())
    if _is_rounded(text, claimed, instance.amount(units)):
        return [f"the last o-line, {text}, is correct to the printed digits"]
    shifted = instance.amount(units - negative)
    is_wcnf = not instance.meaning.v_names
    if is_wcnf and negative and (claimed == shifted or _is_rounded(text, claimed, shifted)):
        return [
            f"the last o-line says {text}: the difference is {NEGATIVE_WEIGHTS}, "
            f"{shown(instance, negative)}, which solvers such as RC2 leave out"
        ]
    return []


def by_objectives(instance: Instance, solution: Checked, text: str) -> str | None:
    """What holds of an o-line that has the value of `max:`, or one for each of the objectives."""
    costs = [*map(format_cost, group_costs(instance, solution.falsified).values())]
    amounts = instance.meaning.amounts if instance.meaning.v_names else ()
    values = [format_number(amount.of(solution.falsified)) for amount in amounts]
    words = [word.removeprefix("+") for word in text.split()]
    if len(words) > 1 and words in (costs, values):
        return "the last o-line gives each objective"
    if len(values) == len(costs) == 1 and words == values != costs:
        return "the last o-line gives the maximised sum, which is that cost negated"
    return None


def _is_rounded(text: str, claimed: Cost, cost: Cost) -> bool:
    """Whether a program that holds the cost as a float could print this."""
    printed = Decimal(text.replace(",", "."))
    last_place = int(printed.as_tuple().exponent)
    is_plain = "e" not in text.lower()
    if re.fullmatch(r"[-+]?\d+", text) and (
        cost == int(cost) or printed.adjusted() < _LEAST_DIGITS - 1
    ):
        return False  # a whole number that claims to be exact
    if not is_plain:  # its trailing zeros are left out
        last_place = min(last_place, printed.adjusted() + 1 - _LEAST_DIGITS)
    if cost != int(cost) or claimed != int(claimed) or not is_plain:
        last_place = max(last_place, printed.adjusted() + 1 - _FLOAT_DIGITS)
    return 2 * abs(Fraction(claimed) - Fraction(cost)) <= Fraction(10) ** max(
        -400, min(400, last_place)
    )
