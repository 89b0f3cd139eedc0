"""Top-k beside RC2-B, as the top-k track scores it, with every cost checked.

    python benchmarks/top_k.py FOLDER --reference top-k.tsv --cores 2 --plot cactus.svg

The reference has the columns `instance` and `costs`. Exits with 1 if any list is wrong.
A third of the files is set aside by a hash of their names. Tune with `--part tuning`.
"""

import hashlib
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean, median

from cactus import cactus_plot
from leaving_out import second_opinion
from running import (
    OURS,
    RC2_B,
    Run,
    command_of,
    on_cores,
    parser_for,
    read_table,
    run,
    solutions_in,
    warm_up,
)

import explorer
from explorer.values.costs import format_cost


@dataclass
class Entry:
    run: Run
    costs: list[str]  # and "end" for the empty v-line
    distinct: bool
    score: float = 0.0


@dataclass
class Row:
    name: str
    size: int
    ours: Entry
    peer: Entry
    right: bool
    unconfirmed: int  # of our lines, those that no other list has
    start_up: float  # seconds for a sample just after, since the machine's speed varies


def entry(instance: explorer.Instance, command: list[object], seconds: float) -> Entry:
    result = run(command, seconds)
    solutions = solutions_in(instance, result.lines)
    costs = [format_cost(solution.cost) for solution in solutions]
    costs += ["end"] * any(line.strip() == "v" for line in result.lines)
    result.lines = []
    return Entry(
        result, costs, len({each.packed_falsified for each in solutions}) == len(solutions)
    )


def compare(path: Path, reference: list[str], options) -> Row:
    instance, k = explorer.load(path), options.k
    command = [*OURS, path, k, "--v-format", "bits"]
    ours = entry(instance, [*command, "--algorithm", options.algorithm], options.seconds)
    theirs = [*options.beside, *command[len(OURS) :]] if options.beside else [*RC2_B, k, path]
    peer = entry(instance, theirs, options.seconds)
    start_up = run([*OURS, "timetable", 3], 10).seconds
    others = [reference, peer.costs]
    if options.confirm and max(map(len, others)) < len(ours.costs):
        others.append(second_opinion(path, k, options.confirm))
    right = ours.distinct and all(
        mine == theirs for other in others for mine, theirs in zip(ours.costs, other, strict=False)
    )
    available = min([k, *(len(each) for each in [ours.costs, *others] if "end" in each)])
    ours.score, peer.score = right * len(ours.costs) / available, len(peer.costs) / available
    size = len(instance.hard) + len(instance.soft)
    unconfirmed = max(0, len(ours.costs) - max(map(len, others)))
    return Row(path.name, size, ours, peer, right, unconfirmed, start_up)


def with_jobs(paths: list[Path], rows: list[Row], options) -> None:
    """One run at a time, on all cores. A list without lines cannot get shorter."""
    ratios, shorter = [], []
    for path, row in zip(paths, rows, strict=True):
        if row.ours.costs:
            command = [*OURS, path, options.k, "--v-format", "bits", "--jobs", options.jobs]
            ours = entry(explorer.load(path), command, options.seconds)
            pairs = zip(ours.costs, row.ours.costs, strict=False)
            row.right &= ours.distinct and all(one == other for one, other in pairs)
            ratios.append(ours.run.seconds / row.ours.run.seconds)
            shorter += [row.name] * (len(ours.costs) < len(row.ours.costs))
    print(f"with {options.jobs} jobs, on {len(ratios)}: {geometric_mean(ratios):.2f} of the time;")
    print(f"fewer lines on {shorter}; wrong lists: {sum(not row.right for row in rows)}")


def is_set_aside(name: str) -> bool:
    return hashlib.sha256(name.encode()).digest()[0] % 3 == 0


def summarise(rows: list[Row]) -> None:
    print(f"\nmean score: {fmean(row.ours.score for row in rows):.3f}", end=" ")
    print(f"against {fmean(row.peer.score for row in rows):.3f}")
    timed = [row for row in rows if row.peer.run.finished and row.peer.run.seconds > 1]
    if ratios := {row.name: row.ours.run.seconds / row.peer.run.seconds for row in timed}:
        worst = max(ratios, key=ratios.__getitem__)
        print(f"time over the peer's, on the {len(ratios)} where it finishes after 1 s:", end=" ")
        print(
            f"geometric mean {geometric_mean(ratios.values()):.3f},",
            f"worst {ratios[worst]:.2f} ({worst})",
        )
        print("of those, unfinished by us:", sum(not row.ours.run.finished for row in timed))
    start_up = median(row.start_up for row in rows)
    slow = [
        row.name
        for row in rows
        if row.peer.run.finished
        and row.ours.run.seconds > 1.5 * row.peer.run.seconds + row.start_up
    ]
    print(f"over 1.5 times its time plus our {start_up:.2f} s on a sample: {len(slow)}", *slow)
    largest = sorted(rows, key=lambda row: -row.size)[:10]
    memory = [
        row.ours.run.megabytes / row.peer.run.megabytes for row in largest if row.peer.run.megabytes
    ]
    print("memory over the peer's, largest first:", " ".join(f"{ratio:.2f}" for ratio in memory))
    print("wrong lists:", sum(not row.right for row in rows))
    print("lines that no other list has:", sum(row.unconfirmed for row in rows))


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--reference", type=Path)
    parser.add_argument("-k", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--algorithm", default="auto")
    parser.add_argument("--confirm", type=float, help="seconds for a second opinion on new lines")
    parser.add_argument("--jobs", type=int, help="afterwards, run each again with this many")
    parser.add_argument(
        "--beside", type=lambda path: command_of(Path(path)), help="another clone, as the peer"
    )
    parser.add_argument("--part", choices=["tuning", "aside"], help="otherwise both, also apart")
    parser.add_argument("--plot", type=Path)
    options = parser.parse_args()
    table = read_table(options.reference) if options.reference else []
    known = {Path(row["instance"]).name: row["costs"].strip("-").split(",") for row in table}
    paths = sorted(
        path for path in options.folder.rglob("*cnf*") if re.search(options.only, str(path))
    )
    if options.part:
        paths = [each for each in paths if is_set_aside(each.name) == (options.part == "aside")]
    warm_up()
    rows = []
    print("instance\tlines\tseconds\tMB\tpeer's lines\tseconds\tMB\tunconfirmed\tright")
    for row in on_cores(
        lambda path: compare(path, list(filter(None, known.get(path.name, []))), options),
        paths,
        options.cores,
    ):
        rows.append(row)
        cells = [
            f"{len(each.costs)}\t{each.run.seconds:.2f}\t{each.run.megabytes:.0f}"
            for each in (row.ours, row.peer)
        ]
        print(row.name, *cells, row.unconfirmed, row.right, sep="\t", flush=True)
    summarise(rows)
    if not options.part and (aside := [row for row in rows if is_set_aside(row.name)]):
        print(f"\nthe {len(aside)} that are set aside:", end="")
        summarise(aside)
    if options.jobs:
        with_jobs(paths, rows, options)
    if options.plot:
        times = {
            "maxsat-explorer": [row.ours.run.seconds for row in rows if row.ours.score == 1],
            "RC2-B": [row.peer.run.seconds for row in rows if row.peer.score == 1],
        }
        options.plot.write_text(cactus_plot(times, len(rows), options.seconds))
    return int(not all(row.right for row in rows))


if __name__ == "__main__":
    sys.exit(main())
