"""What an instance means to people, through a saved exploration that has it inside."""

import json
import random

import pytest

from explorer.exploration import Exploration
from explorer.formats import load
from explorer.formats.positive_weights import with_positive_weights
from explorer.values import over
from explorer.values.errors import InputError
from explorer.values.family import Family
from tests.exploration.support import costs, scripted_worker, settled, use_worker
from tests.exploration.test_saved import ODD_VALUES, places, rewrite
from tests.formats.cases import write
from tests.formats.test_saved_sums import KEPT, sums_of
from tests.modelling.test_sums import check_amounts, with_amounts


def saved_inside(instance, folder):
    with Exploration(instance.changed(path=None)) as exploration:
        exploration.save(path := folder / "saved.json", replace=True)
    return path


def reopened(path):
    with Exploration.open(path) as exploration:
        return exploration.instance


@pytest.fixture
def idle(monkeypatch):
    use_worker(monkeypatch, scripted_worker(lambda request: []))


def test_sums_are_as_arithmetic_says_after_reopening(idle, tmp_path):
    for seed in range(12):
        model, expected = with_amounts(seed)
        instance = reopened(saved_inside(model.instance(), tmp_path))
        assert sums_of(instance) == sums_of(model.instance())
        check_amounts(instance, expected)


def test_every_part_of_the_meaning_is_kept(idle, tmp_path):
    original = load(KEPT).changed(v_names=True, shown=(1, 2), warnings=("mind this",), path=None)
    original = original.changed(families=(Family.in_a_row("{} on {}", [["B", "A"], ["Sat"]], 2),))
    before, after = (
        vars(each.meaning)
        | {"hard_lines": each.meaning.hard_lines.tolist()}
        | {"families": [(one.pattern, one.axes, one.variables.tolist()) for one in each.families]}
        for each in (original, reopened(saved_inside(original, tmp_path)))
    )
    assert after == before
    assert [name for name, part in before.items() if not part] == [
        "path",
        "earlier",
    ]  # that is a pin


@pytest.mark.parametrize(
    ("change", "place"),
    [
        (lambda content: content["rows"].update(sums=["2*1 7>=1"]), "rows"),
        (lambda content: content["amounts"][0].update(steps="-1 -1 -1 -2"), r"amounts\[0\]"),
        (lambda content: content["amounts"][1].update(kind="maximized"), r"amounts\[1\]"),
    ],
)
def test_edited_sums_are_refused(idle, tmp_path, change, place):
    path = saved_inside(load(KEPT), tmp_path)
    rewrite(path, lambda document: change(document["instance"]["content"]))
    with pytest.raises(InputError, match=f"content.{place} no longer fits the clauses"):
        reopened(path)


def test_fuzzed_sums_are_whole_or_refused(idle, tmp_path):
    original, rng, refused = load(KEPT), random.Random(1), 0
    text = (path := saved_inside(original, tmp_path)).read_text()
    for _ in range(200):
        content = (document := json.loads(text))["instance"]["content"]
        node, key = rng.choice([*places(content["rows"]), *places(content["amounts"])])
        node[key] = rng.choice([*ODD_VALUES, "1*0", "1/0", "1*99 2>=1", 2])
        path.write_text(json.dumps(document))
        try:
            assert sums_of(reopened(path)) == sums_of(original)
        except InputError:
            refused += 1
    assert refused > 150


def test_a_list_over_all_that_had_the_helpers_keeps_them(inline, tmp_path, monkeypatch):
    instance = load(write(tmp_path, "h 1 2 3 4 <= 2 / 1 1 0 / 2 2 0 / 4 3 0"))
    count, from_spec = instance.variable_count, over._from_spec
    with monkeypatch.context() as earlier:
        earlier.setattr(
            over,
            "_from_spec",
            lambda each, spec: from_spec(each, spec.replace("all", f"1-{count}")),
        )
        with Exploration(instance, over=f"1-{count}") as exploration:
            settled(exploration).tell_apart("all")
            expected = costs(exploration)
            exploration.save(path := tmp_path / "saved.json")
    with Exploration.open(path) as exploration:
        assert (exploration.over, costs(exploration)) == (f"1-4,5-{count}", expected)


def test_a_pseudo_boolean_file_and_its_converted_form_keep_their_amounts(idle, tmp_path):
    original = load(write(tmp_path, "max: +5 a +4 b +3 c ; / +4 a +3 b +2 c <= 6 ;"))
    converted = with_positive_weights(original).instance
    assert converted.meaning.amounts[0].start == 12
    for instance in (original, converted):
        assert sums_of(reopened(saved_inside(instance, tmp_path))) == sums_of(instance)
