"""Building wards with sums: time, clauses and memory as they grow, and their costs by a judge.

    python benchmarks/modelling.py MODELS ROSTERS

MODELS is a folder with `rosters.py`, whose functions `read`, `model`, `plan_of` and `judge` read a
ward, write it as a `Model`, and give the cost of a plan without one. ROSTERS has the files of
Curtois and Qu's benchmark. Each build is a fresh process, and is timed in CPU time. Needs Linux.
"""

import argparse
import multiprocessing
import resource
import runpy
import time
from pathlib import Path
from types import SimpleNamespace

import explorer
import explorer.modelling


def rosters_in(models: Path) -> SimpleNamespace:
    return SimpleNamespace(**runpy.run_path(str(models / "rosters.py")))


def enlarged(ward: SimpleNamespace, times: int) -> SimpleNamespace:
    """One ward with so many times the nurses and the demand, so that its sums grow longer too."""

    def twins(name: str) -> list[str]:
        return [f"{name}{number}" for number in range(times)]

    def by_nurse(table: dict) -> dict:
        return {twin: value for name, value in table.items() for twin in twins(name)}

    def requests(rows: list) -> list:
        return [(twin, *rest) for name, *rest in rows for twin in twins(name)]

    larger = {
        "staff": by_nurse(ward.staff),
        "off": by_nurse(ward.off),
        "wanted": requests(ward.wanted),
        "unwanted": requests(ward.unwanted),
        "cover": [(day, shift, needed * times, *rest) for day, shift, needed, *rest in ward.cover],
    }
    return SimpleNamespace(**vars(ward) | larger)


def build(models: Path, path: Path, times: int) -> tuple[float, float, int, int]:
    rosters = rosters_in(models)
    ward = enlarged(rosters.read(path), times)
    before, started = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
    instance = rosters.model(ward).instance()
    seconds = time.process_time() - started
    megabytes = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) * 1024 / 1e6
    return seconds, megabytes, len(instance.names), len(instance.hard) + len(instance.soft)


def judged(models: Path, path: Path, seconds: float) -> list[tuple[int, int | None]]:
    """Our cost and the judge's, for up to ten solutions."""
    rosters = rosters_in(models)
    ward = rosters.read(path)
    found = explorer.top_k(rosters.model(ward), 10, unproven=True, time_limit=seconds)
    return [(each.cost, rosters.judge(ward, rosters.plan_of(ward, each))) for each in found]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("models", type=Path)
    parser.add_argument("rosters", type=Path)
    parser.add_argument("--repeats", type=int, default=3, help="builds, of which the best counts")
    parser.add_argument("--seconds", type=float, default=10, help="of each search; 0 for none")
    options = parser.parse_args()
    print("times\tdecisions\tclauses\tseconds\tMB")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for times in (1, 2, 5, 10):
            case = options.models, options.rosters / "Instance10.txt", times
            seconds, megabytes, *sizes = min(
                pool.apply(build, case) for _ in range(options.repeats)
            )
            print(times, *sizes, f"{seconds:.2f}", f"{megabytes:.0f}", sep="\t", flush=True)
    if options.seconds:
        print("\nroster\tsolutions\tagreeing\tleast cost")
        for path in sorted(options.rosters.glob("*.txt"), key=lambda each: (len(each.name), each)):
            costs = judged(options.models, path, options.seconds)
            agreeing = sum(ours == theirs for ours, theirs in costs)
            least = min((ours for ours, _ in costs), default="-")
            print(path.stem, len(costs), agreeing, least, sep="\t", flush=True)


if __name__ == "__main__":
    main()
