"""Python objects over a pair of pipes, between a worker and the process that started it."""

import contextlib
import copyreg
import io
import pickle
import queue
import threading
from collections.abc import Callable
from typing import IO, Any

from explorer.values.instance import Instance

_BACKLOG = 4096  # messages; a slow reader of results must not make them pile up in memory


def _shared_instance() -> None:
    """Stands for the instance in a pickle."""


class Channel:
    """Threads do the reading and writing, so neither side waits for the other.

    Both sides hold the instance, so solutions travel without it.
    """

    def __init__(
        self,
        reader: IO[bytes],
        writer: IO[bytes],
        instance: Instance,
        on_closed: Callable[[], object],
        greeting: object = None,
    ) -> None:
        self._instance = instance
        # Not a bounded `Queue`: an interrupt can leave that locked, and `close` would hang.
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._room: queue.SimpleQueue[None] = queue.SimpleQueue()  # an item for each free place
        for _ in range(_BACKLOG // 8):
            self._room.put(None)
        self._outbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._writer = writer
        self._closed = False
        threading.Thread(target=self._read, args=(reader, on_closed), daemon=True).start()
        threading.Thread(target=self._write, args=(greeting,), daemon=True).start()

    def send(self, message: object) -> None:
        self._outbox.put(self._encode((message,)))

    def send_now(self, *messages: object) -> None:
        """For a side that may hold the interpreter lock for long after sending."""
        self._writer.write(self._encode(messages))
        self._writer.flush()

    def receive(self, timeout: float | None = 0) -> list[Any]:
        """All that has arrived, after waiting at most `timeout` seconds for the first.

        An interrupt drops messages, so a caller must hold it back or else listen no further.
        """
        messages: list[Any] = []
        with contextlib.suppress(queue.Empty):
            while len(messages) < _BACKLOG:
                messages += self._inbox.get(block=not messages, timeout=timeout)
                self._room.put(None)
        return messages

    def close(self) -> None:
        self._closed = True
        self._outbox.put(None)
        self._room.put(None)  # frees a reader that waits for room
        self.receive()

    def _encode(self, messages: tuple[object, ...]) -> bytes:
        pickler = pickle.Pickler(buffer := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
        pickler.dispatch_table = {**copyreg.dispatch_table, Instance: self._reduce}
        pickler.dump(messages)
        return buffer.getvalue()

    def _reduce(self, instance: Instance) -> Any:
        assert instance is self._instance
        return _shared_instance, ()

    def _read(self, reader: IO[bytes], on_closed: Callable[[], object]) -> None:
        instance = self._instance

        class Unpickler(pickle.Unpickler):
            def find_class(self, module: str, name: str) -> Any:
                is_shared = name == _shared_instance.__name__
                return (lambda: instance) if is_shared else super().find_class(module, name)

        with reader, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            while not self._closed:
                self._inbox.put(Unpickler(reader).load())
                self._room.get()
        if not self._closed:
            self._inbox.put((on_closed(),))

    def _write(self, greeting: object) -> None:
        with contextlib.suppress(OSError), self._writer:
            if greeting is not None:
                pickle.dump(greeting, self._writer, pickle.HIGHEST_PROTOCOL)
                self._writer.flush()
            while (data := self._outbox.get()) is not None:
                self._writer.write(data)
                self._writer.flush()
