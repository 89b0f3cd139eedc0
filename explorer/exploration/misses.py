"""Hard clauses on how far a wish per unit is missed. They need no new variables.

On each side of the wish, short and over, its soft clauses spell the miss. Either each stands for
one more level, or the first says that it is missed and the others are binary digits of the rest.
Both ways a greater miss is a greater number, read with the last clause as the highest digit.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, groupby, pairwise

from explorer.values.amounts import Amount
from explorer.values.instance import Instance

Clause = list[int]


def missed_at_most(instance: Instance, amount: Amount, most: Fraction) -> list[Clause]:
    found = []
    for clauses, steps in _sides(instance, amount):
        higher: Clause = []  # true if a higher digit is below the limit's
        for clause, is_set in reversed(list(zip(clauses, _spelled(steps, most), strict=True))):
            if is_set:
                higher = higher + clause
            else:
                found.append(higher + clause)
    return found


def missed_at_all(instance: Instance, amount: Amount) -> list[Clause]:
    """The first clause of a side has one literal, or none if it is always falsified."""
    firsts = [clauses[0] for clauses, _ in _sides(instance, amount)]
    return [[-clause[0] for clause in firsts]] if all(firsts) else []


def _sides(instance: Instance, amount: Amount) -> Iterator[tuple[list[Clause], list[Fraction]]]:
    for _, side in groupby(
        zip(amount.numbers, amount.steps, strict=True), lambda each: each[1] < 0
    ):
        numbers, steps = zip(*side, strict=True)
        yield [instance.soft[number - 1] for number in numbers], list(map(abs, steps))


def _spelled(steps: list[Fraction], most: Fraction) -> list[bool]:
    """The clauses that the greatest miss within the limit falsifies.

    Levels whose steps happen to double may be read as digits: their sums stay the same.
    """
    if most < steps[0] or any(high != 2 * low for low, high in pairwise(steps[1:])):
        return [total <= most for total in accumulate(steps)]
    rest, digits = most - steps[0], []
    for step in reversed(steps[1:]):
        digits.append(step <= rest)
        rest -= step * digits[-1]
    return [True, *reversed(digits)]
