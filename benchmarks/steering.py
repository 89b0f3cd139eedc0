"""How soon the explorers answer on hard instances: first rows, why, a pin, and other modes.

    python benchmarks/steering.py hard.tsv

Why and the pin are about a falsified clause that one flip satisfies, if there is one. The longest
call is the longest that the exploration kept a front end from answering a key.
"""

import re
import time
from collections.abc import Callable
from pathlib import Path

from running import parser_for, read_table, warm_up

import explorer
from explorer.engine.anytime.repair import Starts
from explorer.engine.problem import Problem
from explorer.exploration import Exploration, Mode, Pin
from explorer.exploration.pins import steer

_PATIENCE = 15  # seconds


class Watch:
    def __init__(self, exploration: Exploration) -> None:
        self.exploration = exploration
        self.longest_call = 0.0

    def seconds(self, action: Callable[[], object], condition: Callable[[], object]) -> str:
        started = time.perf_counter()
        while time.perf_counter() - started < _PATIENCE:
            called = time.perf_counter()
            action()
            self.longest_call = max(self.longest_call, time.perf_counter() - called)
            if condition():
                return f"{time.perf_counter() - started:.2f}"
            action = self.exploration.poll
            time.sleep(0.02)
        return "-"


def clause_to_ask_about(solution: explorer.Solution) -> tuple[int, bool]:
    for number in solution.falsified[:20]:
        pinned = Problem(steer(solution.instance, [Pin("clause", number, True)]))
        if Starts(pinned, [solution.packed_values]).solutions:
            return number, True
    return solution.falsified[0], False


def measure(path: Path) -> None:
    with Exploration(explorer.load(path)) as exploration:
        watch, poll = Watch(exploration), exploration.poll
        cells = [watch.seconds(poll, lambda: exploration.rows)]
        cells.append(watch.seconds(poll, lambda: len(exploration.rows) >= 10))
        exploration.wait(1)
        exploration.select(1)
        number, by_flip = clause_to_ask_about(exploration.solutions[0])
        cells.append("yes" if by_flip else "no")
        for action, condition in (
            (lambda: exploration.why(number), lambda: _is_answered(exploration)),
            (lambda: exploration.pin_clause(number), lambda: _is_filled(exploration)),
        ):
            cells.append(watch.seconds(action, condition))
            exploration.drop_question()
        exploration.undo()
        for mode in (Mode("distance", 3), Mode("stepwise"), Mode("diverse", 5)):
            cells.append(
                watch.seconds(lambda m=mode: exploration.switch(m), lambda: exploration.rows)
            )
        print(path.name[:20], *cells, round(watch.longest_call * 1000), sep="\t", flush=True)


def _is_answered(exploration: Exploration) -> bool:
    why = exploration.question
    return why is not None and (why.exchange is not None or why.forbidden_by is not None)


def _is_filled(exploration: Exploration) -> bool:
    return bool(exploration.rows or exploration.listing.ending)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("table", type=Path)
    options = parser.parse_args()
    warm_up()
    columns = "instance,first row,then ten,flip,why,pin,distance,steps,diverse,longest call (ms)"
    print(columns.replace(",", "\t"))
    for row in read_table(options.table):
        if re.search(options.only, row["instance"]):
            measure(options.table.parent / row["instance"])


if __name__ == "__main__":
    main()
