"""Solve each OPB or WBO file of a table, and check the answer against the file's own statements.

The table has the columns `instance`, a path from the table's folder, and perhaps `optimum`: a cost,
UNSATISFIABLE, or `-`. The exit code is 1 if anything is wrong.
"""

import lzma
import re
import sys
from fractions import Fraction
from pathlib import Path

from running import OURS, on_cores, parser_for, read_table, run, warm_up

PROOFS = ("OPTIMUM FOUND", "UNSATISFIABLE")


def value_of(terms: str, truth: dict[str, bool]) -> Fraction:
    products: list[Fraction] = []
    for word in terms.replace("*", " ").split():
        if word[0] in "+-0123456789":
            products.append(Fraction(word))
        elif truth[word.lstrip("~")] == word.startswith("~"):
            products[-1] = Fraction()
    return sum(products, Fraction())


def cost_by_the_file(path: Path, v_line: str) -> Fraction | None:
    """None if it is no solution. This shares nothing with the tool's reader."""
    truth = {word.lstrip("-"): not word.startswith("-") for word in v_line.split()[1:]}
    data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    cost, top = Fraction(), None
    for statement in re.sub(r"(?m)^\*.*", "", data.decode(errors="replace")).split(";")[:-1]:
        keyword, _, rest = statement.strip().rpartition(":")
        if keyword == "soft":
            top = Fraction(rest) if rest.strip() else None
        elif keyword:
            cost += value_of(rest, truth) * (-1 if keyword == "max" else 1)
        else:
            weight, _, rest = rest.rpartition("]")
            terms, relation, bound = re.split(r"([<>]?=)", rest)
            excess = value_of(terms, truth) - Fraction(bound)
            if not {">=": excess >= 0, "<=": excess <= 0, "=": excess == 0}[relation]:
                if not weight:
                    return None
                cost += Fraction(weight.lstrip("["))
    return cost if top is None or cost < top else None


def fault_of(path: Path, last: dict[str, str], optimum: str) -> str:
    """`last` has the last line of each kind."""
    if "s" not in last:
        return "no s-line"
    if last["s"] == "s UNSATISFIABLE":
        return "" if optimum in ("-", "UNSATISFIABLE") else "it has a solution"
    if last["s"] == "s UNKNOWN":
        return ""
    if (cost := cost_by_the_file(path, last["v"])) is None:
        return "the v-line breaks a constraint"
    if cost != Fraction(last["o"][2:]):
        return f"the v-line costs {cost}"
    if optimum == "-":
        return ""
    if optimum == "UNSATISFIABLE" or cost < Fraction(optimum):
        return "it beats the table"
    return "not the optimum" if last["s"][2:] in PROOFS and cost > Fraction(optimum) else ""


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="for each file")
    options = parser.parse_args()
    rows = [row for row in read_table(options.table) if re.search(options.only, row["instance"])]

    def solve(row: dict[str, str]) -> tuple[str, str, str]:
        path, optimum = options.table.parent / row["instance"], row.get("optimum", "-")
        done = run([*OURS, "solve", path, "--time-limit", options.seconds], options.seconds + 10)
        last = {line[:1]: line for line in done.lines}
        status, cost = last.get("s", "s -")[2:], last.get("o", "o -")[2:]
        fault = fault_of(path, last, optimum)
        cells = [row["instance"], status, cost, optimum, f"{done.seconds:.1f}", fault]
        return "\t".join(cells), status, fault

    warm_up()
    print("instance\tstatus\tcost\toptimum\tseconds\tfault")
    proven = solved = wrong = 0
    for line, status, fault in on_cores(solve, rows, options.cores):
        print(line, flush=True)
        proven += status in PROOFS
        solved += status == "SATISFIABLE"
        wrong += bool(fault)
    print(f"{proven} of {len(rows)} proven, {solved} more with a solution, {wrong} wrong")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
