"""Starting a search for someone who is waiting at a screen."""

import contextlib
import os
import sys
from dataclasses import replace

from explorer.engine.requests import Request
from explorer.worker import Failed, Worker

_QUESTION_NICENESS, _LIST_NICENESS = 1, 6


def start_worker(request: Request, wanted: int | None = None) -> Worker | Failed:
    """At a lower priority, so that a key is answered even when every core is searching.

    Without `wanted` it is a question, which goes before a list.
    """
    if request.settings.jobs > (cores := _core_count()):  # they would only hold each other up
        request = replace(request, settings=replace(request.settings, jobs=cores))
    try:
        worker = Worker(request, wanted or 1)
    except OSError as error:
        return Failed(f"the search process could not start: {error.strerror or error}")
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            niceness = _LIST_NICENESS if wanted else _QUESTION_NICENESS
            os.setpriority(os.PRIO_PROCESS, worker.pid, os.nice(0) + niceness)
    return worker


def _core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
