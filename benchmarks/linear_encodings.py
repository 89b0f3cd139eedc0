"""The linear search's encodings: variables, clauses and time, in each variant.

    python benchmarks/linear_encodings.py FILE... --cores 2

Sizes are those of a demand just below the cost of the search's first solution.
"""

from itertools import product
from pathlib import Path
from statistics import fmean

from running import OURS, on_cores, parser_for, run, warm_up

import explorer
from explorer.values.settings import CARD_ENCODINGS, COMP_VARIANTS


def measure(paths: list[Path], card: str, comp: int, seconds: float) -> str:
    variables = clauses = 0
    times = []
    for path in paths:
        result = run([*OURS, "solve", path, "--card", card, "--comp", comp], seconds)
        if "s OPTIMUM FOUND" in result.lines:
            times.append(result.seconds)
        if first := next((line for line in result.lines if line.startswith("o ")), None):
            size = explorer.encoding_size(path, card, comp, bound=int(first[2:]) - 1)
            variables, clauses = variables + size.variables, clauses + size.clauses
    mean = f"{fmean(times):.2f}" if times else "-"
    return f"{card}\t{comp}\t{variables:,}\t{clauses:,}\t{len(times)} of {len(paths)}\t{mean}"


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=10)
    options = parser.parse_args()
    warm_up()
    print("card\tcomp\tvariables\tclauses\tsolved\tmean seconds")
    variants = product(CARD_ENCODINGS[1:], COMP_VARIANTS)
    for line in on_cores(
        lambda variant: measure(options.files, *variant, options.seconds), variants, options.cores
    ):
        print(line, flush=True)


if __name__ == "__main__":
    main()
