from dataclasses import replace

import pytest

from explorer.engine.portfolio import Slot
from explorer.engine.top_k.schedule import Schedule


@pytest.fixture
def all_strategies_at_once(monkeypatch):
    """Every member of the portfolio starts at once, and turns are one slice long."""
    slots = Schedule.slots

    def eagerly(*arguments):
        return [replace(slot, joins=0, share=1, gaining=1, stalled=1) for slot in slots(*arguments)]

    monkeypatch.setattr(Schedule, "slots", eagerly)
    monkeypatch.setattr("explorer.engine.portfolio._TURN", 0)
    monkeypatch.setattr("explorer.worker.jobs.BackgroundSupplier.order", lambda *_: None)
    monkeypatch.setattr("explorer.engine.anytime.flipping._TICKS_PER_SLICE", 300)
    monkeypatch.setattr("explorer.engine.anytime.flipping._PATIENCE", 1000)
    monkeypatch.setattr("explorer.engine.top_k.trees._TICKS_PER_SLICE", 100)


def idling():
    while True:
        yield None


@pytest.fixture
def without_proofs(monkeypatch, all_strategies_at_once):
    monkeypatch.setattr(Schedule, "_proving", lambda _: [Slot("idling", idling)])
    monkeypatch.setattr(Schedule, "_cost_is_limitable", lambda _: False)
    monkeypatch.setattr("explorer.engine.top_k.ledger.Ledger.take_proven", lambda _: None)
