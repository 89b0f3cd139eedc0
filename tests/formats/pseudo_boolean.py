"""Random OPB, WBO and MCNF texts, each with what arithmetic says of every assignment."""

import operator
import random
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np
from pysat.solvers import Solver

from explorer.values.costs import format_number
from explorer.values.solution import evaluate
from tests.modelling.test_sums import check_rows

COUNT = 5
RELATIONS = {
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
}


class Case(NamedTuple):
    text: str
    costs: Callable  # for bits, the cost of each group, or None if they are no solution
    values: Callable  # for bits, the value of each objective of an OPB file


def holds(literal, bits):
    return bits[abs(literal) - 1] == (literal > 0)


def total(terms, bits):
    return sum(factor for factor, each in terms if all(holds(one, bits) for one in each))


def _literals(rng, count):
    return [rng.randint(1, COUNT) * rng.choice([1, 1, -1]) for _ in range(count)]


def _terms(rng, lengths):
    unit = rng.choice([1, 1, 1, Fraction(1, 4), 10**25])
    factors = rng.choice([[1], [1, -1], range(-9, 10)])
    return [
        (rng.choice(factors) * unit + (unit > 1) * rng.randint(0, 2), _literals(rng, length))
        for length in rng.choices(lengths, k=rng.choice([1, 2, 2, 3, 5, 7]))
    ]


def _written(terms):
    return " ".join(
        f"{'+' * (factor >= 0)}{format_number(Fraction(factor))}"
        + "".join(f" {'~' * (each < 0)}x{abs(each)}" for each in literals)
        for factor, literals in terms
    )


def _constraint(rng, planted):
    """Its text and its test. It holds for the planted bits, if any are given."""
    while True:
        terms = _terms(rng, rng.choice([[1], [1, 1, 2, 3]]))
        relation = rng.choice([*RELATIONS])
        bound = total(terms, rng.choices([False, True], k=COUNT)) + rng.choice([-1, 0, 0, 1])
        if not planted or RELATIONS[relation](total(terms, planted), bound):
            text = f"{_written(terms)} {relation} {format_number(Fraction(bound))} ;"
            return text, lambda bits: RELATIONS[relation](total(terms, bits), bound)  # noqa: B023


def _rules(rng):
    planted = rng.choices([False, True], k=COUNT) if rng.random() < 0.9 else None
    return [_constraint(rng, planted) for _ in range(rng.randint(0, 4))]


def opb(seed):
    rng = random.Random(seed)
    rules = _rules(rng)
    goals = [(rng.choice([1, -1]), _terms(rng, [1, 1, 1, 2, 0])) for _ in range(seed % 4)]
    names = ["objective"] if len(goals) == 1 else [f"objective {n + 1}" for n in range(len(goals))]
    lines = [f"* #variable= {COUNT} #constraint= {len(rules)}"]
    lines += [f"{'min' if sign > 0 else 'max'}: {_written(terms)} ;" for sign, terms in goals]

    def costs(bits):
        amounts = [sign * total(terms, bits) for sign, terms in goals]
        is_solution = all(test(bits) for _, test in rules)
        return dict(zip(names, amounts, strict=True)) if is_solution else None

    text = "\n".join([*lines, *(text for text, _ in rules), ""])
    return Case(text, costs, lambda bits: [total(terms, bits) for _, terms in goals])


def wbo(seed):
    rng = random.Random(seed)
    rules, weights = _rules(rng), [1, 2, 3, 5, 8, 0, -2, 10**25]
    wishes = [(rng.choice(weights), *_constraint(rng, None)) for _ in range(rng.randint(1, 5))]
    top = rng.choice(["", rng.randint(0, 12), 10**25])
    lines = [f"[{weight}] {text}" for weight, text, _ in wishes] + [text for text, _ in rules]
    rng.shuffle(lines)

    def costs(bits):
        cost = sum(weight for weight, _, test in wishes if not test(bits))
        is_solution = all(test(bits) for _, test in rules) and (top == "" or cost < top)
        return {"other": cost} if is_solution else None

    text = "\n".join([f"* #variable= {COUNT}", f"soft: {top} ;", *lines, ""])
    return Case(text, costs, lambda _: [])


def mcnf(seed):
    rng = random.Random(seed)
    hard = [_literals(rng, rng.randint(1, 3)) for _ in range(rng.randint(0, 3))] + [[COUNT, -COUNT]]
    soft = [
        (rng.randint(1, 3), rng.choice([1, 2, 7, -3, 10**25]), _literals(rng, rng.randint(1, 3)))
        for _ in range(rng.randint(2, 7))
    ]
    space, end = rng.choice(["", " "]), rng.choice([" 0", ""])
    starts = [("h", each) for each in hard] + [(f"o{space}{n} {w}", each) for n, w, each in soft]
    rng.shuffle(starts)

    def costs(bits):
        found = {f"objective {number}": 0 for number, _, _ in sorted(soft)}
        for number, weight, clause in soft:
            found[f"objective {number}"] += weight * (not any(holds(e, bits) for e in clause))
        return found if all(any(holds(e, bits) for e in clause) for clause in hard) else None

    text = "".join(f"{start} {' '.join(map(str, clause))}{end}\n" for start, clause in starts)
    return Case(text, costs, lambda _: [])


def every_solution(instance):
    """Each assignment of the file's variables, with its one solution or None."""
    with Solver(name="minisat22") as solver:
        for clause in instance.hard:
            solver.add_clause(clause)
        for bits in product([False, True], repeat=COUNT):
            assumed, solution = [n if bit else -n for n, bit in enumerate(bits, 1)], None
            if solver.solve(assumed):
                model = solver.get_model()
                values = np.isin(np.arange(instance.variable_count) + 1, model)
                (solution,) = evaluate(instance, [values])
                check_rows(instance, values)
                solver.add_clause([-each for each in model])
                assert not solver.solve(assumed), "a helper is not determined"
            yield bits, solution
