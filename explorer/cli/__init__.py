"""The command line. Each command is a module, imported only when it is called."""

import atexit
import contextlib
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from explorer.cli.stopping import Stop

PROGRAM = "maxsat-explorer"
SUBCOMMANDS = (
    "solve",
    "backbone",
    "pareto",
    "explain",
    "verify",
    "evaluate",
    "convert",
    "samples",
    "lessons",
    "prepare",
)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command that the arguments name, and exit with its code."""
    stop = Stop()  # first, so that a signal during the imports is answered properly too
    # Before NumPy loads: its idle threads cost time, and a process with threads must not fork.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    words = list(sys.argv[1:] if arguments is None else arguments)
    subcommand = words.pop(0) if words and words[0] in SUBCOMMANDS else None
    gc.disable()  # imports make many objects and no garbage
    from explorer.cli.running import run_command

    command = import_module(f"explorer.cli.{subcommand or 'explore'}").command
    gc.freeze()
    gc.enable()
    sys.exit(run_command(command, f"{PROGRAM} {subcommand or ''}".strip(), words, stop))


def _program() -> NoReturn:
    """`main` as a whole process, which need not take its modules apart: that takes 20 ms."""
    codes: list[int] = []

    def leave() -> None:
        with contextlib.suppress(AttributeError, OSError, ValueError):
            sys.stdout.flush()
            sys.stderr.flush()
            if codes:
                os._exit(codes[0])

    atexit.register(leave)  # first, so that it runs after all others
    try:
        main()
    except SystemExit as end:
        if isinstance(end.code, int):
            codes.append(end.code)
        raise
