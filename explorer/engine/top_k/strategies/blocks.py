"""Local search and a bound on the blocks of a model, as `rows/blocks/` has them."""

from collections.abc import Iterator
from functools import partial

from explorer.engine.improvers import BLOCK_KERNELS
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import BLOCKS, JOINS, PATIENCE, SHARE

_ACTIVITY = "searching block by block"


def slots(context: Context) -> Iterator[Slot]:
    """Each of the others begins by building a solver with all the encodings, so it goes first."""
    if context.problem.suits_rows:
        goes_first = context.anytime or context.problem.is_large
        yield Slot(
            _ACTIVITY,
            partial(_run, context, goes_first * BLOCKS.alone_per_literal * context.problem.size),
            SHARE.specialist,
            joins=0 if goes_first else JOINS.soon,
            patience=PATIENCE.long,
            kernels=BLOCK_KERNELS,
        )


def _run(context: Context, work_alone: float) -> Steps[None]:
    ends = context.meter.work + work_alone
    try:
        for event in _search(context):
            context.alone = _ACTIVITY if context.meter.work < ends else None
            yield event
    finally:
        context.alone = None


def _search(context: Context) -> Steps[None]:
    if blocks := (yield from context.improvers.rows.blocks()):
        for event in blocks.run(context.aim):
            context.ledger.raise_floor(blocks.floor)
            yield event
