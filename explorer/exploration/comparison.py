"""How two solutions differ, and how that explains their costs."""

from dataclasses import dataclass

import numpy as np

from explorer.values.clauses import Bools, Integers
from explorer.values.costs import Cost, format_cost
from explorer.values.instance import Instance
from explorer.values.solution import Solution


@dataclass(frozen=True, eq=False)
class Share:
    """Some soft clauses by number, and the sum of their weights."""

    numbers: Integers
    weight: Cost


@dataclass(frozen=True, eq=False)
class Comparison:
    """Who falsifies what. `difference`, B's cost less A's, is `only_b` less `only_a`.

    All amounts use the weights of `instance`, even if A or B was found under others.
    """

    instance: Instance
    a: Solution
    b: Solution
    only_a: Share
    only_b: Share
    both: Share
    cost_a: Cost
    cost_b: Cost
    difference: Cost
    flipped: Integers  # the variables whose values differ

    def describe(self) -> str:
        if not len(self.only_a.numbers) + len(self.only_b.numbers):
            return "A and B falsify the same soft clauses."
        amount = format_cost(self.difference).lstrip("-")
        change = f"{amount} {'more' if self.difference > 0 else 'less'} than"
        text = (
            f"B costs {change if self.difference else 'the same as'} A: it gives up "
            f"{format_cost(self.only_b.weight)} and wins back {format_cost(self.only_a.weight)}."
        )
        if (self.cost_a, self.cost_b) != (self.a.cost, self.b.cost):
            text += " Both are costed with the current weights."
        return text


def share(instance: Instance, mask: Bools) -> Share:
    return Share(np.flatnonzero(mask) + 1, instance.amount(instance.units[mask].sum()))


def compare(instance: Instance, a: Solution, b: Solution) -> Comparison:
    in_a, in_b = a.falsified_mask, b.falsified_mask
    units_a, units_b = int(instance.units[in_a].sum()), int(instance.units[in_b].sum())
    return Comparison(
        instance,
        a,
        b,
        only_a=share(instance, in_a & ~in_b),
        only_b=share(instance, in_b & ~in_a),
        both=share(instance, in_a & in_b),
        cost_a=instance.amount(units_a),
        cost_b=instance.amount(units_b),
        difference=instance.amount(units_b - units_a),
        flipped=np.flatnonzero(a.values != b.values) + 1,
    )
