"""Making members cheaper while the search for more coverage goes on."""

from collections.abc import Iterator
from dataclasses import replace

from explorer.engine.diverse.search import DiverseSearch
from explorer.engine.portfolio import Slot
from explorer.engine.tuning import JOINS


def slots(search: DiverseSearch) -> Iterator[Slot]:
    yield replace(search.polisher.slot(), joins=JOINS.later)
