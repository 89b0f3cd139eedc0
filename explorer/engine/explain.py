"""Why there is no solution: a small minimal conflict among the rules, and a minimal repair."""

from collections import deque
from collections.abc import Generator

import numpy as np

from explorer.engine import prices
from explorer.engine.caps.encoding import CapEncoding
from explorer.engine.events import Event, Explained
from explorer.engine.portfolio import Meter, Steps, limited, run_alone
from explorer.engine.requests import ExplainRequest
from explorer.engine.sat.groups import Groups
from explorer.engine.search import Search
from explorer.engine.tuning import EXPLAINING, SAT
from explorer.values.clauses import Clauses, Integers
from explorer.values.rules import NO_RULE, Explanation, rule_of_each_clause, rules_at


class ExplainSearch(Search):
    def __init__(self, request: ExplainRequest) -> None:
        self._request, self.meter = request, Meter()
        self._rule_of = rules = rule_of_each_clause(request.instance)
        kept = np.ones(len(rules), np.bool_)
        kept[np.array(request.aside, np.int64) - 1] = False
        given = Clauses.from_lists([]) if request.given is None else request.given
        if request.given is not None and request.instance.caps:
            given = Clauses.join(given, CapEncoding(request.instance).clauses)
        clauses = Clauses.join(request.instance.hard.take(kept), given)
        groups = np.concatenate([rules[kept], np.full(len(given), NO_RULE)])
        self._groups = Groups(clauses, groups, request.settings.sat_solver, self.meter)
        self._conflict: Integers = self._groups.all

    def events(self) -> Generator[Event, None, None]:
        yield from run_alone("looking for a conflict", self._find_conflict(), self.meter)
        if self._request.wants_repair and len(self._conflict):
            yield from run_alone("looking for a repair", self._find_repair(), self.meter)

    def _find_conflict(self) -> Steps[None]:
        groups = self._groups
        if self._request.given is None and (yield from groups.can_hold(groups.all)):
            self._conflict = groups.all[:0]
            yield Explained(None)
            return
        core = yield from groups.ask(groups.all)
        assert isinstance(core, np.ndarray)
        self._conflict, shown = core, len(core)
        yield self._explained(minimal=False)
        for event in self._shrink():
            if len(self._conflict) <= 0.8 * shown and len(self._conflict) < shown:
                shown = len(self._conflict)
                yield self._explained(minimal=False)
            yield event
        yield self._explained(minimal=True)
        yield from limited(self._find_smaller(), self.meter, EXPLAINING.smaller_conflicts)

    def _shrink(self) -> Steps[None]:
        def note(smaller: Integers) -> None:
            self._conflict = smaller

        note((yield from self._groups.minimal(self._conflict, note)))

    def _find_smaller(self) -> Steps[None]:
        """Any other conflict lacks a rule of this one. So leave each out in turn, and so on."""
        groups, seen = self._groups, set[frozenset[int]]()
        pending = deque(frozenset([rule]) for rule in self._conflict.tolist())
        while pending and len(self._conflict) > 1:
            if (left_out := pending.popleft()) in seen:
                continue
            seen.add(left_out)
            self.meter.charge(prices.evaluation(5 * len(groups.all)))
            core = yield from groups.ask(np.setdiff1d(groups.all, list(left_out), True), SAT.glance)
            if isinstance(core, np.ndarray):
                core = yield from groups.minimal(core)
                pending += (left_out | {rule} for rule in core.tolist())
                if len(core) < len(self._conflict):
                    self._conflict = core
                    yield self._explained(minimal=True)
            yield None

    def _find_repair(self) -> Steps[None]:
        """Set a rule of each conflict aside, and then take back those that need not be."""
        for rule in sorted(self._conflict.tolist(), key=self._suspicion, reverse=True)[
            : EXPLAINING.tried_alone
        ]:
            if (yield from self._groups.ask(self._without([rule]), SAT.glance)) is True:
                yield self._explained(minimal=True, repair=[rule])
                return
        aside: list[int] = []
        core: Integers | None = self._conflict
        while core is not None:
            aside.append(max(core.tolist(), key=self._suspicion))
            core = yield from self._core_without(aside)
        for rule in aside[:-1]:
            if (
                yield from self._core_without(fewer := [each for each in aside if each != rule])
            ) is None:
                aside = fewer
        yield self._explained(minimal=True, repair=aside)

    def _core_without(self, aside: list[int]) -> Steps[Integers | None]:
        answer = yield from self._groups.ask(rest := self._without(aside), SAT.glance)
        if answer is None and not (yield from self._groups.can_hold(rest)):
            answer = yield from self._groups.ask(rest)
        yield None
        return answer if isinstance(answer, np.ndarray) else None

    def _without(self, aside: list[int]) -> Integers:
        return np.setdiff1d(self._groups.all, aside, assume_unique=True)

    def _suspicion(self, rule: int) -> tuple[bool, int]:
        """A rule with a label means something to its author, and the latest is the likely slip."""
        return rule + 1 in self._request.instance.meaning.hard_labels, rule

    def _explained(self, minimal: bool, repair: list[int] | None = None) -> Explained:
        instance = self._request.instance
        parts = (
            rules_at(instance, self._rule_of, each)
            for each in (self._conflict.tolist(), repair or [])
        )
        conflict, rules = parts
        return Explained(Explanation(instance, conflict, rules, minimal, proven=repair is not None))
