"""Filling the list of solutions in hand, by varying known ones. It proves nothing."""

from collections.abc import Iterator
from itertools import compress, islice

import numpy as np
from numpy.typing import NDArray

from explorer.engine import prices
from explorer.engine.anytime.bandit import Bandit
from explorer.engine.anytime.repair import are_solutions
from explorer.engine.improvers import Improvers
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.sat.oracle import Core, Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.candidates import ListAim
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.tuning import IMPROVERS, JOINS, PATIENCE, SHARE
from explorer.values.clauses import Bools


def slots(context: Context) -> Iterator[Slot]:
    if context.anytime:
        ledger, is_large = context.ledger, context.problem.is_large
        slot = Slot(
            "filling the list",
            lambda: fill(ledger, context.aim, context.improvers),
            SHARE.urgent,
            joins=0 if is_large else JOINS.soon,
            patience=PATIENCE.long,
            when=ledger.has_gaps,
        )
        # On a large instance, flips may fill the list before a solver could be built.
        yield slot.only_if(lambda: context.has_tried_flips or not (is_large and context.is_auto))


def fill(ledger: Ledger, aim: ListAim, improvers: Improvers) -> Steps[None]:
    """Vary known solutions in enough wishes to count as new, however hard better ones are."""
    random, patience, granter = (
        improvers.random,
        float(IMPROVERS.filling_patience),
        improvers.at_hand,
    )
    fixed = np.zeros(len(aim.weights), np.bool_)  # the same in all solutions, or of no account
    fixed[: ledger.problem.telling.start] = True
    directions = Bandit(2, random)  # to grant wishes that are given up, or the reverse
    while point := (aim.best if random.random() < 0.5 else aim.any_known()):
        direction = directions.choose()
        keys = random.exponential(size=len(fixed)) * (aim.weights + 0.5)  # the light ones first
        keys[point.given_up == bool(direction)] *= 1e9
        order = _smallest(keys, ledger.min_distance + IMPROVERS.filling_cores, ~fixed)
        improvers.meter.charge(prices.evaluation(3 * len(keys)))
        chosen, spare = order[: ledger.min_distance], order[ledger.min_distance :]
        successes = ledger.successes
        while chosen:
            turned = _turned(granter.wishes, chosen, point.given_up)
            answer = yield from granter.ask(point.values, ~point.given_up, [*turned], int(patience))
            if isinstance(answer, Model):
                aim.consider(answer.values)
                _cross(ledger, point.values, answer.values, improvers)
            yield None
            patience = max(IMPROVERS.filling_patience, patience * (0.9 if answer else 1.15))
            if not isinstance(answer, Core) or not answer.literals or not spare:
                break
            wish = turned[answer.literals[0]]
            fixed[wish] = len(answer.literals) == 1
            chosen[chosen.index(wish)] = spare.pop(0)
        directions.reward(direction, float(ledger.successes > successes))
        yield None


def _smallest(keys: NDArray[np.float64], count: int, among: Bools) -> list[int]:
    places = np.flatnonzero(among)
    if len(places) > count:
        places = places[np.argpartition(keys[places], count)[:count]]
    smallest: list[int] = places[np.argsort(keys[places])].tolist()
    return smallest


def _cross(ledger: Ledger, base: Bools, varied: Bools, improvers: Improvers) -> None:
    """Changes to different parts of a solution can be made together, which needs no SAT call."""
    changed, problem = base != varied, ledger.problem
    others = [ledger.values(each) for each in islice(ledger.in_hand, 8)]
    crossed = [np.where(changed, varied, other) for other in others if (other != base).any()]
    improvers.meter.charge(prices.evaluation(problem.size))
    for values in compress(crossed, are_solutions(problem, crossed)):
        ledger.offer(values)


def _turned(wishes: Wishes, chosen: list[int], given_up: Bools) -> dict[int, int]:
    """The literals that turn these wishes round, each with its wish."""
    which = np.zeros(len(given_up), np.bool_)
    which[chosen] = True
    wishes.make_exact(which)
    return {int(wishes.literals[each]) * (1 if given_up[each] else -1): each for each in chosen}
