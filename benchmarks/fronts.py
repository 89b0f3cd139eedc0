"""The `pareto` command on the files of a table, each on one core, with every point checked.

    python benchmarks/fronts.py fronts.tsv --cp-sat

The table has the columns `instance`, a path from its own folder, and `points`: their number, or all
of them as `0,4 2,2`. The peer, for OPB files, needs OR-Tools. It minimises the sum of the
objectives, rules out what that point covers, and solves again; its reading is not timed.

A hypervolume is the share of a box that the points cover, over the share that the points of both
cover. The box reaches from the best of each objective to a tenth of its range beyond the worst, and
is sampled. The exit code is 1 if anything is wrong.
"""

import re
import sys
import time
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np
from pseudo_boolean import Statements, cost_of, for_cp_sat, read_statements
from running import OURS, on_cores, parser_for, read_table, run, warm_up

Point = tuple[int, ...]
SAMPLES = 200_000


def by_cp_sat(file: Statements, seconds: float) -> tuple[list[Point], bool, float]:
    """Its points, whether they are all, and its seconds."""
    from ortools.sat.python import cp_model

    model, _, objectives = for_cp_sat(file)
    solver, points, started = cp_model.CpSolver(), [], time.perf_counter()
    solver.parameters.num_workers, status = 1, cp_model.OPTIMAL
    while status == cp_model.OPTIMAL and (left := started + seconds - time.perf_counter()) > 0:
        solver.parameters.max_time_in_seconds = left
        if (status := solver.solve(model)) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            points.append(tuple(map(solver.value, objectives)))
            model.add_bool_or(lower := [model.new_bool_var("") for _ in objectives])
            for objective, value, is_lower in zip(objectives, points[-1], lower, strict=True):
                model.add(objective < value).only_enforce_if(is_lower)
    return points, status == cp_model.INFEASIBLE, time.perf_counter() - started


def hypervolumes(*fronts: list[Point]) -> list[float]:
    both = np.array([point for front in fronts for point in front], float)
    if not len(both):
        return [0.0] * len(fronts)
    best, ranges = both.min(axis=0), np.maximum(1, np.ptp(both, axis=0))
    samples = best + 1.1 * ranges * np.random.default_rng(0).random((SAMPLES, len(best)))
    covered = np.zeros((len(fronts), SAMPLES), bool)
    for row, front in zip(covered, fronts, strict=True):
        for point in front:
            row |= (samples >= point).all(axis=1)
    return (covered.sum(axis=1) / covered.any(axis=0).sum()).tolist()


def fault_of(file: Statements, points: list[Point], lines: list[str], known: str) -> str:
    v_lines = [line for line in lines if line.startswith("v ")]
    for point, line in zip(points, v_lines, strict=True):
        parts = (cost_of(replace(file, objectives=[each]), line) for each in file.objectives)
        if file.objectives and tuple(parts) != point:
            return f"the v-line of {point} is none, or costs something else"
    if any(all(map(int.__le__, *pair)) for pair in permutations(points, 2)):
        return "a point covers another"
    if "s COMPLETE" not in lines:
        return ""
    if "," not in known:
        return "" if len(points) == int(known) else "not the known number of points"
    right = {tuple(map(int, each.split(","))) for each in known.split()}
    return "" if set(points) == right else "not the known points"


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="for each file")
    parser.add_argument("--cp-sat", action="store_true", help="run it too; it needs ortools")
    options = parser.parse_args()

    def measure(case: dict[str, str]) -> dict[str, object]:
        path = options.table.parent / case["instance"]
        done, file = run([*OURS, "pareto", path], options.seconds), read_statements(path)
        found = (re.match(r"c point \d+ costs((?: -?\d+)+)", line) for line in done.lines)
        points = [tuple(map(int, each[1].split())) for each in found if each]
        row = {
            "instance": case["instance"],
            "points": len(points),
            "complete": "s COMPLETE" in done.lines and done.finished,
            "seconds": f"{done.seconds:.1f}",
            "megabytes": f"{done.megabytes:.0f}",
        }
        if options.cp_sat:
            theirs, is_complete, seconds = by_cp_sat(file, options.seconds)
            ours, peers = hypervolumes(points, theirs)
            row |= {"hypervolume": f"{ours:.3f}", "cp_sat_hypervolume": f"{peers:.3f}"}
            row |= {"cp_sat_points": len(theirs), "cp_sat_complete": is_complete}
            row |= {"cp_sat_seconds": f"{seconds:.1f}"}
        return row | {"fault": fault_of(file, points, done.lines, case["points"])}

    warm_up()
    rows: list[dict[str, object]] = []
    cases = [
        each for each in read_table(options.table) if re.search(options.only, each["instance"])
    ]
    for row in on_cores(measure, cases, options.cores):
        if not rows:
            print(*row, sep="\t")
        print(*row.values(), sep="\t", flush=True)
        rows.append(row)
    complete, wrong, peers = (
        sum(bool(row.get(column)) for row in rows)
        for column in ("complete", "fault", "cp_sat_complete")
    )
    summary = f"{complete} of {len(rows)} complete in {options.seconds:g} s, {wrong} wrong"
    print(summary + f"; CP-SAT completes {peers}" * options.cp_sat)
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
