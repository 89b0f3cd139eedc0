"""PySAT's cardinality constraints, against counting."""

import random
from itertools import product

import pytest
from pysat.formula import CNFPlus, WCNFPlus

import explorer
from explorer.formats import cardinalities, load, streams
from explorer.formats.saved_instance import instance_hash
from explorer.values.errors import InputError
from tests.formats.cases import contents, write

VARIABLES = range(1, 6)


def random_constraints(rng):
    for _ in range(rng.randint(1, 2)):
        literals = [rng.choice([-1, 1]) * rng.choice(VARIABLES) for _ in range(rng.randint(1, 7))]
        weights = (
            [rng.choice([1, 1, 2, 5, -2, 0]) for _ in literals] if rng.random() < 0.5 else None
        )
        yield literals, weights, rng.choice(["<=", ">="]), rng.randint(-1, 6)


def line_of(literals, weights, relation, bound):
    terms = ["w", *map("{}*{}".format, weights, literals)] if weights else map(str, literals)
    return f"h {' '.join(terms)} {relation} {bound}"


def holds(true, literals, weights, relation, bound):
    pairs = zip(literals, weights or [1] * len(literals), strict=True)
    total = sum(weight for each, weight in pairs if (abs(each) in true) == (each > 0))
    return total <= bound if relation == "<=" else total >= bound


@pytest.mark.parametrize("encoding", ["bail", "modulo", "warn"])
def test_each_allowed_assignment_is_there_once_with_its_helpers(tmp_path, monkeypatch, encoding):
    monkeypatch.setattr(cardinalities, "estimate", lambda name, *_: 10**6 * (name != encoding))
    for seed in range(60):
        constraints = list(random_constraints(rng := random.Random(seed)))
        monkeypatch.setattr(streams, "PIECE_BYTES", rng.randint(1, 30))
        lines = [f"c {'-' * 520}", "h 5 -5 0", *(line_of(*each) for each in constraints)]
        instance = load(write(tmp_path, " / ".join(lines)))
        listed = [
            {each for each in VARIABLES if s.value(each)}
            for s in explorer.top_k(instance, over="all")
        ]
        sets = [
            {v for v, bit in zip(VARIABLES, bits, strict=True) if bit}
            for bits in product([0, 1], repeat=5)
        ]
        allowed = [true for true in sets if all(holds(true, *each) for each in constraints)]
        assert sorted(map(sorted, listed)) == sorted(map(sorted, allowed)), seed


@pytest.mark.parametrize("kind", [WCNFPlus, CNFPlus])
def test_objects_and_their_files_are_read_alike(tmp_path, kind):
    formula = kind()
    for variable in (1, 2, 3):
        formula.append([variable], **{"weight": variable} if kind is WCNFPlus else {})
    formula.append([[1, 2, 3], 2], is_atmost=True)
    formula.append([[1, 3], 4, [2, 3]], is_atmost=True)
    instance = load(formula)
    assert "helper variables follow the 3" in instance.warnings[0]
    assert next(explorer.top_k(instance)).cost == 1
    for options in [{}, {"format": "legacy"}] if kind is WCNFPlus else [{}]:
        with (tmp_path / "written").open("w") as file:
            formula.to_fp(file, **options)
        assert contents(load(tmp_path / "written")) == contents(instance)


def test_a_constraint_is_one_rule_with_its_line_and_label(tmp_path):
    text = "c label most / h 1 2 3 4 >= 3 / c label wish / 1 1 0 / h 1 2 3 4 <= 2"
    instance = load(write(tmp_path, text + " / c helper-definitions / h 5 -5 0"))
    rules = [(rule.label, rule.line) for rule in explorer.explain(instance).conflict]
    assert rules == [("most", 2), ("at most 2 of 1 2 3 4", 5)]
    assert (instance.labels, instance.first_definition) == ({1: "wish"}, len(instance.hard))


def test_the_encoding_stays_as_saved_explorations_know_it(tmp_path):
    numbers = " ".join(map(str, range(1, 300)))
    text = (
        f"h 1 2 3 <= 1 / h 1 2 3 4 <= 2 / h {numbers} <= 150 / h w 900001*1 700003*2 5*3 <= 1000000"
    )
    assert instance_hash(load(write(tmp_path, text)))[:16] == "a71c9ad6cfbba567"


def test_too_large_an_encoding_is_refused_before_it_is_built(tmp_path, monkeypatch):
    monkeypatch.setattr(cardinalities, "_MOST_CLAUSES", 100)
    monkeypatch.delattr(cardinalities, "encode")
    with pytest.raises(InputError, match=r"line 2: the cardinality constraints need about \d+"):
        load(write(tmp_path, f"1 1 0 / h {' '.join(map(str, range(1, 30)))} <= 9"))
