"""Why a solution gives up a wish: what granting it would cost, and what stands in its way."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain

import numpy as np

from explorer.engine.requests import ConflictRequest, OptimumRequest
from explorer.exploration.comparison import Comparison, compare
from explorer.exploration.earlier import own_count
from explorer.exploration.group_pins import held_at, of_kind
from explorer.exploration.known import Known
from explorer.exploration.matrix import gives_up
from explorer.exploration.pins import Pin, Pins, steer
from explorer.exploration.query import Row
from explorer.exploration.questions import RULING_SECONDS, Question
from explorer.exploration.tie_breaking import nearest_first
from explorer.exploration.wording import least_costs
from explorer.text.clause_names import clause_name
from explorer.text.explanations import these_rules
from explorer.text.wishes import Verb, verb_for
from explorer.values.clauses import Bools, Clauses, Integers
from explorer.values.costs import format_cost
from explorer.values.instance import Instance
from explorer.values.over import over
from explorer.values.settings import Settings
from explorer.values.solution import Solution, evaluate
from explorer.values.wishes import Share, rate_of, wish_list
from explorer.worker import Answer, Stopwatch

_NEARING_SECONDS = 3.0
_HINTS = 4
_HEAD_START = 0.8  # seconds, at most, in which the first answer has the processor to itself


class Why(Question):
    """Why `row` falsifies a soft clause, or satisfies it. The answers arrive one by one.

    `exchange` compares the solution (A) with the cheapest one in which the clause goes the
    other way (B): `only_b` is given up, `only_a` is won, `difference` is the extra cost, and
    `b.proven` says whether B is known to be cheapest.
    `obstacles` numbers a minimal set of wishes that the solution grants and that rule the
    change out; it is empty if none do. A wish of negative weight is granted by falsifying it.
    `forbidden_by` is set if no solution makes the change: to a minimal set of pins, which is
    empty if the hard clauses alone forbid it.
    `explanation.conflict` has the rules that rule it out, together with those wishes or pins.
    A wish per unit changes as a whole, to granted or to given up. As an obstacle it is held at most
    at its amount, granted or not. An objective raises `UsageError`, and is no obstacle.
    A group that comes first may cost no more than in the row. Changes are no obstacles.
    `pin` would make the change. The `describe` methods put all this into words.
    """

    def __init__(self, known: Known, row: Row, pin: Pin, settings: Settings) -> None:
        super().__init__(settings)
        self.row = row
        self.number = pin.number
        self.pin = pin
        self.exchange: Comparison | None = None
        self.obstacles: Integers | None = None
        self.forbidden_by: Pins | None = None
        self._known, self._original = known, known.instance
        self._instance = over(row.solution.instance, None)
        self._held = held_at(row.query.pins, row.solution)
        self._pins = tuple(self._held.values())
        if self._instance.first:
            self._instance = steer(replace(self._instance, first=()), of_kind(self._pins, "cap"))
        self._head_start = Stopwatch(_HEAD_START)
        # One for each poll: on a large instance each takes long enough to be felt at a key.
        self._unasked = [self._ask_for_cheapest, self._ask_for_obstacles]

    @property
    def running(self) -> bool:
        return bool(self._unasked) or super().running

    def close(self) -> None:
        self._unasked = []
        super().close()

    def poll(self) -> bool:
        waits = super().running and self.exchange is None and not self._head_start.expired
        if self._unasked and not waits:
            self._unasked.pop(0)()
        return super().poll()

    @property
    def in_the_way(self) -> Share:
        """The `obstacles` that are known, with their amounts."""
        numbers = range(0) if self.obstacles is None else self.obstacles
        return wish_list(self._instance, numbers, self.row.solution.falsified_mask)

    @property
    def is_about_wish(self) -> bool:
        """Otherwise `number` is that of a variable."""
        return self.pin.kind in ("clause", "amount")

    @property
    def _verb(self) -> Verb:
        return verb_for(self._instance, self.pin.grants)

    @property
    def _unproven_find(self) -> str:
        return "The best solution so far"

    def describe_question(self) -> str:
        name = clause_name(self._instance, self.number)
        verb = verb_for(self._instance, not self.pin.grants)
        return f"Why does {self.row.name} {verb.plain} {name}?"

    def describe_pin(self) -> str:
        """What `pin` makes the wish."""
        return self._verb.done

    def describe_answer(self) -> str:
        verb = self._verb
        if self.forbidden_by:
            pins = "; ".join(map(self._pin_text, self.forbidden_by))
            least = least_costs(self.cap_conflict, f"To {verb.it}")
            return f"No solution can {verb.it} under these pins: {pins}.{least}"
        if self.forbidden_by is not None:
            rules = "rules" if self._instance.meaning.hard_labels else "hard clauses"
            return f"The {rules} alone forbid it: no solution can {verb.it}."
        if self.exchange is None:
            if self.running:
                return f"Looking for the cheapest solution that {verb.does_it}..."
            return f"No answer: {self.failure or 'the search was stopped'}."
        extra = self.exchange.difference
        amount = format_cost(extra).lstrip("-")
        change = f"{amount} {'more' if extra > 0 else 'less'}" if extra else "no more"
        cost = f"costs {format_cost(self.exchange.cost_b)}, which is {change} than this one"
        if first := self.row.solution.instance.first:
            cost += f", with no higher cost for {' or '.join(first)}"
        if self.exchange.b.proven:
            return f"The cheapest solution that {verb.does_it} {cost}."
        return f"{self._unproven_find} that {verb.does_it} {cost} (unproven)."

    def _pin_text(self, pin: Pin) -> str:
        held = f", so {self._held[pin].describe(self._original)}" if pin.kind == "first" else ""
        return pin.describe(self._original) + held

    def describe_obstacles(self) -> str:
        """A heading for `obstacles`."""
        if self.obstacles is None:
            return (
                "Looking for what rules it out..." if self.running else "What rules it out is open"
            )
        if not len(self.obstacles):
            aside = "" if self._instance.meaning.earlier is None else ", changes aside"
            return f"Nothing that this solution grants rules it out{aside}"
        is_given_up = (gives_up(self.row.solution, each) for each in self.obstacles.tolist())
        if self._instance.meaning.amounts and any(is_given_up):
            count = len(self.obstacles)
            which = "this wish" if count == 1 else f"one of these {count:,} wishes"
            return f"It is ruled out unless {which} does worse"
        if len(self.obstacles) == 1:
            return "It is ruled out by this wish, which the solution grants"
        return f"It is ruled out by these {len(self.obstacles):,} granted wishes together"

    def describe_rules(self) -> str:
        """A heading for the rules of `explanation`, which is empty while there are none."""
        if not self.explanation or not (count := len(self.explanation.conflict)):
            return ""
        return f"Through {these_rules(count)}" + ("" if self.explanation.minimal else ", or fewer")

    @cached_property
    def _changed(self) -> Instance:
        return steer(self._instance, [self.pin])

    def _ask_for_cheapest(self) -> None:
        pins = (*self._pins, self.pin)
        hints = self._known.hints([self.row.solution], self._changed, pins, _HINTS)
        self._ask(OptimumRequest(self._changed, self._settings, hints), self._receive_cheapest)

    def _ask_for_obstacles(self) -> None:
        falsified = self.row.solution.falsified_mask
        granted = self._instance.covered(falsified)
        granted[own_count(self._instance) :] = False  # any change is trivially ruled out by those
        asked = self.number if self.is_about_wish else None
        if asked:
            granted[asked - 1] = False
        limits = {}
        for amount in self._instance.meaning.amounts:
            granted[amount.indices] = False
            is_other_wish = amount.first != asked and not amount.is_objective
            if is_other_wish and rate_of(self._instance, amount) >= 0:
                limits[amount.first] = Pin.at_most(amount, falsified)
        kept, broken = granted & ~falsified, granted & falsified
        clauses, negated = _subset(self._instance.soft, kept), _subset(self._instance.soft, broken)
        broken_indices = np.flatnonzero(broken)[negated.lengths > 0]
        indices = np.concatenate([np.flatnonzero(kept), broken_indices])
        groups = None
        if len(negated.literals):
            lengths = negated.lengths[negated.lengths > 0]
            own = np.repeat(np.arange(len(clauses), len(indices)), lengths)
            groups = [*range(len(clauses)), *own.tolist()]
            clauses = Clauses.join(clauses, Clauses.from_rows(-negated.literals[:, None]))
        if limits:
            holding = [pin.clauses(self._instance) for pin in limits.values()]
            groups = list(range(len(clauses))) if groups is None else groups
            groups += [group for group, each in enumerate(holding, len(indices)) for _ in each]
            clauses = Clauses.join(clauses, Clauses.from_lists(chain.from_iterable(holding)))
            indices = np.concatenate([indices, np.array(list(limits)) - 1])

        def receive(answer: Answer) -> bool:
            if answer.conflict is None:
                return False
            if answer.conflict.groups == ():
                self._ask_what_forbids()
            else:
                self.obstacles = np.sort(indices[list(answer.conflict.groups or ())]) + 1
                held = [
                    limits.get(each) or Pin("clause", each, not falsified[each - 1])
                    for each in self.obstacles.tolist()
                ]
                if held:
                    self._ask_for_rules([*held, *self._pins])
            return True

        self._ask(ConflictRequest(self._changed, clauses, groups, self._settings), receive)

    def _ask_what_forbids(self) -> None:
        self.close()
        self.obstacles = self.explanation = None
        self._ask_which_pins(self._original, self._pins, (self.pin,), self._forbid)

    def _ends_cheapest(self, answer: Answer) -> bool:
        """Caps may forbid the change, though the search for obstacles has blamed only wishes."""
        if answer.ending == "unsatisfiable" and self._instance.caps:
            self._ask_what_forbids()
        return answer.count > 0

    def _forbid(self, pins: Pins) -> None:
        self.forbidden_by = tuple(own for own, held in self._held.items() if held in pins)
        self._ask_for_rules(pins)

    def _ask_for_rules(self, held: Sequence[Pin]) -> None:
        self._ask_which_rules(self._original, self._pins, (self.pin, *held), RULING_SECONDS)

    def _receive_cheapest(self, answer: Answer) -> bool:
        best = answer.best
        if best and (self.exchange is None or best is not self.exchange.b):
            self.exchange = compare(self._instance, self.row.solution, best)
            self._known.add([best], self.row.query.pins)
        if best and best.proven and best.distance(self.row.solution) > 2:
            self._ask_for_nearest(best)
        return self._ends_cheapest(answer)

    def _ask_for_nearest(self, cheapest: Solution) -> None:
        """Of equally cheap solutions the nearest explains best: it trades nothing needlessly."""
        solution = self.row.solution

        def receive(answer: Answer) -> bool:
            if answer.best and self.exchange:
                (found,) = evaluate(self._changed, [answer.best.values], proven=True)
                nearer = found.distance(solution) < self.exchange.b.distance(solution)
                if nearer and found.units == cheapest.units:
                    self.exchange = compare(self._instance, solution, found)
            return answer.count > 0

        instance = nearest_first(self._changed, solution.falsified_mask)
        self._ask(
            OptimumRequest(instance, self._settings, (cheapest.packed_values,)),
            receive,
            _NEARING_SECONDS,
        )


def _subset(clauses: Clauses, mask: Bools) -> Clauses:
    """`Clauses.take` for a mask, several times as fast when it holds nearly all."""
    lengths = clauses.lengths
    return Clauses.from_lengths(clauses.literals[np.repeat(mask, lengths)], lengths[mask])
