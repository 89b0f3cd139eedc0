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

    If the process fails, the search compiles for itself.
    """

    def __init__(self) -> None:
        self._arrivals: dict[str, threading.Event] = {}
        self._processes: list[subprocess.Popen[bytes]] = []
        self.close = weakref.finalize(self, _end, self._processes)

    def order(self, names: Sequence[str]) -> None:
        new = [name for name in names if not (name in self._arrivals or loading.is_compiled(name))]
        if not new:
            return
        with contextlib.suppress(OSError):
            self._processes.append(process := spawn(__name__, *new))
            arrivals = {name: threading.Event() for name in new}
            self._arrivals |= arrivals
            threading.Thread(target=_collect, args=(process, arrivals), daemon=True).start()

    def is_ready(self, name: str, timeout: float = 0) -> bool:
        self.order([name])
        return name not in self._arrivals or self._arrivals[name].wait(timeout)


def _collect(process: subprocess.Popen[bytes], arrivals: dict[str, threading.Event]) -> None:
    assert process.stdin
    assert process.stdout
    with process.stdin, process.stdout, contextlib.suppress(EOFError, OSError, pickle.PickleError):
        for name, arrival in arrivals.items():
            loading.receive(name, pickle.load(process.stdout))
            arrival.set()
    for arrival in arrivals.values():
        arrival.set()
    process.wait()


def _end(processes: list[subprocess.Popen[bytes]]) -> None:
    for process in processes:
        process.kill()
        process.wait()


def main() -> NoReturn:
    # On Windows, loading a library waits for as long as a thread is reading standard input.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_end_with_parent, args=(pipe,), daemon=True).start()
    gc.disable()  # it is soon over
    for name in sys.argv[1:]:
        pickle.dump(loading.code_of(name), sys.stdout.buffer)
        sys.stdout.flush()
    os._exit(0)


def _end_with_parent(pipe: int) -> None:
    """The pipe closes when the parent ends, however it does."""
    os.read(pipe, 1)
    os._exit(0)
