"""A wish per unit or an objective is one wish in an exploration, checked against arithmetic."""

import json
import operator
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from pysat.solvers import Solver

import explorer
from explorer.exploration import Exploration, Mode, Pin, find_clauses
from explorer.exploration.pins import steer
from explorer.modelling import Model
from explorer.text.wishes import wish_text
from explorer.values.assumptions import assuming
from explorer.values.errors import InputError, UsageError
from explorer.values.solution import evaluate
from tests.exploration.support import costs, settled
from tests.waiting import PATIENCE
from tests.ward import MONDAY, MONDAY_OFF, PAY, TUESDAY, ward, ward_model

pytestmark = pytest.mark.usefixtures("inline")
MISSES = {
    operator.ge: lambda excess: max(0, -excess),
    operator.le: lambda excess: max(0, excess),
    operator.eq: abs,
}


@pytest.fixture
def exploration(inline):
    with Exploration(ward()) as opened:
        yield settled(opened)


def texts(share):
    return [wish_text(share.instance, number, share.sides) for number in share.numbers.tolist()]


def answered(exploration, number):
    why = exploration.why(number)
    assert exploration.wait(PATIENCE)
    return why


def test_a_solution_lists_each_wish_once_with_its_amount(exploration):
    lost, won = exploration.inspect()
    assert texts(lost) == [
        "Late shift, Monday: 1 short, costs 150",
        "Late shift, Tuesday: 2 short, costs 200",
        "Pay: 37",
    ]
    assert texts(won) == ["Nurse A has Monday off", "Nurse B has Tuesday off"]
    assert (lost.weight, exploration.selected.falsified_count) == (387, 2)
    assert list(find_clauses(exploration.instance, "late")) == [MONDAY, TUESDAY]
    assert list(find_clauses(exploration.instance, f"#{TUESDAY + 1}")) == [TUESDAY]


def test_every_comparison_adds_up(exploration):
    for a, b in product(exploration.rows, repeat=2):
        comparison = exploration.compare(a, b)
        assert comparison.only_b.weight - comparison.only_a.weight == comparison.difference
    comparison = exploration.compare(*exploration.rows[:2])
    assert texts(comparison.only_a) == ["Late shift, Monday: 1 short → met, costs 150 → 0"]
    assert texts(comparison.only_b) == [
        "Late shift, Tuesday: 2 short → 3 short, costs 200 → 300",
        "Nurse A has Monday off: granted → not granted",
    ]
    assert texts(comparison.both) == ["Pay: 37"]


def test_why_is_about_the_whole_wish(exploration):
    why = answered(exploration, TUESDAY + 1)
    assert why.describe_question() == "Why does solution 1 give up #4 Late shift, Tuesday?"
    assert "that grants it costs 494, which is 107 more" in why.describe_answer()
    assert texts(why.exchange.only_b)[0].startswith("Late shift, Monday: 1 short → 3 short")
    assert why.obstacles.tolist() in ([MONDAY], [MONDAY_OFF + 1])


def test_a_missed_wish_can_stand_in_the_way():
    model = Model()
    a, b, c = map(model.variable, "abc")
    model.wish(a + b + c >= 5, 10, "Many", per_unit=True)
    model.wish(a + b <= 0, 1, "Few", per_unit=True)
    with Exploration(model.instance()) as exploration:
        why = answered(settled(exploration), model.instance().meaning.amounts[1].first)
        assert why.describe_obstacles() == "It is ruled out unless this wish does worse"
        assert texts(why.in_the_way) == ["Many: 2 short, costs 20"]


def test_pins_in_conflict_are_named_as_wishes(exploration):
    exploration.pin_amount(TUESDAY)
    exploration.pin_clause(MONDAY + 2)
    exploration.pin_clause(MONDAY_OFF, False)
    assert settled(exploration).verdict == (
        "No solution: these 2 pins cannot hold together: grant #1 Late shift, Monday; "
        "miss #4 Late shift, Tuesday by at most 2."
    )


def test_weights_are_per_unit_and_objectives_take_a_factor(exploration):
    exploration.reweigh(TUESDAY + 1, "0.5")
    exploration.reweigh(PAY, 2)
    assert costs(exploration)[0] == 60 + 3 * 0.5 + 2 * 37
    assert [text for text, _ in exploration.pins_in_words] == [
        "weight per unit 0.5 (was 100) for #4 Late shift, Tuesday",
        "factor 2 (was 1) for #9 Pay",
    ]
    exploration.reweigh(PAY, 1)
    exploration.scale("cover", 2)
    assert [text for text, _ in exploration.pins_in_words] == ["weights times 2 for cover"]
    assert costs(exploration)[0] == 60 + 3 * 200 + 37


def test_what_cannot_be_pinned_is_refused_by_name(exploration):
    for action, cause in [
        (lambda: exploration.pin_clause(PAY + 1), "#9 Pay is an objective"),
        (lambda: exploration.why(PAY), "#9 Pay is an objective"),
        (lambda: exploration.pin_amount(MONDAY_OFF), "Monday off has no amount"),
        (lambda: exploration.pin(Pin("weight", 2, 5)), "only a part of #1 Late shift"),
        (lambda: exploration.pin(Pin("amount", MONDAY, "-1")), "must be as"),
    ]:
        with pytest.raises(UsageError, match=cause):
            action()
    assert not exploration.pins


def test_the_matrix_and_the_backbone_have_one_row_for_each_wish(exploration):
    assert exploration.wait(PATIENCE, backbone=True)
    assert exploration.standing("clause", TUESDAY) == "settled"
    assert exploration.matrix.varying.tolist() == [MONDAY, TUESDAY, MONDAY_OFF, MONDAY_OFF + 1, PAY]
    exploration.limit("10")
    assert exploration.wait(PATIENCE, backbone=True)
    standings = [exploration.standing("clause", each) for each in (TUESDAY, MONDAY_OFF + 1, PAY)]
    assert standings == ["open", "settled", "terms open"]
    matrix = exploration.matrix
    assert matrix.describe() == "Wishes: 3 varying, 1 always at the same cost, 1 always granted"
    assert [matrix.amount(column, TUESDAY) for column in (0, 1)] == ["2 short", "3 short"]


@pytest.mark.parametrize("seed", range(40))
def test_a_pin_on_an_amount_admits_just_what_arithmetic_does(seed):
    """Large factors make the miss binary digits, and small ones make it levels."""
    draw, model = random.Random(seed), Model()
    variables = [model.variable(name) for name in "abcdef"]
    largest, unit = draw.choice([2, 4, 90]), draw.choice([1, Fraction(1, 4)])
    factors = [draw.choice([-1, 1, 1]) * draw.randint(1, largest) * unit for _ in variables]
    target, relation = draw.randint(-largest, 3 * largest) * unit, draw.choice([*MISSES])
    total = sum(map(operator.mul, factors, variables))
    model.wish(relation(total, target), draw.choice([3, -3]), "Target", per_unit=True)
    instance = model.instance()
    misses = {
        bits: MISSES[relation](sum(map(operator.mul, factors, bits)) - target)
        for bits in product([False, True], repeat=6)
    }
    limit = draw.choice(sorted(misses.values())) + draw.choice([0, 0, Fraction(1, 3)])
    for value, fits in (("0", operator.not_), ("missed", bool), (str(limit), lambda n: n <= limit)):
        pin = Pin("amount", 1, value)
        with (
            Solver(bootstrap_with=list(instance.hard)) as free,
            Solver(bootstrap_with=list(steer(instance, [pin]).hard)) as pinned,
        ):
            for bits, miss in misses.items():
                literals = [number if bit else -number for number, bit in enumerate(bits, 1)]
                assert pinned.solve(literals) == fits(miss)
                assert free.solve(literals)
                (solution,) = evaluate(instance, [np.array(free.get_model()) > 0])
                assert pin.admits(solution) == fits(miss)


def test_pins_assumptions_and_new_weights_keep_the_rows_and_amounts():
    instance = ward()
    pins = [
        Pin.aside(explorer.explain(assuming(instance, [1, 2])).conflict[0]),
        Pin("variable", 1, True),
        Pin("amount", TUESDAY, "2"),
        Pin.weighing(instance, MONDAY, 7),
        Pin.weighing(instance, MONDAY_OFF, 7),
    ]
    assert pins[0].describe(instance) == "set aside: Nurse A works once"
    for changed in [
        *(steer(instance, [pin]) for pin in pins),
        assuming(steer(instance, pins), [3]),
    ]:
        assert list(changed.rows) == list(instance.rows) != []
        assert changed.rows.belong_to(changed.hard)
        assert changed.meaning.amounts == instance.meaning.amounts


@pytest.mark.parametrize("in_a_file", [False, True])
def test_a_saved_exploration_with_such_pins_opens_whole(tmp_path, in_a_file):
    ward_model().save(tmp_path / "ward.wcnf")
    with Exploration(explorer.load(tmp_path / "ward.wcnf") if in_a_file else ward()) as first:
        settled(first).pin_amount(TUESDAY)
        first.pin_clause(MONDAY, False)
        first.reweigh(PAY, "1.5")
        first.scale("cover", "0.1")
        listed = costs(first)
        first.switch(Mode("spread", 2))
        settled(first).save(tmp_path / "ward.exploration.json")
    with Exploration.open(tmp_path / "ward.exploration.json") as again:
        assert again.pins_in_words == first.pins_in_words
        assert texts(again.inspect()[0]) == texts(first.inspect()[0])
        assert again.listing.instance.rows.belong_to(again.listing.instance.hard)
        again.switch(Mode())
        again.limit(None)
        assert [each.cost for each in again.solutions if each.proven] == listed
        again.undo()
        assert len(again.pins) == 3


def test_a_saved_pin_that_fits_no_amount_is_refused(exploration, tmp_path):
    path = tmp_path / "ward.exploration.json"
    exploration.pin_amount(TUESDAY)
    settled(exploration).save(path)
    saved = json.loads(path.read_text())
    saved["exploration"]["history"][1][0]["number"] = MONDAY_OFF
    path.write_text(json.dumps(saved))
    with pytest.raises(InputError, match="Monday off is no wish per unit"):
        Exploration.open(path)
