"""The tree on the linear relaxation, judged by its bound and by how much of it is done.

It leads where an instance has sums. On plain clauses it must first outdo the bound of the cores.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf

from explorer.engine.portfolio import Progress, Slot, Steps
from explorer.engine.top_k.candidates import take
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import JOINS, PORTFOLIO, ROWS, SAT, SHARE


def slots(context: Context) -> Iterator[Slot]:
    start, problem = partial(_run, context), context.problem
    slot = Slot("searching a tree on the rows", start, SHARE.leader, kernels=("row_search",))
    if context.settings.algorithm == "hitting-set":
        yield replace(slot, share=SHARE.urgent, essential=True)
    elif problem.suits_rows:
        share = SHARE.specialist if context.anytime and problem.is_large else slot.share
        yield replace(slot, share=share, joins=PORTFOLIO.turn)
    elif problem.size <= ROWS.clauses_up_to and not context.shape.is_dense:
        yield replace(slot, share=SHARE.sideline, joins=JOINS.later)


def _run(context: Context) -> Steps[None]:
    from explorer.engine.top_k.row_tree import RowTree

    ledger, rows, meter = context.ledger, context.improvers.rows, context.meter
    form = yield from rows.form()
    if not context.is_auto:
        yield from take(ledger, rows.wishes.oracle.solve(patience=SAT.glance))
    started, work, judged_at, size = meter.work, 0.0, 0.0, inf
    tree = RowTree(ledger, form, lambda: rows.wishes.oracle, meter)
    for _ in tree.run():
        work += meter.work - started
        if tree.has_root and work > 1.1 * judged_at:  # as that goes through all open nodes
            judged_at, size = work, work / max(1e-9, tree.share_done())
        yield _progress(context, work, size, tree.bound > context.cores.bound)
        started = meter.work


def _progress(context: Context, work: float, size: float, is_ahead: bool) -> Progress:
    """`size` is the work that all of the tree seems to take."""
    has_sums = context.problem.suits_rows
    if not context.is_auto:
        return Progress.GAINING
    if not (has_sums or is_ahead):
        return Progress.OPEN if work < ROWS.clauses_root else Progress.STALLED
    if work < ROWS.trial or size < ROWS.soon:
        return Progress.GAINING
    is_of_use = size < ROWS.promising or (is_ahead and has_sums and not context.anytime)
    return Progress.OPEN if is_of_use else Progress.STALLED
