"""What each strategy is worth: the same question again without it.

    python benchmarks/ablation.py list FILE... --cores 2
    python benchmarks/ablation.py spread FILE... -k 5 --seconds 5 --cores 2

A file counts for a strategy if that had a turn on it. Each figure is a loss, so above 1 it
earns its place: the time without it over the time with it, and likewise the mean cost, the
distance or coverage, and their bound. The times are those of the search alone. A run
is stopped at five times the time with all strategies, plus a second.
"""

import re
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any

from leaving_out import QUESTIONS, without
from running import on_cores, parser_for, warm_up

_FLOOR = 0.05  # seconds added to each time, so that noise on the quickest does not count
_ESSENTIAL = {"top_k.cores", "diverse.resolve"}  # they can answer everything
_NOTHING = 2  # the loss if there is no answer at all


def _losses(whole: Any, other: Any) -> dict[str, float]:
    if not other or (whole["units"] and not other["units"] and not whole["costs"]):
        return {"cost": _NOTHING}
    losses = {"time": (other["seconds"] + _FLOOR) / (whole["seconds"] + _FLOOR)}
    if whole["merit"] is not None:
        losses["merit"] = (whole["merit"] + 1) / ((other["merit"] or 0) + 1)
        losses["bound"] = (other["bound"] + 1) / (whole["bound"] + 1)
    if whole["units"] and other["units"]:
        losses["cost"] = (abs(fmean(other["units"])) + 1) / (abs(fmean(whole["units"])) + 1)
    return losses


def measure(path: Path, options: Any) -> dict[str, dict[str, float]]:
    asked = path, options.question, options.k
    whole = without(*asked, options.seconds, [])
    if not whole or (options.question == "list" and whole["seconds"] > options.seconds):
        return {}
    limit = 5 * whole["seconds"] + 1
    limit = limit if options.question == "list" else min(limit, options.seconds)
    names = [each for each in set(whole["turns"]) - _ESSENTIAL if re.search(options.only, each)]
    return {name: _losses(whole, without(*asked, limit, [name])) for name in names + options.also}


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("question", choices=QUESTIONS)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("-k", type=int, default=50)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--also", nargs="+", default=[], help="techniques, as TIES.hard_call=1e9")
    options = parser.parse_args()
    warm_up()
    ratios: dict[tuple[str, str], dict[str, float]] = {}
    results = on_cores(lambda path: measure(path, options), options.files, options.cores)
    for path, result in zip(options.files, results, strict=True):
        for strategy, losses in result.items():
            for what, ratio in losses.items():
                ratios.setdefault((strategy, what), {})[path.name] = ratio
    print("without\tin\tfiles\tgeometric mean\tlargest gain\tlargest losses")
    for (strategy, what), each in sorted(ratios.items()):
        names = sorted(each, key=each.__getitem__)
        ends = [f"{each[name]:.2f} {name[:16]}" for name in [names[0], *names[:-4:-1]]]
        print(strategy, what, len(each), f"{geometric_mean(each.values()):.2f}", *ends, sep="\t")


if __name__ == "__main__":
    main()
