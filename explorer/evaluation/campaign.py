"""Every solver on every instance of a folder, on a `concurrent.futures` executor."""

from __future__ import annotations

import hashlib
import multiprocessing
import os
import re
import signal
import threading
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    Executor,
    ProcessPoolExecutor,
    as_completed,
)
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from explorer.evaluation.runs import Job, Result, run_job
from explorer.formats.compression import ENDING
from explorer.formats.limits import refusal
from explorer.formats.samples import folder_or_samples
from explorer.values.errors import InputError, UsageError

_ENDINGS = ("wcnf", "cnf", "dimacs", "opb", "mopb", "pbo", "wbo", "mcnf", "clq", "col")
_INSTANCE_NAME = re.compile(rf"[^.].*\.({'|'.join(_ENDINGS)})({ENDING})?", re.I | re.S)
_CONNECT_SECONDS = 10


def plan_jobs(
    folder: Path, solvers: Sequence[str], k: int | None, time_limit: float, check_limit: float
) -> list[Job]:
    folder = folder_or_samples(folder)
    if not folder.is_dir():
        cause = "this is not a folder" if folder.exists() else "there is no such folder"
        raise refusal(str(folder), None, cause)
    jobs = []
    for path in sorted(folder.rglob("*")):
        if _INSTANCE_NAME.fullmatch(path.name) and path.is_file():
            name, digest = path.relative_to(folder).as_posix(), _digest(path)
            jobs += [
                Job(solver, name, path.absolute(), digest, k, time_limit, check_limit)
                for solver in solvers
            ]
    if not jobs:
        endings = f".{', .'.join(_ENDINGS[:-1])} or .{_ENDINGS[-1]}"
        raise refusal(str(folder), None, f"it has no {endings} file")
    return jobs


def _digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""  # the run will say why


def run_jobs(
    jobs: Sequence[Job], processes: int, scheduler: str | None
) -> Generator[Result, None, None]:
    """The results as they arrive. Closing the generator ends the runs."""
    with _cluster(scheduler) if scheduler else _local(processes) as executor:
        for future in as_completed([executor.submit(run_job, job) for job in jobs]):
            try:
                result = future.result()
            except (BrokenExecutor, CancelledError):
                raise OSError("a process of the evaluation was lost; run again to resume") from None
            yield result


@contextmanager
def _local(processes: int) -> Iterator[Executor]:
    others = set(multiprocessing.active_children())
    executor = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _follow_parent)
    try:
        yield executor
    finally:
        for child in set(multiprocessing.active_children()) - others:
            child.terminate()
        executor.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent alone
    threading.Thread(target=end_with_parent, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        dask = import_module("distributed")
    except ImportError:
        raise UsageError("--scheduler needs Dask: pip install 'maxsat-explorer[cluster]'") from None
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    try:
        # The scheduler gives the jobs of a worker that dies to another.
        yield client.get_executor(pure=False)
    except dask.KilledWorker:
        raise OSError("one run kept killing the cluster's workers; run again to resume") from None
    finally:
        client.close()
