"""Random sequences of caps, priorities, near and fronts, checked against brute force."""

import random
import re
import tempfile
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, precondition, rule

from explorer.exploration import Exploration, Mode
from explorer.formats import load
from explorer.values.findings import State
from tests.brute_force import random_instance, solutions
from tests.exploration.support import settled, use_worker
from tests.exploration.test_cut_short import Halting
from tests.exploration.test_state_machine import WEIGHTS, Remembering, places, run_machine

MODES = [Mode(), Mode("stepwise"), Mode("diverse", 2), Mode("spread", 2)]


class Plan(NamedTuple):
    values: tuple[bool, ...]
    falsified: frozenset[int]
    costs: dict[str, Fraction]

    @property
    def cost(self):
        return sum(self.costs.values())


def beats(one, other):
    return one != other and all(a <= b for a, b in zip(one, other, strict=True))


class Traded(Remembering):
    """Pins are a dictionary here, from which the plans are worked out without the product."""

    @initialize(seed=st.integers(0, 10_000))
    def start(self, seed):
        instance, rng = random_instance(seed, variables=5, hard=3, soft=8), random.Random(seed)
        self.groups = {n + 1: rng.choice(["a", "b", "other"]) for n in range(len(instance.soft))}
        named = {number: group for number, group in self.groups.items() if group != "other"}
        self.begin(instance.changed(groups=named))

    @property
    def names(self):
        return sorted({*self.groups.values(), *["changes"] * ("near" in self.pins)})

    def remember(self, changes):
        pins = self.pins | changes
        super().remember({key: value for key, value in pins.items() if value is not None})

    def plans(self, pins):
        found, count = [], len(self.instance.soft)
        for values, own, _ in solutions(self.instance):
            costs = dict.fromkeys(self.names, Fraction())
            for number in own:
                weight = pins.get(("weight", number), self.instance.weight(number))
                costs[self.groups[number]] += Fraction(weight)
            moved = {
                count + i + 1 for i, old in enumerate(pins.get("near", ())) if old != values[i]
            }
            if moved:
                costs["changes"] = len(moved) * Fraction(pins.get("change", 1))
            if all(pins.get(("variable", i + 1), each) == each for i, each in enumerate(values)):
                found.append(Plan(values, own | moved, costs))
        for name in self.names:
            if ("cap", name) in pins:
                found = [each for each in found if each.costs[name] <= Fraction(pins["cap", name])]
        for name in pins.get("first", ()):
            least = min((each.costs[name] for each in found), default=0)
            found = [each for each in found if each.costs[name] == least]
        return found

    def plan_of(self, solution, plans):
        (plan,) = (each for each in plans if each.values == tuple(solution.values))
        assert (set(solution.falsified), solution.costs) == (plan.falsified, plan.costs)
        return plan

    def only(self, blamed, pins):
        """The weights, and of the pins that restrict only these."""
        keys = {(pin.kind, pin.name or pin.number) for pin in blamed}
        keys |= {("cap", pin.name) for pin in blamed if pin.kind == "first"}
        kept = (key for key in pins if key in keys or key[0] not in ("cap", "variable"))
        return {key: pins[key] for key in kept if key != "first"}

    def assert_minimal(self, blamed, pins, suits=lambda plan: True):
        assert not any(map(suits, self.plans(self.only(blamed, pins))))
        for pin in blamed:
            assert any(map(suits, self.plans(self.only(set(blamed) - {pin}, pins))))

    @precondition(lambda self: self.names)
    @rule(place=places, which=places, slack=st.sampled_from([0, 0, Decimal("-0.001"), None]))
    def cap(self, place, which, slack):
        name, plans = self.names[place % len(self.names)], self.plans(self.only([], self.pins))
        cost = plans[which % len(plans)].costs[name] if plans else 0
        most = None if slack is None else cost + Fraction(slack)
        self.exploration.cap(name, "" if most is None else most)
        self.remember({("cap", name): most})

    @precondition(lambda self: self.names)
    @rule(place=places, clears=st.sampled_from([False, False, True]))
    def put_first(self, place, clears):
        name = self.names[place % len(self.names)]
        self.exploration.prioritize("") if clears else self.exploration.put_first(name)
        order = tuple(dict.fromkeys([*self.pins.get("first", ()), name]))
        self.remember({"first": None if clears else order})

    @precondition(lambda self: self.exploration.rows)
    @rule(place=places)
    def stay_near(self, place):
        row = self.exploration.rows[place % len(self.exploration.rows)]
        self.exploration.toggle_star(row)
        self.exploration.stay_near(row)
        self.remember({"near": tuple(row.solution.values.tolist())})

    @precondition(lambda self: "near" in self.pins)
    @rule(weight=st.sampled_from([1, 3, Decimal("0.0625"), None]))
    def weigh_changes_or_stop(self, weight):
        if weight:
            self.exploration.reweigh_changes(weight)
            self.remember({"change": None if weight == 1 else weight})
        else:
            self.exploration.stop_staying_near()
            order = tuple(each for each in self.pins.get("first", ()) if each != "changes")
            gone = dict.fromkeys(["near", "change", ("cap", "changes")])
            self.remember(gone | {"first": order or None})

    @rule(place=places, value=st.booleans())
    def pin_variable(self, place, value):
        number = place % self.instance.variable_count + 1
        self.exploration.pin_variable(number, value)
        self.remember({("variable", number): value})

    @precondition(lambda self: self.groups)
    @rule(place=places, weight=st.sampled_from(WEIGHTS))
    def reweigh(self, place, weight):
        number = place % len(self.groups) + 1
        self.exploration.reweigh(number, weight)
        self.remember(
            {("weight", number): None if weight == self.instance.weight(number) else weight}
        )

    @rule(back=st.booleans())
    def undo_or_redo(self, back):
        self.exploration.undo() if back else self.exploration.redo()
        self.position = min(max(0, self.position + (-1 if back else 1)), len(self.history) - 1)

    @rule(mode=st.sampled_from(MODES))
    def switch(self, mode):
        self.exploration.switch(mode)

    @precondition(lambda self: len(self.names) > 1)
    @rule(seed=places, interrupted=st.booleans())
    def show_front(self, seed, interrupted):
        rng = random.Random(seed)
        self.exploration.show_front(rng.sample(self.names, rng.randint(2, len(self.names))))
        if interrupted:
            self.exploration.stop()
            self.exploration.listing.release()
            self.exploration.more()

    @precondition(lambda self: self.exploration.front)
    @rule(place=places)
    def cap_at_a_point(self, place):
        front = self.exploration.front
        place %= len(front.points)
        self.exploration.cap_at(self.exploration.rows[place])
        caps = zip(front.groups, front.points[place], strict=True)
        self.remember({("cap", name): most for name, most in caps})
        assert self.exploration.mode == Mode()

    @precondition(lambda self: self.exploration.solutions)
    @rule()
    def save_and_reopen(self):
        def seen():
            rows = [*self.exploration.rows, *self.exploration.starred]
            found = [(row.query, row.solution.v_line(), row.solution.proven) for row in rows]
            return found, self.exploration.pins, self.exploration.front is None

        before = seen()
        with tempfile.TemporaryDirectory() as folder:
            self.exploration.save(path := Path(folder, "saved.json"))
            self.exploration.close()
            self.exploration = Exploration.open(path)
        assert seen() == before

    def points(self, groups, plans):
        """For each vector that none beats, the least cost."""
        costs = {}
        for plan in sorted(plans, key=lambda each: -each.cost):
            costs[tuple(plan.costs[name] for name in groups)] = plan.cost
        return {a: costs[a] for a in sorted(costs) if not any(beats(b, a) for b in costs)}


class Trading(Traded):
    @precondition(lambda self: any(each.proven for each in self.exploration.solutions))
    @rule()
    def export_as_wcnf(self):
        with tempfile.TemporaryDirectory() as folder:
            self.exploration.export(path := Path(folder, "pinned.wcnf"), format="wcnf")
            written, plans = load(path), self.plans(self.pins)
        with Exploration(written, first=100) as reread:
            found = {frozenset(each.falsified): each.cost for each in settled(reread).solutions}
        assert found == {each.falsified: each.cost for each in plans}

    @precondition(lambda self: self.exploration.selected)
    @rule(place=places, of_wish=st.booleans())
    def why(self, place, of_wish):
        own = self.plan_of(self.exploration.selected.solution, self.plans(self.pins))
        if of_wish and (count := len(self.exploration.instance.soft)):
            why = self.exploration.why(number := place % count + 1)
        else:
            of_wish, number = False, place % len(own.values) + 1
            why = self.exploration.why_variable(number)
        settled(self.exploration)

        def differs(plan):
            if of_wish:
                return number in plan.falsified ^ own.falsified
            return plan.values[number - 1] != own.values[number - 1]

        held = {("cap", name): own.costs[name] for name in self.pins.get("first", ())}
        pins = self.pins | held | {"first": ()}
        if others := list(filter(differs, self.plans(pins))):
            assert why.exchange.b.proven
            assert self.plan_of(why.exchange.b, others).cost == min(each.cost for each in others)
        else:
            assert why.exchange is None
            self.assert_minimal(why.forbidden_by, pins, differs)
        assert not why.failure
        assert "No answer" not in why.describe_answer()

    @invariant()
    def agrees_with_brute_force(self):
        exploration, plans = settled(self.exploration), self.plans(self.pins)
        assert exploration.priorities == self.pins.get("first", ())
        assert sorted(exploration.groups) == self.names
        if not plans:
            return self.check_conflict()
        listed = [self.plan_of(solution, plans) for solution in exploration.solutions]
        costs = sorted({each.falsified: each.cost for each in plans}.values())
        for row in exploration.starred:
            assert exploration.compare(row, exploration.rows[0]).cost_b == listed[0].cost
        if exploration.front is not None:
            return self.check_front(exploration.front, listed, plans)
        if exploration.mode.ranked:
            assert [each.cost for each in listed] == costs[: max(3, len(listed))]
            self.check_backbone([each for each in plans if each.cost == costs[0]])
        elif exploration.mode.kind != "diverse":
            assert listed[0].cost == costs[0]
        return None

    def check_backbone(self, optima):
        assert self.exploration.wait(backbone=True)
        states = self.exploration.backbone.variable_states
        for state, values in zip(
            states, zip(*(e.values for e in optima), strict=True), strict=True
        ):
            assert (state == State.OPEN) == (len(set(values)) > 1)

    def check_front(self, front, listed, plans):
        found = list(zip(front.points, [plan.cost for plan in listed], strict=True))
        assert found == list(self.points(front.groups, plans).items())
        assert front.proven

    def check_conflict(self):
        exploration = self.exploration
        assert not exploration.solutions
        self.assert_minimal(exploration.conflict, self.pins)
        caps = [pin for pin in exploration.conflict if pin.kind == "cap"]
        variables = [pin for pin in exploration.pins if pin.kind == "variable"]
        for cap in caps:
            others = self.plans(self.only({*caps, *variables} - {cap}, self.pins))
            least = min(each.costs[cap.name] for each in others)
            assert exploration.cap_conflict.least[cap.name] == least


class TradingCutShort(Traded):
    """Searches get only a few steps, so most rows are unproven, and `first` is seldom settled."""

    @invariant()
    def claims_nothing_untrue(self):
        for _ in range(self.position * 5 % 13 + 1):
            self.exploration.poll()
            self.check_claims(self.exploration, self.plans(self.pins))

    def check_claims(self, exploration, plans):
        allowed = self.plans(self.pins | {"first": ()})
        listed = [self.plan_of(solution, allowed) for solution in exploration.solutions]
        proven = [plan for plan, s in zip(listed, exploration.solutions, strict=True) if s.proven]
        assert all(plan in plans for plan in proven)
        assert len({tuple(e.costs[name] for name in exploration.priorities) for e in listed}) < 2
        costs = sorted({each.falsified: each.cost for each in plans}.values())
        if claim := re.match(r"Optimum (-?[0-9.]*[0-9])", exploration.verdict):
            assert Fraction(claim[1]) == costs[0]
        if (front := exploration.front) is not None:
            points = self.points(front.groups, plans)
            assert not any(beats(a, b) for a in front.points for b in front.points)
            assert not front.proven or list(front.points) == list(points)
            assert front.proven or "is complete" not in exploration.verdict
            for plan in proven:
                assert points[tuple(plan.costs[name] for name in front.groups)] == plan.cost
        elif exploration.mode.ranked:
            assert [each.cost for each in proven] == costs[: len(proven)]


def test_random_trading_agrees_with_brute_force(inline):
    run_machine(Trading, 10)


def test_trading_that_is_cut_short_claims_nothing_untrue(monkeypatch):
    use_worker(monkeypatch, Halting)
    monkeypatch.setattr("explorer.exploration.listing._CALM", 0)
    monkeypatch.setattr("explorer.exploration.front_listing._CALM", 0)
    run_machine(TradingCutShort, 10)
