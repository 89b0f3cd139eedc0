"""Wherever an interrupt lands, the exploration goes on as if there had been none."""

import signal
import time

import pytest

from explorer.exploration import Exploration
from explorer.exploration.interrupts import interrupts_held
from tests.exploration.support import (
    InlineWorker,
    costs,
    free_choices,
    picnic,
    scripted_worker,
    settled,
    use_worker,
)
from tests.interrupts import Interrupter, at_every_place
from tests.waiting import PATIENCE


@pytest.fixture
def replayed(monkeypatch):
    """Each kind of search runs only once, and is then told again from memory."""
    memory = {}

    def script(request):
        key = type(request), len(request.instance.hard), request.instance.units.tobytes()
        if key not in memory:
            worker, memory[key] = InlineWorker(request, 10), []
            while messages := worker.poll():
                memory[key] += messages
        return memory[key]

    use_worker(monkeypatch, scripted_worker(script))


def test_waiting_loses_no_row(replayed):
    instance = picnic()
    for interrupter in at_every_place():
        with Exploration(instance) as exploration:
            interrupter.run(exploration.wait)
            exploration.poll()
            assert [row.solution.cost for row in exploration.rows] == [7, 8, 10, 13]
            assert (exploration.listing.ending, exploration.busy) == ("all listed", False)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_question_gets_its_whole_answer(replayed):
    def answer(why):
        return why.describe_answer(), why.describe_obstacles(), why.describe_rules()

    with Exploration(picnic()) as exploration:
        expected = settled(exploration).why(2)
        assert exploration.wait(PATIENCE)
        for interrupter in at_every_place(stride=5):
            why = exploration.why(2)
            interrupter.run(lambda: [exploration.poll() for _ in range(4)])
            for _ in range(4):
                exploration.poll()
            assert not exploration.busy
            assert answer(why) == answer(expected)


def test_a_pin_is_made_wholly_or_not_at_all(replayed):
    instance = picnic()
    for interrupter in at_every_place(stride=3):
        with Exploration(instance) as exploration:
            interrupter.run(settled(exploration).pin_variable, "coffee")
            assert exploration.can_undo == bool(exploration.pins)
            assert costs(exploration) == ([8, 10] if exploration.pins else [7, 8, 10, 13])


def test_a_real_worker_under_a_hail_of_interrupts():
    with Exploration(free_choices(9), first=1) as exploration:
        exploration.keep_going()
        place, deadline = 0, time.monotonic() + PATIENCE
        while exploration.busy and time.monotonic() < deadline:
            Interrupter(place := (place + 37) % 200).run(exploration.wait, 0.01)
        assert exploration.listing.ending == "all listed"
        assert len({each.falsified for each in exploration.solutions}) == 512
        assert len(exploration.rows) == 512


def test_a_real_signal_waits_for_the_outermost_block_and_goes_to_the_callers_handler():
    heard = []
    earlier = signal.signal(signal.SIGINT, lambda *_: heard.append("interrupt"))
    try:
        with interrupts_held():
            with interrupts_held():
                signal.raise_signal(signal.SIGINT)
            heard.append("done")
        signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert heard == ["done", "interrupt", "interrupt"]
