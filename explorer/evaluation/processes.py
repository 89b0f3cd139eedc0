"""Running a solver under a time limit, so that nothing of it is ever left behind.

A small supervisor stands between the caller and the solver. The caller holds the supervisor's
standard input open; when that closes, however the caller ended, the solver is killed.
"""

from __future__ import annotations

import contextlib
import json
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

GRACE = 2.0  # seconds between SIGTERM and SIGKILL
_MAX_OUTPUT_BYTES = 4 << 30
_OWN_GROUP = getattr(
    subprocess, "CREATE_NEW_PROCESS_GROUP", 0
)  # for Windows, which has no sessions
_POLL = 0.005  # seconds


@dataclass(frozen=True)
class Finish:
    """`complaint` is the last line on the solver's standard error."""

    seconds: float
    timed_out: bool
    exit_code: int
    complaint: str


def python_command(module: str) -> list[str]:
    """Calls `main` of a module of this very package, whatever the current folder holds."""
    code = (
        "import sys; root = sys.argv.pop(1); root in sys.path or sys.path.insert(0, root); "
        f"from {module} import main; main()"
    )
    return [sys.executable, "-P", "-c", code, str(Path(__file__).parents[2])]


def run_solver(command: Sequence[str], output: Path, time_limit: float) -> Finish:
    """Run the command, with no shell. Raises `OSError` if it cannot be started."""
    errors = output.with_suffix(".errors")
    with subprocess.Popen(
        [*python_command(__name__), str(time_limit), str(output), str(errors), *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        creationflags=_OWN_GROUP,
    ) as supervisor:
        assert supervisor.stdout
        report = json.loads(supervisor.stdout.read() or b'"its supervisor was killed"')
    if isinstance(report, str):
        raise OSError(f"cannot run {command[0]}: {report}")
    with errors.open("rb") as file:
        file.seek(max(0, errors.stat().st_size - 300))
        complaint = file.read().decode(errors="replace").strip().rpartition("\n")[2]
    return Finish(**report, complaint=complaint)


def main() -> None:
    time_limit, output, errors, *command = sys.argv[1:]
    orphaned = threading.Event()

    def watch_caller() -> None:
        os.read(0, 1)
        orphaned.set()

    threading.Thread(target=watch_caller, daemon=True).start()
    report: object
    try:
        with open(output, "wb") as results, open(errors, "wb") as complaints:
            solver = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=results,
                stderr=complaints,
                start_new_session=True,
                creationflags=_OWN_GROUP,
                # A solver written in Python would lose its buffered lines to SIGTERM.
                env=os.environ | {"PYTHONUNBUFFERED": "1"},
            )
    except OSError as error:
        report = error.strerror
    else:
        report = _supervise(solver, float(time_limit), (output, errors), orphaned)
    with contextlib.suppress(OSError):
        os.write(1, json.dumps(report).encode())


def _supervise(
    solver: subprocess.Popen[bytes],
    time_limit: float,
    files: Sequence[str],
    orphaned: threading.Event,
) -> dict[str, object]:
    started, timed_out = time.monotonic(), False
    try:
        while solver.poll() is None and not orphaned.wait(_POLL):
            elapsed = time.monotonic() - started
            if elapsed > time_limit and not timed_out:
                timed_out = True
                _end(solver, gently=True)
            elif elapsed > time_limit + GRACE:
                break
            if sum(map(os.path.getsize, files)) > _MAX_OUTPUT_BYTES:
                break
        seconds = time.monotonic() - started
        # A wrapper script may end at SIGTERM while the solver beneath it still prints its answer.
        while timed_out and time.monotonic() - started < time_limit + GRACE and _lingers(solver):
            time.sleep(_POLL)
    finally:
        _end(solver, gently=False)
    return {"seconds": seconds, "timed_out": timed_out, "exit_code": solver.wait()}


def _end(solver: subprocess.Popen[bytes], gently: bool) -> None:
    with contextlib.suppress(OSError):
        if sys.platform != "win32":
            os.killpg(solver.pid, signal.SIGTERM if gently else signal.SIGKILL)
        elif gently:
            solver.send_signal(signal.CTRL_BREAK_EVENT)
        elif solver.poll() is None:
            with contextlib.suppress(OSError):  # with its children, if that works
                subprocess.run(
                    ["taskkill", "/F", "/T", "/PID", str(solver.pid)], capture_output=True
                )
            solver.kill()


def _lingers(solver: subprocess.Popen[bytes]) -> bool:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        if sys.platform != "win32":
            os.killpg(solver.pid, 0)
            return True
    return False
