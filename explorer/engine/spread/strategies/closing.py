"""Wishes that are the same in all solutions within the limit add to no distance, nor to a bound."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine.portfolio import Slot, Steps
from explorer.engine.sat.shared_literals import sort_out
from explorer.engine.spread.search import SpreadSearch
from explorer.engine.tuning import JOINS, SHARE
from explorer.values.clauses import Integers


def slots(search: SpreadSearch) -> Iterator[Slot]:
    if not search.job:  # proofs need doing only once
        start = partial(_run, search)
        yield Slot(
            "bounding", start, SHARE.background, joins=JOINS.later, when=search.can_limit_cost
        )


def _run(search: SpreadSearch) -> Steps[None]:
    team, problem = search.team, search.problem
    wishes, first = (yield from search.wishes_within(team.most_loss)), team.members[0].member
    agreeing = np.all([each.member.granted == first.granted for each in team.members], axis=0)
    literals = np.where(first.granted, wishes.literals, -wishes.literals)[problem.telling]

    def close(shared: Integers) -> None:
        team.open = team.open.copy()
        team.open[shared] = False

    yield from sort_out(wishes.oracle, literals, agreeing[problem.telling], close, lambda _: None)
