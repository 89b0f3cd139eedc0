"""Among the solutions at a point that none beats, the cheapest in the groups that were left out."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial

from explorer.engine import events
from explorer.engine.caps.least import least_of
from explorer.engine.front.search import FrontSearch
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.top_k.search import TopKSearch
from explorer.engine.tuning import SHARE
from explorer.values.caps import Cap
from explorer.values.front import Vector
from explorer.values.solution import pack


def slots(search: FrontSearch) -> Iterator[Slot]:
    if search.losses.has_rest:
        start, when = partial(_run, search), lambda: bool(search.archive.tied)
        yield Slot("breaking ties", start, SHARE.steady, when=when, essential=True)


def _run(search: FrontSearch) -> Steps[None]:
    while True:
        if vector := next(iter(search.archive.tied), None):
            yield from _lower(search, vector)
        yield None


def _lower(search: FrontSearch, vector: Vector) -> Steps[None]:
    problem, archive, instance = search.problem, search.archive, search.problem.instance
    most = map(instance.amount, search.losses.in_units(vector))
    capped = replace(instance, caps=tuple(map(Cap, search.groups, most)))
    hint = pack(problem.to_instance(archive.values(vector)))
    request = least_of(capped, search.losses.members[-1], search.settings, (hint,))
    with closing(TopKSearch(request, search.supplier, meter=search.meter).events()) as found:
        for event in found:
            if isinstance(event, events.CandidateFound | events.SolutionProven):
                values = event.solution.values[: instance.variable_count]
                search.take_values(problem.from_instance(values))
            if isinstance(event, events.SolutionProven):
                return archive.prove_least(vector)
            if isinstance(event, events.Working):
                yield None
    raise RuntimeError("internal error: a point has no solution")
