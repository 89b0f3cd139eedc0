"""Time and memory of the reader beside PySAT's.

    python benchmarks/reading.py FILE_OR_FOLDER...

Each figure is the best of several fresh processes. Reading leaves the imports out; the peak
memory is that of the whole process. Needs Linux or macOS.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

READERS = {
    "ours": ("from explorer.formats import load", "load(path)"),
    "PySAT": (
        "from pysat.formula import CNF, WCNF",
        "(WCNF if '.wcnf' in path else CNF)(from_file=path)",
    ),
}
PROGRAM = """
import resource, sys, time
{}
path, started = sys.argv[1], time.perf_counter()
instance = {}
seconds = time.perf_counter() - started
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024))
"""


def measure(reader: str, path: Path, repeats: int) -> tuple[float, float]:
    command = [sys.executable, "-c", PROGRAM.format(*READERS[reader]), str(path)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    outputs = [subprocess.check_output(command, env=environment).split() for _ in range(repeats)]
    return min((float(seconds), float(megabytes)) for seconds, megabytes in outputs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="*", type=Path, metavar="FILE_OR_FOLDER")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    print("instance\tseconds\tMB\tpysat_seconds\tpysat_MB\ttime_ratio")
    for given in arguments.paths:
        for path in sorted(given.rglob("*cnf*")) if given.is_dir() else [given]:
            ours, theirs = (measure(reader, path, arguments.repeats) for reader in READERS)
            figures = [f"{seconds:.3f}\t{megabytes:.0f}" for seconds, megabytes in (ours, theirs)]
            print(path.name, *figures, f"{ours[0] / theirs[0]:.2f}", sep="\t", flush=True)


if __name__ == "__main__":
    main()
