"""Rows, amounts and helpers in a saved WCNF: read back, edited, damaged and converted."""

import re
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from pysat.formula import WCNF

import explorer
from explorer.exploration.pins import Pin, steer
from explorer.formats import load, streams
from explorer.formats.comments import COMMENT_WORDS
from explorer.formats.positive_weights import with_positive_weights
from explorer.formats.wcnf import wcnf_text
from explorer.modelling import Model
from explorer.values.rules import Rule
from tests.formats.cases import contents, write
from tests.modelling.test_sums import (
    any_counter,  # noqa: F401
    check_amounts,
    every_solution,
    with_amounts,
)

KEPT = Path(__file__).with_name("shift.wcnf")  # `shift`, saved once and never rewritten
TEXT = KEPT.read_text()
ALL = ["Staffed", "Pay"]


def shift(description=""):
    model = Model("shift", description)
    team = list(model.variables("{}", list("abcdef")).values())
    model.require(sum(team) <= 3, "Few")
    model.wish(sum(team) >= 4, 10, "Staffed", group="cover", per_unit=True)
    model.minimize(sum(pay * each for pay, each in enumerate(team, 2)) + 0.5, "Pay", group="money")
    model.wish(team[0] & team[5], 1, "Friends")
    return model


def sums_of(instance):
    rows, meaning = instance.rows, instance.meaning
    texts = [list(each.items()) for each in (meaning.labels, meaning.groups, meaning.formulas)]
    return rows and (list(rows), rows.encoding), meaning.amounts, meaning.first_helper, texts


def amount_labels(instance):
    return [instance.labels[each.first] for each in instance.meaning.amounts]


def edited(pattern, replacement):
    text, count = re.subn(pattern, replacement, TEXT, count=1, flags=re.MULTILINE)
    assert count
    return text


@pytest.mark.usefixtures("any_counter")
def test_sums_are_as_arithmetic_says_after_saving_and_reading(tmp_path):
    for seed in range(12):
        model, expected = with_amounts(seed)
        path = write(tmp_path, wcnf_text(model.instance(), old_format=seed >= 6).encode())
        read = load(path)
        assert (sums_of(read), read.warnings) == (sums_of(model.instance()), ())
        assert wcnf_text(read, old_format=seed >= 6) == path.read_text()
        check_amounts(read, expected)


def test_a_kept_file_still_has_its_sums():
    instance = load(KEPT)
    assert (amount_labels(instance), len(instance.rows), instance.warnings) == (ALL, 1, ())
    best = explorer.solve(instance).solution
    assert [each.of(best.falsified_mask) for each in instance.meaning.amounts] == [-1, 9.5]
    assert best.costs == {"cover": 10, "money": 9.5, "other": 1}


def test_writing_in_chunks_gives_the_same_text(monkeypatch):
    monkeypatch.setattr("explorer.values.clauses._CHUNK", 4)
    assert wcnf_text(load(KEPT)) == TEXT


@pytest.mark.parametrize("old_format", [False, True])
def test_pysat_passes_over_the_comments(old_format):
    instance = with_positive_weights(load(KEPT)).instance
    formula = WCNF(from_string=wcnf_text(instance, old_format))
    assert (formula.nv, formula.hard, formula.soft, formula.wght) == contents(instance)


@pytest.mark.parametrize(
    "rewrite",
    [str.upper, lambda text: text.replace(" ", " \t"), lambda text: text.replace("\n", "\r\n\r\n")],
)
@pytest.mark.parametrize("piece", [1, 50, 1000])
def test_spelling_and_the_ends_of_blocks_do_not_matter(tmp_path, monkeypatch, rewrite, piece):
    expected = sums_of(load(KEPT))[:3]
    monkeypatch.setattr(streams, "PIECE_BYTES", piece)
    instance = load(write(tmp_path, rewrite(TEXT).encode()))
    assert (sums_of(instance)[:3], instance.warnings) == (expected, ())


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r"\A", "h 1 2 0\n5 3 0\n" * 200),
        (r"\Z", "h 1 2 0\n5 3 0\n"),
        (r"^c label Few\n.*\n", ""),
        (r"^c label Friends\n.*\n", ""),
        (r"^c amount-begin minimized", r"7 4 0\n\g<0>"),
        (r"^10 ", "25 "),
        (r"^3 -2 0", r"c mind this\nh 1 2 0\n\g<0>"),
    ],
)
def test_other_clauses_may_come_and_go(tmp_path, monkeypatch, pattern, replacement):
    monkeypatch.setattr(streams, "PIECE_BYTES", 100)
    instance = load(write(tmp_path, edited(pattern, replacement)))
    assert (amount_labels(instance), instance.warnings) == (ALL, ())
    assert instance.rows.belong_to(instance.hard)
    assert instance.meaning.first_helper == 7


@pytest.mark.parametrize(
    ("added", "first_helper"), [("h 1 2 3 4 5 6 <= 2", 7), ("c var 99 g / h 99 1 0", None)]
)
def test_a_cardinality_or_a_new_variable_keeps_the_sums(tmp_path, added, first_helper):
    instance = load(write(tmp_path, TEXT + added))
    assert (amount_labels(instance), instance.meaning.first_helper) == (ALL, first_helper)
    assert instance.rows.belong_to(instance.hard)
    assert all("cardinality" in each for each in instance.warnings)


HELPERS, ROWS = "definitions of the helper variables were edited", "sums in these comments"


@pytest.mark.parametrize(
    ("pattern", "replacement", "has_rows", "labels", "warning"),
    [
        (r"^(c sum-encoding.*\nh) ", r"\1 1 ", False, ["Pay"], HELPERS),
        (r"^(c sum-encoding.*\n).*\n", r"\1", False, ["Pay"], HELPERS),
        (r"^(c helper-definitions\n).*\n", r"\1", False, ["Pay"], HELPERS),
        (r"^c helper-variables 7", "c helper-variables 6", False, ["Pay"], HELPERS),
        (r"^c helper-variables.*\n", "", False, ["Pay"], ROWS),
        (r"^c sum-row 1 1\*1", "c sum-row 1 2*1", False, ALL, ROWS),
        (r"^c sum-row 1 1\*1", "c sum-row 1 1*999999999", False, ALL, ROWS),
        (r"^c sum-row 1 1\*1", f"c sum-row 1 {'9' * 5000}*1", False, ALL, ROWS),
        (r">=4", ">=5", False, ALL, ROWS),
        (r"^c sum-row.*\n", "", False, ALL, ROWS),
        (r"^c sum-encoding.*\n", "", False, ALL, ROWS),
        (r"^c sum-encoding \d+", "c sum-encoding 999999999999", False, ALL, ROWS),
        (r"\Z", "h 15 0\n", False, ALL, ROWS),  # a variable that only the encoding had
        (r"^10 ", "10 1 ", True, ["Pay"], "'Staffed' was edited"),
        (r"^10 .*\n", "", True, ["Pay"], "'Staffed' was edited"),
        (r"^c amount-steps -1", "c amount-steps -2", True, ["Pay"], "'Staffed' was edited"),
        (r"^c amount-steps -1", "c amount-steps 1/0", True, ["Pay"], "'Staffed' was edited"),
        (r"^c amount-end.*\n", "", True, ["Pay"], "'Staffed' was edited"),
        (r"^c amount-begin.*\n", "", True, ["Pay"], "a wish was edited"),
        (r"^3 -2 0", "4 -2 0", True, ["Staffed"], "'Pay' was edited"),
        (r"^3 -2 0", "3 2 0", True, ["Staffed"], "'Pay' was edited"),
        (r"^3 -2 0", "3 -2 0\n1 4 0", True, ["Staffed"], "'Pay' was edited"),
        (r"^3 -2 0", "c group mine\n3 -2 0", True, ["Staffed"], "'Pay' was edited"),
        (r"minimized", "maximized", True, ["Staffed"], "'Pay' was edited"),
        (r"(?s)^10 (.*)^3 -2", r"10 1 \1 3 2", True, [], "'Staffed' and 1 more were edited"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_an_edit_touches_is_dropped_with_a_warning(
    tmp_path, pattern, replacement, has_rows, labels, warning
):
    text = edited(pattern, replacement)
    instance = load(write(tmp_path, text))
    assert (bool(instance.rows), amount_labels(instance)) == (has_rows, labels)
    assert re.search(rf"case.wcnf, line \d+: .*{warning}", instance.warnings[0])
    assert contents(instance) == contents(load(write(tmp_path, re.sub("(?m)^c.*", "", text))))


def test_amounts_stay_tied_to_the_definitions_after_a_new_variable(tmp_path):
    text = wcnf_text(load(write(tmp_path, TEXT + "h 99 1 0")))
    assert amount_labels(load(write(tmp_path, text))) == ALL
    assert not load(
        write(tmp_path, re.sub(r"(sum-encoding.*\nh) ", r"\1 1 ", text))
    ).meaning.amounts


def test_the_clauses_of_an_edited_amount_keep_their_label_and_group(tmp_path):
    instance = load(write(tmp_path, edited(r"^3 -2 0", "4 -2 0")))
    assert sums_of(instance)[3] == sums_of(load(KEPT))[3]


@pytest.mark.parametrize("text", ["h 1 2 0\n3 -1 0\n", TEXT], ids=["plain", "with sums"])
def test_a_stray_comment_changes_nothing(tmp_path, text):
    starts = ["sum", "amount", *(each for each in sorted(COMMENT_WORDS) if "-" in each)]
    starts.remove("helper-definitions")
    ends = ["", "of all hours", "1 is too long", "end", "missed by far", "1 2 3 in all"]
    strays = "".join(f"c {start} {end}\n" for start in starts for end in ends)
    expected = sums_of(load(write(tmp_path, text)))
    instance = load(write(tmp_path, text.replace("\n", f"\n{strays}")))
    assert (sums_of(instance), instance.warnings) == (expected, ())


@pytest.mark.parametrize("text", ["varname 1 tea", "sum-row 1 2*3", "amount-begin missed"])
def test_a_description_or_a_label_is_only_text(tmp_path, text):
    model = shift(text)
    model.minimize(3 * model.variable(text), text, group=text)
    model.save(path := tmp_path / "saved.wcnf")
    instance = load(path)
    assert (sums_of(instance), instance.warnings) == (sums_of(model.instance()), ())
    assert instance.names == model.instance().names


def test_long_sums_have_short_lines_and_say_each_text_once(tmp_path):
    model = Model()
    total = sum((1 + n % 7) * each for n, each in model.variables("{}", range(5000)).items())
    model.maximize(total, "Gain", group="money")
    comments = re.findall(r"(?m)^c (?!var|table-).*", wcnf_text(model.instance()))
    assert len(comments) == 4
    model.require(total <= 9, "Little")
    text = wcnf_text(model.instance())
    assert max(map(len, text.splitlines())) < 250
    assert sums_of(load(write(tmp_path, text))) == sums_of(model.instance())


def test_an_instance_under_pins_is_saved_with_its_sums(tmp_path):
    pins = [Pin.aside(Rule("Few", (1,))), Pin("variable", 1, False), Pin("weight", 6, Decimal("9"))]
    steered = steer(shift().instance(), pins)
    instance = load(write(tmp_path, wcnf_text(steered)))
    assert (sums_of(instance), instance.warnings) == (sums_of(steered), ())


def test_converted_cardinalities_keep_their_helpers(tmp_path):
    original = load(write(tmp_path, "h 1 2 3 4 5 <= 2 / h 1 2 0 / 1 3 0"))
    assert load(write(tmp_path, wcnf_text(original))).meaning.first_helper == 6


@pytest.mark.parametrize("scale", [None, 1, 7])
def test_positive_weights_leave_the_rows_valid_and_amounts_right_or_gone(tmp_path, scale):
    kept = gone = 0
    for seed in range(12):
        model, expected = with_amounts(seed)
        by_label = dict(zip(amount_labels(model.instance()), expected, strict=True))
        conversion = with_positive_weights(model.instance(), scale)
        instance = load(write(tmp_path, wcnf_text(conversion.instance, old_format=True)))
        labels = amount_labels(instance)
        assert (bool(instance.rows), instance.warnings) == (bool(model.instance().rows), ())
        assert any("amount" in note for note in conversion.notes) == (len(labels) < 5)
        for values, solution in every_solution(instance):
            found = [each.of(solution.falsified_mask) for each in instance.meaning.amounts]
            assert found == [by_label[label](values)[0] for label in labels]
        kept, gone = kept + len(labels), gone + 5 - len(labels)
    assert kept > 40
    assert gone > 5


def test_a_long_malformed_comment_is_passed_over(tmp_path):
    endless = f"c sum-row 1 {'1*1 ' * 100_000}x\nc amount-steps {'1' * 400_000}\n"
    instance = load(write(tmp_path, endless + TEXT))
    assert (amount_labels(instance), instance.warnings) == (ALL, ())
    assert np.array_equal(instance.rows.weights, [1] * 6)
