"""The tree on the linear relaxation, judged by its bound and by how much of it is done.

It leads where an instance has sums. On plain clauses it must first outdo the bound of the cores.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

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
        share = SHARE.specialist if context.anytime else slot.share
        yield replace(slot, share=share, joins=PORTFOLIO.turn)
    elif problem.size <= ROWS.clauses_up_to and not context.shape.is_dense:
        yield replace(slot, share=SHARE.sideline, joins=JOINS.later)


def _run(context: Context) -> Steps[None]:
    from explorer.engine.top_k.row_tree import RowTree

    ledger, rows, meter = context.ledger, context.improvers.rows, context.meter
    form = yield from rows.form()
    if not context.is_auto:
        yield from take(ledger, rows.wishes.oracle.solve(patience=SAT.glance))
    has_sums, started = context.problem.suits_rows, meter.work
    trial = ROWS.trial if has_sums and not context.anytime else ROWS.short_trial
    tree, work = RowTree(ledger, form, lambda: rows.wishes.oracle, meter), 0.0
    progress, judged_at = Progress.GAINING, 0.0
    for _ in tree.run():
        work += meter.work - started
        lead = tree.bound - context.cores.bound
        if not context.is_auto or (has_sums and (work < trial or not tree.has_root)):
            progress = Progress.GAINING
        elif not has_sums and lead <= 0:
            progress = Progress.OPEN if work < ROWS.clauses_root else Progress.STALLED
        elif work < trial:
            progress = Progress.GAINING
        elif work > 1.1 * judged_at:
            progress, judged_at = Progress.OPEN if lead >= 0 else Progress.STALLED, work
            if tree.has_root and work < ROWS.promising * tree.share_done():
                progress = Progress.GAINING
        yield progress
        started = meter.work
