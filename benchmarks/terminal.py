"""How fast the terminal explorer answers: the installed command, in a pseudo-terminal.

    python benchmarks/terminal.py [FOLDER] [--plan FILE]

FOLDER holds, at any depth, the two instances of the MaxSAT Evaluation 2020 that are named below.
FILE is an instance with a large table, such as a roster saved from a model.
A key's time runs from its byte being sent to the arrival of the text that it should bring up.
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

from pseudo_terminal import Terminal

HARD = "cnf_12_center*"
LARGE = "rsdecoder5*"
SIZES = [(80, 24), (160, 48)]
CLAUSES = "Falsified by"
# In this order each key changes the screen, and the last leads back to the first.
KEYS = [
    ("v", "variables", "True in"),
    ("x", "matrix", "always falsified"),
    ("c", "compare", "Falsified only in A|takes two"),
    ("i", "clauses", CLAUSES),
    ("?", "help", "Ask and steer"),
    ("?", "close help", CLAUSES),
    ("w", "why", "Why does"),
    ("w", "close why", CLAUSES),
]
MOVES = [("k", "up", CLAUSES), ("j", "down", CLAUSES)]
# A table's last line, with the hints, is drawn after its cells.
STEPS = [
    (key, f"to {rank}", rf"(?s)Solution {rank}\b.*choose a cell")
    for key, rank in zip("nnnbbb", (2, 3, 4, 3, 2, 1), strict=True)
]
PLAN_SECONDS = 15  # for a list of solutions to be found


def first_paint(size, runs):
    frames, solutions = [], []
    for _ in range(runs):
        started = time.perf_counter()
        with Terminal("timetable", size=size) as terminal:
            terminal.expect("Top-k")
            frames.append(time.perf_counter() - started)
            terminal.expect("Solution 1")
            solutions.append(time.perf_counter() - started)
    print(
        f"first paint, {size[0]}x{size[1]}: median {statistics.median(frames):.2f} s, "
        f"worst {max(frames):.2f} s; with solutions {statistics.median(solutions):.2f} s"
    )


def time_keys(case, size, terminal, keys, rounds):
    times = {name: [] for _, name, _ in keys}
    for _ in range(rounds):
        for key, name, answer in keys:
            terminal.idle(0.25)
            started = time.perf_counter()
            terminal.press(key)
            terminal.expect(answer)
            times[name].append(1000 * (time.perf_counter() - started))
    every = [each for measured in times.values() for each in measured]
    medians = ", ".join(f"{name} {statistics.median(each):.0f}" for name, each in times.items())
    print(
        f"{case}, {size[0]}x{size[1]}: median {statistics.median(every):.0f} ms, "
        f"worst {max(every):.0f} ms, {sum(each > 100 for each in every)} of {len(every)} over 100"
        f"\n    medians: {medians}",
        flush=True,
    )


def while_solving(case, path, size, rounds):
    with Terminal(path, size=size) as terminal:
        terminal.expect(CLAUSES)
        terminal.press("g")
        time_keys(case, size, terminal, KEYS, rounds)


def with_a_long_list(size, rounds):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "free.wcnf")
        path.write_text("".join(f"{1 + each % 3} {each} 0\n" for each in range(1, 15)))
        with Terminal(path, size=size) as terminal:
            terminal.expect(CLAUSES)
            terminal.press("g")
            terminal.expect("16,384 in all", timeout=600)
            terminal.press("G")
            time_keys("16,384 solutions listed", size, terminal, MOVES + KEYS, rounds)


def stepping(path, size, rounds):
    """The search is stopped first, as it would move the solutions between their ranks."""
    with Terminal(path, size=size) as terminal:
        terminal.expect("Solution 1")
        terminal.press("g")
        terminal.idle(PLAN_SECONDS)
        terminal.press("s")
        terminal.expect("stopped")
        time_keys("stepping between tables", size, terminal, STEPS, rounds)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--plan", type=Path, metavar="FILE")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    if not options.folder and not options.plan:
        parser.error("give a folder, or --plan")
    for size in SIZES if options.plan else ():
        stepping(options.plan, size, options.rounds)
    if not options.folder:
        return
    paths = [next(options.folder.rglob(name), None) for name in (HARD, LARGE)]
    if None in paths:
        parser.error(f"{options.folder} must hold {HARD} and {LARGE}")
    for size in SIZES:
        first_paint(size, options.rounds)
        while_solving("solving a hard instance", paths[0], size, options.rounds)
        while_solving("solving 936,000 soft clauses", paths[1], size, options.rounds)
        with_a_long_list(size, options.rounds)


if __name__ == "__main__":
    main()
