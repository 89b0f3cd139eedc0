"""Ctrl-C at a chosen place, with no clock involved."""

import gc
import signal
import sys
from itertools import count


class Interrupter:
    """Counts the places where Python looks for signals: as a function starts, and after a built-in.

    At the one that is `due` it does as Python would, and calls the handler of the moment.
    """

    def __init__(self, due):
        self.places = self.sent = self.caught = 0
        self._due = due

    def run(self, function, *arguments):
        """What the function returns, or None if it was interrupted."""
        gc.disable()  # a finalizer would swallow the interrupt
        try:
            sys.setprofile(self._visit)
            return function(*arguments)
        except KeyboardInterrupt:
            self.caught += 1
            return None
        finally:
            sys.setprofile(None)
            gc.enable()

    def _visit(self, frame, event, _):
        if event in ("call", "c_return") and frame.f_code.co_filename != __file__:
            self.places += 1
            if self.places == self._due:
                self.sent += 1
                signal.getsignal(signal.SIGINT)(signal.SIGINT, frame)


def at_every_place(stride=1):
    """One interrupter after another, each a little later, until one finds no place left."""
    for place in count(1, stride):
        yield (interrupter := Interrupter(place))
        assert interrupter.caught == interrupter.sent
        if not interrupter.sent:
            assert place > 1
            return
