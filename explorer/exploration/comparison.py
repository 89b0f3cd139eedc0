"""How two solutions differ, and how that explains their costs."""

from dataclasses import dataclass

import numpy as np

from explorer.exploration.earlier import falsified_in
from explorer.text.wishes import verb_for, words_for
from explorer.values.clauses import Bools, Integers
from explorer.values.costs import Cost, format_cost
from explorer.values.instance import Instance
from explorer.values.solution import Solution
from explorer.values.wishes import Share, costs_by_wish, share_of, wishes_of


@dataclass(frozen=True, eq=False)
class Comparison:
    """Who falsifies what. `difference`, B's cost less A's, is `only_b` less `only_a`.

    With amounts, those two hold the wishes that cost more on that side, and by how much.
    All costs use the weights of `instance`, even if A or B was found under others.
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
            if self.instance.meaning.amounts:
                return "Each wish and objective costs the same in A and B."
            verb, words = verb_for(self.instance, False), words_for(self.instance)
            return f"A and B {verb.plain} the same {words.plural}."
        amount = format_cost(self.difference).lstrip("-")
        change = f"{amount} {'more' if self.difference > 0 else 'less'} than"
        text = (
            f"B costs {change if self.difference else 'the same as'} A: it gives up "
            f"{format_cost(self.only_b.weight)} and wins back {format_cost(self.only_a.weight)}."
        )
        if (self.cost_a, self.cost_b) != (self.a.cost, self.b.cost):
            text += " Both are costed with the current weights."
        return text


def _shares(instance: Instance, in_a: Bools, in_b: Bools) -> list[Share]:
    if not instance.meaning.amounts:
        masks = (in_a & ~in_b, in_b & ~in_a, in_a & in_b)
        return [share_of(instance, mask, instance.units, "weight", in_a, in_b) for mask in masks]
    wishes, costs = wishes_of(instance), costs_by_wish(instance, in_a)
    rise = costs_by_wish(instance, in_b) - costs
    counts_a, counts_b = wishes.counting(in_a), wishes.counting(in_b)
    even = rise == 0  # at a weight of 0, the one that gives it up is still the worse
    return [
        share_of(
            instance, (rise < 0) | (even & counts_a & ~counts_b), -rise, "difference", in_a, in_b
        ),
        share_of(
            instance, (rise > 0) | (even & counts_b & ~counts_a), rise, "difference", in_a, in_b
        ),
        share_of(instance, even & counts_a & counts_b, costs, "cost", in_a, in_b),
    ]


def compare(instance: Instance, a: Solution, b: Solution) -> Comparison:
    in_a, in_b = falsified_in(instance, a), falsified_in(instance, b)
    units_a, units_b = int(instance.units[in_a].sum()), int(instance.units[in_b].sum())
    only_a, only_b, both = _shares(instance, in_a, in_b)
    return Comparison(
        instance,
        a,
        b,
        only_a,
        only_b,
        both,
        cost_a=instance.amount(units_a),
        cost_b=instance.amount(units_b),
        difference=instance.amount(units_b - units_a),
        flipped=np.flatnonzero(a.values != b.values) + 1,
    )
