"""A caller that catches an interrupt and reads on in what was found is never misled."""

import io
import pickle
import threading
import traceback

import pytest

import explorer
from explorer.engine.events import (
    BackboneGrew,
    CandidateFound,
    Exhausted,
    FrontChanged,
    InHand,
    SetImproved,
    SolutionProven,
    SpreadImproved,
)
from explorer.worker import Ended, Worker, driver
from explorer.worker.channel import Channel
from tests.exploration.support import picnic, picnic_solutions
from tests.interrupts import at_every_place
from tests.waiting import PATIENCE, wait_for
from tests.ward import ward

INSTANCE = picnic()
COSTS = [7, 8, 10, 13]
SOLUTIONS = list(picnic_solutions(INSTANCE).values())
COMPLETE = [*map(SolutionProven, SOLUTIONS), Exhausted("all listed"), Ended()]
CUT_SHORT = [InHand(tuple(SOLUTIONS)), *map(SolutionProven, SOLUTIONS[:2]), Ended()]


def read_through(interrupter, solutions):
    taken = []

    def read():
        nonlocal taken
        for solution in solutions:
            taken += [solution]  # with no call that could be interrupted

    interrupter.run(read)
    read()
    costs = [each.cost for each in taken]
    assert costs == COSTS[: len(taken)]
    assert costs == COSTS or (interrupter.sent and not solutions.exhausted)


@pytest.mark.parametrize("k", [None, 4, 5])
@pytest.mark.parametrize("time_is_up", [False, True])
@pytest.mark.parametrize("script", [COMPLETE, CUT_SHORT], ids=["complete", "cut short"])
def test_from_a_worker(monkeypatch, k, time_is_up, script):
    class Scripted(Worker):
        def __init__(self, *_):
            self._batches = [script[:3], script[3:]]

        def poll(self, timeout=0):
            if time_is_up and len(self._batches) == 2:
                return self._batches.pop(0) + self._batches.pop(0)
            return self._batches.pop(0) if self._batches else []

        def want(self, count=None):
            pass

        close = want

    monkeypatch.setattr(driver, "Worker", Scripted)
    monkeypatch.setattr(driver, "would_disturb_signals", lambda _: True)
    monkeypatch.setattr(driver.Stopwatch, "expired", time_is_up)
    for interrupter in at_every_place():
        read_through(interrupter, explorer.top_k(INSTANCE, k, unproven=True))


def test_in_the_callers_process(monkeypatch):
    class Scripted:
        def __init__(self, *_):
            pass

        def events(self):
            yield SolutionProven(SOLUTIONS[0], another_follows=True)
            yield from COMPLETE[1:]

        want = close = __init__

    monkeypatch.setattr(driver, "Jobs", Scripted)
    for interrupter in at_every_place():
        read_through(interrupter, explorer.top_k(INSTANCE))


def test_an_interrupted_channel_can_be_closed():
    for interrupter in at_every_place():
        reader = io.BytesIO(pickle.dumps(("one",)) * 3)
        channel = Channel(reader, io.BytesIO(), INSTANCE, on_closed=lambda: "closed")
        wait_for(lambda reader=reader: reader.closed)
        interrupter.run(channel.receive, PATIENCE)
        closing = threading.Thread(target=channel.close, daemon=True)
        closing.start()
        closing.join(PATIENCE)
        assert not closing.is_alive()


def interrupt_after(monkeypatch, kind):
    take = driver.Answer.take

    def take_and_interrupt(answer, message):
        take(answer, message)
        if isinstance(message, kind) and (any(answer.solutions()) or answer.backbone):
            raise KeyboardInterrupt

    monkeypatch.setattr(driver.Answer, "take", take_and_interrupt)


@pytest.mark.parametrize(
    ("function", "arguments", "kind"),
    [
        (explorer.solve, (), CandidateFound),
        (explorer.pareto, (), FrontChanged),
        (explorer.spread, (3,), SpreadImproved),
        (explorer.diverse, (3,), SetImproved),
        (explorer.backbone, (), BackboneGrew),
    ],
)
def test_an_interrupt_is_brief_and_has_what_was_found(monkeypatch, function, arguments, kind):
    complete = function(ward(), *arguments)
    interrupt_after(monkeypatch, kind)
    with pytest.raises(KeyboardInterrupt) as caught:
        function(ward(), *arguments)
    interrupt = caught.value
    assert type(interrupt) is KeyboardInterrupt
    assert [frame.filename for frame in traceback.extract_tb(caught.tb)] == [__file__]
    (line,) = pickle.loads(pickle.dumps(interrupt))._render_traceback_()
    assert "sys.last_value.answer" in line
    assert type(interrupt.answer) is type(complete)
    if function is explorer.solve:
        assert interrupt.answer.solution.cost >= complete.solution.cost
        assert not interrupt.answer.proven
    elif function is explorer.pareto:
        assert len(interrupt.answer.points) < len(complete.points)
        assert not interrupt.answer.proven


def test_an_interrupted_list_promises_no_answer(monkeypatch):
    interrupt_after(monkeypatch, SolutionProven)
    with pytest.raises(KeyboardInterrupt) as caught:
        list(explorer.top_k(INSTANCE))
    assert (caught.value.answer, caught.value._render_traceback_()) == (None, ["KeyboardInterrupt"])
    assert len(traceback.extract_tb(caught.tb)) == 2
