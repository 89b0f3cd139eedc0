"""What the tests of the exploration and of the terminal share."""

from dataclasses import replace
from itertools import product

import numpy as np

from explorer.engine.events import Waiting, Working
from explorer.engine.start import start_search
from explorer.values.instance import Instance
from explorer.values.solution import evaluate
from explorer.worker import Ended
from tests.waiting import PATIENCE


class InlineWorker:
    """The real engine behind a worker's interface, without the start-up of a process."""

    def __init__(self, request, wanted=1):
        self._search = start_search(replace(request, settings=replace(request.settings, jobs=1)), 0)
        self._events = self._search.events()
        self._over = False
        self.want(wanted)

    def want(self, count):
        self._search.wanted = count
        self._idle = False

    def pause(self):
        self._idle = True

    def suggest(self, hints):
        self._search.take_hints(hints)

    def poll(self):
        messages = []
        while not (self._idle or self._over):
            messages.append(event := next(self._events, Ended()))
            self._idle, self._over = isinstance(event, Waiting), isinstance(event, Ended)
            if isinstance(event, Working) and len(messages) > 20:
                break
        return messages

    def close(self):
        self._over = True
        self._events.close()


def use_worker(monkeypatch, worker=InlineWorker):
    """Put `worker(request, wanted)` where the exploration would start a process."""
    monkeypatch.setattr("explorer.exploration.listing.start_worker", worker)
    monkeypatch.setattr("explorer.exploration.questions.start_worker", worker)
    # A diverse search must reach its proof however loaded the machine is.
    monkeypatch.setattr("explorer.exploration.listing_kinds.SetListing.deadline", PATIENCE)


def scripted_worker(script):
    """A worker that reports `script(request)` and then searches for ever."""

    class Scripted:
        def __init__(self, request, wanted=1):
            self._messages = list(script(request))

        def poll(self):
            messages, self._messages = self._messages, []
            return messages

        def want(self, count=None):
            pass

        pause = close = suggest = want

    return Scripted


def picnic():
    """Tea and coffee exclude each other, cake needs coffee, and it never rains.

    Its solutions falsify {2,3,4} for 7, {1,4} for 8, {1,3,4} for 10 and {1,2,3,4} for 13.
    """
    return Instance.from_lists(
        hard=[[-1, -2], [-3, 2], [-4]],
        soft=[[1], [2], [3], [4]],
        weights=[6, 3, 2, 2],
        names={1: "tea", 2: "coffee", 3: "cake", 4: "rain"},
        labels={
            1: "Red wants tea",
            2: "Blue wants coffee",
            3: "Pink wants cake",
            4: "Grey wants rain",
        },
        title="picnic",
    )


def free_choices(count):
    """Has 2**count solutions."""
    return Instance.from_lists([], [[each + 1] for each in range(count)], [1] * count)


def settled(exploration):
    assert exploration.wait(PATIENCE)
    assert exploration.listing.failure is None
    return exploration


def costs(exploration):
    return [solution.cost for solution in settled(exploration).solutions]


def all_solutions(instance):
    assignments = map(np.array, product([False, True], repeat=instance.variable_count))
    return list(
        evaluate(instance, [each for each in assignments if instance.hard.satisfied(each).all()])
    )


def picnic_solutions(instance):
    """By their costs, in order."""
    return dict(sorted((each.cost, each) for each in all_solutions(instance)))


def dearest_picnic(instance):
    return picnic_solutions(instance)[13]


def grouped_picnic():
    """By (Red, Blue), its solutions cost (0, 5), (6, 0), (6, 2) and (6, 5); rain is `other`."""
    return picnic().changed(groups={1: "Red", 2: "Blue", 3: "Blue"})
