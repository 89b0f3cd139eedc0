"""Random sequences of calls, with every list and answer checked against brute force."""

import tempfile
from decimal import Decimal
from pathlib import Path

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from explorer.exploration import Exploration, Mode
from explorer.values.instance import Instance
from tests.brute_force import best_coverage, coverage, falsified_sets, random_instance
from tests.exploration.support import settled

MODES = [Mode(), Mode("distance", 2), Mode("distance", 3), Mode("stepwise"), Mode("diverse", 2)]
WEIGHTS = [0, 1, 5, -2, Decimal("0.125"), 2**63]
places = st.integers(0, 50)


class Remembering(RuleBasedStateMachine):
    """An exploration, and the pins that each step of its history should have."""

    exploration = None

    def begin(self, instance):
        self.instance, self.exploration = instance, Exploration(instance, first=3)
        self.history, self.position = [{}], 0

    def teardown(self):
        if self.exploration:
            self.exploration.close()

    @property
    def pins(self):
        return self.history[self.position]

    def remember(self, pins):
        if pins != self.pins:
            self.position += 1
            self.history[self.position :] = [pins]


class Steered(Remembering):
    """The calls that need no answer, and what they should have led to."""

    margin = None

    def under(self, pins):
        """The instance under the pins, built without the code under test."""
        hard, soft = list(self.instance.hard), list(self.instance.soft)
        weights = [self.instance.weight(number + 1) for number in range(len(soft))]
        for (kind, number), value in pins.items():
            if kind == "weight":
                weights[number - 1] = value
            elif kind == "variable":
                hard.append([number if value else -number])
            else:
                hard += [soft[number - 1]] if value else [[-each] for each in soft[number - 1]]
        return Instance.from_lists(hard, soft, weights, self.instance.variable_count)

    def assert_minimal_conflict(self, pins, hold):
        assert not hold(pins)
        for left_out in pins:
            assert hold([pin for pin in pins if pin != left_out])

    def solutions_under(self, pins):
        return falsified_sets(self.under({(pin.kind, pin.number): pin.value for pin in pins}))

    @rule(steps=st.sampled_from([1, 1, -1]))
    def step(self, steps):
        self.exploration.step(steps)

    @rule(margin=st.sampled_from([None, 0, 2]))
    def limit(self, margin):
        self.margin = margin
        self.exploration.limit(margin)

    @precondition(lambda self: len(self.instance.soft))
    @rule(place=places, satisfied=st.booleans())
    def pin_clause(self, place, satisfied):
        number = place % len(self.instance.soft) + 1
        self.exploration.pin_clause(number, satisfied)
        self.remember(self.pins | {("clause", number): satisfied})

    @rule(place=places, value=st.booleans())
    def pin_variable(self, place, value):
        number = place % self.instance.variable_count + 1
        self.exploration.pin_variable(number, value)
        self.remember(self.pins | {("variable", number): value})

    @precondition(lambda self: len(self.instance.soft))
    @rule(place=places, weight=st.sampled_from(WEIGHTS))
    def reweigh(self, place, weight):
        number = place % len(self.instance.soft) + 1
        self.exploration.reweigh(number, weight)
        pins = self.pins | {("weight", number): weight}
        if weight == self.instance.weight(number):
            del pins["weight", number]
        self.remember(pins)

    @rule()
    def undo(self):
        self.exploration.undo()
        self.position = max(0, self.position - 1)

    @rule()
    def redo(self):
        self.exploration.redo()
        self.position = min(len(self.history) - 1, self.position + 1)

    def allowed(self, sets):
        limit = None if self.margin is None else min(sets.values()) + self.margin
        return {each: cost for each, cost in sets.items() if limit is None or cost <= limit}

    def check_ranking(self, sets, listed):
        left, verdict = dict(sets), self.exploration.verdict
        for each in listed:
            assert left[each] == min(left.values())
            left = {o: c for o, c in left.items() if len(o ^ each) >= self.exploration.mode.size}
        if "No more" in verdict:
            assert not left
        ties = list(sets.values()).count(min(sets.values()))
        if "unique" in verdict:
            assert ties == 1
        if "tie" in verdict and "at least" not in verdict:
            assert f": {ties} solutions tie" in verdict


class Exploring(Steered):
    @initialize(seed=st.integers(0, 10_000))
    def start(self, seed):
        self.begin(random_instance(seed, variables=5, hard=4, soft=7))
        settled(self.exploration)

    @rule(count=st.integers(1, 10), interrupted=st.booleans())
    def more(self, count, interrupted):
        before = len(settled(self.exploration).solutions)
        if interrupted:
            self.exploration.keep_going()
            self.exploration.stop()
        self.exploration.more(count)
        assert settled(self.exploration).listing.ending or (
            len(self.exploration.solutions) == before + count
        )

    @rule(mode=st.sampled_from(MODES))
    def switch(self, mode):
        before, rows = self.exploration.mode, settled(self.exploration).rows
        self.exploration.switch(mode)
        settled(self.exploration).switch(before)
        assert self.exploration.rows == rows
        self.exploration.switch(mode)

    @rule()
    def save_and_reopen(self):
        def seen():
            rows = settled(self.exploration).rows
            found = [(row.solution.v_line(), row.solution.proven, row.gain) for row in rows]
            return found, self.exploration.coverage, self.exploration.listing.ending

        before = seen()
        with tempfile.TemporaryDirectory() as folder:
            self.exploration.save(path := Path(folder, "saved.json"))
            self.exploration.close()
            self.exploration = Exploration.open(path)
        assert seen() == before
        assert not self.exploration.warnings

    @precondition(lambda self: len(self.instance.soft) and self.exploration.selected)
    @rule(place=places)
    def why(self, place):
        number = place % len(self.instance.soft) + 1
        own = set(self.exploration.selected.solution.falsified)
        why = self.exploration.why(number)
        settled(self.exploration)
        instance = self.under(self.pins)

        def changed(sets):
            return [each for each in sets if (number in each) != (number in own)]

        sets = falsified_sets(instance)
        if not (others := changed(sets)):
            assert why.exchange is None
            return self.assert_minimal_conflict(
                why.forbidden_by, lambda pins: changed(self.solutions_under(pins))
            )
        cheapest = min(sets[each] for each in others)
        assert why.exchange.b.proven
        assert why.exchange.cost_b == cheapest
        assert why.exchange.difference == cheapest - sets[frozenset(own)]
        other = set(why.exchange.b.falsified)
        assert set(why.exchange.only_b.numbers) == other - own
        assert len(other ^ own) <= max(2, min(len(e ^ own) for e in others if sets[e] == cheapest))

        def can_keep(numbers):
            return any(not (each ^ own) & set(numbers) for each in others)

        granted = [
            each
            for each in range(1, len(instance.soft) + 1)
            if each != number and (each in own) == (instance.weight(each) < 0)
        ]
        if can_keep(granted):
            assert len(why.obstacles) == 0
        else:
            assert set(why.obstacles) <= set(granted)
            self.assert_minimal_conflict(why.obstacles.tolist(), can_keep)
        return None

    @invariant()
    def agrees_with_brute_force(self):
        exploration = settled(self.exploration)
        assert {(pin.kind, pin.number): pin.value for pin in exploration.pins} == self.pins
        instance = self.under(self.pins)
        sets = falsified_sets(instance)
        if not sets:
            assert not exploration.rows
            assert exploration.explanation.minimal
            return self.assert_minimal_conflict(exploration.conflict, self.solutions_under)
        assert exploration.conflict is None
        optimum = min(sets.values())
        sets = self.allowed(sets)
        listed = [frozenset(solution.falsified) for solution in exploration.solutions]
        assert listed
        for row, each in zip(exploration.listing.listed, listed, strict=True):
            assert row.solution.cost == sets[each]
            assert 0 <= exploration.gap(row) <= sets[each] - optimum
            assert (
                exploration.gap(row) == sets[each] - optimum or exploration.mode.kind == "diverse"
            )
        assert exploration.coverage.covered == coverage(instance, listed)
        assert set(exploration.matrix.varying) == set().union(*listed) - set.intersection(
            *map(set, listed)
        )
        if exploration.mode.ranked:
            self.check_ranking(sets, listed)
        elif exploration.mode.kind == "stepwise":
            for index in range(len(listed)):
                best = max(coverage(instance, [*listed[:index], each]) for each in sets)
                assert coverage(instance, listed[: index + 1]) == best
        else:
            assert exploration.coverage.covered == best_coverage(instance, sets, 2)
        return None


def run_machine(machine, examples):
    options = settings(
        max_examples=examples,
        stateful_step_count=14,
        deadline=None,
        database=None,
        derandomize=True,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(machine, settings=options)


def test_random_journeys_agree_with_brute_force(inline):
    run_machine(Exploring, 120)
