"""Local search and a bound on the blocks of a model, as `rows/blocks/` has them."""

from collections.abc import Iterator
from functools import partial

from explorer.engine.anytime.improvers import BLOCK_KERNELS
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.top_k.context import Context
from explorer.engine.tuning import JOINS, PATIENCE, SHARE


def slots(context: Context) -> Iterator[Slot]:
    if context.problem.suits_rows:
        yield Slot(
            "searching block by block",
            partial(_run, context),
            SHARE.specialist,
            joins=0 if context.blocks_go_first else JOINS.soon,
            patience=PATIENCE.long,
            kernels=BLOCK_KERNELS,
        )


def _run(context: Context) -> Steps[None]:
    if blocks := (yield from context.improvers.rows.blocks()):
        for event in blocks.run(context.aim):
            context.ledger.raise_floor(blocks.floor)
            yield event
