"""Solve each OPB, WBO and MCNF file under a folder, and check the answer by the file's statements.

A table NAME.tsv in the folder may have the columns `instance`, a path from the folder, and either
`optimum` (a cost, UNSATISFIABLE or `-`) or `points` (a front, as `0,4 2,2`). Several objectives
add up. The exit code is 1 if anything is wrong.
"""

import lzma
import re
import sys
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from running import OURS, on_cores, parser_for, read_table, run, warm_up

import explorer

OPTIMUM, UNSATISFIABLE = PROOFS = ("OPTIMUM FOUND", "UNSATISFIABLE")
NAME = re.compile(r".*\.(m?opb|wbo|mcnf)(\.xz)?")

Terms = list[tuple[int, list[str]]]  # coefficients with products of literals, as `x1` or `~x1`


class Constraint(NamedTuple):
    terms: Terms
    relation: str
    bound: int
    weight: int | None  # of a soft one

    def compared(self, total: Any) -> Any:
        if self.relation == "=":
            return total == self.bound
        return total >= self.bound if self.relation == ">=" else total <= self.bound


@dataclass
class Statements:
    """A file with whole numbers. This reading shares nothing with the tool's."""

    objectives: list[Terms] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    top: int | None = None

    @property
    def objective(self) -> Terms:
        return [term for terms in self.objectives for term in terms]


def read_statements(path: Path) -> Statements:
    data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    text = re.sub(r"(?m)^[*c].*", "", data.decode(errors="replace"))
    return read_mcnf(text) if ".mcnf" in path.suffixes else read_opb(text)


def read_mcnf(text: str) -> Statements:
    file = Statements()
    for objective, weight, clause in re.findall(r"(?m)^(?:h|(o *\d+) +(\S+))(.*)", text):
        terms = [(1, [word.replace("-", "~")]) for word in clause.split() if word != "0"]
        file.constraints.append(Constraint(terms, ">=", 1, int(weight) if objective else None))
    return file


def read_opb(text: str) -> Statements:
    file = Statements()
    for statement in text.split(";")[:-1]:
        keyword, _, rest = statement.strip().rpartition(":")
        if keyword == "soft":
            file.top = int(rest) if rest.strip() else None
        elif keyword:
            sign = {"min": 1, "max": -1}[keyword]
            file.objectives.append([(sign * factor, each) for factor, each in read_terms(rest)])
        else:
            bracket, _, rest = rest.rpartition("]")
            terms, relation, bound = re.split(r"([<>]?=)", rest)
            weight = int(bracket.lstrip("[")) if bracket else None
            file.constraints.append(Constraint(read_terms(terms), relation, int(bound), weight))
    return file


def read_terms(text: str) -> Terms:
    terms: Terms = []
    for word in text.replace("*", " ").split():
        if word[0] in "+-0123456789":
            terms.append((int(word), []))
        else:
            terms[-1][1].append(word)
    return terms


def cost_of(file: Statements, v_line: str) -> int | None:
    """None if it is no solution."""
    truth = {word.lstrip("-"): not word.startswith("-") for word in v_line.split()[1:]}
    truth |= {f"~{name}": not value for name, value in truth.items()}

    def total(terms: Terms) -> int:
        return sum(factor for factor, product in terms if all(truth[each] for each in product))

    weights = [each.weight for each in file.constraints if not each.compared(total(each.terms))]
    if None in weights:
        return None
    cost = total(file.objective) + sum(weights)
    return cost if file.top is None or cost < file.top else None


def fault_of(file: Statements, last: dict[str, str], optimum: str) -> str:
    """`last` has the last line of each kind, and `optimum` is `-` if it is unknown."""
    if "s" not in last:
        return "no s-line"
    if (status := last["s"][2:]) == UNSATISFIABLE:
        return "" if optimum in ("-", UNSATISFIABLE) else "it has a solution"
    if status == "UNKNOWN":
        return ""
    if (cost := cost_of(file, last["v"])) is None:
        return "the v-line breaks a constraint"
    if cost != int(last["o"][2:]):
        return f"the v-line costs {cost}"
    if optimum == "-":
        return ""
    if optimum == UNSATISFIABLE or cost < int(optimum):
        return "it beats the known optimum"
    return "not the optimum" if status == OPTIMUM and cost > int(optimum) else ""


def for_cp_sat(file: Statements) -> tuple[Any, Any, list[Any]]:
    """A model, the cost that it minimises, and the objectives."""
    from ortools.sat.python import cp_model

    model, variables = cp_model.CpModel(), {}

    def variable(*product: str) -> Any:
        if len(product) == 1 and product[0].startswith("~"):
            return ~variable(product[0][1:])
        if product not in variables:
            variables[product] = model.new_bool_var("")
            if len(product) != 1:
                model.add_min_equality(variables[product], [1, *map(variable, product)])
        return variables[product]

    def total(terms: Terms) -> Any:
        factors, products = [factor for factor, _ in terms], [variable(*each) for _, each in terms]
        return cp_model.LinearExpr.weighted_sum(products, factors)

    cost = total(file.objective)
    for constraint in file.constraints:
        added = model.add(constraint.compared(total(constraint.terms)))
        if constraint.weight is not None:
            added.only_enforce_if(~(is_given_up := model.new_bool_var("")))
            cost += constraint.weight * is_given_up
    if file.top is not None:
        model.add(cost < file.top)
    model.minimize(cost)
    return model, cost, list(map(total, file.objectives))


def by_cp_sat(file: Statements, seconds: float) -> tuple[str, float]:
    """The optimum that it proves with one worker, or `-`, and its seconds without the reading."""
    from ortools.sat.python import cp_model

    sums = [file.objective, *([*each.terms, (each.bound, [])] for each in file.constraints)]
    if any(sum(abs(factor) for factor, _ in terms) >> 62 for terms in sums):
        return "-", 0  # it has only 64 bits
    model, cost, _ = for_cp_sat(file)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, seconds
    if (status := solver.solve(model)) == cp_model.OPTIMAL:
        return str(solver.value(cost)), solver.wall_time
    return UNSATISFIABLE if status == cp_model.INFEASIBLE else "-", solver.wall_time


def known_optima(folder: Path) -> dict[Path, str]:
    optima = {}
    for row in (row for table in sorted(folder.glob("*.tsv")) for row in read_table(table)):
        if "optimum" in row:
            optima[folder / row.get("instance", "")] = row["optimum"]
        elif "," in row.get("points", ""):
            sums = [sum(map(int, point.split(","))) for point in row["points"].split()]
            optima[folder / row["instance"]] = str(min(sums))
    return optima


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="for each file")
    parser.add_argument("--cp-sat", action="store_true", help="run it too; it needs ortools")
    options = parser.parse_args()
    names = (str(path.relative_to(options.folder)) for path in sorted(options.folder.rglob("*")))
    chosen = [name for name in names if NAME.fullmatch(name) and re.search(options.only, name)]
    if not chosen:
        parser.error(f"{options.folder} has no such OPB, WBO or MCNF file")
    optima = known_optima(options.folder)

    def solve(name: str) -> dict[str, str]:
        path, started = options.folder / name, time.thread_time()
        explorer.load(path)
        reading = time.thread_time() - started
        done = run([*OURS, "solve", path, "--time-limit", options.seconds], options.seconds + 10)
        last, file = {line[:1]: line for line in done.lines}, read_statements(path)
        row = {
            "instance": name,
            "status": last.get("s", "s -")[2:],
            "cost": last.get("o", "o -")[2:],
            "optimum": optima.get(path, "-"),
            "reading": f"{reading:.2f}",
            "seconds": f"{done.seconds:.1f}",
        }
        if options.cp_sat:
            row["cp_sat"], seconds = by_cp_sat(file, options.seconds)
            row["cp_sat_seconds"] = f"{seconds:.1f}"
        faults = (fault_of(file, last, row.get(each, "-")) for each in ("optimum", "cp_sat"))
        return row | {"fault": next(filter(None, faults), "")}

    warm_up()
    counts: Counter[str] = Counter()
    for row in on_cores(solve, chosen, options.cores):
        if not counts:
            print(*row, sep="\t")
        print(*row.values(), sep="\t", flush=True)
        counts["proven"] += row["status"] in PROOFS
        counts["solved"] += row["status"] == "SATISFIABLE"
        counts["wrong"] += bool(row["fault"])
        counts["cp_sat"] += row.get("cp_sat", "-") != "-"
    print(
        f"{counts['proven']} of {len(chosen)} proven in {options.seconds:g} s, "
        f"{counts['solved']} more with a solution, {counts['wrong']} wrong"
        + f"; CP-SAT proves {counts['cp_sat']}"
        * options.cp_sat
    )
    return int(counts["wrong"] > 0)


if __name__ == "__main__":
    sys.exit(main())
