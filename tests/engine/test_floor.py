"""The floor carries every proof, so a false one must end in an error and not in a wrong line."""

import numpy as np
import pytest

import explorer
from explorer.engine.portfolio import Meter
from explorer.engine.problem import Problem
from explorer.engine.top_k.cores.core_guided import CoreGuided
from explorer.engine.top_k.ledger import Ledger

CHEAPEST = np.array([True, False, False])  # of track-example-1, at a cost of 1


def new_ledger():
    return Ledger(Problem(explorer.load("track-example-1")), Meter())


def test_a_new_candidate_below_the_floor():
    ledger = new_ledger()
    ledger.raise_floor(2)
    with pytest.raises(RuntimeError, match=r"internal error: .* less than 2 .* one costs 1"):
        ledger.offer(CHEAPEST)
    assert ledger.take_proven() is None


def test_a_floor_that_overlooks_a_candidate():
    ledger = new_ledger()
    ledger.offer(CHEAPEST)
    with pytest.raises(RuntimeError, match="internal error"):
        ledger.raise_floor(2)


def test_a_floor_may_pass_what_its_proof_has_seen():
    ledger = new_ledger()
    ledger.offer(CHEAPEST, keep_below=2)
    ledger.raise_floor(2)
    ledger.offer(CHEAPEST)
    assert ledger.take_proven().cost == 1


def test_a_strategy_that_claims_too_much_ends_the_search(monkeypatch):
    honest = CoreGuided._raise_floor
    monkeypatch.setattr(CoreGuided, "_raise_floor", lambda self, bound: honest(self, bound + 1))
    solutions = explorer.top_k("timetable", 5, algorithm="core-guided")
    with pytest.raises(RuntimeError, match="internal error"):
        list(solutions)
