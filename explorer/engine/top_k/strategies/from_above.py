"""The linear search on an objective that cores have rewritten, from the best solution in hand.

The first cores are cheap, and take most of the cost out of the sum. The last ones are the hard
part, and one refusal of a lower cost does the work of them all.

After Berg, Demirović and Stuckey, CPAIOR 2019.
"""

from collections.abc import Iterator
from functools import partial
from random import Random

from explorer.engine.portfolio import Slot, Steps, limited
from explorer.engine.sat.cost_limit import CostLimit, after_cores
from explorer.engine.sat.oracle import Core, Model
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k.context import Context
from explorer.engine.top_k.cores.nearby_ties import NearbyTies
from explorer.engine.top_k.list_blocker import ListBlocker
from explorer.engine.tuning import ABOVE, JOINS, PATIENCE, SHARE, TIES


def slots(context: Context) -> Iterator[Slot]:
    """Where the sum is small, it often refutes in one call what takes the cores many."""
    if len(context.problem.soft) <= ABOVE.wishes_up_to and not context.problem.is_large:
        above = partial(Slot, "demanding a lower cost", partial(_run, context), SHARE.steady)
        slot = above(joins=JOINS.later, patience=PATIENCE.short, when=context.can_limit_cost)
        yield slot.only_if(partial(_has_a_way_to_go, context))


def _has_a_way_to_go(context: Context) -> bool:
    """Where the cores have only a few calls left, it would merely repeat those."""
    cheapest, step = context.ledger.cheapest, context.problem.step
    return cheapest is not None and cheapest.cost - context.cores.bound >= ABOVE.gap_from * step


def _run(context: Context) -> Steps[None]:
    """The plain sum gets a short try, since on some instances it is the easier one."""
    yield from limited(_descend(context, 0), context.meter, ABOVE.plain_work)
    yield from _descend(context, ABOVE.core_work)


def _descend(context: Context, core_work: float) -> Steps[None]:
    ledger, problem, solver = context.ledger, context.problem, context.settings.sat_solver
    wishes = Wishes(problem, "cadical195" if solver == "auto" else solver, context.meter)
    wishes.make_exact()
    objective = yield from after_cores(wishes, core_work, ledger.offer)
    blocker, limit, highest = ListBlocker(wishes, ledger, trace=False), None, 0
    oracle, conflicts = wishes.oracle, 0
    ties = NearbyTies(ledger, oracle, Random(context.settings.seed))
    while True:
        to_beat = yield from blocker.cost_to_beat()
        if to_beat < problem.beyond and (limit is None or to_beat - 1 > highest):
            limit = CostLimit(objective, highest := to_beat - 1)
        demand = [limit.at_most(to_beat - 1)] if limit and to_beat < problem.beyond else []
        answer: Model | Core | None = None
        if ledger.listed and conflicts >= TIES.hard_call and to_beat <= ledger.floor + problem.step:
            answer = yield from ties.find(demand)
        if not answer:
            before = oracle.conflict_count
            answer = yield from oracle.solve(demand)
            conflicts = oracle.conflict_count - before
        if isinstance(answer, Model):
            ledger.offer(answer.values)
        else:
            ledger.raise_floor(to_beat)
        yield None
