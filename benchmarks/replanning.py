"""A ward's front of cover against requests, and its repair after a sick call, as in an explorer.

    python benchmarks/replanning.py WARD MODELS

MODELS is as for `rosters.py`. It runs on one core. Building the ward counts towards the front's
time. For the repair, three nurses in turn are barred from a day on which they work, and the time
runs from asking to stay near the cheapest point. The ward's own rules judge each plan.
"""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from rosters import models_in
from running import on_cores, parser_for, warm_up

import explorer
from explorer.exploration import Exploration, Mode, Pin


def wait(view: Exploration, is_done: Callable[[], object], until: float) -> None:
    while not is_done() and time.perf_counter() < until:
        view.poll()
        time.sleep(0.01)


def judge(models: Any, ward: Any, plan: explorer.Solution) -> None:
    if models.judge(ward, models.plan_of(ward, plan)) != plan.cost - plan.costs.get("changes", 0):
        raise SystemExit("the judge does not agree with our cost")


def repair(models: Any, ward: Any, old: explorer.Solution, nurse: str) -> None:
    shifts = models.plan_of(ward, old)[nurse]
    day = next(day for day in [*ward.days[len(ward.days) // 2 :], *ward.days] if shifts[day])
    numbers = {name: number for number, name in old.instance.names.items()}
    barred = [Pin.on_literal(-numbers[f"{nurse} day {day} {shift}"]) for shift in ward.minutes]
    with Exploration(old.instance) as view:  # it knows no other plan
        started = time.perf_counter()
        view.stay_near(old)
        view.pin(*barred)
        for title, is_done in (
            ("first", lambda: view.rows),
            ("proven", lambda: view.rows and view.solutions[0].proven),
        ):
            wait(view, is_done, started + 10)
            if is_done():
                judge(models, ward, plan := view.solutions[0])
                seconds = time.perf_counter() - started
                print(f"{nurse} off on day {day}, {title}: {seconds:.2f} s", plan.costs, flush=True)


def measure(models: Any, ward: Any) -> None:
    started = time.perf_counter()
    instance = explorer.load(models.model(ward))
    with Exploration(instance, mode=Mode("front", groups=("cover", "requests"))) as view:
        for moment in (1, 3, 10):
            wait(view, lambda: False, started + moment)
            points, proven = view.front.points, sum(each.proven for each in view.solutions)
            print(f"{len(points)} points at {moment} s, {proven} proven:", *points, flush=True)
        plans = list(view.solutions)
    for plan in plans:
        judge(models, ward, plan)
    for nurse in list(ward.staff)[:: len(ward.staff) // 3][:3]:
        repair(models, ward, min(plans, key=lambda each: each.cost), nurse)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("ward", type=Path)
    parser.add_argument("models", type=Path)
    options = parser.parse_args()
    models = models_in(options.models)
    warm_up()
    list(on_cores(lambda ward: measure(models, ward), [models.read(options.ward)], 1))


if __name__ == "__main__":
    main()
