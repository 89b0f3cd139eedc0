"""How soon a planted conflict is explained.

    python benchmarks/conflicts.py FILE

Three labelled rules are added to the instance in FILE, which contradict one of its clauses.
"""

import sys
import time
from dataclasses import replace

import numpy as np

import explorer
from explorer.values.clauses import Clauses


def planted(instance: explorer.Instance) -> explorer.Instance:
    ternary = np.flatnonzero(instance.hard.lengths == 3)
    rules = Clauses.from_lists([-literal] for literal in instance.hard[ternary[len(ternary) // 2]])
    labels = {len(instance.hard) + place: f"planted {place}" for place in (1, 2, 3)}
    hard = Clauses.join(instance.hard, rules)
    return replace(instance, hard=hard, hard_labels=labels, hard_lines=None)


def main() -> None:
    instance = planted(explorer.load(sys.argv[1]))
    started = time.perf_counter()
    trouble = explorer.explain(instance)
    print(f"{trouble}, minimal {trouble.minimal}, in {time.perf_counter() - started:.2f} s")


if __name__ == "__main__":
    main()
