"""The parent's side of a worker."""

from __future__ import annotations

import signal
import weakref
from typing import IO, Protocol, Self

from explorer.engine.requests import Request
from explorer.values.solution import Hints
from explorer.worker.channel import Channel
from explorer.worker.messages import Ended, Failed, Findings, Message, Pause, Suggest, Want
from explorer.worker.spawning import spawn

Greeting = tuple[Request, int, int]  # and how many solutions are wanted, and the job


class Process(Protocol):
    """As much of `Popen` as a worker needs."""

    pid: int
    stdin: IO[bytes] | None
    stdout: IO[bytes] | None

    def kill(self) -> None: ...

    def wait(self) -> int: ...


class Worker:
    """One search in one child process.

        with Worker(TopKRequest(instance), wanted=10) as worker:
            messages = worker.poll(timeout=0.1)

    The last message is `Ended` or `Failed`; a list that is long enough says `Waiting`.
    `job` is 0 unless this is one of the further jobs of another search.
    """

    def __init__(self, request: Request, wanted: int = 1, job: int = 0) -> None:
        process, greeting = self._start((request, wanted, job))
        assert process.stdin
        assert process.stdout
        self.pid = process.pid
        self._over = False
        self._channel = Channel(
            process.stdout,
            process.stdin,
            request.instance,
            on_closed=lambda: Failed(_describe_exit(process.wait())),
            greeting=greeting,
        )
        self._close = weakref.finalize(self, _end, process, self._channel)

    def _start(self, greeting: Greeting) -> tuple[Process, Greeting | None]:
        """The process, and the greeting if that is still to be sent."""
        return spawn("explorer.worker.child"), greeting

    def want(self, count: int) -> None:
        """Go on until the list has `count` solutions in all. Also ends a pause."""
        self._channel.send(Want(count))

    def pause(self) -> None:
        self._channel.send(Pause())

    def suggest(self, hints: Hints) -> None:
        self._channel.send(Suggest(hints))

    def share(self, findings: Findings) -> None:
        self._channel.send(findings)

    def poll(self, timeout: float = 0) -> list[Message]:
        """What has arrived, after waiting at most `timeout` seconds for something to."""
        messages = []
        for message in self._channel.receive(timeout):
            if not self._over:
                messages.append(message)
                self._over = isinstance(message, Ended | Failed)
        return messages

    def close(self) -> None:
        """End the process at once."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _end(process: Process, channel: Channel) -> None:
    channel.close()
    process.kill()
    process.wait()


def _describe_exit(status: int) -> str:
    if status >= 0:
        return f"the search process ended with exit code {status}"
    hint = ", perhaps for lack of memory" if -status in (signal.SIGABRT, 9) else ""
    return f"the search process was ended by signal {-status}{hint}"
