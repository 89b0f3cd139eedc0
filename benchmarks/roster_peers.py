"""A ward as an integer program, and CP-SAT and HiGHS on that with one thread."""

import math
import time
from typing import Any

Terms = list[tuple[int, int]]  # a factor and a column


class Program:
    def __init__(self, ward: Any) -> None:
        self.tops: list[int] = []
        self.rows: list[tuple[Terms, float, float]] = []
        self.costs: Terms = []
        self.constant = sum(weight for *_, weight in ward.wanted)
        days, shifts = ward.days, list(ward.minutes)
        self.on = on = {(n, d, s): self.column() for n in ward.staff for d in days for s in shifts}
        for name in ward.staff:
            self._add_nurse(ward, name)
        self.costs += [(-weight, on[n, d, s]) for n, d, s, weight in ward.wanted]
        self.costs += [(weight, on[n, d, s]) for n, d, s, weight in ward.unwanted]
        for day, shift, needed, under, over in ward.cover:
            short, spare = self.column(needed), self.column(len(ward.staff))
            team = [(1, on[name, day, shift]) for name in ward.staff]
            self.rows.append(([*team, (1, short), (-1, spare)], needed, needed))
            self.costs += [(under, short), (over, spare)]

    def column(self, top: int = 1) -> int:
        self.tops.append(top)
        return len(self.tops) - 1

    def at_most(self, terms: Terms, most: int) -> None:
        self.rows.append((terms, -math.inf, most))

    def _add_nurse(self, ward: Any, name: str) -> None:
        nurse, days, on = ward.staff[name], ward.days, self.on
        works = [self.column(day not in ward.off.get(name, ())) for day in days]
        for day in days:
            self.rows.append(
                ([*((1, on[name, day, s]) for s in ward.minutes), (-1, works[day])], 0, 0)
            )
            for shift, barred in ward.not_after.items() if day else ():
                self.at_most(
                    [(1, on[name, day - 1, shift]), *((1, on[name, day, s]) for s in barred)], 1
                )
            if day + nurse.run < len(days):
                self.at_most([(1, each) for each in works[day : day + nurse.run + 1]], nurse.run)
            for sign, least in ((1, nurse.least_run), (-1, nurse.rest)):
                for later in works[day + 1 : day + least] if day else ():
                    self.at_most(
                        [(-sign, works[day - 1]), (sign, works[day]), (-sign, later)], sign < 0
                    )
        for shift, most in nurse.most.items():
            self.at_most([(1, on[name, day, shift]) for day in days], most)
        minutes = [(length, on[name, day, s]) for day in days for s, length in ward.minutes.items()]
        self.rows.append((minutes, nurse.shortest, nurse.longest))
        weekends = {saturday: self.column() for saturday in days[5::7]}
        for saturday, weekend in weekends.items():
            for each in works[saturday : saturday + 2]:
                self.at_most([(1, each), (-1, weekend)], 0)
        self.at_most([(1, each) for each in weekends.values()], nurse.weekends)

    def judged(self, models: Any, ward: Any, values: Any) -> int:
        plan = {name: [None] * len(ward.days) for name in ward.staff}
        for (name, day, shift), column in self.on.items():
            if values[column] > 0.5:
                plan[name][day] = shift
        if (cost := models.judge(ward, plan)) is None:
            raise SystemExit("the peer's plan breaks a rule")
        return cost


def cp_sat(models: Any, ward: Any, seconds: float) -> list[tuple[float, int | None, int]]:
    from ortools.sat.python import cp_model

    started, program, model = time.perf_counter(), Program(ward), cp_model.CpModel()
    columns = [model.new_int_var(0, int(top), "") for top in program.tops]
    for terms, least, most in program.rows:
        total = sum(factor * columns[column] for factor, column in terms)
        model.add_linear_constraint(total, int(max(least, -(10**9))), int(most))
    model.minimize(program.constant + sum(factor * columns[each] for factor, each in program.costs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds - (time.perf_counter() - started)
    has_plan = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    cost = program.judged(models, ward, list(map(solver.value, columns))) if has_plan else None
    return [(min(seconds, time.perf_counter() - started), cost, round(solver.best_objective_bound))]


def highs(models: Any, ward: Any, seconds: float) -> list[tuple[float, int | None, int]]:
    import highspy

    started, program, solver = time.perf_counter(), Program(ward), highspy.Highs()
    solver.silent()
    columns = [solver.addIntegral(0, top) for top in program.tops]
    for terms, least, most in program.rows:
        factors, indices = zip(*terms, strict=True)
        solver.addRow(least, most, len(terms), indices, factors)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("time_limit", seconds - (time.perf_counter() - started))
    solver.minimize(
        program.constant + sum(factor * columns[each] for factor, each in program.costs)
    )
    info, values = solver.getInfo(), solver.getSolution().col_value
    has_plan = info.primal_solution_status == highspy.kSolutionStatusFeasible
    cost = program.judged(models, ward, values) if has_plan else None
    return [(min(seconds, time.perf_counter() - started), cost, round(max(0, info.mip_dual_bound)))]


PEERS = {"CP-SAT": cp_sat, "HiGHS": highs}
