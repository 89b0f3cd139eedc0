"""What a check must know beyond the v-lines, answered by PySAT's RC2 and SAT solvers.

A question reports what it learns as it goes, so that a time limit leaves part of the answer.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF
from pysat.solvers import Solver

from explorer.evaluation.assignments import Checker
from explorer.evaluation.formula import Formula
from explorer.values.clauses import Bools, Integers
from explorer.values.instance import Instance

_MANY_WISHES = 100_000  # beyond this, RC2's work on each core and literal costs more than it saves
_MAX_COPIED_LITERALS = 30_000_000


@dataclass
class Answer:
    """Nothing is below `bound`, and something has the value `witness`. `count` were found."""

    bound: int | None = None
    witness: int | None = None
    count: int = 0
    decided: bool = False


Report = Callable[[dict[str, int]], None]  # takes new values for fields of the answer


@dataclass(frozen=True)
class CheaperSolution:
    """Does a solution whose falsified set is not `listed` cost less than `target`?"""

    instance: Instance
    listed: tuple[Bools, ...]
    target: int

    def answer(self, solver: str, report: Report) -> None:
        units = self.instance.units
        formula = Formula(self.instance)
        falsified = formula.add_copy(exact=bool(self.listed) or bool((units < 0).any()))
        formula.exclude(falsified, self.listed)

        def cost(model: list[int]) -> int:
            checked = Checker(self.instance).check(formula.values(model))
            if any(np.array_equal(checked.falsified, each) for each in self.listed):
                raise RuntimeError("an excluded falsified set came back")
            return checked.units

        offset = sum(units[units < 0].tolist())
        _minimise(formula, formula.wishes(falsified), offset, self.target, cost, solver, report)


@dataclass(frozen=True)
class BetterCover:
    """Do some k solutions leave less weight uncovered than the `members` do?"""

    instance: Instance
    members: tuple[Bools, ...]
    k: int

    def answer(self, solver: str, report: Report) -> None:
        checker = Checker(self.instance)
        target = checker.uncovered_units(self.members)
        formula = Formula(self.instance)
        formula.add([formula.wishes(formula.add_copy())[checker.uncovered(self.members)].tolist()])
        with Solver(name=solver, bootstrap_with=formula.clauses()) as oracle:
            if not target or not oracle.solve():  # no solution adds anything
                report({"bound": target, "decided": True})
                return
            extra = checker.check(formula.values(oracle.get_model())).falsified
        if len(self.members) < self.k:
            report({"witness": checker.uncovered_units([*self.members, extra]), "decided": True})
            return
        size = len(self.instance.hard.literals) + 3 * len(self.instance.soft.literals)
        if (size + self.instance.variable_count) * self.k > _MAX_COPIED_LITERALS:
            return
        copies = Formula(self.instance, self.k)
        wishes = np.stack([copies.wishes(copies.add_copy(copy)) for copy in range(self.k)])
        covered = copies.new_variables(len(self.instance.soft))
        copies.add(np.vstack([-covered, wishes]).T.tolist())

        def uncovered(model: list[int]) -> int:
            members = [checker.check(copies.values(model, copy)) for copy in range(self.k)]
            return checker.uncovered_units([member.falsified for member in members])

        _minimise(copies, covered, 0, target, uncovered, solver, report)


@dataclass(frozen=True)
class FurtherSolutions:
    """How many falsified sets are there besides the `listed` ones? Counts up to `enough`."""

    instance: Instance
    listed: tuple[Bools, ...]
    enough: int

    def answer(self, solver: str, report: Report) -> None:
        formula = Formula(self.instance)
        falsified = formula.add_copy(exact=bool(self.listed) or self.enough > 1)
        formula.exclude(falsified, self.listed)
        checker = Checker(self.instance)
        with Solver(name=solver) as oracle:
            for count in range(1, self.enough + 1):
                oracle.append_formula(formula.clauses())
                if not oracle.solve():
                    break
                found = checker.check(formula.values(oracle.get_model()))
                formula.exclude(falsified, [found.falsified])
                report({"count": count})
        report({"decided": True})


Question = CheaperSolution | BetterCover | FurtherSolutions


class _TargetReachedError(Exception):
    """The lower bound says enough."""


def _minimise(
    formula: Formula,
    wishes: Integers,
    offset: int,
    target: int,
    value_of: Callable[[list[int]], int],
    solver: str,
    report: Report,
) -> None:
    """Minimise the offset plus the weight of the false wishes, unless that reaches the target."""
    # RC2 gets one unit clause for each variable, with a positive weight: all it is sure to take.
    balance: Counter[int] = Counter()
    for literal, units in zip(wishes.tolist(), formula.instance.units.tolist(), strict=True):
        balance[literal] += abs(units)
    for literal in [literal for literal in balance if literal > 0 and -literal in balance]:
        unavoidable = min(balance[literal], balance[-literal])
        offset += unavoidable
        balance.subtract({literal: unavoidable, -literal: unavoidable})
    weights = +balance

    def raise_bound(cost: int) -> None:
        report({"bound": offset + cost})
        if offset + cost >= target:
            raise _TargetReachedError

    try:
        raise_bound(0)
        model = _optimum(formula, weights, solver, raise_bound)
    except _TargetReachedError:
        model = None
    if model is None:
        report({"bound": target, "decided": True})
    elif (value := value_of(model)) < target:
        report({"witness": value, "decided": True})


def _optimum(
    formula: Formula, weights: Counter[int], solver: str, raise_bound: Callable[[int], None]
) -> list[int] | None:
    wcnf = WCNF()
    # The tautology makes every variable known to the SAT solver.
    formula.add([[formula.top, -formula.top]])
    wcnf.nv, wcnf.hard = formula.top, formula.clauses()
    wcnf.soft, wcnf.wght = [[literal] for literal in weights], list(weights.values())
    few = len(weights) < _MANY_WISHES
    options = {"solver": solver, "adapt": few, "exhaust": True, "minz": few}
    stratified = len(set(weights.values())) > 1
    with RC2Stratified(wcnf, nohard=True, **options) if stratified else RC2(wcnf, **options) as rc2:
        next_core = rc2.process_core

        def process_core() -> None:
            raise_bound(rc2.cost + rc2.minw)
            next_core()
            raise_bound(rc2.cost)

        rc2.process_core = process_core
        model: Any = rc2.compute()
        if model is not None:
            raise_bound(rc2.cost)
        return None if model is None else list(model)
