"""The ten cheapest solutions of small everyday models, beside CP-SAT and HiGHS.

    python benchmarks/everyday.py FOLDER

FOLDER has `everyday.py`, which states each kind of model to any solver, and `everyday.tsv`, with
the right costs. The kinds of `further_kinds.py` are reported apart, and there the ways check each
other. Each run is a process of its own on one core, and its time includes building the model. A
peer solves again for each line, with the earlier falsified sets ruled out. CP-SAT needs OR-Tools.
"""

import json
import re
import subprocess
import sys
import time
import warnings
from collections.abc import Iterator
from importlib.util import module_from_spec, spec_from_file_location
from itertools import product
from pathlib import Path
from random import Random
from statistics import geometric_mean
from types import ModuleType

import further_kinds

LINES = 10
WAYS = ("at_most", "sums", "cp-sat", "highs")


def load_kinds(folder: Path) -> ModuleType:
    spec = spec_from_file_location("given_kinds", folder / "everyday.py")
    spec.loader.exec_module(module := module_from_spec(spec))
    return module


class WithSums:
    def __init__(self) -> None:
        from explorer.modelling import Model

        self.model = Model()
        self.variables = self.model.variables

    def _formula(self, terms, relation, bound):
        total = sum(factor * variable for factor, variable in terms)
        return (
            total <= bound
            if relation == "<="
            else total >= bound
            if relation == ">="
            else total == bound
        )

    def rule(self, *statement) -> None:
        self.model.require(self._formula(*statement))

    def wish(self, terms, relation, bound, weight) -> None:
        self.model.wish(self._formula(terms, relation, bound), weight)


class Statements:
    """For a peer. Variables are numbers from 0, and a row is a sum with its least value."""

    def __init__(self) -> None:
        self.count, self.rules, self.wishes = 0, [], []

    def variables(self, _pattern, *axes):
        keys = list(product(*axes) if len(axes) > 1 else axes[0])
        self.count += len(keys)
        return dict(zip(keys, range(self.count - len(keys), self.count), strict=True))

    def rule(self, terms, relation, bound) -> None:
        terms = list(terms)
        if relation != "<=":
            self.rules.append((terms, bound))
        if relation != ">=":
            self.rules.append(([(-factor, each) for factor, each in terms], -bound))

    def wish(self, terms, relation, bound, weight) -> None:
        sign = {">=": 1, "<=": -1}[relation]
        self.wishes.append(
            ([(sign * factor, each) for factor, each in terms], sign * bound, weight)
        )


def by_cp_sat(stated: Statements, deadline: float) -> Iterator[int]:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    variables = [model.new_bool_var("") for _ in range(stated.count)]
    granted = [model.new_bool_var("") for _ in stated.wishes]

    def total(terms):
        return sum(factor * variables[each] for factor, each in terms)

    for terms, least in stated.rules:
        model.add(total(terms) >= least)
    for flag, (terms, least, _) in zip(granted, stated.wishes, strict=True):
        model.add(total(terms) >= least).only_enforce_if(flag)
        model.add(total(terms) < least).only_enforce_if(~flag)
    model.minimize(
        sum(wish[2] * (1 - flag) for flag, wish in zip(granted, stated.wishes, strict=True))
    )
    solver.parameters.num_workers = 1
    while (left := deadline - time.perf_counter()) > 0:
        solver.parameters.max_time_in_seconds = left
        if solver.solve(model) != cp_model.OPTIMAL:
            return
        yield round(solver.objective_value)
        model.add_bool_or(~flag if solver.value(flag) else flag for flag in granted)


def by_highs(stated: Statements, deadline: float) -> Iterator[int]:
    import highspy

    highs, weights = highspy.Highs(), [wish[2] for wish in stated.wishes]
    for option in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(*option)
    variables = [highs.addBinary() for _ in range(stated.count)]
    granted = [highs.addBinary(obj=-weight) for weight in weights]

    def total(terms):
        return highs.qsum(factor * variables[each] for factor, each in terms)

    for terms, least in stated.rules:
        highs.addConstr(total(terms) >= least)
    for flag, (terms, least, _) in zip(granted, stated.wishes, strict=True):
        low, high = (sum(end(0, factor) for factor, _ in terms) for end in (min, max))
        highs.addConstr(total(terms) - (least - low) * flag >= low)
        highs.addConstr(total(terms) - (high - least + 1) * flag <= least - 1)
    while (left := deadline - time.perf_counter()) > 0:
        highs.setOptionValue("time_limit", left)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return
        values = [round(each) for each in highs.vals(granted)]
        yield sum(weight for weight, value in zip(weights, values, strict=True) if not value)
        changes = (1 - flag if value else flag for flag, value in zip(granted, values, strict=True))
        highs.addConstr(highs.qsum(changes) >= 1)


def run_here(folder: str, name: str, seed: int, way: str, seconds: float) -> None:
    """Prints the costs and the time. Loading a solver's library is not timed."""
    warnings.filterwarnings("ignore", "the wish")  # made-up data may state one twice
    given = load_kinds(Path(folder))
    kind = {each.__name__: each for each in given.KINDS + further_kinds.KINDS}[name]
    library = __import__(
        {"cp-sat": "ortools.sat.python.cp_model", "highs": "highspy"}.get(way, "explorer.api")
    )
    stated = {"at_most": given.Ours, "sums": WithSums}.get(way, Statements)()
    started = time.perf_counter()
    kind(stated, Random(seed))
    if isinstance(stated, Statements):
        found = (by_highs if way == "highs" else by_cp_sat)(stated, started + seconds)
        costs = [cost for _, cost in zip(range(LINES), found, strict=False)]
    else:
        left = started + seconds - time.perf_counter()
        costs = [each.cost for each in library.top_k(stated.model, LINES, time_limit=left)]
    print(json.dumps([costs, time.perf_counter() - started]))


def report(title: str, cases: list[tuple[str, int, list[int]]], options) -> bool:
    """Whether all costs agree. An incomplete list counts as the time limit."""
    from running import on_cores

    def measure(case):
        orders = ([str(options.folder), *case[:2], way, options.seconds] for way in options.ways)
        commands = ([sys.executable, __file__, "--here", json.dumps(each)] for each in orders)
        return [json.loads(subprocess.check_output(each)) for each in commands]

    cases = [each for each in cases if re.search(options.only, each[0])]
    print(title, *options.ways, sep="\t")
    rows, agree = [], True
    for (name, seed, right), row in zip(
        cases, on_cores(measure, cases, options.cores), strict=True
    ):
        right = right or max((costs for costs, _ in row), key=len)
        wrong = [
            way
            for way, (costs, _) in zip(options.ways, row, strict=True)
            if costs != right[: len(costs)]
        ]
        cells = (f"{len(costs)} in {seconds:.2f} s" for costs, seconds in row)
        print(
            f"{name} {seed}", *cells, *(f"{way} DISAGREES" for way in wrong), sep="\t", flush=True
        )
        rows.append([seconds if len(costs) == LINES else None for costs, seconds in row])
        agree &= not wrong
    columns = list(zip(*rows, strict=True))
    print(
        "complete",
        *(f"{len(each) - each.count(None)} of {len(each)}" for each in columns),
        sep="\t",
    )
    means = (geometric_mean(each or options.seconds for each in column) for column in columns)
    print("geometric mean", *(f"{each:.2f} s" for each in means), sep="\t")
    return agree


def main() -> int:
    from running import parser_for, read_table, warm_up

    parser = parser_for(__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--ways", nargs="+", choices=WAYS, default=WAYS)
    options = parser.parse_args()
    warm_up()
    given = [
        (row["kind"], int(row["seed"]), list(map(int, row["costs"].split(","))))
        for row in read_table(options.folder / "everyday.tsv")
    ]
    further = [(kind.__name__, seed, []) for kind in further_kinds.KINDS for seed in (1, 2)]
    agreements = report("given", given, options), report("further", further, options)
    return int(not all(agreements))


if __name__ == "__main__":
    # OR-Tools has a HiGHS of its own, so a peer's process must not load ours.
    sys.exit(run_here(*json.loads(sys.argv[2])) if sys.argv[1:2] == ["--here"] else main())
