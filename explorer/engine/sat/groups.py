"""Clauses in groups that can be switched on, and sets of groups that cannot hold together."""

from collections.abc import Callable

import numpy as np

from explorer.engine.portfolio import Meter, Steps
from explorer.engine.sat.cores import minimise
from explorer.engine.sat.oracle import FINDS_SOLUTIONS, Core, Model, Oracle
from explorer.engine.tuning import PORTFOLIO, SAT
from explorer.values.clauses import Clauses, Integers


class Groups:
    """Clause `i` belongs to `groups[i]`. Those of a negative group always hold."""

    def __init__(self, clauses: Clauses, groups: Integers, sat_solver: str, meter: Meter) -> None:
        # Closing up the variables keeps a sparse numbering cheap.
        variables, positions = np.unique(np.abs(clauses.literals), return_inverse=True)
        self._clauses = Clauses.from_lengths(
            (positions + 1) * np.sign(clauses.literals), clauses.lengths
        )
        self._variable_count, self._groups = len(variables), groups
        self._sat_solver, self._meter = sat_solver, meter
        self.all: Integers = np.unique(groups[groups >= 0])
        self._whole: tuple[Oracle, Integers] | None = None

    def can_hold(self, chosen: Integers) -> Steps[bool]:
        """On a new solver without switches, which decides a hard instance much sooner."""
        is_large = (
            self._sat_solver == "auto" and len(self._clauses.literals) > PORTFOLIO.small_up_to
        )
        oracle = self._new_oracle(FINDS_SOLUTIONS if is_large else self._sat_solver)
        oracle.add_clauses(self._clauses.take((self._groups < 0) | np.isin(self._groups, chosen)))
        return isinstance((yield from oracle.solve(read=0)), Model)

    def ask(self, chosen: Integers, patience: int | None = None) -> Steps[Integers | bool | None]:
        """Some of the chosen that cannot hold together, True if all can, or None."""
        oracle, switches = self._whole = self._whole or self._switched(self.all)
        assumed = switches[np.searchsorted(self.all, chosen)].tolist()
        answer = yield from oracle.solve(assumed, patience, read=0)
        if isinstance(answer, Core):
            return self.all[np.searchsorted(switches, sorted(answer.literals))]
        return None if answer is None else True

    def minimal(
        self, core: Integers, on_smaller: Callable[[Integers], object] = lambda _: None
    ) -> Steps[Integers]:
        groups = self.all
        oracle, switches = self._whole = self._whole or self._switched(groups)
        # Each of the many calls to come is faster without the clauses outside the core.
        while len(groups) >= SAT.fresh_from and 0 < 2 * len(core) <= len(groups):
            oracle, switches = self._switched(groups := core)
            answer = yield from oracle.solve(switches.tolist(), read=0)
            assert isinstance(answer, Core)
            on_smaller(core := groups[np.searchsorted(switches, sorted(answer.literals))])

        def groups_of(literals: list[int]) -> Integers:
            return groups[np.searchsorted(switches, sorted(literals))]

        assumed = switches[np.searchsorted(groups, core)].tolist()
        return groups_of(
            (
                yield from minimise(
                    oracle,
                    assumed,
                    [oracle.true],
                    on_smaller=lambda each: on_smaller(groups_of(each)),
                )
            )
        )

    def _new_oracle(self, name: str) -> Oracle:
        return Oracle(name, self._variable_count, self._meter, len(self._clauses.literals))

    def _switched(self, groups: Integers) -> tuple[Oracle, Integers]:
        oracle = self._new_oracle(self._sat_solver)
        switches, taking_part = oracle.new_variables(len(groups)), np.isin(self._groups, groups)
        oracle.add_clauses(self._clauses.take(self._groups < 0))
        guards = switches[np.searchsorted(groups, self._groups[taking_part])]
        oracle.add_clauses(self._clauses.take(taking_part).extended(-guards))
        return oracle, switches
