"""OPB, WBO and MCNF: against arithmetic, in other spellings, and refused."""

import gzip
import lzma
import random
import re
from fractions import Fraction

import pytest

import explorer
from explorer.building import builder
from explorer.formats import load, streams
from explorer.formats.opb_clauses import Shapes
from explorer.formats.positive_weights import with_positive_weights
from explorer.formats.wcnf import wcnf_text
from explorer.values.errors import InputError
from tests.formats.cases import PSEUDO_BOOLEAN, PSEUDO_BOOLEAN_REFUSED, contents, write
from tests.formats.pseudo_boolean import every_solution, mcnf, opb, wbo

FORMATS = pytest.mark.parametrize("make", [opb, wbo, mcnf])


def amounts(solution):
    return [each.of(solution.falsified_mask) for each in solution.instance.meaning.amounts]


def reading(instance):
    meaning = instance.meaning
    groups = list(meaning.groups.items())
    return contents(instance), list(instance.rows or ()), groups, meaning.amounts, instance.warnings


def rules(instance):
    lines = instance.meaning.hard_lines
    return instance.names, instance.meaning.hard_labels, None if lines is None else lines.tolist()


@FORMATS
def test_solutions_and_costs_are_as_arithmetic_says(tmp_path, make):
    solved = refuted = with_rows = 0
    for case in map(make, range(80)):
        instance = load(write(tmp_path, case.text))
        assert not instance.warnings, case.text
        with_rows += bool(instance.rows and instance.rows.belong_to(instance.hard))
        for bits, solution in every_solution(instance):
            expected = case.costs(bits)
            assert (solution is None) == (expected is None), (case.text, bits)
            if solution:
                assert list(solution.costs.items()) == list(expected.items()), (case.text, bits)
                assert amounts(solution) == case.values(bits)
            solved, refuted = solved + bool(solution), refuted + (not solution)
    assert min(solved, refuted) > 300
    assert with_rows > 20 or make is mcnf


@FORMATS
def test_converted_and_read_again(tmp_path, make):
    for seed, case in enumerate(map(make, range(200, 240))):
        original = load(write(tmp_path, case.text))
        converted = with_positive_weights(original).instance
        instance = load(write(tmp_path, wcnf_text(converted, old_format=seed % 2 == 0)))
        assert list(instance.rows or ()) == list(original.rows or ())
        assert not instance.warnings, case.text
        offset = sum(Fraction(weight) for weight in contents(original)[3] if weight < 0)
        counts = [any(each.steps) for each in original.meaning.amounts]  # 0 leaves no clause
        for bits, solution in every_solution(instance):
            assert (solution is None) == (case.costs(bits) is None), (case.text, bits)
            if solution:
                cost = Fraction(solution.cost, 10**original.decimals) + offset
                assert cost == sum(case.costs(bits).values())
                values = zip(case.values(bits), counts, strict=True)
                assert amounts(solution) == [value for value, kept in values if kept], case.text


@FORMATS
def test_the_search_finds_the_cheapest(tmp_path, make):
    for case in map(make, range(300, 308)):
        instance = load(write(tmp_path, case.text))
        costs = [case.costs(bits) for bits, _ in every_solution(instance)]
        expected = sorted(sum(each.values()) for each in costs if each is not None)
        found = explorer.top_k(instance, 4, over="1-5")
        assert [solution.cost for solution in found] == expected[:4], case.text


SPELLINGS = {
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "a byte-order mark and CR": lambda text: text.replace("\n", "\r").encode("utf-8-sig"),
    "upper case": lambda text: text.upper().encode(),
    "tabs": lambda text: ("\t" + text.replace(" ", " \t").replace("\n", " \n\n  ")).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "no-break spaces of Windows": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "comments": lambda text: b"c caf\xe9; >= 1\n" + text.replace("\n", "\nc o1 x1;\n").encode(),
    "no last line break": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}
LAYOUTS = {
    "no spaces": lambda text: re.sub(r" (?=[-+<>=;~])|(?<=[=:\]]) ", "", text),
    "no plus": lambda text: text.replace("+", ""),
    "loose signs": lambda text: re.sub(r"[-+~]", r"\g<0> ", text),
    "stars": lambda text: re.sub(r" (?=~?x)", "*", text),
    "one line": lambda text: text.replace(";\n", "; "),
    "a word a line": lambda text: re.sub(r"(?m)^[^*].*", lambda m: m[0].replace(" ", "\n"), text),
    "inner comments": lambda text: re.sub(r" (?=[<>=])", "\n* +1 x1 >= 1 ;\n", text),
    "last comments": lambda text: text.replace(";\n", "; * +1 x1 >= 1 ;\n"),
    "typeset": lambda text: text.replace(">=", "\u2265").replace("-", "\u2212"),
}


@FORMATS
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_reads_the_same(tmp_path, make, spelling):
    for case in map(make, range(8)):
        usual = reading(load(write(tmp_path, case.text)))
        assert reading(load(write(tmp_path, SPELLINGS[spelling](case.text)))) == usual


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_of_statements_reads_the_same(tmp_path, layout):
    for case in (make(seed) for make in (opb, wbo) for seed in range(12)):
        text = re.sub(r"(?<![<>=]) [-+]\S+(?= [-+;])", "", case.text)  # a constant needs its sign
        text = text.partition("\n")[2] or text  # the first statement alone must tell the format
        usual = reading(load(write(tmp_path, text)))
        assert reading(load(write(tmp_path, LAYOUTS[layout](text).encode()))) == usual


@FORMATS
def test_blocks_may_end_anywhere(tmp_path, monkeypatch, make):
    for seed, case in enumerate(map(make, range(20))):
        text = case.text if make is mcnf else LAYOUTS["inner comments"](case.text)
        path = write(tmp_path, "c\n" * 300 + text)
        usual = load(path)
        with monkeypatch.context() as patch:
            patch.setattr(streams, "PIECE_BYTES", 1 + seed)
            pieced = load(path)
        assert (reading(pieced), rules(pieced)) == (reading(usual), rules(usual))


def test_clauses_known_by_their_shape_read_as_parsed_ones(tmp_path, monkeypatch):
    rng, lines = random.Random(0), []
    for _ in range(600):
        words = [rng.choice(["+1 ", "-1 ", "2 "]) + rng.choice(["x", "~x", "y"]) for _ in range(2)]
        terms = " ".join(f"{word}{rng.randint(1, 40)}" for word in words)
        terms += rng.choice(["", "", "", "*x3", " x3", "+1x3"]) * (not terms.startswith("2"))
        terms = re.sub(r"(\d) (\S+\*)", r"\1*\2", terms)
        lines.append(f"{terms} {rng.choice(['>=', '<=', '='])} {rng.randint(-1, 1)} ;")
    path, clause_of, known = write(tmp_path, "\n".join(lines)), Shapes.clause_of, []
    monkeypatch.setattr(Shapes, "clause_of", lambda *all: known.append(clause_of(*all)))
    parsed = load(path)
    monkeypatch.undo()
    quick = load(path)
    assert sum(map(bool, known)) > 30
    assert (reading(quick), rules(quick)) == (reading(parsed), rules(parsed))


@pytest.mark.parametrize(("text", "cost", "v_line", "warning"), PSEUDO_BOOLEAN)
def test_accepted(tmp_path, text, cost, v_line, warning):
    instance = load(write(tmp_path, text))
    (best,) = explorer.top_k(instance, 1)
    assert (best.cost, best.v_line()) == (cost, v_line)
    assert [warning in each for each in instance.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(("text", "cause"), PSEUDO_BOOLEAN_REFUSED, ids=lambda text: text[:40])
def test_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=r"case\.wcnf, line") as refusal:
        load(write(tmp_path, text))
    assert cause in str(refusal.value)


def test_a_file_that_is_cut_anywhere_is_refused_or_gets_a_warning(tmp_path):
    text = "* #variable= 12 #constraint= 2\nmin: +2 x1 ;\n+3 x1 +2 x12 >= 2 ;\n+10 ~x1 >= 10 ;"
    for end in range(text.index("\n"), len(text)):
        path = write(tmp_path, text[:end])
        if text[:end].rstrip().endswith((";", "#constraint= 2")):
            assert "perhaps cut short" in load(path).warnings[0]
        else:
            line = text.count("\n", 0, end) + 1
            with pytest.raises(InputError, match=f"line {line}: the file ends inside a statement"):
                load(path)


def test_a_sum_that_would_not_fit_is_refused_before_it_is_encoded(tmp_path, monkeypatch):
    monkeypatch.setattr(builder, "room_for_clauses", lambda: 100)
    monkeypatch.setattr(builder, "Encoding", None)
    terms = " ".join(f"+{number} x{number}" for number in range(1, 21))
    with pytest.raises(InputError, match=r"line 2: '\+1 x1 \+2 x2.*20 terms.*fit in memory"):
        load(write(tmp_path, f"+1 x1 >= 1 ; / {terms} >= 90 ;"))
    wishes = " / ".join(f"[{number}] +1 x{number} >= 1 ;" for number in range(1, 21))
    with pytest.raises(InputError, match=r"line 1: the top cost: .*fit in memory"):
        load(write(tmp_path, f"soft: 90 ; / {wishes}"))


def test_a_conflict_is_told_in_the_constraints_of_the_file(tmp_path):
    text = "+2 a +3 b +4 c >= 6 ; / +1 a +1 d >= 1 ; / +1 a +1 b +1 c <= 1 ;"
    told = str(explorer.explain(write(tmp_path, text)))
    assert "+2 a +3 b +4 c >= 6" in told
    assert "+1 a +1 b +1 c <= 1" in told
    assert "+1 d" not in told
