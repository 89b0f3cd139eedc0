"""What someone types after a sick call, and the words in which the answer comes."""

import pytest

import explorer
from explorer.formats.restricted import restricted
from explorer.formats.results import results_text
from explorer.text.apart import what_sets_apart
from explorer.text.wishes import all_wishes_text, distance_text, words_for
from explorer.values.assumptions import assumed_literals
from explorer.values.near import near
from explorer.values.restriction import Restriction
from tests.cli.processes import run

DAYS = ("Mon", "Tue")


def ward(*nurses):
    """Each works one day at most, and each day wishes for somebody."""
    model = explorer.Model()
    on = model.variables("{} {}", nurses, DAYS)
    for nurse in nurses:
        model.require(~(on[nurse, "Mon"] & on[nurse, "Tue"]), f"{nurse} rests")
    for day in DAYS:
        model.wish(sum(on[nurse, day] for nurse in nurses) >= 1, 10, f"Somebody on {day}")
    return model


@pytest.mark.parametrize(
    ("text", "literals"),
    [
        ("not B, Jr Mon, A Tue", (-3, 2)),
        ("not A *", (-1, -2)),
        ("not B, Jr *, 1", (-3, -4, 1)),
        ("~* Tue", (-2, -4)),
    ],
)
def test_names_may_hold_commas_and_a_pattern_rules_out_all(text, literals):
    assert assumed_literals(ward("A", "B, Jr").instance(), text) == literals


@pytest.mark.parametrize(
    ("text", "hint"),
    [("not A", r"rule out all with 'not A \*'"), ("A *", "Name one"), ("A mon", "mean 'A Mon'")],
)
def test_an_unknown_name_gets_a_hint(text, hint):
    with pytest.raises(explorer.UsageError, match=hint):
        assumed_literals(ward("A", "B").instance(), text)


def test_every_assume_holds_and_people_read_it_by_name(tmp_path):
    ward("A", "B").save(path := tmp_path / "ward.wcnf")
    both = ("--assume", "not A Mon", "--assume", "not B Mon")
    output = run("solve", path, *both, "--format", "table", code=30).stdout
    assert output.startswith("Note: assuming not A Mon, not B Mon\n\nSolution 1: cost 10\n")
    output = run("solve", path, "--assume", "A Mon, A Tue", "--format", "table", code=20).stdout
    assert "Note: these assumptions cannot hold together: A Mon, A Tue\nNote: there is" in output


def test_a_new_nurse_takes_over_without_that_counting_as_a_change(tmp_path):
    old = explorer.solve(ward("A", "B"), assume="A Mon, B Tue").solution
    (path := tmp_path / "plan.json").write_text(results_text(old.instance, [old], "json"))
    instance = restricted(ward("C", "B").instance(), Restriction(near=path))
    assert instance.meaning.earlier.tolist() == [-3, 4]
    assert instance.warnings[-1].endswith("taken to be new: 'C'")


def test_a_front_without_tables_says_what_each_point_chooses():
    text = b"min: +4 tent +1 lamp ;\nmax: +7 tent +3 lamp ;\n+1 tent +1 lamp = 1 ;\n"
    output = run("pareto", "-", "--format", "table", input=text).stdout
    assert "Point 1: cost -2 (objective 1: 1, objective 2: -3)\n\nTrue: lamp\n" in output


@pytest.mark.parametrize(
    ("text", "cause"), [("nurse,most days,Mon\nA,3,off\n", "spreadsheet"), ("import x\n", "script")]
)
def test_the_files_that_a_model_is_made_from_are_told_from_it(tmp_path, text, cause):
    (path := tmp_path / "ward").write_text(text)
    with pytest.raises(explorer.InputError, match=f"{cause}.*model.save"):
        explorer.load(path)


def test_labelled_wishes_are_granted_and_given_up_except_for_scripts():
    instance = ward("A").instance()
    members = list(explorer.top_k(instance, 2, over=None))
    assert what_sets_apart(members, for_people=True)[0].startswith('alone grants "Somebody on')
    assert what_sets_apart(members)[0].startswith('alone satisfies "Somebody on')
    assert all_wishes_text(near(instance, members[0])) == "2 wishes"
    assert distance_text(instance, 2) == "2 wishes"
    bare = near(explorer.Instance.from_lists([], [[1], [2]], [1, 1]), [1, 2])
    assert (all_wishes_text(bare), words_for(bare).falsified) == ("2 soft clauses", "falsified")
