"""What each top-k strategy is worth: the same lists again without it.

    python benchmarks/ablation.py FILE... --cores 2

A file counts for a strategy if that had a turn on it. The times are those of the search alone, and
a run is stopped at five times the time with all strategies, plus a second.
"""

from pathlib import Path
from statistics import geometric_mean

from leaving_out import without
from running import on_cores, parser_for, warm_up

K = 50
_FLOOR = 0.05  # seconds added to each time, so that noise on the quickest does not count


def losses(path: Path, seconds: float) -> dict[str, float]:
    """By strategy, the time without it over the time with it."""
    if not (whole := without(path, K, [], seconds)[1]):
        return {}
    usual, ratios = whole["seconds"] + _FLOOR, {}
    for strategy in set(whole["turns"]) - {"finding cores"}:  # the one that can answer everything
        summary = without(path, K, [strategy], (limit := 5 * usual + 1) + 0.5)[1]
        ratios[strategy] = (summary["seconds"] + _FLOOR if summary else limit) / usual
    return ratios


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=30)
    options = parser.parse_args()
    warm_up()
    ratios: dict[str, dict[str, float]] = {}
    results = on_cores(lambda path: losses(path, options.seconds), options.files, options.cores)
    for path, result in zip(options.files, results, strict=True):
        for strategy, ratio in result.items():
            ratios.setdefault(strategy, {})[path.name] = ratio
    print("without\tfiles\tgeometric mean\tlargest gain\tlargest losses")
    for strategy, each in ratios.items():
        names = sorted(each, key=each.__getitem__)
        ends = [f"{each[name]:.2f} {name[:16]}" for name in [names[0], *names[:-4:-1]]]
        print(strategy, len(each), f"{geometric_mean(each.values()):.2f}", *ends, sep="\t")


if __name__ == "__main__":
    main()
