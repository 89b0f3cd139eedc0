"""Sums, wishes per unit and objectives against arithmetic, under each kind of counter."""

import operator
import random
from decimal import Decimal
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from pysat.solvers import Solver

import explorer
from explorer.building import builder
from explorer.engine.encodings import counters
from explorer.exploration.pins import Pin, steer
from explorer.modelling import Model, ModelError
from explorer.values.restriction import Restriction
from explorer.values.rules import Rule
from explorer.values.solution import evaluate

NAMES = "abcdef"
RELATIONS = [operator.le, operator.lt, operator.eq, operator.ge, operator.gt, operator.ne]
FACTORS = [
    [1],
    [-3, -1, 0, 1, 1, 2, 7],
    [4, 4, 5],
    range(10, 99),
    [Decimal("0.1"), 0.25, -2.5, np.int64(3), np.float64(0.3)],
    [Fraction(1, 3), Fraction(-5, 7), 1],
    [10**20, 10**20 + 1, -(10**30), 1],
]


@pytest.fixture(params=["totalizer", "two digits", "adders", "binary amounts"])
def any_counter(request, monkeypatch):
    if request.param == "two digits":
        monkeypatch.setattr(counters.Trees, "tree", lambda *_: None)
    elif request.param == "adders":
        monkeypatch.setattr(counters, "_HIGHEST_CAP", 0)
    elif request.param == "binary amounts":
        monkeypatch.setattr(
            builder.Linear, "levels_from", lambda self, *_: None if self.top else [0]
        )


def exact(number):
    return number if isinstance(number, Fraction) else Fraction(str(number))


class Writer:
    """Writes at random in a model, and gives with each part a function that works it out."""

    def __init__(self, seed, kinds=FACTORS):
        self.rng, self.model = random.Random(seed), Model()
        self.variables = self.model.variables("{}", list(NAMES))
        self.factors = kinds[seed % len(kinds)]
        self.sums = [self.new_sum() for _ in range(2)]

    def term(self):
        a, b = self.rng.choices(NAMES, k=2)
        plain = self.variables[a], lambda values: values[a]
        negated = ~self.variables[a], lambda values: not values[a]
        either = self.variables[a] | self.variables[b], lambda values: values[a] or values[b]
        return self.rng.choice([plain, plain, plain, negated, either])

    def new_sum(self):
        terms = [
            (self.rng.choice(self.factors), *self.term()) for _ in range(self.rng.randint(1, 8))
        ]
        constant = self.rng.choice([0, self.rng.choice(self.factors)])
        written = sum(factor * formula for factor, formula, _ in terms) - constant
        return (
            written,
            lambda values: sum(exact(f) * of(values) for f, _, of in terms) - exact(constant),
        )

    def comparison(self, relations=RELATIONS):
        """With what it comes to, and how far its left side is above its right."""
        (left, of_left), relation = self.rng.choice(self.sums), self.rng.choice(relations)
        bound = of_left({name: self.rng.random() < 0.5 for name in NAMES}) + self.rng.choice(
            [0, 0, 1, -2]
        )
        right, of_right = self.rng.choice([*[(bound, lambda _: bound)] * 4, self.new_sum()])

        def difference(values):
            return of_left(values) - of_right(values)

        return (
            relation(left, right),
            lambda values: relation(difference(values), 0),
            difference,
            relation,
        )

    def formula(self):
        (one, of_one, *_), (other, of_other, *_) = self.comparison(), self.comparison()
        return self.rng.choice(
            [
                (one, of_one),
                (~one, lambda values: not of_one(values)),
                (one | other, lambda values: of_one(values) or of_other(values)),
                (one >> other, lambda values: of_one(values) <= of_other(values)),
                (one + other <= 1, lambda values: of_one(values) + of_other(values) <= 1),
            ]
        )


def every_solution(instance):
    """By the values of the names. Propagation alone must give each helper its value."""
    with Solver(name="minisat22", bootstrap_with=list(instance.hard)) as solver:
        for bits in product([False, True], repeat=len(NAMES)):
            assumed = [number if bit else -number for number, bit in enumerate(bits, 1)]
            decisions, solution = solver.accum_stats()["decisions"], None
            if solver.solve(assumed):
                assert (
                    solver.accum_stats()["decisions"] - decisions <= 2
                )  # its variable 0, and the end
                values = np.zeros(instance.variable_count, bool)
                values[: len(solver.get_model())] = np.array(solver.get_model()) > 0
                (solution,) = evaluate(instance, [values])
                check_rows(instance, values)
            yield dict(zip(NAMES, bits, strict=True)), solution


def check_rows(instance, values):
    def holds(literal):
        return values[abs(literal) - 1] == (literal > 0)

    for literals, weights, marks, levels in instance.rows or ():
        total = sum(weight for each, weight in zip(literals, weights, strict=True) if holds(each))
        assert list(map(holds, marks)) == [total >= level for level in levels]


@pytest.mark.filterwarnings("ignore:the wish")
@pytest.mark.usefixtures("any_counter")
def test_comparisons_hold_and_are_wished_as_arithmetic_says():
    solved = 0
    for seed in range(28):
        writer = Writer(seed)
        (rule, obeys), wishes = writer.formula(), [writer.formula() for _ in range(3)]
        try:
            writer.model.require(rule)
        except ModelError as refusal:
            assert "can never hold" in str(refusal)  # noqa: PT017
            assert not any(obeys(values) for values, _ in every_solution(writer.model.instance()))
            continue
        for wish, _ in wishes:
            writer.model.wish(wish)
        for values, solution in every_solution(writer.model.instance()):
            assert (solution is not None) == obeys(values), seed
            if solution:
                solved += 1
                granted = [holds(values) for _, holds in wishes]
                assert [number not in solution.falsified for number in (1, 2, 3)] == granted, seed
                assert solution.value([wish for wish, _ in wishes]) == granted
                assert solution.value(writer.sums[0][0]) == writer.sums[0][1](values)
    assert solved > 550


def with_amounts(seed):
    """A model, and for each of its wishes a function that gives the amount and the cost."""
    writer, expected = (
        Writer(seed, [each for each in FACTORS if Fraction not in map(type, each)]),
        [],
    )
    for index in range(3):
        relations = [operator.le, operator.eq, operator.ge] if seed % 6 == 4 else RELATIONS[:5]
        formula, holds, difference, relation = writer.comparison(relations)
        weight, shift = (
            writer.rng.choice([1, 100, Decimal("0.5"), -2]),
            {operator.lt: 1, operator.gt: -1},
        )
        writer.model.wish(formula, weight, f"wish {index}", group="missed", per_unit=True)

        def missed(values, holds=holds, of=difference, shift=shift.get(relation, 0), weight=weight):  # noqa: B008
            amount = 0 if holds(values) else of(values) + shift
            return amount, abs(amount) * Fraction(weight)

        expected.append(missed)
    (low, of_low), (high, of_high) = writer.sums
    writer.model.minimize(low, "low", group="money")
    writer.model.maximize(high, "high")
    return writer.model, [
        *expected,
        lambda v: (of_low(v),) * 2,
        lambda v: (of_high(v), -of_high(v)),
    ]


def check_amounts(instance, expected):
    patterns = {}
    for values, solution in every_solution(instance):
        amounts, costs = zip(*(each(values) for each in expected), strict=True)
        mask = solution.falsified_mask
        assert tuple(each.of(mask) for each in instance.meaning.amounts) == amounts
        assert solution.costs == {"missed": sum(costs[:3]), "money": costs[3], "other": costs[4]}
        assert solution.cost == sum(costs)
        own = mask[: instance.meaning.amounts[3].first - 1].tolist()
        assert patterns.setdefault(amounts[:3], own) == own


@pytest.mark.usefixtures("any_counter")
def test_amounts_cost_what_arithmetic_says():
    for seed in range(16):
        model, expected = with_amounts(seed)
        check_amounts(model.instance(), expected)


@pytest.mark.usefixtures("any_counter")
def test_the_rows_say_all_that_their_encoding_does():
    """Without it, the rows and the other clauses still fix every variable that they have."""
    for seed in range(6):
        if (instance := with_amounts(seed)[0].instance()).rows is None:
            continue
        rows, hard = instance.rows, list(instance.hard)
        plain = hard[: rows.encoding.start]
        in_use = {
            abs(each)
            for part in (plain, instance.soft, rows.terms, rows.marks)
            for c in part
            for each in c
        }
        for _, solution in list(every_solution(instance))[::9]:
            for variable in in_use - set(range(1, len(NAMES) + 1)):
                values = solution.values.copy()
                values[variable - 1] ^= True
                if all(
                    any(values[abs(each) - 1] == (each > 0) for each in clause) for clause in plain
                ):
                    with pytest.raises(AssertionError):
                        check_rows(instance, values)


def test_comparisons_of_one_sum_share_a_counter_that_goes_only_as_far_as_needed():
    def size(*bounds):
        model = Model()
        team = list(model.variables("{}", range(40)).values())
        for bound in bounds:
            model.wish(sum(team) >= bound)
            model.wish(2 * sum(~each for each in reversed(team)) > 2 * (40 - bound))
        assert len(model.instance().rows) == 1
        return len(model.instance().hard)

    assert size(3) < size(9) / 2 < size(20) / 2
    assert size(38) == size(3)
    assert size(3, 5, 7, 9) < size(9) + 10


@pytest.mark.parametrize("weight", [lambda index: 1, lambda index: 10 + index % 89])
def test_the_clauses_of_a_sum_grow_with_its_length(weight):
    for count in (100, 2000):
        model = Model()
        total = sum(
            weight(index) * each for index, each in model.variables("{}", range(count)).items()
        )
        model.wish(total == sum(map(weight, range(count))) // 2, per_unit=True)
        assert len(model.instance().hard) < 110 * count


def test_pins_and_assumptions_keep_the_rows():
    model = Model()
    team = list(model.variables("{}", range(9)).values())
    model.require(sum(team) <= 4, "Few")
    model.wish(sum(team) >= 6, 10, per_unit=True)
    pins = [Pin.aside(Rule("Few", (1,))), Pin("variable", 1, False), Pin("weight", 1, 3)]
    steered = Restriction([-2], "named").of(steer(model.instance(), pins))
    assert steered.rows.belong_to(steered.hard)
    assert not model.instance().rows.belong_to(steered.hard)
    assert [explorer.solve(each).solution.cost for each in (model, steered)] == [20, 0]


def test_long_and_shared_sums_are_flattened_without_recursion():
    model = Model()
    many = list(model.variables("{}", range(30_000)).values())
    doubled = many[0] + many[1]
    for _ in range(200):
        doubled = doubled + doubled
    model.require(doubled >= 2**201)
    model.minimize(sum(many))
    assert list(model.instance().hard) == [[1], [2]]
    assert len(model.instance().soft) == 30_000
