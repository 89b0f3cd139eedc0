"""Compiling kernels in a second process, so that no search waits for them."""

import contextlib
import gc
import os
import pickle
import subprocess
import sys
import threading
import weakref
from collections.abc import Sequence
from typing import NoReturn

from explorer.engine.compiler import loading
from explorer.worker.spawning import spawn


class BackgroundSupplier(loading.Supplier):
    """Each kernel goes to the cache as it is finished, and through a pipe in case there is none.

    If the process does not start, the search compiles for itself. If it dies at work, its kernels
    have failed: what ended it could end the caller's Python too.
    """

    def __init__(self) -> None:
        self._arrivals: dict[str, threading.Event] = {}
        self._processes: list[subprocess.Popen[bytes]] = []
        self._closed = threading.Event()
        self.close = weakref.finalize(self, _end, self._processes, self._closed)

    def order(self, names: Sequence[str]) -> None:
        due = [name for name in names if not (name in self._arrivals or loading.has_failed(name))]
        new = [name for name in due if not loading.is_compiled(name)]
        if not new:
            return
        with contextlib.suppress(OSError):
            self._processes.append(process := spawn(__name__, *new))
            arrivals = {name: threading.Event() for name in new}
            self._arrivals |= arrivals
            arguments = process, arrivals, self._closed
            threading.Thread(target=_collect, args=arguments, daemon=True).start()

    def is_ready(self, name: str, timeout: float = 0) -> bool:
        self.order([name])
        return name not in self._arrivals or self._arrivals[name].wait(timeout)


def _collect(
    process: subprocess.Popen[bytes], arrivals: dict[str, threading.Event], closed: threading.Event
) -> None:
    assert process.stdin
    assert process.stdout
    has_started = False
    with process.stdin, process.stdout, contextlib.suppress(EOFError, OSError, pickle.PickleError):
        has_started = pickle.load(process.stdout)
        for name, arrival in arrivals.items():
            if isinstance(outcome := pickle.load(process.stdout), bytes):
                loading.receive(name, outcome)
            else:
                loading.failures.setdefault(name, outcome)
            arrival.set()
    for name, arrival in arrivals.items():
        if has_started and not (arrival.is_set() or closed.is_set()):
            loading.fail(name, "compiled", "the compiler's process died")
        arrival.set()
    process.wait()


def _end(processes: list[subprocess.Popen[bytes]], closed: threading.Event) -> None:
    closed.set()
    for process in processes:
        process.kill()
        process.wait()


def main() -> NoReturn:
    # On Windows, loading a library waits for as long as a thread is reading standard input.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_end_with_parent, args=(pipe,), daemon=True).start()
    gc.disable()  # it is soon over
    _send(True)  # it has started
    for name in sys.argv[1:]:
        try:
            _send(loading.code_of(name))
        except loading.KernelError as error:
            _send(str(error))
    os._exit(0)


def _send(outcome: object) -> None:
    pickle.dump(outcome, sys.stdout.buffer)
    sys.stdout.flush()


def _end_with_parent(pipe: int) -> None:
    """The pipe closes when the parent ends, however it does."""
    os.read(pipe, 1)
    os._exit(0)
