"""Making Glucose and Gluecard end a slice.

They look at their conflict budget, and at `interrupt()`, only when they restart. They restart when
K times the recent glue of learnt clauses exceeds the average, which may not happen for seconds.
PySAT has no setter for K, so a watching thread finds the field by its default value and raises it.
"""

import ctypes
import struct
import threading
import time
from typing import Any

from explorer.engine.tuning import SAT

_DEFAULTS = struct.pack("=dd", 0.8, 1.4)  # K, and next to it R, below which restarts are put off
_URGENT = struct.pack("=dd", 1e9, 1e9)
_SEARCHED = 512  # bytes at the start of the solver, which has twice as many


def find_restart_factors(solver: Any) -> int | None:
    """Their address in a new solver of PySAT's, if it is of this family."""
    capsule = getattr(solver, "glucose", None) or getattr(solver, "gluecard", None)
    if capsule is None:
        return None
    prototype = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    address: int = prototype(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, None)
    head = ctypes.string_at(address, _SEARCHED)
    return address + head.index(_DEFAULTS) if head.count(_DEFAULTS) == 1 else None


class Leash:
    def __init__(self, solver: Any, address: int) -> None:
        self._solver, self._address = solver, address
        self._lock = threading.Lock()
        self._deadline: float | None = None
        self._watching = self._pulled = False

    def hold(self, seconds: float) -> None:
        """End the call that follows after this time. It has to release the interpreter lock."""
        with self._lock:
            self._deadline = time.monotonic() + seconds
            if not self._watching:
                self._watching = True
                threading.Thread(target=self._watch, daemon=True).start()

    def release(self) -> None:
        with self._lock:
            self._deadline = None
            if self._pulled:
                self._pulled = False
                self._solver.clear_interrupt()
                ctypes.memmove(self._address, _DEFAULTS, len(_DEFAULTS))

    def _watch(self) -> None:
        """One thread serves a run of calls, as starting it takes longer than many of them."""
        while True:
            time.sleep(SAT.leash_tick)
            with self._lock:
                if self._deadline is None:
                    self._watching = False
                    return
                if time.monotonic() > self._deadline and not self._pulled:
                    self._pulled = True
                    self._solver.interrupt()
                    ctypes.memmove(self._address, _URGENT, len(_URGENT))
