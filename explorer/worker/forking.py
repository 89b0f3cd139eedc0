"""A worker that is forked, which saves its start-up. Safe only in a process without threads."""

import contextlib
import ctypes
import os
import signal
import sys
from typing import IO

from explorer.worker.child import serve
from explorer.worker.parent import Greeting, Process, Worker

_PR_SET_PDEATHSIG = 1


class ForkedWorker(Worker):
    """On Linux. Elsewhere it starts as any other."""

    def _start(self, greeting: Greeting) -> tuple[Process, Greeting | None]:
        return (_Forked(greeting), None) if sys.platform == "linux" else super()._start(greeting)


class _Forked:
    def __init__(self, greeting: Greeting) -> None:
        child_reads, parent_writes = os.pipe()
        parent_reads, child_writes = os.pipe()
        self.pid = os.fork()
        if self.pid == 0:
            try:
                os.close(parent_writes)
                os.close(parent_reads)
                os.setpgid(0, 0)  # Ctrl-C is for the parent alone
                signal.signal(signal.SIGTERM, signal.SIG_DFL)
                ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
                serve(os.fdopen(child_reads, "rb"), os.fdopen(child_writes, "wb"), *greeting)
            finally:
                os._exit(1)  # never return into the parent's code
        os.close(child_reads)
        os.close(child_writes)
        self.stdin: IO[bytes] | None = os.fdopen(parent_writes, "wb")
        self.stdout: IO[bytes] | None = os.fdopen(parent_reads, "rb")
        self._status: int | None = None

    def kill(self) -> None:
        if self._status is None:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        with contextlib.suppress(ChildProcessError):  # another thread has waited
            self._status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return self._status or 0
