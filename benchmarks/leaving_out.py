"""A top-k search without some of its strategies, as a process that other benchmarks run.

    python benchmarks/leaving_out.py FILE K [STRATEGY...]

Prints a line of JSON for each solution, and a last one with the time and the strategies.
"""

import json
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from running import run

import explorer
from explorer.engine.events import Exhausted, SolutionProven, Waiting
from explorer.engine.portfolio import Slot, Steps
from explorer.engine.problem import Problem
from explorer.engine.requests import TopKRequest
from explorer.engine.start import start_search
from explorer.engine.top_k.schedule import Schedule
from explorer.engine.top_k.strategies import Strategies
from explorer.values.costs import format_cost

SPECIAL_TREES = "special trees"  # leaves the tree search over clauses, which shares no bound
_TREE = "branch and bound"


def without(path: object, k: int, left_out: list[str], seconds: float) -> tuple[list[str], Any]:
    """The costs, and the last line if the search came to an end."""
    lines = list(
        map(json.loads, run([sys.executable, __file__, path, k, *left_out], seconds).lines)
    )
    summary = lines.pop() if lines and isinstance(lines[-1], dict) else None
    return lines, summary


def second_opinion(path: Path, k: int, seconds: float) -> list[str]:
    """The costs by a search without the strategies that proved them in the usual one."""
    if not (summary := without(path, k, [], seconds)[1]):
        return []
    problem = Problem(explorer.load(path))
    is_special = all(each.lengths.max(initial=0) <= 2 for each in (problem.hard, problem.soft))
    left_out = [
        SPECIAL_TREES if each == _TREE and is_special else each for each in summary["provers"]
    ]
    return without(path, k, left_out, seconds)[0]


def main(path: str, k: str, *left_out: str) -> None:
    """Parts of an instance do without the strategies too."""
    search, usual = start_search(TopKRequest(explorer.load(path))), Schedule.slots
    ledger, floors = search.ledger, {}  # by strategy that had a turn, the last floor that it raised

    def watched(slot: Slot) -> Steps[None]:
        floor = ledger.floor
        floors[slot.activity] = None
        for event in slot.start():
            if ledger.floor > floor:
                floors[slot.activity] = ledger.floor
            yield event
            floor = ledger.floor

    Schedule.slots = lambda self: [
        replace(slot, start=partial(watched, slot))
        for slot in usual(self)
        if slot.activity not in left_out
    ]
    if SPECIAL_TREES in left_out:
        Strategies.graph, Strategies.suits_cycles = None, False
    search.wanted, started = int(k), time.process_time()
    for event in search.events():
        if isinstance(event, SolutionProven | Exhausted):
            cost = "end" if isinstance(event, Exhausted) else format_cost(event.solution.cost)
            print(json.dumps(cost), flush=True)
        elif isinstance(event, Waiting):
            break
    optimum = ledger.listed[0].cost if ledger.listed else ledger.floor
    provers = [name for name, floor in floors.items() if floor is not None and floor >= optimum]
    seconds = time.process_time() - started
    print(json.dumps({"seconds": seconds, "turns": list(floors), "provers": provers}))


if __name__ == "__main__":
    main(*sys.argv[1:])
