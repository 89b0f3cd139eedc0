"""The tree on the linear relaxation, for instances with sums, and as `hitting-set`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from explorer.engine.portfolio import Progress, Slot, Steps
from explorer.engine.top_k.candidates import take
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import CORES, PORTFOLIO, SAT, SHARE


def slots(context: Context) -> Iterator[Slot]:
    slot = Slot(
        "searching a tree on the rows", partial(_run, context), SHARE.urgent, kernel="row_search"
    )
    if context.settings.algorithm == "hitting-set":
        yield replace(slot, essential=True)
    elif context.problem.suits_rows:
        yield replace(
            slot, joins=PORTFOLIO.turn, share=SHARE.specialist if context.anytime else slot.share
        )


def _run(context: Context) -> Steps[None]:
    from explorer.engine.top_k.row_tree import RowTree

    ledger, rows, meter = context.ledger, context.improvers.rows, context.meter
    form = yield from rows.form()
    if not context.is_auto:
        yield from take(ledger, rows.wishes.oracle.solve(patience=SAT.glance))
    tree, work, started = RowTree(ledger, form, lambda: rows.wishes.oracle, meter), 0.0, meter.work
    for _ in tree.run():
        work += meter.work - started
        if tree.bound <= context.cores.bound and work > CORES.trial and tree.has_root:
            yield Progress.STALLED
        else:
            yield Progress.OPEN if context.anytime and tree.has_root else Progress.GAINING
        started = meter.work
