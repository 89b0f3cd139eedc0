"""Every algorithm against PySAT's RC2 on generated instances of 30 to 120 variables.

    python benchmarks/differential.py --seeds 20 --cores 2

Exits with 1 if any cost differs. A list that its time limit cuts short is compared as far as it is.
"""

import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from running import parser_for

sys.path.append(str(Path(__file__).parents[1]))
from tests.differential import CONFIGURATIONS, SHAPES, cheapest_costs, generate, our_costs


def compare(shape, seed: int, k: int, seconds: float) -> list[tuple[str, str]]:
    instance = generate(shape, seed)
    expected, verdicts = cheapest_costs(*instance, k), []
    for name, options in CONFIGURATIONS.items():
        costs = our_costs(*instance, k, seed=seed, time_limit=seconds, **options)
        verdict = (
            "same" if costs == expected else "short" if costs == expected[: len(costs)] else ""
        )
        verdicts.append((name, verdict or "WRONG"))
    return verdicts


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("-k", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=3)
    options = parser.parse_args()
    shapes = [shape for shape in SHAPES if re.search(options.only, shape.__name__)]
    totals = dict.fromkeys(["same", "short", "WRONG"], 0)
    with ProcessPoolExecutor(options.cores) as pool:
        runs = {
            (shape.__name__, seed): pool.submit(compare, shape, seed, options.k, options.seconds)
            for seed in range(options.seeds)
            for shape in shapes
        }
        for case, run in runs.items():
            for name, verdict in run.result():
                totals[verdict] += 1
                if verdict != "same":
                    print(*case, name, verdict, sep="\t", flush=True)
    print(totals)
    return int(totals["WRONG"] > 0)


if __name__ == "__main__":
    sys.exit(main())
