"""Diversified top-k beside our own LS-DTKMS, against LS-DTKMS's published coverage.

    python benchmarks/diverse.py --cliques cliques.tsv --cores 2
    python benchmarks/diverse.py --families families.tsv FOLDER --cores 2

cliques.tsv has the columns `instance` (a path beside it), `k` and `ls_dtkms_600s`. families.tsv
has `family` (a folder in FOLDER), `ls_dtkms_k2` and `ls_dtkms_k5`, which are means.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from running import OURS, on_cores, parser_for, read_table, run, solutions_in, warm_up

import explorer
from explorer.values.solution import coverage_units


@dataclass
class Case:
    name: str
    paths: list[Path]
    k: int
    published: float


@dataclass
class Answer:
    coverage: int
    proven: bool
    megabytes: float


def answer(path: Path, k: int, algorithm: str, seconds: float) -> Answer:
    options = ["--diverse", "--algorithm", algorithm, "--time-limit", seconds, "--v-format", "bits"]
    result = run([*OURS, path, k, *options], seconds + 2)
    instance = explorer.load(path)
    members = solutions_in(instance, result.lines)
    if len(members) > k or not result.finished:
        raise SystemExit(f"{path}: too many solutions, or too late")
    coverage = coverage_units(instance, members)
    return Answer(coverage, "s OPTIMUM FOUND" in result.lines, result.megabytes)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--cliques", type=Path)
    parser.add_argument("--families", type=Path, nargs=2, metavar=("TABLE", "FOLDER"))
    parser.add_argument("--seconds", type=float, help="10 for cliques and 60 for families")
    parser.add_argument("--algorithms", nargs="+", default=["auto", "ls-dtkms"])
    options = parser.parse_args()
    if options.cliques:
        cases = [
            Case(
                row["instance"],
                [options.cliques.parent / row["instance"]],
                int(row["k"]),
                float(row["ls_dtkms_600s"]),
            )
            for row in read_table(options.cliques)
        ]
    elif options.families:
        table, folder = options.families
        cases = [
            Case(
                row["family"],
                sorted((folder / row["family"]).iterdir()),
                k,
                float(row[f"ls_dtkms_k{k}"]),
            )
            for row in read_table(table)
            for k in (2, 5)
        ]
    else:
        parser.error("give --cliques or --families")
    cases = [case for case in cases if re.search(options.only, f"{case.name}:{case.k}")]
    seconds = options.seconds or (10 if options.cliques else 60)
    warm_up()
    runs = [
        (path, case.k, algorithm, seconds)
        for case in cases
        for algorithm in options.algorithms
        for path in case.paths
    ]
    answers = on_cores(lambda arguments: answer(*arguments), runs, options.cores)
    ratios: dict[str, list[float]] = {algorithm: [] for algorithm in options.algorithms}
    proofs: dict[str, list[bool]] = {algorithm: [] for algorithm in options.algorithms}
    print("case\tk\tpublished", *(f"{name}\tproven\tMB" for name in options.algorithms), sep="\t")
    for case in cases:
        cells = []
        for algorithm in options.algorithms:
            found = [next(answers) for _ in case.paths]
            mean = round(fmean(each.coverage for each in found), 1)  # as the published means are
            ratios[algorithm].append(mean / case.published)
            proofs[algorithm] += [each.proven for each in found]
            cells += [f"{mean:g}", sum(each.proven for each in found)]
            cells.append(round(max(each.megabytes for each in found)))
        print(case.name, case.k, f"{case.published:g}", *cells, sep="\t", flush=True)
    for algorithm, values in ratios.items():
        print(
            f"{algorithm}: at least the published figure in {sum(each >= 1 for each in values)} "
            f"of {len(values)}, mean ratio {fmean(values):.3f}, least {min(values):.3f}, "
            f"{sum(proofs[algorithm])} of {len(proofs[algorithm])} answers proven"
        )


if __name__ == "__main__":
    main()
