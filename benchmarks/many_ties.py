"""Listing tied solutions, beside PySAT's `enum_models` on the same clauses.

    python benchmarks/many_ties.py

The instance has 18 free variables, which tell its solutions apart. Our times are those of the
whole command, with its output; PySAT's is that of its loop alone, on its default solver.
"""

import os
import tempfile
import time
from itertools import islice
from pathlib import Path

from pysat.solvers import Solver
from running import OURS, run, warm_up

import explorer

_FREE = 18
_HARD = [[variable, _FREE + 1] for variable in range(1, _FREE + 1)] + [[_FREE + 1]]


def seconds_to_take(count: int, iterator: object) -> float:
    started = time.perf_counter()
    if sum(1 for _ in islice(iterator, count)) < count:
        raise SystemExit("the list is too short")
    return time.perf_counter() - started


def main() -> None:
    warm_up()
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "free.wcnf")
        lines = [f"h {' '.join(map(str, clause))} 0\n" for clause in _HARD]
        path.write_text("".join(lines) + f"1 -{_FREE + 1} 0\n")
        with Solver(bootstrap_with=_HARD) as solver:
            print(f"enum_models\t20000\t{seconds_to_take(20_000, solver.enum_models()):.2f}")
        for count in (20_000, 200_000):
            result = run([*OURS, path, count, "--over", "all"], 600)
            if len({line for line in result.lines if line.startswith("v ")}) != count:
                raise SystemExit("the list is too short")
            print(f"command\t{count}\t{result.seconds:.2f}")
            solutions = explorer.top_k(path, count, over="all")
            print(f"top_k\t{count}\t{seconds_to_take(count, solutions):.2f}")


if __name__ == "__main__":
    main()
