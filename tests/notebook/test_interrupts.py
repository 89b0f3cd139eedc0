"""The stop button: the widget loses nothing, and shows what it has."""

import signal

import pytest

from explorer.engine.events import Exhausted, SolutionProven
from explorer.nb import explore
from explorer.worker import Ended
from tests.exploration.support import picnic, picnic_solutions, scripted_worker, use_worker
from tests.interrupts import at_every_place
from tests.notebook.test_view import User


def test_a_blocking_view_shows_what_an_interrupted_wait_has_taken_in(monkeypatch):
    instance = picnic()
    proofs = [*map(SolutionProven, picnic_solutions(instance).values())]
    use_worker(monkeypatch, scripted_worker(lambda _: [*proofs, Exhausted("all listed"), Ended()]))
    with explore(instance, blocking=True) as view:
        user = User(view.widget)
        for margin, interrupter in enumerate(at_every_place(stride=41), 100):
            view.exploration.limit(margin)  # a new list
            interrupter.run(view.wait)
            if view.exploration.busy:
                assert view.wait(1)
            assert [solution.cost for solution in view.solutions] == [7, 8, 10, 13]
            shown = user.text
            view.wait(0)
            assert user.text == shown


def test_an_interrupted_blocking_click_leaves_no_search_running(monkeypatch):
    instance = picnic()
    proof = SolutionProven(picnic_solutions(instance)[7])
    scripts = iter([[proof], [Ended()]])
    use_worker(monkeypatch, scripted_worker(lambda _: next(scripts)))
    monkeypatch.setattr("explorer.nb.view._BLOCKING_SECONDS", 0)
    monkeypatch.setattr("explorer.nb.view._INTERVAL", 0)
    with explore(instance, k=1, blocking=True) as view:
        user = User(view.widget)
        for interrupter in at_every_place(stride=41):
            interrupter.run(user.press, "step", 1)
            assert not view.exploration.busy


def test_a_draw_function_can_be_interrupted():
    reached = []

    def draw(solution):
        if solution.cost == 8:
            signal.raise_signal(signal.SIGINT)
            reached.append(solution)

    with explore(picnic(), draw=draw, blocking=True) as view:
        with pytest.raises(KeyboardInterrupt):
            User(view.widget).press("select", 2)
        assert not reached
        assert "Solution 2 costs 8" in User(view.widget).text
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
