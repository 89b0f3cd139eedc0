"""The child's side of a worker: drive one search, and obey the parent between slices."""

import contextlib
import os
import pickle
import sys
import time
from typing import IO, NoReturn

from explorer.engine.events import SolutionProven, Waiting, Working
from explorer.engine.requests import Request
from explorer.values.errors import InputError, UsageError
from explorer.worker.channel import Channel
from explorer.worker.jobs import Jobs
from explorer.worker.messages import Ended, Failed, Findings, Pause, Suggest, Want

_STATUS_INTERVAL = 0.1  # seconds between two `Working` events


def main() -> NoReturn:
    reader, writer = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    serve(reader, writer, *pickle.load(reader))


def serve(
    reader: IO[bytes], writer: IO[bytes], request: Request, wanted: int, job: int
) -> NoReturn:
    # Whatever a library prints must not land among the results.
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    sys.setswitchinterval(0.001)
    # The pipe closes when the parent ends, however it does.
    channel = Channel(reader, writer, request.instance, on_closed=lambda: os._exit(0))
    last: Ended | Failed = Ended()
    try:
        with Jobs(request, wanted, job) as jobs:
            _drive(jobs, channel, shares=job > 0)
    except (InputError, UsageError) as error:
        last = Failed(str(error), refused=True)
    except MemoryError:
        last = Failed("the search ran out of memory")
    except Exception as error:
        last = Failed(f"the search failed: {type(error).__name__}: {error}")
    with contextlib.suppress(OSError):
        channel.send_now(last)
    os._exit(0)


def _drive(jobs: Jobs, channel: Channel, shares: bool) -> None:
    last_status, bundle = 0.0, []
    for event in jobs.events():
        if shares:
            if (findings := jobs.search.export_findings()) is not None:
                channel.send_now(Findings(findings))
        elif not isinstance(event, Working):
            bundle.append(event)
            if not (isinstance(event, SolutionProven) and event.another_follows):
                channel.send_now(*bundle)
                bundle.clear()
        elif time.monotonic() - last_status > _STATUS_INTERVAL:
            channel.send_now(event)
            last_status = time.monotonic()
        if isinstance(event, Working | Waiting):
            _obey(jobs, channel, idle=isinstance(event, Waiting))
    if shares and (findings := jobs.search.export_findings()) is not None:
        channel.send_now(Findings(findings))


def _obey(jobs: Jobs, channel: Channel, idle: bool) -> None:
    while True:
        for message in channel.receive(timeout=None if idle else 0):
            match message:
                case Want(count):
                    jobs.want(count)
                    idle = False
                case Pause():
                    jobs.pause()
                    idle = True
                case Suggest(hints):
                    jobs.search.take_hints(hints)
                case Findings(content):
                    jobs.search.import_findings(content)
        if not idle:
            return
