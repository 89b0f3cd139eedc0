"""The functions of `import explorer`."""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from numbers import Integral
from typing import TYPE_CHECKING, Any, TypeVar

from explorer import formats
from explorer.engine.requests import (
    BackboneRequest,
    DiverseRequest,
    ExplainRequest,
    FrontRequest,
    OptimumRequest,
    Request,
    SpreadRequest,
    TopKRequest,
)
from explorer.formats.pysat_formulas import with_names
from explorer.formats.restricted import restricted
from explorer.text.apart import what_sets_apart
from explorer.text.clause_names import literal_text
from explorer.text.spreads import shortfall_text
from explorer.values.arguments import require_count
from explorer.values.caps import CapConflict
from explorer.values.cpmpy_expressions import is_cpmpy
from explorer.values.errors import InputError, UsageError
from explorer.values.findings import Backbone, Spread
from explorer.values.front import Front
from explorer.values.groups import front_groups
from explorer.values.instance import Instance
from explorer.values.outcome import Outcome as Outcome
from explorer.values.restriction import Restriction
from explorer.values.rules import Explanation
from explorer.values.settings import DEFAULT_SECONDS, ENDLESS, Settings
from explorer.values.solution import DiverseSet, Solution
from explorer.values.within import ONLY_OPTIMA, Within
from explorer.worker.answer import Answer, Listed
from explorer.worker.driver import Driver
from explorer.worker.interrupted import answer_kept, brief_interrupts

if TYPE_CHECKING:
    from explorer.engine.encodings import EncodingSize
    from explorer.values.costs import Cost

_Found = TypeVar("_Found", DiverseSet, Spread, Backbone, Front)


@brief_interrupts
def load(source: Any, names: Any = None) -> Instance:
    """An instance from a path, a sample's name, a `Model`, a CPMpy model, or a PySAT formula.

    `names` is a PySAT `IDPool`, whose objects name the variables, or a dictionary by variable.
    Raises `InputError`, which names the file, the line and the cause.
    """
    if names is not None:
        return with_names(load(source), names)
    if isinstance(source, Instance):
        return source
    if is_cpmpy(source, "Model"):
        return _from_cpmpy(source)
    if callable(getattr(source, "instance", None)):
        return load(source.instance())
    return formats.load(source)


@brief_interrupts
def save(instance: Any, path: str | os.PathLike[str], replace: bool = False) -> None:
    """Write anything that `load` takes as a WCNF file, with its names and tables.

    An existing file stays unless `replace`.
    """
    from explorer.formats.files import write_atomically
    from explorer.formats.wcnf import wcnf_text
    from explorer.modelling import Model

    if isinstance(instance, Model):  # only that has a title and a description of its author's
        instance.save(path, replace)
    elif (loaded := load(instance)).caps or loaded.first:
        raise UsageError("a file keeps no caps or priorities: save the model that has none")
    else:
        write_atomically(path, wcnf_text(loaded), replace)


def _from_cpmpy(model: Any) -> Instance:
    version = sys.modules["cpmpy"].__version__
    if tuple(map(int, re.findall(r"[0-9]+", version)[:2])) < (1, 1):
        raise InputError(f"CPMpy {version} is too old: run pip install --upgrade 'cpmpy>=1.1'")
    from explorer.modelling.from_cpmpy import instance_of

    return instance_of(model)


class Solutions(Iterator[Solution]):
    """What `top_k` returns. Once it has ended, `exhausted` and `timed_out` say why.

    If neither is set before `k` solutions have come, an interrupt or `close` has ended it.
    """

    def __init__(self, request: TopKRequest, k: int | None, time_limit: float | None) -> None:
        self.exhausted = False  # it is proven that no further solution exists
        self.conflict: tuple[int, ...] = ()  # a minimal set of assumptions that cannot hold
        self.cap_conflict: CapConflict | None = None
        self._driver = Driver(request, k or 1, time_limit)
        self._k = k
        self._count = 0
        self._unproven: deque[Listed] | None = None

    @property
    def timed_out(self) -> bool:
        return self._driver.timed_out

    def __repr__(self) -> str:
        return f"<Solutions: {self._count:,} taken; use list(...) or a loop to get them>"

    def __bool__(self) -> bool:
        """Whether it has, or had, any solution. It may search for the first, which it keeps."""
        return bool(self._count or self._waiting())

    def __next__(self) -> Solution:
        if not (waiting := self._waiting()):
            raise StopIteration
        if self._count + 1 == self._k:
            self._driver.close()
        # Python raises an interrupt only at a call or a loop, so with neither it loses no solution.
        solution = waiting[0].solution
        del waiting[0]
        self._count += 1
        return solution

    @brief_interrupts
    def _waiting(self) -> deque[Listed]:
        """The solutions to come, after a search for the next if none is there."""
        if self._count == self._k:
            return deque()
        answer = self._driver.answer
        if self._k is None:
            self._driver.want(self._count + 1)
        while not answer.arrived and self._driver.advance():
            pass
        return answer.arrived or self._after_the_search()

    def _after_the_search(self) -> deque[Listed]:
        driver = self._driver
        if self._unproven is None:
            self.exhausted = driver.answer.ending is not None
            vars(self).update(driver.blame())
            room = 0 if driver.interrupted else (self._k or ENDLESS) - self._count
            self._unproven = deque(map(Listed, driver.answer.in_hand(room)))
        return self._unproven

    def close(self) -> None:
        """Free the solver now, and not only when the iterator is dropped."""
        self._driver.close()
        self._k = self._count


@brief_interrupts
def top_k(
    instance: Any,
    k: int | None = None,
    *,
    min_distance: int = 1,
    within: str | float | Decimal | None = None,
    over: Any = None,
    assume: Any = None,
    caps: Any = None,
    first: Any = None,
    near: Any = None,
    unproven: bool = False,
    time_limit: float | None = None,
    algorithm: str = "auto",
    sat_solver: str = "auto",
    seed: int = 0,
    jobs: int = 1,
    card: str = "auto",
    comp: int = 0,
) -> Solutions:
    """The cheapest solutions with different falsified sets: proven, in order, and found lazily.

        for solution in explorer.top_k("timetable", 10):
            print(solution.cost, solution.falsified)

    Without `k` it goes on until no solution is left. `within` is an amount or a percentage
    above the optimum, as `5` or `"10%"`. `over` tells solutions apart by some
    variables instead: a list of them, or a text as `"named"` or `"Ann *"`. With `unproven`, the
    best solutions in hand follow the proven ones when the time is up, by default after 10 seconds.
    """
    if k is not None:
        require_count("k", k, least=0)
        k = int(k)
    settings = Settings(algorithm, sat_solver, seed, jobs, card, comp)
    request = TopKRequest(
        _asked_about(instance, assume, caps, first, near, over),
        settings,
        min_distance,
        _within(within),
        unproven=unproven,
    )
    return Solutions(request, k, DEFAULT_SECONDS if unproven and time_limit is None else time_limit)


@brief_interrupts
def diverse(
    instance: Any,
    k: int,
    *,
    within: str | float | Decimal | None = None,
    assume: Any = None,
    caps: Any = None,
    first: Any = None,
    near: Any = None,
    unproven: bool = False,
    time_limit: float | None = None,
    work_limit: float | None = None,
    algorithm: str = "auto",
    sat_solver: str = "auto",
    seed: int = 0,
    jobs: int = 1,
) -> DiverseSet:
    """At most k solutions that together satisfy the greatest weight of soft clauses.

        team = explorer.diverse("timetable", k=3)
        team.solutions, team.coverage, team.upper_bound, team.proven

    It stops when the set is proven, or at a limit; with neither limit given, after 10 seconds.
    Work is counted in search steps, about a second to the unit, so with one job the same
    `work_limit` and `seed` give the same set. With `unproven`, `within` counts from the best
    solution in hand for as long as the optimum is not proven.
    """
    settings = Settings(algorithm, sat_solver, seed, jobs)
    request = DiverseRequest(
        _asked_about(instance, assume, caps, first, near),
        k,
        settings,
        _within(within),
        work_limit=work_limit,
        unproven=unproven,
    )
    if time_limit is None and work_limit is None:
        time_limit = DEFAULT_SECONDS

    def read(answer: Answer) -> DiverseSet:
        best = answer.set_or(DiverseSet.none_yet(request.instance))
        return replace(best, apart=what_sets_apart(best.solutions))

    return _searched(request, k, time_limit, read)


@brief_interrupts
def spread(
    instance: Any,
    k: int,
    *,
    within: str | float | Decimal | None = None,
    over: Any = None,
    assume: Any = None,
    caps: Any = None,
    first: Any = None,
    near: Any = None,
    time_limit: float | None = None,
    sat_solver: str = "auto",
    seed: int = 0,
    jobs: int = 1,
) -> Spread:
    """The k solutions within the limit that lie farthest apart, one of them optimal.

        apart = explorer.spread("timetable", 5, within="50%", over="named")
        apart.solutions, apart.distance, apart.upper_bound, apart.proven

    It stops at a proof or at the time limit, which is 10 seconds unless given.
    """
    settings = Settings(sat_solver=sat_solver, seed=seed, jobs=jobs)
    request = SpreadRequest(
        _asked_about(instance, assume, caps, first, near, over), k, settings, _within(within)
    )

    def read(answer: Answer) -> Spread:
        best = answer.set_or(Spread.none_yet(request.instance))
        return replace(
            best, shortfall=shortfall_text(best, k), apart=what_sets_apart(best.solutions)
        )

    return _searched(request, k, DEFAULT_SECONDS if time_limit is None else time_limit, read)


@brief_interrupts
def backbone(
    instance: Any,
    *,
    within: str | float | Decimal | None = None,
    over: Any = None,
    assume: Any = None,
    caps: Any = None,
    first: Any = None,
    near: Any = None,
    time_limit: float | None = None,
    sat_solver: str = "auto",
    seed: int = 0,
) -> Backbone:
    """What all solutions within the limit share; without `within`, all optima.

        shared = explorer.backbone("timetable", within=2)
        shared.literals, shared.falsified, shared.satisfied, shared.proven

    All that is listed is certain, also at the time limit. `proven` says that it is complete.
    """
    settings = Settings(sat_solver=sat_solver, seed=seed)
    request = BackboneRequest(
        _asked_about(instance, assume, caps, first, near, over),
        settings,
        _within(within) or ONLY_OPTIMA,
    )

    def read(answer: Answer) -> Backbone:
        return Backbone.none_yet(request.instance) if answer.backbone is None else answer.backbone

    return _searched(request, 1, time_limit, read)


@brief_interrupts
def pareto(
    instance: Any,
    groups: Any = None,
    *,
    assume: Any = None,
    caps: Any = None,
    first: Any = None,
    near: Any = None,
    time_limit: float | None = None,
    sat_solver: str = "auto",
    seed: int = 0,
) -> Front:
    """One solution for each vector of group costs that no solution beats.

        front = explorer.pareto(ward, groups=["cover", "requests"], time_limit=10)
        front.groups, front.points, front.solutions, front.proven

    Groups that are left out only break ties. It goes on until the front is complete. At the time
    limit it has the best points in hand, each of which says itself whether it is proven.
    """
    asked = _asked_about(instance, assume, caps, first, near)
    settings = Settings(sat_solver=sat_solver, seed=seed)
    request = FrontRequest(asked, front_groups(asked, groups), settings)
    return _searched(request, 1, time_limit, lambda answer: answer.front(request.groups))


@brief_interrupts
def solve(
    instance: Any,
    *,
    assume: Any = None,
    caps: Any = None,
    first: Any = None,
    near: Any = None,
    time_limit: float | None = None,
    algorithm: str = "auto",
    sat_solver: str = "auto",
    seed: int = 0,
    jobs: int = 1,
    card: str = "auto",
    comp: int = 0,
) -> Outcome:
    """One optimum or, when the time is up, the best solution found.

    outcome = explorer.solve("timetable", time_limit=60)
    outcome.solution.cost, outcome.lower_bound, outcome.proven
    """
    settings = Settings(algorithm, sat_solver, seed, jobs, card, comp)
    asked = _asked_about(instance, assume, caps, first, near)
    run = Driver(OptimumRequest(asked, settings), 1, time_limit)
    answer, latest = run.answer, None

    def so_far() -> Outcome:
        is_proven = bool(answer.arrived or answer.ending)
        return Outcome(answer.best or latest, answer.lower_bound, is_proven)

    with answer_kept(so_far), run:
        while not answer.arrived and run.advance():
            latest = answer.best or latest  # under `first`, the time may end between two
    blame = run.blame()
    names = tuple(literal_text(asked, literal) for literal in blame["conflict"])
    return replace(so_far(), **blame, _conflict_names=names)


@brief_interrupts
def explain(
    instance: Any,
    *,
    caps: Any = None,
    near: Any = None,
    time_limit: float | None = None,
    sat_solver: str = "auto",
) -> Explanation | None:
    """Why the hard clauses cannot hold, or else why the caps cannot; or None if all can.

        if trouble := explorer.explain(model):
            print([rule.label for rule in trouble.conflict])

    At the time limit the conflict may not be `minimal` yet. Without any, it raises `TimeoutError`.
    """
    asked = _asked_about(instance, None, caps, None, near)
    with Driver(ExplainRequest(asked, Settings(sat_solver=sat_solver)), 1, time_limit) as run:
        run.finish()
    if run.answer.explained is None:
        raise TimeoutError("the time ran out before it was known whether the hard clauses can hold")
    if (trouble := run.answer.explained.explanation) or not asked.caps:
        return trouble
    if (blamed := run.conflicts()).cap_conflict:
        return Explanation.of_caps(asked, blamed.cap_conflict)
    if blamed.conflict is None:
        raise TimeoutError("the time ran out before it was known whether the caps can hold")
    return None


@brief_interrupts
def encoding_size(
    instance: Any, card: str, comp: int = 0, bound: Cost | None = None
) -> EncodingSize:
    """The variables and clauses that the linear search adds to demand a cost of at most `bound`.

    Without a bound, for any cost.
    """
    from explorer.engine.top_k.strategies.linear import size_for

    return size_for(load(instance), Settings(card=card, comp=comp), bound)


def _searched(
    request: Request, wanted: int, time_limit: float | None, read: Callable[[Answer], _Found]
) -> _Found:
    run = Driver(request, wanted, time_limit)
    with answer_kept(lambda: read(run.answer)), run:
        run.finish()
    return replace(read(run.answer), **run.blame())


def _asked_about(
    source: Any, assume: Any, caps: Any, first: Any, near: Any, over: Any = None
) -> Instance:
    is_pair = isinstance(near, tuple) and len(near) == 2  # or else two literals, or two solutions
    is_weighted = is_pair and not (isinstance(near[0], Integral) or isinstance(near[1], Solution))
    near, weight = near if is_weighted else (near, 1)
    given = load(source)
    instance = restricted(given, Restriction(assume, over, caps, first, near, weight))
    for warning in instance.warnings[len(given.warnings) :]:
        warnings.warn(warning, stacklevel=4)
    return instance


def _within(given: str | float | Decimal | None) -> Within | None:
    return None if given is None else Within.parse(given)
