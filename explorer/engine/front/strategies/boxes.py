"""The largest box that is still open gets a point that none beats, or is proven to be empty."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from explorer.engine.front.open_boxes import OpenBoxes
from explorer.engine.front.search import FrontSearch
from explorer.engine.portfolio import Progress, Slot, Steps
from explorer.engine.tuning import FRONT, JOINS, PATIENCE, ROWS, SHARE


def slots(search: FrontSearch) -> Iterator[Slot]:
    problem = search.problem
    if problem.suits_rows or problem.size <= ROWS.clauses_up_to:
        yield Slot(
            "searching boxes on the rows",
            partial(_run, search),
            SHARE.specialist if problem.suits_rows else SHARE.sideline,
            joins=0 if problem.suits_rows else JOINS.later,
            patience=PATIENCE.long,
            when=search.has_begun,
            kernels=("row_search",),
        )


def _run(search: FrontSearch) -> Steps[None]:
    from explorer.engine.front.box_tree import BoxTree

    archive, covered = search.archive, 0
    tree = BoxTree(search, (yield from search.improvers.rows.form()))
    boxes = OpenBoxes(search.losses.totals[: archive.width], search.meter)
    while True:
        while covered < archive.arrivals:
            new, covered = archive.since(covered), archive.arrivals
            for vector in new:
                if len(boxes) > FRONT.most_boxes:
                    return
                boxes.cover(vector)
                yield None
        vectors = archive.vectors
        if not (corner := boxes.largest(archive.floors, vectors.min(axis=0), vectors.max(axis=0))):
            return archive.prove_all_covered()
        if best := (yield from tree.least_in(corner)):
            archive.prove_unbeaten(best)
        else:
            boxes.close(corner)
            is_beside = (archive.vectors <= np.array(corner, vectors.dtype) + 1).all(axis=1)
            for vector in map(tuple, archive.vectors[is_beside].tolist()):
                if not archive.points[vector].is_unbeaten and boxes.is_unbeaten(
                    vector, archive.floors
                ):
                    archive.prove_unbeaten(vector)
        yield Progress.GAINING
