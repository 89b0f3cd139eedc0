"""The exploration with real workers: they live as long as they should, and no longer."""

import os
import pickle
import sys
import time
from dataclasses import replace

import pytest
from psutil import Process, pid_exists

from explorer.exploration import Exploration, Mode
from explorer.values.errors import UsageError
from explorer.worker import Worker
from tests.exploration.support import costs, free_choices, picnic, settled
from tests.notebook.cases import pigeons
from tests.waiting import PATIENCE

pytestmark = pytest.mark.skipif(os.name != "posix", reason="looks at processes with signals")


@pytest.fixture
def pids(monkeypatch):
    started = []

    def recorded(*arguments):
        worker = Worker(*arguments)
        started.append(worker.pid)
        return worker

    monkeypatch.setattr("explorer.exploration.workers.Worker", recorded)
    return started


def test_one_worker_serves_a_list_and_only_a_few_stay(pids):
    with Exploration(free_choices(8), first=2) as exploration:
        settled(exploration).switch(Mode("distance", 2))
        exploration.switch(Mode())
        exploration.more(1)
        assert (costs(exploration), len(pids)) == ([0, 1, 1], 2)
        for distance in (3, 4, 5):
            exploration.switch(Mode("distance", distance))
        assert [*map(pid_exists, pids)] == [False, False, True, True, True]
        exploration.switch(Mode())
        exploration.more(7)
        assert costs(exploration) == [0, *[1] * 8, 2]
        assert len({solution.falsified for solution in exploration.solutions}) == 10
        exploration.why(1)
    assert not any(map(pid_exists, pids))
    with pytest.raises(UsageError, match="closed"):
        exploration.more()
    assert exploration.export_text().count("\nv ") == 10


def test_a_dead_worker_is_reported_and_replaced(pids):
    with Exploration(free_choices(8), first=3) as exploration:
        before = settled(exploration).rows
        Process(pids[0]).kill()
        deadline = time.monotonic() + PATIENCE
        while not exploration.listing.failure and time.monotonic() < deadline:
            exploration.poll()
            time.sleep(0.01)
        assert (
            "exit code" if sys.platform == "win32" else "ended by signal 9"
        ) in exploration.status
        assert exploration.rows == before
        exploration.more(1)
        assert costs(exploration) == [0, 1, 1, 1]


def test_a_hard_instance_shows_a_candidate_early(pids):
    with Exploration(pigeons(14)) as exploration:
        deadline = time.monotonic() + PATIENCE
        while not exploration.rows and time.monotonic() < deadline:
            exploration.wait(0.01)
        solution = exploration.rows[0].solution
        assert solution.cost == 1 if solution.proven else "unproven" in exploration.verdict


def test_a_worker_that_cannot_start_is_reported(monkeypatch):
    def refuse(*_):
        raise OSError(11, "Resource temporarily unavailable")

    monkeypatch.setattr("explorer.exploration.workers.Worker", refuse)
    with Exploration(free_choices(2)) as exploration:
        assert exploration.wait(0)
        assert "could not start: Resource temporarily unavailable" in exploration.status


def test_an_instance_can_be_sent_while_its_caches_fill():
    class Meddling(dict):
        def __reduce__(self):
            assert instance.total_units
            return dict, ()

    instance = replace(picnic(), names=Meddling())
    assert pickle.loads(pickle.dumps(instance)).title == "picnic"
