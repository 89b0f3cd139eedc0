"""Finding groups of terms of which at most one can be true.

Such a group of n terms would take OLL n - 1 cores. Unit propagation finds it at once: n - 1 are
false for sure, and one new term says whether the last is true.

Ignatiev, Morgado and Marques-Silva, JSAT 2019.
"""

from collections import defaultdict

from explorer.engine import prices
from explorer.engine.portfolio import Steps
from explorer.engine.sat.objective import Objective
from explorer.engine.sat.oracle import Oracle
from explorer.engine.tuning import RIVALS


def relax_groups(objective: Objective, prober: Oracle | None = None) -> Steps[None]:
    """A `prober` has the same clauses as the objective's own solver, and finds the rivals."""
    rivals, impossible = yield from find_rivals(prober or objective.oracle, objective.terms())
    objective.give_up(impossible)
    weights = dict(zip(rivals, objective.weights_of(list(rivals)).tolist(), strict=True))
    new_terms, new_weights = [], []
    for first in sorted(rivals, key=lambda term: len(rivals[term])):
        group: list[int] = []
        while weights[first]:
            # What is left of a group still is one, and growing it anew each time would be slow.
            group = [term for term in group if weights[term]]
            if is_grown := len(group) < RIVALS.regrown_below:
                group = grow_group(first, rivals, weights)
            if len(group) == 1:
                break
            pairs = (len(group) / 2 + is_grown * len(rivals[first])) * min(
                len(group), RIVALS.regrown_below
            )
            objective.oracle.meter.charge(prices.GROUP + prices.ELEMENT_SORTED * pairs)
            weight = objective.discount(group)
            for term in group:
                weights[term] -= weight
            objective.bound += weight * (len(group) - 1)
            new_terms.append(objective.oracle.new_variable())
            new_weights.append(weight)
            objective.oracle.add([-new_terms[-1], *group])
            if len(new_terms) % 8 == 0:
                yield None
    objective.add_terms(new_terms, new_weights)


def find_rivals(oracle: Oracle, terms: list[int]) -> Steps[tuple[dict[int, set[int]], list[int]]]:
    """For each term the others that it makes false, and the terms that cannot be true."""
    negations = {-term for term in terms}
    rivals = defaultdict[int, set[int]](set)
    impossible = []
    allowance = RIVALS.probing if len(terms) < RIVALS.few_terms else RIVALS.probing_many
    for index, term in enumerate(terms):
        started = oracle.meter.work
        implied = oracle.implied(term)
        if implied is None:
            impossible.append(term)
        if found := [-negation for negation in negations.intersection(implied or ())]:
            rivals[term].update(found)
            for rival in found:
                rivals[rival].add(term)
        oracle.meter.charge(prices.ELEMENT_SORTED, len(rivals.get(term, ())))
        allowance -= oracle.meter.work - started
        allowance += RIVALS.per_success * (implied is None or term in rivals)
        if allowance < 0:
            break
        if index % 256 == 255:
            yield None
    return dict(rivals), impossible


def grow_group(first: int, rivals: dict[int, set[int]], weights: dict[int, int]) -> list[int]:
    """A group around a term. Each next member leaves the most others possible."""
    group = [first]
    possible = {term for term in rivals[first] if weights[term]}
    while possible:
        if len(possible) > RIVALS.compared_up_to:
            chosen = min(possible, key=lambda term: len(rivals[term]))
        else:
            chosen = max(possible, key=lambda term: len(rivals[term] & possible))
        group.append(chosen)
        possible &= rivals[chosen]
    return group
