import gc
from dataclasses import replace

import pytest

from explorer.engine import portfolio, tuning
from explorer.engine.portfolio import Slot
from explorer.engine.top_k.schedule import STRATEGIES, Schedule


def pytest_collection_finish():
    """The collector would go through every test and library again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture
def tune(monkeypatch):
    """Sets thresholds, as `tune({"SAT.slice": 0.01})`."""

    def set_all(values):
        for name, value in values.items():
            monkeypatch.setattr(f"{tuning.__name__}.{name}", value)

    return set_all


@pytest.fixture
def all_strategies_at_once(monkeypatch, tune):
    """Every member of the portfolio starts at once, and turns are one slice long."""
    usual = portfolio.slots_of

    def eagerly(*arguments):
        return [replace(slot, joins=0, share=tuning.Share(1, 1, 1)) for slot in usual(*arguments)]

    monkeypatch.setattr(portfolio, "slots_of", eagerly)
    monkeypatch.setattr("explorer.worker.jobs.BackgroundSupplier.order", lambda *_: None)
    tune({"PORTFOLIO.turn": 1e-9, "TREES.slice": 100})
    tune({"IMPROVERS.flips_slice": 300, "IMPROVERS.flips_patience": 1000})


@pytest.fixture
def only(monkeypatch, tune):
    """These top-k strategies in turn, each until it ends. Searches of parts keep their schedule."""
    usual = Schedule.slots
    tune({"TREES.slice": 50})

    def choose(*names, title="instance", then=()):
        def slots(schedule):
            def steps():
                for name in names:
                    for slot in list(portfolio.slots_of("top_k", [name], schedule._context))[:1]:
                        yield from slot.start()
                yield from then

            is_whole = schedule._context.problem.instance.title == title
            return [Slot("alone", steps)] if is_whole else usual(schedule)

        monkeypatch.setattr(Schedule, "slots", slots)

    return choose


def idling():
    while True:
        yield None


@pytest.fixture
def without_proofs(monkeypatch, all_strategies_at_once):
    monkeypatch.setitem(STRATEGIES, "auto", ("starting", "cores", "filling", "sweeps", "flips"))
    monkeypatch.setattr(
        "explorer.engine.top_k.cores.core_guided.CoreGuided.run", lambda _: idling()
    )
    monkeypatch.setattr("explorer.engine.top_k.ledger.Ledger.take_proven", lambda _: None)
