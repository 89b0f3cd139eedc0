"""A run with an empty cache of kernels beside one with a full cache, and the time to compile them.

python benchmarks/first_run.py FILE --cores 1
"""

import os
import tempfile
from pathlib import Path
from statistics import median

from running import OURS, parser_for, run, warm_up


def seconds(*words: object) -> float:
    result = run([*OURS, *words], 120)
    if not result.finished:
        raise SystemExit(f"{words} did not finish")
    return result.seconds


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("file", type=Path)
    options = parser.parse_args()
    warm_up()
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: options.cores])
    rounds = []
    for _ in range(5):
        with tempfile.TemporaryDirectory() as folder:
            os.environ["MAXSAT_EXPLORER_CACHE"] = f"{folder}/first"
            cold = seconds(options.file, 50)
            os.environ["MAXSAT_EXPLORER_CACHE"] = f"{folder}/second"
            rounds.append((cold, seconds("prepare"), seconds(options.file, 50)))
    cold, compiling, warm = map(median, zip(*rounds, strict=True))
    print(f"empty cache {cold:.2f} s, full cache {warm:.2f} s, ratio {cold / warm:.1f}")
    print(f"prepare {compiling:.2f} s")


if __name__ == "__main__":
    main()
