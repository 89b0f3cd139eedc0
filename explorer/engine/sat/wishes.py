"""A literal for each wish.

A unit clause is its own literal. Any other gets a *selector*. For one optimum it is enough
that the selector implies its clause. For enumeration the two must be equivalent, or one
assignment could pass for several falsified sets.
"""

import numpy as np

from explorer.engine.portfolio import Meter
from explorer.engine.problem import Problem
from explorer.engine.sat.oracle import Oracle
from explorer.engine.tuning import SAT
from explorer.values.clauses import Bools, Clauses, Integers


class Selectors:
    """Numbered after the problem's variables. Where `wishes[i]` is true, wish `i` is granted."""

    def __init__(self, problem: Problem) -> None:
        self._soft = soft = problem.soft
        self.needed: Bools = soft.lengths != 1
        self.variable_count = problem.variable_count + int(self.needed.sum())
        self.literals = np.empty(len(soft), np.int32)
        self.literals[~self.needed] = soft.literals[soft.offsets[:-1][~self.needed]]
        self.literals[self.needed] = np.arange(problem.variable_count, self.variable_count) + 1
        self.wishes: Integers = np.where(problem.negative, -self.literals, self.literals)

    def forward(self) -> Clauses:
        """Each selector implies its clause."""
        clauses = self._soft if self.needed.all() else self._soft.take(self.needed)
        return clauses.extended(-self.literals[self.needed])

    def backward(self, which: Bools) -> Clauses:
        """Each literal of these clauses implies the selector."""
        clauses = self._soft.take(which & self.needed)
        selectors = self.literals[which & self.needed][clauses.owners]
        return Clauses.from_rows(np.column_stack([-clauses.literals, selectors]))

    def definitions(self, both_ways: Bools) -> Clauses:
        return Clauses.join(self.forward(), self.backward(both_ways))


class Wishes:
    """A problem in a new oracle, whose models show its variables.

    Where `literals[i]` is true, wish `i` is granted.
    """

    def __init__(
        self,
        problem: Problem,
        sat_solver: str,
        meter: Meter,
        record: bool = False,
        exact: bool = True,
    ) -> None:
        self.problem = problem
        self._selectors = selectors = Selectors(problem)
        self.literals = selectors.wishes
        self.oracle = Oracle(
            sat_solver,
            selectors.variable_count,
            meter,
            problem.size,
            record,
            problem.variable_count,
        )
        self.oracle.keep(problem.soft.literals)  # for blocking clauses, and for `make_exact`
        self.oracle.add_clauses(problem.hard)
        self.oracle.add_clauses(selectors.forward())
        self._one_way = selectors.needed
        lazy = problem.soft.lengths[selectors.needed].sum() >= SAT.lazy_from
        self.make_exact(problem.negative | (problem.weights == 0) if lazy or not exact else None)

    def make_exact(self, which: Bools | None = None) -> None:
        """See to it that these wishes' literals, or all, are false only if they are given up."""
        missing = self._one_way if which is None else self._one_way & which
        if missing.any():
            self.oracle.add_clauses(self._selectors.backward(missing))
            self._one_way = self._one_way & ~missing

    def make_literals_exact(self, literals: Integers) -> None:
        if len(literals) and self._one_way.any():
            self.make_exact(np.isin(self.literals, literals))

    def preferred(self, which: Bools) -> Integers:
        """Literals for the solver to try first, so that it tends to grant these wishes."""
        problem = self.problem
        clauses = problem.soft.take(which & self._selectors.needed & ~problem.negative)
        firsts = clauses.literals[clauses.offsets[:-1][clauses.lengths > 0]]
        if len(clauses) >= SAT.preferred_up_to:
            # Their selectors would make the solver fight for each, and find no solution at all.
            selected = which & self._selectors.needed
            return np.concatenate(
                [firsts, -self.literals[selected], self.literals[which & ~selected]]
            )
        return np.concatenate([firsts, self.literals[which]])
