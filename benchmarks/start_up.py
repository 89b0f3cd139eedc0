"""A whole run on a tiny instance, beside RC2-B and beside loading our libraries alone.

python benchmarks/start_up.py [FILE] --cores 1
"""

import os
import sys
from pathlib import Path
from statistics import median

from running import OURS, RC2_B, on_cores, parser_for, run, warm_up

TINY = Path(__file__).parents[1] / "sample_instances" / "track-example-1.wcnf"


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("file", type=Path, nargs="?", default=TINY)
    parser.add_argument("--repeats", type=int, default=25)
    options = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the command line has it
    commands = {
        "RC2-B": [*RC2_B, 3, options.file],
        "maxsat-explorer": [*OURS, options.file, 3],
        "NumPy and PySAT alone": [sys.executable, "-c", "import numpy, pysat.solvers"],
    }
    warm_up()
    rounds = on_cores(
        lambda _: [run(command, 10).seconds for command in commands.values()],
        range(options.repeats),
        options.cores,
    )
    medians = [median(times) for times in zip(*rounds, strict=True)]
    for name, seconds in zip(commands, medians, strict=True):
        print(f"{name}\t{seconds:.3f} s\t{seconds / medians[0]:.1f} times RC2-B's")


if __name__ == "__main__":
    main()
