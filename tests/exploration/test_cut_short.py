"""Random journeys whose searches are cut short at random, so that rows are mostly unproven."""

import json
import random
import tempfile
from itertools import combinations
from pathlib import Path

from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, precondition, rule

from explorer.engine.events import Waiting
from explorer.exploration import Exploration
from explorer.worker import Ended
from tests.brute_force import coverage, falsified_sets, random_instance
from tests.exploration.support import InlineWorker, use_worker
from tests.exploration.test_state_machine import MODES, Steered, places, run_machine


class Halting(InlineWorker):
    """It has at most one message for each poll."""

    def poll(self):
        if self._idle or self._over:
            return []
        event = next(self._events, Ended())
        self._idle, self._over = isinstance(event, Waiting), isinstance(event, Ended)
        return [event]


def keys(rows):
    return [frozenset(row.solution.falsified) for row in rows]


class CutShort(Steered):
    unproven_rows = kept_rows = 0

    @initialize(seed=st.integers(0, 10_000))
    def start(self, seed):
        rng = random.Random(seed)
        while (
            not len(falsified_sets(instance := random_instance(rng.getrandbits(20), 6, 4, 12))) >= 8
        ):
            pass
        self.begin(instance)
        self.search(3)

    @rule(count=st.sampled_from([1, 2, 5, 12, 40]))
    def search(self, count):
        exploration = self.exploration
        chosen = exploration.selected if exploration.listing.chosen else None
        waits = exploration.listing.cursor >= exploration.listing.row_count
        for _ in range(count):
            exploration.poll()
        assert not chosen or waits or exploration.selected.identity == chosen.identity

    @rule(place=places, star=st.booleans())
    def select(self, place, star):
        self.exploration.select(place % 5 + 1)
        if star and self.exploration.selected:
            self.exploration.toggle_star()
        self.search(place)

    @rule(count=st.integers(1, 3), stop=st.booleans())
    def more(self, count, stop):
        self.exploration.stop() if stop else self.exploration.more(count)

    @rule(mode=st.sampled_from(MODES), count=places)
    def switch(self, mode, count):
        self.exploration.switch(mode)
        self.search(count)

    @rule()
    def save_and_reopen(self):
        def seen():
            exploration = self.exploration
            rows = [
                (r.solution.v_line(), r.solution.proven, r.kept, r.gain) for r in exploration.rows
            ]
            selected = exploration.selected and exploration.selected.rank
            return rows, selected, keys(exploration.starred), exploration.coverage

        self.exploration.stop()
        before = seen()
        with tempfile.TemporaryDirectory() as folder:
            self.exploration.save(path := Path(folder, "saved.json"))
            self.exploration.close()
            self.exploration = Exploration.open(path)
        assert seen() == before or not before[0]

    @precondition(lambda self: self.exploration.selected)
    @rule(place=places, count=places)
    def why(self, place, count):
        number = place % len(self.instance.soft) + 1
        why = self.exploration.why(number)
        self.search(count)
        if why.exchange:
            sets, other = falsified_sets(self.under(self.pins)), why.exchange.b
            assert sets[frozenset(other.falsified)] == why.exchange.cost_b
            assert (number in other.falsified) != (number in why.row.solution.falsified)
            rivals = [c for e, c in sets.items() if (number in e) == (number in other.falsified)]
            assert not other.proven or other.cost == min(rivals)

    @invariant()
    def nothing_is_wrong_or_lost(self):
        exploration, listing = self.exploration, self.exploration.listing
        instance, rows = self.under(self.pins), exploration.rows
        sets, listed = falsified_sets(instance), keys(listing.listed)
        assert [row.rank for row in rows] == list(range(1, len(rows) + 1))
        assert len(set(keys(rows))) == len(rows)
        assert [sets[each] for each in keys(rows)] == [row.solution.cost for row in rows]
        starred = [row for row in exploration.starred if row.query == listing.query]
        assert set(keys(starred)) <= set(keys(rows))
        assert all(exploration.gap(row) >= 0 for row in rows)
        assert not any(row.solution.proven for row in listing.kept)
        CutShort.unproven_rows += sum(not row.solution.proven for row in rows)
        CutShort.kept_rows += len(listing.kept)
        if not listed:
            return
        costs, optimum = [sets[each] for each in listed], min(sets.values())
        exported = json.loads(exploration.export_text("all", "json"))["solutions"]
        assert [each["proven"] for each in exported] == [s.proven for s in exploration.solutions]
        assert exploration.coverage.covered == coverage(instance, listed)
        if self.margin is not None:
            assert max(costs) <= min(costs) + self.margin
            assert max(costs) <= optimum + self.margin or not exploration.solutions[-1].proven
        if exploration.optimum_is_known:
            assert exploration.gap(rows[0]) == costs[0] - optimum
        if exploration.mode.ranked:
            assert costs == sorted(costs)
            assert all(len(a ^ b) >= exploration.mode.size for a, b in combinations(listed, 2))
            proven = [each.proven for each in exploration.solutions]
            assert proven == sorted(proven, reverse=True)
            self.check_ranking(self.allowed(sets), listed[: sum(proven)])


def test_unproven_rows_are_never_wrong_and_never_lost(monkeypatch, all_strategies_at_once):
    use_worker(monkeypatch, Halting)
    monkeypatch.setattr("explorer.exploration.listing._CALM", 0)
    run_machine(CutShort, 80)
    assert CutShort.unproven_rows > 150
    assert CutShort.kept_rows > 5
