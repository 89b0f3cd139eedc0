"""When each top-k strategy runs, for what share of the work, and why.

The cores start alone, since they finish most instances within a second. The others join where the
instance's shape suits them. All figures are in units of work, about a second each.
"""

from dataclasses import replace

from explorer.engine.portfolio import Meter, Slot, Steps
from explorer.engine.requests import Settings
from explorer.engine.sat.wishes import Wishes
from explorer.engine.top_k import improvement
from explorer.engine.top_k.core_guided import CoreGuided
from explorer.engine.top_k.ledger import Ledger
from explorer.engine.top_k.neighbours import Neighbours

_BRANCHING_UP_TO = 500  # variables
_DENSE_FROM = 12  # literals for each variable
_RELAXATION_UP_TO = 120_000  # literals
_OWN_SOLVER_UP_TO = 400_000
_FLIPS_UP_TO = 6_000_000


def schedule(
    ledger: Ledger, settings: Settings, meter: Meter, job: int, anytime: bool
) -> list[Slot]:
    if job:
        other_solver = "cadical195" if job % 2 and settings.sat_solver == "auto" else None
        settings = replace(
            settings, seed=settings.seed + job, sat_solver=other_solver or settings.sat_solver
        )
    start, problem = _Starts(ledger, settings, meter), ledger.problem
    cores = Slot("finding cores", start.cores.run)
    # Cheap, and where it works it lists ties without any SAT call.
    neighbours = Slot(
        "trying neighbours",
        start.neighbours.run,
        when=start.neighbours.has_unvisited,
        share=0.25,
        gaining=3,
        stalled=0.02,
    )
    # It proves the whole list at once or nothing, so it gets nearly all the work or nearly none.
    branching = Slot(
        "branch and bound", start.branching, kernel="tree_search", share=3, gaining=12, stalled=0.15
    )
    flips = Slot("local search", start.flips, kernel="clause_weighting", patience=0.1, stalled=0.05)
    match settings.algorithm:
        case "linear":
            return [Slot("demanding a lower cost", start.linear)]
        case "hitting-set":
            return [Slot("integer programming", start.integer_program), neighbours]
        case "branch-and-bound":
            return [branching, replace(flips, stalled=0.02)]
        case "core-guided":
            return [cores] if settings.trace else [cores, neighbours]

    variable_count = problem.variable_count + int(problem.negative.sum())  # as kernels see it
    can_branch = variable_count <= _BRANCHING_UP_TO and ledger.min_distance == 1
    # Here cores are many and large, and the others need not wait for them.
    dense = can_branch and problem.size >= _DENSE_FROM * problem.variable_count
    branching_joins = 0.15 if dense else 0.8
    exchanges = Slot("improving by SAT calls", start.exchanges, patience=1.0)
    others = []
    if anytime:
        others.append(replace(exchanges, joins=0.1, share=2, stalled=0.8))
        if problem.size <= _FLIPS_UP_TO:
            others.append(replace(flips, joins=0.3, share=4, stalled=0.3))
    else:
        # Candidates prove nothing. They narrow the bands of cost, and are something to show.
        others.append(replace(exchanges, joins=2.5, share=0.07, stalled=0.02))
        # For a list, flips pay only as a cutoff for branching, or on a core of their own.
        if can_branch or (job and problem.size <= _FLIPS_UP_TO):
            others.append(replace(flips, joins=branching_joins))
    if can_branch:
        others.append(replace(branching, joins=branching_joins + 0.05))
    if problem.size <= _RELAXATION_UP_TO:
        # It is gaining while its bound is ahead of that of the plain cores.
        relaxation = Slot("using the linear relaxation", start.relaxation, gaining=4, stalled=0.2)
        others.append(replace(relaxation, joins=2.0 if dense else 1.0, share=0.3))
    if job:  # the first job sees to the cores, so the further ones do the rest
        return [replace(cores, share=0.3), neighbours, *(replace(each, joins=0) for each in others)]
    if settings.jobs > 1 and ledger.min_distance == 1:
        cores = replace(cores, share=3)
    return [cores, neighbours, *others]


class _Starts:
    """Each strategy's module is imported when it joins, so that an easy instance loads few."""

    def __init__(self, ledger: Ledger, settings: Settings, meter: Meter) -> None:
        self._ledger, self._settings, self._meter = ledger, settings, meter
        self.cores = CoreGuided(ledger, settings, meter)
        self.neighbours = Neighbours(ledger, meter)

    def exchanges(self) -> Steps[None]:
        # Borrowing the cores' solver disturbs it, but saves the memory of a second one.
        large = self._ledger.problem.size > _OWN_SOLVER_UP_TO
        wishes = self.cores.wishes if large else self._new_wishes()
        return improvement.run(self._ledger, wishes, self._settings.seed)

    def flips(self) -> Steps[None]:
        from explorer.engine.top_k import local_search

        return local_search.run(self._ledger, self._settings.seed, self._meter)

    def branching(self) -> Steps[None]:
        from explorer.engine.top_k.branch_and_bound import BranchAndBound

        return BranchAndBound(self._ledger, self._meter).run()

    def relaxation(self) -> Steps[None]:
        if not self._ledger.listed:  # otherwise the cores have managed without it
            from explorer.engine.top_k import relaxation

            yield from relaxation.run(self._ledger, self.cores, self._settings, self._meter)

    def linear(self) -> Steps[None]:
        from explorer.engine.top_k.linear import Linear

        return Linear(self._ledger, self._settings, self._meter).run()

    def integer_program(self) -> Steps[None]:
        from explorer.engine.top_k import integer_program

        yield from improvement.first_candidate(self._ledger, self._new_wishes(), patience=5000)
        yield from integer_program.run(self._ledger, self._settings.seed, self._meter)

    def _new_wishes(self) -> Wishes:
        return Wishes(self._ledger.problem, self._settings.sat_solver, self._meter)
