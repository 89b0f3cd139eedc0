"""The engine in a child process.

A thread would not do: some SAT solvers hold the interpreter lock and cannot be interrupted,
while a process can always be ended at once.
"""

from explorer.worker.answer import Answer
from explorer.worker.messages import Ended, Failed, Message
from explorer.worker.parent import Worker
from explorer.worker.stopwatch import Stopwatch

__all__ = ["Answer", "Ended", "Failed", "Message", "Stopwatch", "Worker"]
