"""A search without some of its strategies, as a process that other benchmarks run.

    python benchmarks/leaving_out.py FILE QUESTION K SECONDS [LEFT_OUT...]

Left out is a strategy, as `top_k.flips`, or a technique by its threshold, as `TIES.hard_call=1e9`.
Prints JSON with the answer, the time and the strategies that had a turn.
"""

import json
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from running import run

import explorer
from explorer.engine import portfolio, requests, tuning
from explorer.engine.events import Waiting
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.start import start_search
from explorer.values.costs import format_cost
from explorer.values.within import Within
from explorer.worker import Answer

QUESTIONS = {
    "list": lambda instance, k: requests.TopKRequest(instance),
    "unproven": lambda instance, k: requests.TopKRequest(instance, unproven=True),
    "solve": lambda instance, k: requests.OptimumRequest(instance),
    "spread": lambda instance, k: requests.SpreadRequest(instance, k, within=Within.parse("10%")),
    "diverse": requests.DiverseRequest,
}
_TREE = "top_k.branch_and_bound"
_SPECIAL_TREES = ["TREES.most_vertices=0", "CYCLES.state_up_to=0"]  # the plain one shares no bound


def without(path: object, question: str, k: int, seconds: float, left_out: list[str]) -> Any:
    lines = run(
        [sys.executable, __file__, path, question, k, seconds, *left_out], seconds + 9
    ).lines
    return json.loads(lines[0]) if lines else None


def second_opinion(path: Path, k: int, seconds: float) -> list[str]:
    """The costs by a search without the strategies that proved them in the usual one."""
    if not (usual := without(path, "list", k, seconds, [])):
        return []
    instance, left_out = explorer.load(path), usual["provers"]
    is_special = all(each.lengths.max(initial=0) <= 2 for each in (instance.hard, instance.soft))
    if is_special and _TREE in left_out:
        left_out = [each for each in left_out if each != _TREE] + _SPECIAL_TREES
    return (without(path, "list", k, seconds, left_out) or {"costs": []})["costs"]


def _leave_out(left_out: tuple[str, ...], floors: dict[str, int | None], search: Any) -> None:
    """Parts of an instance do without them too. `floors` has the last that each has raised."""
    usual, ledger = portfolio.slots_of, getattr(search, "ledger", None)

    def watched(name: str, slot: Slot) -> Steps[None]:
        floor = ledger and ledger.floor
        floors.setdefault(name, None)
        for event in slot.start():
            if ledger and ledger.floor > floor:
                floors[name] = ledger.floor
            yield event
            floor = ledger and ledger.floor

    def slots_of(package: str, names: list[str], context: object) -> Iterator[Slot]:
        for name in names:
            if (title := f"{package}.{name}") not in left_out:
                for slot in usual(package, [name], context):
                    yield replace(slot, start=partial(watched, title, slot))

    portfolio.slots_of = slots_of
    for setting in (each for each in left_out if "=" in each):
        group, name, value = setting.replace("=", ".", 1).split(".", 2)
        setattr(getattr(tuning, group), name, int(float(value)))


def main(path: str, question: str, k: str, seconds: str, *left_out: str) -> None:
    search, answer, floors = (
        start_search(QUESTIONS[question](explorer.load(path), int(k))),
        Answer(),
        {},
    )
    _leave_out(left_out, floors, search)
    search.wanted, started = int(k), time.process_time()
    for event in search.events():
        answer.take(event)
        if isinstance(event, Waiting) or time.process_time() - started > float(seconds):
            break
    listed = [each.solution for each in answer.arrived]
    best, optimum = answer.best_set, listed[0].units if listed else 0
    rows = best.solutions if best is not None else listed + answer.in_hand(int(k) - len(listed))
    summary = {
        "seconds": time.process_time() - started,
        "costs": [format_cost(each.cost) for each in listed] + ["end"] * bool(answer.ending),
        "units": [each.units for each in rows or filter(None, [answer.best])],
        "merit": None
        if best is None
        else float(best.distance if question == "spread" else best.coverage),
        "bound": None if best is None else float(best.upper_bound),
        "turns": list(floors),
        "provers": [
            name for name, floor in floors.items() if floor is not None and floor >= optimum
        ],
    }
    print(json.dumps(summary))


if __name__ == "__main__":
    main(*sys.argv[1:])
