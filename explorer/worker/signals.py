"""Signals during a search in the caller's own process, where PySAT takes liberties with them."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from explorer.values.settings import Settings

_ALARM_TAKERS = ("maplechrono", "maplecm")  # each sets its own alarm and handler, for good


def would_disturb_signals(settings: Settings) -> bool:
    """In some calls PySAT also takes Ctrl-C, and would keep it from a handler of the caller's."""
    own_handler = signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    in_main_thread = threading.current_thread() is threading.main_thread()
    return settings.sat_solver in _ALARM_TAKERS or (own_handler and in_main_thread)


@contextmanager
def plain_interrupts() -> Iterator[None]:
    """Turn PySAT's error for Ctrl-C into `KeyboardInterrupt`, and make the next Ctrl-C work."""
    try:
        yield
    except Exception as error:
        if "Caught keyboard interrupt" not in str(error):
            raise
        # PySAT jumps out of its own handler, which stays installed with the signal blocked.
        signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT))
        if sys.platform != "win32":
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
        raise KeyboardInterrupt from None
