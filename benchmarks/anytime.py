"""Good solutions of hard instances, by the anytime track's score: (best known + 1) / (cost + 1).

    python benchmarks/anytime.py hard.tsv --cores 2                 # solve, at 3, 15 and 60 s
    python benchmarks/anytime.py hard.tsv --cores 2 --batch 10 --seconds 15

The table has the columns `instance`, a path from its own folder, and `best_known`. A cost below
that counts as 1.
"""

import re
from itertools import combinations
from pathlib import Path
from statistics import fmean

from running import OURS, command_of, on_cores, parser_for, read_table, run, solutions_in, warm_up

import explorer


def score(best_known: int, cost: int | None) -> float:
    return 0.0 if cost is None else min(1.0, (best_known + 1) / (cost + 1))


def solve(path: Path, best_known: int, moments: list[float], command: list[str]) -> list[float]:
    result = run([*command, "solve", path, "--v-format", "bits"], moments[-1])
    timed = zip(result.times, result.lines, strict=True)
    found = [(time, int(line[2:])) for time, line in timed if line.startswith("o ")]
    last = [solution.cost for solution in solutions_in(explorer.load(path), result.lines)]
    if last != [cost for _, cost in found[-1:]]:
        raise SystemExit(f"{path}: the last o-line is not the v-line's cost")
    costs = [min((cost for time, cost in found if time <= each), default=None) for each in moments]
    first = f"{found[0][0]:.1f}" if found else "-"
    print(path.name, best_known, *costs, first, round(result.megabytes), sep="\t", flush=True)
    return [score(best_known, cost) for cost in costs]


def batch(path: Path, best_known: int, seconds: float, k: int) -> list[float]:
    result = run([*OURS, path, k, "--unproven", "--time-limit", 999, "--v-format", "bits"], seconds)
    solutions = solutions_in(explorer.load(path), result.lines)
    if not all(a.distance(b) and a.cost <= b.cost for a, b in combinations(solutions, 2)):
        raise SystemExit(f"{path}: the list repeats a solution, or is out of order")
    costs = [solution.units for solution in solutions] or [None]
    late = f"{max(0, result.seconds - seconds):.2f}"
    print(path.name, best_known, len(solutions), costs[0], costs[-1], late, sep="\t", flush=True)
    return [score(best_known, costs[0])]


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--seconds", type=float, nargs="+", default=[3, 15, 60])
    parser.add_argument("--batch", type=int, metavar="K")
    parser.add_argument("--beside", type=Path, help="another clone, which solves each next")
    options = parser.parse_args()
    cases = [
        (options.table.parent / row["instance"], int(row["best_known"]))
        for row in read_table(options.table)
        if re.search(options.only, row["instance"])
    ]
    warm_up()
    if options.batch:
        print("instance\tbest known\tsolutions\tfirst\tlast\tafter SIGTERM (s)")
    else:
        moments = [f"at {each:g} s" for each in options.seconds]
        print("instance", "best known", *moments, "first (s)", "MB", sep="\t")
    commands = [OURS, *map(command_of, filter(None, [options.beside]))]

    def measure(case: tuple[Path, int]) -> list[float]:
        if options.batch:
            return batch(*case, options.seconds[-1], options.batch)
        return [each for command in commands for each in solve(*case, options.seconds, command)]

    scores = on_cores(measure, cases, options.cores)
    print("mean score:", *(f"{fmean(each):.3f}" for each in zip(*scores, strict=True)))


if __name__ == "__main__":
    main()
