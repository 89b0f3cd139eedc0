"""The command line as real processes."""

import os
import random
import subprocess
import sys
from contextlib import contextmanager

from tests.waiting import PATIENCE

COMMAND = [sys.executable, "-m", "explorer"]


def run(*words, code=0, **options):
    options.setdefault("input", b"")
    done = subprocess.run(
        [*COMMAND, *map(str, words)], capture_output=True, timeout=PATIENCE, check=False, **options
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr
    assert done.returncode == code, done.stdout + done.stderr
    return done


@contextmanager
def started(*words, **options):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE) | options
    with subprocess.Popen([*COMMAND, *map(str, words)], text=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(process, start):
    lines = []
    while not lines or not lines[-1].startswith(start):
        lines.append(process.stdout.readline())
        assert lines[-1], process.stderr.read()
    return "".join(lines)


def environment(**changes):
    return {key: value for key, value in (os.environ | changes).items() if value is not None}


def endless_instance(folder, first_is_proven):
    """Variable 1 switches off a random formula that no solver decides.

    With it on there is a solution: either the optimum, or a candidate that stays unproven.
    """
    rng = random.Random(0)
    clauses = [
        [variable * rng.choice([-1, 1]) for variable in rng.sample(range(2, 902), 3)]
        for _ in range(4200)
    ]
    path = folder / "endless.wcnf"
    lines = [f"h 1 {a} {b} {c} 0\n" for a, b, c in clauses]
    path.write_text("".join(lines) + f"5 {1 if first_is_proven else -1} 0\n")
    return path
