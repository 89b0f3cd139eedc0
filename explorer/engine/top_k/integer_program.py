"""Top-k by integer programming: the whole instance as one hitting-set problem for HiGHS.

Each clause is a set of literals to hit, and so is each known solution's blocking clause. HiGHS
computes in floating point, so large weights are rounded down until its answers are exact; its
optimum is then a lower bound, and solutions are collected until the bound has passed them.
"""

import highspy
import numpy as np

from explorer.engine import prices
from explorer.engine.linear_program import add_rows, new_program, solve, tidy_rows
from explorer.engine.portfolio import Meter, Steps
from explorer.engine.sat.wishes import Selectors
from explorer.engine.top_k.ledger import Ledger
from explorer.values.clauses import Bools, Clauses

_EXACT_TOTAL = 10**8  # with the tolerance below, an error stays well under one unit
_TOLERANCE = 1e-9


def run(ledger: Ledger, seed: int, meter: Meter) -> Steps[None]:
    problem = ledger.problem
    selectors = Selectors(problem, for_units=True)
    weights, unit = problem.coarse_weights(_EXACT_TOTAL)
    column_count = selectors.variable_count + 1  # HiGHS declines a program without columns
    program, constant = new_program(column_count, selectors.wishes, weights)
    add_rows(
        program, tidy_rows(problem.hard, selectors.definitions(np.ones_like(problem.negative)))
    )
    columns = np.arange(column_count, dtype=np.int32)
    program.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))
    program.setOptionValue("mip_rel_gap", 0.0)
    program.setOptionValue("mip_feasibility_tolerance", _TOLERANCE)
    program.setOptionValue("random_seed", seed % (1 << 31))

    def block(given_up: Bools, distance: int, among: slice) -> None:
        differing = np.where(given_up, selectors.wishes, -selectors.wishes)[among]
        add_rows(program, Clauses.from_rows(differing[None, :]), distance)

    blocked = 0
    while True:
        for candidate in ledger.listed[blocked:]:
            block(ledger.given_up(candidate), ledger.min_distance, problem.telling)
            blocked += 1
        yield from solve(program, "integer programming")
        meter.charge(prices.INTEGER_PROGRAM)
        status = program.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            ledger.raise_floor(problem.beyond)
            return
        if status != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ended with '{program.modelStatusToString(status)}'")
        values = np.array(program.getSolution().col_value[: problem.variable_count]) > 0.5
        given_up = ledger.given_up(ledger.offer(values, keep_below=problem.beyond))
        block(given_up, 1, slice(None))
        bound = round(constant + program.getInfo().mip_dual_bound)
        ledger.raise_floor(problem.offset + unit * min(bound, int(weights[given_up].sum())))
        yield None
