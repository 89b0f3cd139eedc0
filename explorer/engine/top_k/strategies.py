"""How each top-k strategy starts. A module is imported only then, so easy instances load few."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from explorer.engine.anytime.improvers import Improvers
from explorer.engine.portfolio import Steps
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k import candidates, pace
from explorer.engine.top_k.conflict_graph import ConflictGraph, conflict_graph
from explorer.engine.top_k.core_guided import CoreGuided
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.top_k.neighbours import Neighbours
from explorer.values.clauses import Bools
from explorer.values.instance import Instance
from explorer.values.settings import Settings

if TYPE_CHECKING:
    from explorer.engine.top_k.by_parts import PartSearch

_MOST_CYCLE_STATE = 8_000_000  # variables times clauses


class Strategies:
    def __init__(
        self,
        ledger: Ledger,
        settings: Settings,
        improvers: Improvers,
        job: int,
        search_part: Callable[[Instance], "PartSearch"],
    ) -> None:
        self._search_part = search_part
        self.ledger, self.meter = ledger, improvers.meter
        self._improvers = improvers
        self._settings = settings = replace(settings, seed=settings.seed + job)
        if job % 2 and settings.sat_solver == "auto":
            settings = replace(settings, sat_solver="cadical195")
        self._cores = CoreGuided(ledger, settings, self.meter)
        self.neighbours = Neighbours(ledger, self.meter)

    @cached_property
    def _aim(self) -> candidates.ListAim:
        return candidates.ListAim(self.ledger, self._improvers)

    @cached_property
    def graph(self) -> ConflictGraph | None:
        return conflict_graph(self.ledger.problem)

    @cached_property
    def suits_cycles(self) -> bool:
        problem = self.ledger.problem
        hard, soft = problem.hard.lengths, problem.soft.lengths
        fits = problem.variable_count * (len(hard) + len(soft)) <= _MOST_CYCLE_STATE
        return bool(fits and (hard <= 2).all() and (soft <= 2 - problem.negative).all())

    @property
    def bound_of_cores(self) -> int:
        return self._cores.bound

    def has_no_stream(self) -> bool:
        return not self._cores.many_ties.is_streaming

    def cores(self) -> Steps[None]:
        return self._cores.run()

    def judged_cores(self) -> Steps[None]:
        return pace.judged(self.cores(), lambda: self.bound_of_cores, self.ledger, self.meter)

    def first_solution(self) -> Steps[None]:
        return candidates.take(self.ledger, self._improvers.first_solution())

    def repair(self, misfit: Bools) -> Steps[None]:
        return candidates.take(self.ledger, self._improvers.repair(misfit))

    def filling(self) -> Steps[None]:
        return candidates.fill(self.ledger, self._aim, self._improvers)

    def flips(self) -> Steps[None]:
        return self._improvers.flips(self._aim)

    def sweeps(self) -> Steps[None]:
        return self._improvers.granter.by_sweeps(self._aim)

    def branching(self) -> Steps[None]:
        from explorer.engine.top_k import branch_and_bound, trees

        ledger = self.ledger
        if graph := self.graph:
            cliques = trees.clique_trees(graph)
            yield from branch_and_bound.run(ledger, cliques, self.meter, graph.valid_below)
        clauses = trees.clause_trees(ledger.problem, self.suits_cycles)
        yield from branch_and_bound.run(ledger, clauses, self.meter, ledger.problem.beyond)

    def by_groups(self) -> Steps[None]:
        from explorer.engine.top_k import by_groups

        assert self.graph
        return by_groups.run(self.ledger, self.graph, self.meter)

    def elimination(self) -> Steps[None]:
        from explorer.engine.top_k import elimination

        return elimination.run(self.ledger, self.meter)

    def few_solutions(self) -> Steps[None]:
        from explorer.engine.top_k import few_solutions

        return few_solutions.run(self.ledger, self._settings.sat_solver, self.meter)

    def by_parts(self) -> Steps[None]:
        from explorer.engine.top_k import by_parts

        return by_parts.run(self.ledger, self._search_part, self.meter)

    def relaxation(self) -> Steps[None]:
        if not self.ledger.listed:  # otherwise the cores have managed without it
            from explorer.engine.top_k import relaxation

            yield from relaxation.run(self.ledger, self._cores, self._settings, self.meter)

    def linear(self, leaning: bool = False) -> Steps[None]:
        from explorer.engine.top_k.linear import Linear

        settings = replace(self._settings, trace=False) if leaning else self._settings
        return Linear(self.ledger, settings, self.meter, leaning).run()

    def from_above(self) -> Steps[None]:
        from explorer.engine.top_k import from_above

        solver = "cadical195" if self._settings.sat_solver == "auto" else self._settings.sat_solver
        return from_above.run(self.ledger, solver, self.meter)

    def integer_program(self) -> Steps[None]:
        from explorer.engine.top_k import integer_program

        wishes = Wishes(self.ledger.problem, self._settings.sat_solver, self.meter)
        yield from candidates.take(self.ledger, wishes.oracle.solve(patience=5000))
        yield from integer_program.run(self.ledger, self._settings.seed, self.meter)
