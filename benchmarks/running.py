"""What the engine's benchmarks share: timed runs on one core each, and reading their output.

Needs Linux, for pinning a run to a core and for the memory of a process with its children.
"""

import argparse
import compileall
import csv
import os
import queue
import signal
import subprocess
import sys
import tempfile
import time
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from threading import Event, Thread
from typing import TypeVar

import numpy as np

import explorer
from explorer.values.solution import Solution, evaluate

Case = TypeVar("Case")
Result = TypeVar("Result")

OURS = [sys.executable, "-m", "explorer"]
RC2_B = [sys.executable, "-u", "-m", "pysat.examples.rc2", "-c", "b", "-b", "mss", "--vnew", "-e"]


@dataclass
class Run:
    lines: list[str]
    seconds: float
    megabytes: float
    finished: bool
    times: list[float]  # by which each line was there, to a tenth of a second


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--only", default="", help="a regular expression for the cases to run")
    parser.add_argument("--cores", type=int, default=1, help="cases at a time, one core each")
    return parser


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def command_of(checkout: Path) -> list[str]:
    """Another clone of this project, such as a release, with its kernels compiled."""
    code = f"import sys; sys.path.insert(0, {str(checkout)!r}); import explorer.__main__ as m"
    command = [sys.executable, "-P", "-c", f"{code}; m._program()"]
    compileall.compile_dir(checkout / "explorer", quiet=1)
    subprocess.run([*command, "prepare"], stderr=subprocess.DEVNULL, check=True)
    return command


def warm_up() -> None:
    """Compile byte-code and kernels, as an installation that has been used once has them."""
    compileall.compile_dir(Path(explorer.__file__).parent, quiet=1)
    subprocess.run([*OURS, "prepare"], stderr=subprocess.DEVNULL, check=True)


def on_cores(
    function: Callable[[Case], Result], cases: Iterable[Case], cores: int
) -> Iterator[Result]:
    free: queue.SimpleQueue[int] = queue.SimpleQueue()
    for core in sorted(os.sched_getaffinity(0))[:cores]:
        free.put(core)
    # A thread's affinity passes to the processes that it starts.
    with ThreadPoolExecutor(
        cores, initializer=lambda: os.sched_setaffinity(0, {free.get()})
    ) as pool:
        yield from pool.map(function, cases)


def run(command: Sequence[object], seconds: float) -> Run:
    """Send SIGTERM after that time. The memory is that of the process and its children together."""
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL
        )
        ended, peaks, sizes, moments = Event(), [0.0], [], []

        def watch() -> None:
            while not ended.wait(0.1):
                sizes.append(os.fstat(output.fileno()).st_size)
                moments.append(time.perf_counter() - started)
                overdue = time.perf_counter() - started - seconds
                if overdue > 0:
                    os.kill(process.pid, signal.SIGKILL if overdue > 2 else signal.SIGTERM)
                peaks.append(_megabytes_now(process.pid))

        watcher = Thread(target=watch)
        watcher.start()
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        elapsed = time.perf_counter() - started
        ended.set()
        watcher.join()
        process.wait()
        output.seek(0)
        whole_lines = output.read().decode().split("\n")[:-1]
    ends = accumulate(len(line) + 1 for line in whole_lines)
    times = [[*moments, elapsed][bisect_left(sizes, end)] for end in ends]
    return Run(whole_lines, elapsed, max(peaks), elapsed < seconds, times)


def _megabytes_now(pid: int) -> float:
    """The peak of the largest process, plus what the others do not share with it."""
    try:
        family = [pid, *Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]
        peaks = {each: _kilobytes(each, "status", "VmHWM") for each in family}
        largest = max(peaks, key=peaks.__getitem__)
        others = sum(
            _kilobytes(each, "smaps_rollup", "Private") for each in family if each != largest
        )
    except OSError:
        return 0.0
    return (peaks[largest] + others) * 1024 / 1e6


def _kilobytes(pid: object, table: str, field: str) -> int:
    lines = Path(f"/proc/{pid}/{table}").read_text().splitlines()
    return sum(int(line.split()[1]) for line in lines if line.startswith(field))


def solutions_in(instance: explorer.Instance, lines: list[str]) -> list[Solution]:
    """The v-lines, given as bits, checked against the instance."""
    assignments = []
    for line in lines:
        if line.startswith("v ") and (bits := line[2:].strip().encode()):
            values = np.zeros(instance.variable_count, np.bool_)
            values[: len(bits)] = np.frombuffer(bits, np.uint8) == ord("1")
            assignments.append(values)
    return list(evaluate(instance, assignments))
