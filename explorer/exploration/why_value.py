"""Why a variable or a cell is not something else: the price, and as few changes as can be found."""

from dataclasses import replace

import numpy as np

from explorer.engine.requests import OptimumRequest
from explorer.exploration.comparison import Comparison, compare
from explorer.exploration.known import Known
from explorer.exploration.pins import Pin
from explorer.exploration.query import Row
from explorer.exploration.questions import Receiver
from explorer.exploration.tie_breaking import with_wishes
from explorer.exploration.why import Why
from explorer.text.differences import Change, changes_between
from explorer.text.wishes import Verb
from explorer.values.clauses import Clauses, Integers
from explorer.values.costs import unit_array
from explorer.values.instance import Instance
from explorer.values.layout import Layout, family_of
from explorer.values.settings import Settings
from explorer.values.solution import Solution, evaluate
from explorer.worker import Answer

_SECONDS = 6.0  # for each search for fewer changes


class WhyValue(Why):
    """As `Why`, for a `pin` on a variable or a cell that the row does not obey.

    Of the cheapest solutions, `exchange` has the one that changes least. While no cheapest is
    proven, it has a small change, since the best solution so far may be another plan altogether.
    """

    def __init__(
        self, known: Known, row: Row, pin: Pin, settings: Settings, layout: Layout | None
    ) -> None:
        super().__init__(known, row, pin, settings)
        self._layout = layout
        self._watched = self._original.in_sight(np.arange(self._original.variable_count) + 1)
        self._present = row.solution.values[self._watched - 1]
        self._is_small = False  # the exchange comes from a search for a small change
        self._is_unanswered = False  # the search in the cell's row and column has found nothing
        self._changes: tuple[Comparison | None, list[Change]] = None, []
        self._unasked.insert(1, self._ask_nearby)

    @property
    def running(self) -> bool:
        return self._is_unanswered or super().running

    def close(self) -> None:
        self._is_unanswered = False
        super().close()

    def poll(self) -> bool:
        heard = super().poll()
        # While no solution at all is known, a further search would only hold up the proof of that.
        waits = self.exchange is None and self._is_asking(self._receive_cheapest)
        if self._is_unanswered and not waits and not self._is_asking(self._receive_small):
            self._is_unanswered, heard = False, True
            self._ask_for_fewest()
        return heard

    @property
    def changes(self) -> list[Change]:
        """The cells in which the solution of `exchange` differs."""
        if self.exchange and self._changes[0] is not self.exchange:
            found = changes_between(self.row.solution, self.exchange.b, self._layout)
            self._changes = self.exchange, found
        return self._changes[1]

    def describe_question(self) -> str:
        if self.pin.kind == "variable":
            name = self._original.variable_name(self.number)
            return f"Why is {name} {'false' if self.pin.value else 'true'} in {self.row.name}?"
        claim = self.pin.claim
        cell, _, content = claim.words(self._original)
        denial = "not " * claim.is_positive
        if claim.relation in ("is", "not"):
            return f"Why is {cell} {denial}{content} in {self.row.name}?"
        return f"Why does {cell} {denial}have {content} in {self.row.name}?"

    def describe_changes(self) -> str:
        """A heading for `changes`, which is empty while there are none."""
        count = len(self.changes)
        return f"It takes {count:,} change{'s' * (count != 1)}" if count else ""

    @property
    def _unproven_find(self) -> str:
        return "A solution nearby" if self._is_small else super()._unproven_find

    @property
    def _verb(self) -> Verb:
        done = self.pin.describe(self._original)
        return Verb("change", "make that change", "makes that change", done)

    @property
    def _shown(self) -> Solution | None:
        return self.exchange.b if self.exchange else None

    @property
    def _is_proven(self) -> bool:
        return self._shown is not None and self._shown.proven

    def _receive_cheapest(self, answer: Answer) -> bool:
        if (best := answer.best) and best is not self._shown:
            self._known.add([best], self.row.query.pins)
            if best.proven or not self._is_small or self._beats(best, self._shown):
                self._take(best)
            if best.proven:
                self._is_unanswered = False
                self._withdraw(self._receive_small)
                if len(self.changes) > 1:
                    self._ask_for_nearest(best)
        return self._ends_cheapest(answer)

    def _ask_for_nearest(self, cheapest: Solution) -> None:
        def receive(answer: Answer) -> bool:
            if answer.best:
                (found,) = evaluate(self._changed, [answer.best.values], proven=True)
                if self._beats(found, self._shown):
                    self._take(found)
            return answer.count > 0

        self._search(self._staying(self._changed, cost_first=True), cheapest, receive)

    def _ask_nearby(self) -> None:
        """All of the family stays but the row and the column of the cell."""
        if self._is_proven:
            return
        family = family_of(self._original, self.number)
        if family is None or family.index_count < 2:
            self._ask_for_fewest()
            return
        held, place = family.variables, family.places_of([self.number])[0]
        for axis in (0, 1):
            held = np.delete(held, place[axis], axis)
        mine = self.pin.claim.variables if self.pin.kind == "cell" else []
        stay = self._as_they_are(np.setdiff1d(held, [0, *mine]))
        instance = replace(self._changed, hard=Clauses.join(self._changed.hard, stay))
        self._is_unanswered = True
        self._search(self._staying(instance, True), self.row.solution, self._receive_small)

    def _ask_for_fewest(self) -> None:
        instance = self._staying(self._changed, cost_first=False)
        self._search(instance, self.row.solution, self._receive_small)

    def _receive_small(self, answer: Answer) -> bool:
        if answer.best and not self._is_proven:
            (found,) = evaluate(self._changed, [answer.best.values])
            self._known.add([found], self.row.query.pins)
            self._is_small, self._is_unanswered = True, False
            if not self._beats(self._shown, found):
                self._take(found)
        return answer.count > 0

    def _search(self, instance: Instance, start: Solution, receive: Receiver) -> None:
        request = OptimumRequest(instance, self._settings, (start.packed_values,))
        self._ask(request, receive, _SECONDS)

    def _take(self, found: Solution) -> None:
        if found != self._shown:
            self.exchange = compare(self._instance, self.row.solution, found)

    def _beats(self, one: Solution | None, other: Solution | None) -> bool:
        """It is no dearer, and changes no more."""
        if one is None or other is None:
            return one is not None
        few, many = (
            int((each.values[self._watched - 1] != self._present).sum()) for each in (one, other)
        )
        return one.units <= other.units and few <= many

    def _as_they_are(self, variables: Integers) -> Clauses:
        literals = np.where(self.row.solution.values[variables - 1], variables, -variables)
        return Clauses.from_rows(literals[:, None])

    def _staying(self, instance: Instance, cost_first: bool) -> Instance:
        """With a wish for each variable in sight to stay. Either these or the costs break ties."""
        count = len(self._watched)
        factor, weight = (count + 1, 1) if cost_first else (1, instance.total_units + 1)
        weights = unit_array(np.full(count, weight, object))
        return with_wishes(instance, factor, self._as_they_are(self._watched), weights)
