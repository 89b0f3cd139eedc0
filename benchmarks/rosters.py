"""Nurse rosters with sums, by the score (best known + 1) / (cost + 1). Building counts as time.

    python benchmarks/rosters.py rosters.tsv MODELS                # ours, at 3, 20 and 60 s
    python benchmarks/rosters.py rosters.tsv MODELS --peers 20     # CP-SAT and HiGHS too
    python benchmarks/rosters.py rosters.tsv MODELS --explore --only Instance7

The table has the columns `instance`, a path from its own folder, and `best_known`. MODELS is a
folder with `rosters.py`, which reads, models and judges Curtois and Qu's wards. Each run is a
process of its own on one core. The peers need OR-Tools.
"""

import importlib.util
import json
import re
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from typing import Any

from roster_peers import PEERS
from running import on_cores, parser_for, read_table, warm_up

import explorer
from explorer.engine.requests import OptimumRequest
from explorer.exploration import Exploration, Mode
from explorer.values.settings import DEFAULT_SECONDS
from explorer.worker.driver import Driver

Trace = list[tuple[float, int | None, int | None]]  # seconds, cost and bound


def models_in(folder: Path) -> Any:
    spec = importlib.util.spec_from_file_location("ward_models", folder / "rosters.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def ours(models: Any, ward: Any, seconds: float) -> Trace:
    """What `explorer.solve` does, with a look at its answer after each step."""
    started, trace = time.perf_counter(), Trace()
    request = OptimumRequest(explorer.load(models.model(ward)))
    with Driver(request, 1, max(0.01, seconds - (time.perf_counter() - started))) as run:
        while not run.answer.arrived and run.advance():
            best = run.answer.best
            trace.append(
                (time.perf_counter() - started, best and best.cost, run.answer.lower_bound)
            )
    if (best := run.answer.best) and models.judge(ward, models.plan_of(ward, best)) != best.cost:
        raise SystemExit("the judge does not agree with our cost")
    return trace


def explore(models: Any, ward: Any) -> None:
    started = time.perf_counter()

    def wait(title: str, is_done: Callable[[], object]) -> None:
        nonlocal started
        while not is_done():
            view.poll()
            time.sleep(0.01)
        costs = [each.cost for each in view.solutions]
        print(f"{title}: {time.perf_counter() - started:.2f} s, {costs}", flush=True)
        started = time.perf_counter()

    with Exploration(explorer.load(models.model(ward))) as view:
        opened = started
        wait("ten plans", lambda: len(view.rows) >= 10)
        started = opened
        wait("the list later", lambda: time.perf_counter() - opened > 5)
        best = view.rows[0]
        why = view.why(best.solution.falsified[0], best)
        wait("why", lambda: why.exchange or why.forbidden_by is not None)
        print(" ", why.describe_answer())
        view.drop_question()
        plans = [each.values for each in view.solutions]
        busiest = max(range(len(view.instance.names)), key=lambda at: sum(e[at] for e in plans))
        view.pin_variable(busiest + 1, False)
        wait("a pin", lambda: view.rows)
        view.undo()
        view.tell_apart("named")
        view.limit("10%")
        view.switch(Mode("spread", 5))
        wait("five plans", lambda: len(view.rows) >= 5)
        wait("the spread later", lambda: view.listing.seconds > DEFAULT_SECONDS - 1)
        print("  least distance", view.listing.spread.distance)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("models", type=Path)
    parser.add_argument("--seconds", type=float, nargs="+", default=[3, 20, 60])
    parser.add_argument("--peers", type=float, default=0, metavar="SECONDS")
    parser.add_argument("--explore", action="store_true", help="time the explorers' answers")
    parser.add_argument("--run", nargs=3, help="one run, in this process: SOLVER FILE SECONDS")
    options = parser.parse_args()
    models = models_in(options.models)
    if options.run:
        solver, path, seconds = options.run
        solve = ours if solver == "ours" else PEERS[solver]
        print(json.dumps(solve(models, models.read(path), float(seconds))))
        return
    rows = [row for row in read_table(options.table) if re.search(options.only, row["instance"])]
    warm_up()
    if options.explore:
        wards = [models.read(options.table.parent / row["instance"]) for row in rows]
        list(on_cores(lambda ward: explore(models, ward), wards, 1))
        return
    moments = {"ours": options.seconds} | {name: [options.peers] for name in PEERS if options.peers}

    def measure(row: dict[str, str]) -> dict[str, float]:
        path, best_known, scores = (
            options.table.parent / row["instance"],
            int(row["best_known"]),
            {},
        )
        for solver, times in moments.items():
            command = [sys.executable, *sys.argv, "--run", solver, str(path), str(times[-1])]
            trace = json.loads(subprocess.check_output(command).splitlines()[-1])
            first = next((f"{at:.1f}" for at, cost, _ in trace if cost is not None), "-")
            shown = [path.stem, best_known, solver, f"first {first}"]
            for moment in times:
                _, cost, bound = max([[0, None, 0], *(e for e in trace if e[0] <= moment + 0.1)])
                shown.append(f"{cost} >= {bound}")
                scores[f"{solver} at {moment:g} s"] = (best_known + 1) / (cost + 1) if cost else 0
                scores[f"{solver}'s bound at {moment:g} s"] = max(0, bound or 0) / best_known
            print(*shown, sep="\t", flush=True)
        return scores

    results = list(on_cores(measure, rows, options.cores))
    for title in results[0]:
        print(f"{title}: {fmean(each[title] for each in results):.3f}")


if __name__ == "__main__":
    main()
