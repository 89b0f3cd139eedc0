"""Who gets the work."""

from collections import Counter
from itertools import islice

import pytest

from explorer.engine.compiler.loading import Supplier
from explorer.engine.events import Working
from explorer.engine.portfolio import COMPILING, Meter, Progress, Slot, take_turns
from explorer.engine.sat.at_most_one import find_rivals
from explorer.engine.sat.oracle import Oracle
from explorer.engine.tuning import Share


def turns(*described, count=400, **options):
    """Each is a name, what its slices yield, and its slot's terms. A slice fills a turn."""
    meter = Meter()

    def steps(report):
        while True:
            meter.charge(0.02)
            yield report()

    slots = [Slot(name, lambda r=report: steps(r), **terms) for name, report, terms in described]
    events = filter(None, take_turns(slots, meter, **options))
    return [event.activity for event in islice(events, count) if isinstance(event, Working)]


def silent():
    return None


@pytest.mark.parametrize(
    ("progress", "expected"),
    [(Progress.OPEN, 200), (Progress.GAINING, 300), (Progress.STALLED, 80)],
)
def test_the_share_follows_the_reported_progress(progress, expected):
    taken = turns(("a", silent, {}), ("b", lambda: progress, {"share": Share(1, 3, 0.25)}))
    assert Counter(taken)["b"] == pytest.approx(expected, abs=2)


def test_one_without_success_stalls_after_its_patience():
    found = []
    terms = {"patience": 0.2, "share": Share(1, 1, 0.01)}
    taken = turns(
        ("a", lambda: found.append(1), terms), ("b", silent, terms), successes=found.__len__
    )
    assert taken[:20].count("b") == 10
    assert taken[20:].count("b") < 6


def test_one_that_joins_late_does_not_catch_up():
    taken = turns(("a", silent, {}), ("b", silent, {"joins": 2}))
    assert "b" not in taken[:99]
    assert taken[100:120].count("b") == pytest.approx(10, abs=1)


class Slow(Supplier):
    def __init__(self):
        self.ordered, self.asked = [], 0

    def order(self, names):
        self.ordered += names

    def is_ready(self, name, timeout=0):
        self.asked += 1
        return self.asked > 50


def test_the_others_work_while_a_kernel_is_compiled():
    supplier = Slow()
    taken = turns(("a", silent, {}), ("b", silent, {"kernels": ("k",)}), supplier=supplier)
    assert supplier.ordered == ["k"]
    assert set(taken[:50]) == {"a"}
    assert "b" in taken[50:53]


def test_a_kernel_is_ordered_long_before_its_strategy_joins():
    supplier = Slow()
    turns(
        ("a", silent, {}),
        ("b", silent, {"kernels": ("k",), "joins": 9}),
        count=2,
        supplier=supplier,
    )
    assert supplier.ordered == ["k"]


def test_waiting_for_the_only_strategy_still_gives_events():
    taken = turns(("b", silent, {"kernels": ("k",)}), supplier=Slow())
    assert (taken[0], taken[-1]) == (COMPILING, "b")


def test_probes_that_go_through_the_whole_formula_are_few(monkeypatch):
    """Unpriced, they held a search on CaDiCaL up for minutes without a yield."""
    oracle, probes = Oracle("cadical195", 3000, Meter(), size=1_000_000), []
    monkeypatch.setattr(oracle._solver, "propagate", lambda each: (not probes.append(each), []))
    list(find_rivals(oracle, list(range(1, 3001))))
    assert 0 < len(probes) < 30


def test_a_success_soon_counts_for_less_than_a_later_one_of_another():
    found, once = [], iter([True])
    terms = {"patience": 1.0, "share": Share(1, 5, 1)}
    early = ("a", lambda: found.append(1) if next(once, False) else None, terms)
    taken = turns(early, ("b", lambda: found.append(1), terms), successes=found.__len__)
    assert taken[:20].count("a") == pytest.approx(10, abs=1)
    assert taken[30:150].count("a") == pytest.approx(20, abs=1)
