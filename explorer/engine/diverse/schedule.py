"""When each diverse strategy runs, for what share of the work, and why.

Re-solving starts alone, and seeds the set. After that, whoever found the last improvement is
gaining, since it is likely to find the next. All figures are in units of work.
"""

from collections.abc import Callable
from functools import partial

from explorer.engine.anytime.improvers import Improvers
from explorer.engine.diverse import bounds, copies, greedy, repair, resolve, varying
from explorer.engine.diverse.best_set import BestSet, Member
from explorer.engine.diverse.member_solver import MemberSolver
from explorer.engine.diverse.optimum import Optimum
from explorer.engine.diverse.polish import Polisher
from explorer.engine.encodings.choice import available_memory
from explorer.engine.portfolio import Meter, Slot, Steps
from explorer.engine.sat.oracle import Model
from explorer.values.errors import UsageError

_SEEDING_WORK = 1.0
_GREEDY_WORK = 5.0
_WAIT_FOR_OPTIMUM = 1.5  # before a set is sought under a limit that may still change
_COPIES_UP_TO = 3_000_000  # literals in all, for `auto`
_BYTES_PER_LITERAL = 100
_ANNEALING_UP_TO = 30_000_000  # literals times members


def before_the_optimum(
    best: BestSet, optimum: Optimum, take: Callable[[list[Member]], object], seed: int
) -> list[Slot]:
    """The limit depends on the optimum, so until that is proven no SAT solver can be told of it."""
    improvers, has_members = optimum.improvers, lambda: bool(best.members)

    def take_one(member: Member) -> None:
        optimum.offer(member.values)
        take([member])

    vary = partial(Slot, "varying members", partial(varying.run, best, improvers, take_one))
    slots = [
        Slot("finding the optimum", partial(optimum.run, take), share=2),
        vary(joins=_WAIT_FOR_OPTIMUM / 3, when=has_members, share=0.6, gaining=1),
    ]
    return slots + _annealing(best, seed, improvers.meter, _WAIT_FOR_OPTIMUM, has_members, 1)


def schedule(
    best: BestSet,
    solver: MemberSolver,
    improvers: Improvers,
    polisher: Polisher,
    algorithm: str,
    seed: int,
    job: int,
) -> list[Slot]:
    meter, copy_count = solver.meter, copies.copy_count(best)
    seeding_ends = meter.work + _SEEDING_WORK

    def seeded() -> bool:
        """The set has had its k members, or the seeding has had a fair time."""
        return best.most_members >= (1 if meter.work > seeding_ends else best.k)

    exact = partial(Slot, "solving all members at once", partial(copies.run, best, solver))
    bounding = partial(Slot, "bounding", partial(bounds.run, best, solver), joins=0.02)
    single = partial(bounds.by_best_single, best, solver, offer=algorithm == "auto")
    match algorithm:
        case "greedy":
            return [Slot("adding the best step", partial(greedy.run, best, solver, _GREEDY_WORK))]
        case "exact":
            if solver.allowed.size * copy_count * _BYTES_PER_LITERAL > available_memory():
                cause = f"{best.k} copies of this instance would not fit in memory"
                raise UsageError(f"{cause}; --algorithm auto would")
            return [exact()]
        case "ls-dtkms":  # the bounds only let it stop
            return [
                Slot("LS-DTKMS", partial(_ls_dtkms, best, seed, meter), kernel="ls_dtkms"),
                bounding(share=0.03),
                Slot("bounding", single, joins=0.02, share=0.02),
            ]

    repairing = partial(repair.run, best, solver)
    vary = partial(
        Slot, "varying members", partial(varying.run, best, improvers, best.offer_member)
    )
    first = partial(Slot, "looking for a first solution", partial(_first_member, best, improvers))
    slots = [
        Slot("re-solving members", partial(resolve.run, best, solver), gaining=3),
        first(joins=0.3, when=lambda: not best.members, share=8),
        Slot("repairing members", repairing, joins=0.1, when=seeded, share=1.5, gaining=5),
        polishing(polisher, joins=0.3),
    ]
    if job == 0:  # proofs need doing only once
        slots.append(bounding(when=seeded, share=0.7))
        slots.append(
            Slot("finding the best single solution", single, joins=0.04, when=seeded, gaining=3)
        )
        if solver.allowed.size * copy_count <= _COPIES_UP_TO:
            slots.append(exact(joins=0.04, when=seeded, share=1.5, gaining=3))
    # The annealing's estimates are exact where all hard clauses are binary, as for cliques.
    binary = best.problem.hard.lengths.max(initial=0) <= 2
    if not binary:
        slots.append(vary(joins=0.5, when=seeded, gaining=3, patience=0.5, stalled=0.1))
    return slots + _annealing(best, seed, meter, 0.3, seeded, gaining=30 if binary else 5)


def polishing(polisher: Polisher, joins: float = 0) -> Slot:
    """It stalls once every member has had an attempt, and the latest has gained little."""
    return Slot(
        "lowering costs", polisher.run, joins=joins, when=polisher.has_work, share=1.5, stalled=0.2
    )


def _annealing(
    best: BestSet, seed: int, meter: Meter, joins: float, when: Callable[[], bool], gaining: float
) -> list[Slot]:
    def start() -> Steps[None]:
        from explorer.engine.diverse import annealing

        return annealing.run(best, seed, meter)

    if best.problem.size * copies.copy_count(best) > _ANNEALING_UP_TO:
        return []
    slot = partial(Slot, "local search", start, kernel="cover_annealing")
    return [slot(joins=joins, when=when, share=min(1, gaining / 3), gaining=gaining)]


def _first_member(best: BestSet, improvers: Improvers) -> Steps[None]:
    answer = yield from improvers.first_solution()
    if isinstance(answer, Model):
        best.offer_member(Member.of(best.problem, answer.values))
    elif answer:
        best.declare_unsatisfiable()
    yield None


def _ls_dtkms(best: BestSet, seed: int, meter: Meter) -> Steps[None]:
    from explorer.engine.diverse.ls_dtkms import LsDtkms

    return LsDtkms(best, seed, meter).run()
