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

from explorer.evaluation.assignments import Checked, Checker
from explorer.evaluation.formula import Formula
from explorer.values.clauses import Bools, Integers
from explorer.values.instance import Instance

_MANY_WISHES = 100_000  # beyond this, RC2's work on each core and literal costs more than it saves
_MOST_LISTED = 5000  # solutions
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
    """Does a solution that is not `listed` cost less than `target`, in all or in a `group`?"""

    instance: Instance
    listed: tuple[Bools, ...]
    target: int
    group: str | None = None

    def answer(self, solver: str, report: Report) -> None:
        formula = Formula(self.instance, group=self.group)
        units = formula.units
        falsified = formula.add_copy(exact=bool(self.listed) or bool((units < 0).any()))
        formula.exclude(formula.telling(falsified), self.listed)

        def cost(model: list[int]) -> int:
            checked = Checker(self.instance).check(formula.values(model))
            if any(np.array_equal(checked.identity, each) for each in self.listed):
                raise RuntimeError("an excluded falsified set came back")
            return int(sum(units[checked.falsified].tolist()))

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
    """How many solutions are there besides the `listed` ones? Counts up to `enough`."""

    instance: Instance
    listed: tuple[Bools, ...]
    enough: int

    def answer(self, solver: str, report: Report) -> None:
        formula = Formula(self.instance)
        falsified = formula.add_copy(exact=bool(self.listed) or self.enough > 1)
        telling = formula.telling(falsified)
        formula.exclude(telling, self.listed)
        checker = Checker(self.instance)
        with Solver(name=solver) as oracle:
            for count in range(1, self.enough + 1):
                oracle.append_formula(formula.clauses())
                if not oracle.solve():
                    break
                found = checker.check(formula.values(oracle.get_model()))
                formula.exclude(telling, [found.identity])
                report({"count": count})
        report({"decided": True})


@dataclass(frozen=True)
class FartherSet:
    """Do `size` solutions up to the cost `limit`, one of them optimal, all differ in `distance`?

    It lists all solutions within the limit, and so gives up where there are many.
    """

    instance: Instance
    limit: int
    size: int
    distance: int

    def answer(self, solver: str, report: Report) -> None:
        formula, checker = Formula(self.instance), Checker(self.instance)
        falsified = formula.add_copy()
        telling, found = formula.telling(falsified), list[Checked]()
        weights = _balanced(formula, formula.wishes(falsified))[0]
        with _rc2(formula, weights, solver, stratified=False) as rc2:
            while (model := rc2.compute()) is not None:
                solution = checker.check(formula.values(model))
                if solution.units > self.limit:
                    break
                if len(found) == _MOST_LISTED:
                    return
                found.append(solution)
                if not len(telling):
                    break
                rc2.add_clause(np.where(solution.identity, -telling, telling).tolist())
        bits = [int.from_bytes(np.packbits(each.identity).tobytes()) for each in found]
        firsts = (place for place, each in enumerate(found) if each.units == found[0].units)
        exists = any(
            self._extends(bits[place], bits[place + 1 :], self.size - 1) for place in firsts
        )
        report({"count": int(exists), "decided": True})

    def _extends(self, chosen: int, options: list[int], missing: int) -> bool:
        far = [each for each in options if (each ^ chosen).bit_count() >= self.distance]
        places = range(len(far) - missing + 1)
        return not missing or any(
            self._extends(far[at], far[at + 1 :], missing - 1) for at in places
        )


Question = CheaperSolution | BetterCover | FurtherSolutions | FartherSet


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
    weights, unavoidable = _balanced(formula, wishes)
    offset += unavoidable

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


def _balanced(formula: Formula, wishes: Integers) -> tuple[Counter[int], int]:
    """One positive weight for each variable, all that RC2 is sure to take, and the rest."""
    balance: Counter[int] = Counter()
    for literal, units in zip(wishes.tolist(), formula.units.tolist(), strict=True):
        balance[literal] += abs(units)
    unavoidable = 0
    for literal in [literal for literal in balance if literal > 0 and -literal in balance]:
        both = min(balance[literal], balance[-literal])
        unavoidable += both
        balance.subtract({literal: both, -literal: both})
    return +balance, unavoidable


def _rc2(formula: Formula, weights: Counter[int], solver: str, stratified: bool) -> Any:
    wcnf = WCNF()
    # The tautology makes every variable known to the SAT solver.
    formula.add([[formula.top, -formula.top]])
    wcnf.nv, wcnf.hard = formula.top, formula.clauses()
    wcnf.soft, wcnf.wght = [[literal] for literal in weights], list(weights.values())
    few = len(weights) < _MANY_WISHES
    options = {"solver": solver, "adapt": few, "exhaust": True, "minz": few}
    return RC2Stratified(wcnf, nohard=True, **options) if stratified else RC2(wcnf, **options)


def _optimum(
    formula: Formula, weights: Counter[int], solver: str, raise_bound: Callable[[int], None]
) -> list[int] | None:
    with _rc2(formula, weights, solver, stratified=len(set(weights.values())) > 1) as rc2:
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
