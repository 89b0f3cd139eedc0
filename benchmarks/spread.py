"""Five solutions within 10% of the optimum, against greedy CP-SAT's least distance.

    python benchmarks/spread.py spread.tsv --cores 2

The table has the columns `instance`, a path from its own folder, `optimum` and `cpsat_greedy`.
"""

import re
from itertools import combinations
from pathlib import Path
from statistics import fmean

from running import OURS, on_cores, parser_for, read_table, run, solutions_in, warm_up

import explorer


def measure(path: Path, optimum: int, peer: int, seconds: float) -> float:
    words = [path, 5, "--spread", "--within", "10%", "--time-limit", seconds, "--v-format", "bits"]
    result = run([*OURS, *words], seconds + 5)
    members = solutions_in(explorer.load(path), result.lines)
    costs = [member.units for member in members]
    is_valid = len(members) == 5 and min(costs) == optimum and max(costs) * 10 <= optimum * 11
    distance = min(a.distance(b) for a, b in combinations(members, 2)) if is_valid else 0
    claim = next(line for line in result.lines if line.startswith("c least distance"))
    cells = path.name, peer, distance, *claim.split()[-2:], f"{result.seconds:.1f}"
    print("\t".join(map(str, cells)) + "\n", end="", flush=True)  # in one piece, as threads print
    return distance / peer


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    options = parser.parse_args()
    cases = [
        (options.table.parent / row["instance"], int(row["optimum"]), int(row["cpsat_greedy"]))
        for row in read_table(options.table)
        if re.search(options.only, row["instance"])
    ]
    warm_up()
    print("instance\tCP-SAT\tdistance\tupper bound\tproof\tseconds")
    ratios = list(on_cores(lambda case: measure(*case, options.seconds), cases, options.cores))
    wins = sum(each >= 1 for each in ratios)
    print(f"at least CP-SAT's in {wins} of {len(ratios)}, mean ratio {fmean(ratios):.2f}")


if __name__ == "__main__":
    main()
