"""The swarm test at length: random thresholds and strategies on tiny formulas, against brute force.

    python benchmarks/swarm.py --cases 20000 --cores 2

Prints each case that fails, and in how many cases each technique ran. Exits with 1 if a case fails,
or if a technique never ran in a run of at least 1,000.
"""

import sys
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from running import parser_for

sys.path.append(str(Path(__file__).parents[1]))
from tests.swarm.cases import EVERYTHING, run_case


def outcome(seed: int) -> set[str] | str:
    try:
        return run_case(seed)
    except Exception:
        return traceback.format_exc(limit=-4)


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--cases", type=int, default=20_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.cases)
    counts, failures = Counter[str](), 0
    with ProcessPoolExecutor(options.cores) as pool:
        for seed, result in zip(seeds, pool.map(outcome, seeds, chunksize=20), strict=True):
            if isinstance(result, str):
                failures += 1
                print(f"case {seed} fails\n{result}", flush=True)
            else:
                counts.update(result)
    for name in sorted(EVERYTHING):
        print(name, counts[name], sep="\t")
    print(f"{failures} of {len(seeds)} cases fail")
    return int(failures > 0 or (len(seeds) >= 1000 and len(counts) < len(EVERYTHING)))


if __name__ == "__main__":
    sys.exit(main())
