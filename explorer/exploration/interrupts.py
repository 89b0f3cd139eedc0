"""An exploration outlives Ctrl-C and a notebook's stop button, so neither may split a change."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TypeVar

_Argument = TypeVar("_Argument")


class _Hold:
    """Stands in for the handler of SIGINT."""

    def __init__(self, handler: Callable[[int, FrameType | None], object]) -> None:
        self.handler = handler
        self.frames: list[FrameType | None] = []  # one for each interrupt that waits

    def __call__(self, _number: int, frame: FrameType | None) -> None:
        self.frames.append(frame)


@contextmanager
def interrupts_held() -> Iterator[None]:
    """An interrupt takes effect when the block ends, so the block must not wait for a search.

    Blocking the signal would not do: another thread would take it, and Python still raise here.
    """
    handler = _handler_in_this_thread()
    if not callable(handler) or isinstance(handler, _Hold):
        yield
        return
    signal.signal(signal.SIGINT, hold := _Hold(handler))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        for frame in hold.frames:
            handler(signal.SIGINT, frame)


def call_interruptibly(
    function: Callable[[_Argument], object], argument: _Argument, instead: object
) -> object:
    """For the user's own code within `interrupts_held`, as that may never return.

    An interrupt ends the function at once, with `instead` as its result, and is then held.
    """
    hold = _handler_in_this_thread()
    if not isinstance(hold, _Hold):
        return function(argument)
    try:
        signal.signal(signal.SIGINT, hold.handler)
        return function(argument)
    except KeyboardInterrupt:
        hold.frames.append(None)
        return instead
    finally:
        signal.signal(signal.SIGINT, hold)


def _handler_in_this_thread() -> object:
    in_main_thread = threading.current_thread() is threading.main_thread()
    return signal.getsignal(signal.SIGINT) if in_main_thread else None
