import html
import re
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest
from IPython.display import HTML, SVG, Markdown

import explorer
from explorer.report import html_report
from explorer.values.findings import Spread
from explorer.values.front import Front
from explorer.values.solution import evaluate
from tests.given_fronts import front_of
from tests.notebook.cases import MARKUP, a_roster, free_solutions, two_days
from tests.ward import ward


@pytest.fixture(autouse=True)
def without_figures(monkeypatch):
    """They are slow, and have tests of their own."""
    monkeypatch.setattr("explorer.report.figures_of", lambda *_: [])


@pytest.fixture(scope="module")
def plans():
    return list(explorer.top_k(two_days()))


def text_of(page):
    """Without the part for specialists."""
    body = page[page.index("<main>") : page.index('<div id="specialists"')]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def test_the_plans_stand_side_by_side_and_then_one_by_one(plans):
    page = html_report(two_days(), plans)
    text = text_of(page)
    parts = [
        "Plan 1 Plan 2 Cost 3 5 of which requests 0 5 of which health 3 0",
        "Cells that differ from plan 1 2 Proven yes yes",
        "Ann is off granted not granted Bob rests not granted granted",
        "Plan 1: cost 3",
        "Mon Tue Ann early Bob early",
        "Chosen: with tea",
        "Bob rests: not granted 3",
        "Plan 2: cost 5",
        "2 of 4 cells differ from plan 1. Mon Tue Ann early early Bob",
    ]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert len(re.findall("<td[^>]*mx-differs", page)) == 2
    turned = html_report(two_days(), plans, layout=plans[0].table(rows=1).layout)
    assert "Ann Bob Mon early Tue early" in text_of(turned)


def test_terms_of_art_come_only_with_plain_words(plans):
    unproven = [replace(each, proven=False) for each in plans]
    bare = free_solutions([1, 2], [[0, 0], [1, 0]])
    for solutions in (plans, unproven, bare, explorer.diverse(two_days(), 2)):
        text = text_of(html_report(two_days(), solutions))
        assert not re.search("clause|falsif|satisf|unproven|optim|solution|variable", text)
    text = text_of(html_report(two_days(), unproven, notes=["the optimum is unproven"]))
    assert "Proven no no A plan that is not proven keeps the rules" in text
    assert "Optimum: the lowest cost" in text
    assert "Unproven: the best that was found" in text


@pytest.mark.parametrize(("is_proven", "row"), [(True, "yes no"), (False, "no no")])
def test_of_a_spread_only_the_cheapest_is_called_proven(plans, is_proven, row):
    spread = Spread(tuple(plans), 2, 2).with_optimum(is_proven)
    text = text_of(html_report(two_days(), spread))
    assert f"Proven cheapest {row}" in text
    assert ("no plan costs less than 3" in text) == is_proven
    assert "plans that differ more may exist" in text


def test_without_a_family_it_lists_what_is_chosen_and_the_dearest_wishes_first():
    solutions = free_solutions([1, 7, 2], [[1, 0, 0], [0, 1, 1]])
    text = text_of(html_report(solutions[0].instance, solutions))
    assert "Decisions that differ from plan 1 3" in text
    assert "Chosen here, and not in plan 1: x1 Chosen in plan 1, and not here: x2 x3" in text
    assert "x2: not granted 7 x3: not granted 2" in text


def test_many_plans_get_a_row_each_and_equal_ranks_are_numbered_anew():
    solutions = free_solutions([1] * 12, np.tri(12))
    text = text_of(html_report(solutions[0].instance, solutions, ranks=[1] * 12))
    assert "Plan 12 12 +11 12 11 yes" in text
    assert "Plan 12: cost 12" in text


def test_a_wide_table_continues_below_and_loses_no_cell():
    first = a_roster(nurses=3, days=70, shifts=["early", "late"])
    (second,) = evaluate(first.instance, [~first.values])
    page = html_report(first.instance, [first, second])
    assert page.count('class="mx-plan"') == 8
    assert re.findall(r"<th>Day (\d+)", page) == [str(day) for day in range(70)] * 2
    assert len(re.findall("<td[^>]*mx-differs", page)) == 3 * 70


def test_names_stay_text():
    model = two_days(MARKUP)
    page = html_report(model, list(explorer.top_k(model)))
    assert "<img" not in page
    assert f"Mon Tue {MARKUP} early" in text_of(page)


@pytest.mark.parametrize(
    ("draw", "expected"),
    [
        (lambda plan: f"<b>\n{plan.cost}", "<pre>&lt;b&gt;\n5</pre>"),
        (lambda plan: HTML("<i>mine</i>"), "<i>mine</i>"),
        (lambda plan: Markdown("|a|\n|-|\n|<img>|"), "<td>&lt;img&gt;</td>"),
        (lambda plan: SVG("<svg/>"), "data:image/svg+xml;base64,PHN2Zy8+"),
        (lambda plan: go.Figure(go.Bar(y=[4])), 'id="drawing-2"'),
        (lambda plan: 1 / 0, "The draw function failed: ZeroDivisionError"),
    ],
)
def test_a_user_s_own_picture_is_kept(plans, draw, expected):
    assert expected in html_report(plans[0].instance, plans, draw=draw)


@pytest.mark.parametrize("option", ["draw", "layout"])
def test_bad_options_are_refused(plans, option):
    with pytest.raises(explorer.UsageError, match=f"{option} must be"):
        html_report(plans[0].instance, plans, **{option: "grid"})


def test_a_front_has_its_conditions_and_what_each_next_plan_buys():
    front = explorer.pareto(
        ward(), ["cover", "requests"], caps={"other": 40}, assume=["-Nurse C on Tuesday"]
    )
    text = text_of(html_report(ward(), front))
    for part in (
        "Trade-offs between cover and requests: 2 plans.",
        "The search is complete",
        "Cap: other may cost at most 40. Fixed for this search: not Nurse C on Tuesday",
        'Plan 1 300 60 397 yes Paying 50 more in cover grants "Nurse A has Monday off"',
        "Plan 2: cost 387 Of that, 350 is for cover, 0 is for requests. Proven.",
    ):
        assert part in text


def test_a_front_that_was_cut_short_is_not_called_complete(monkeypatch):
    monkeypatch.setattr("explorer.report._MOST_POINTS", 3)
    front = front_of([(step, 4 - step) for step in range(5)], unproven=[2])
    text = text_of(html_report(front.solutions[0].instance, front))
    assert "complete" not in text
    assert "This page has 3 of the 5" in text
    assert "Plan 3 2 2 4 no Paying 2 more in a saves 2 in b. Plan 5 4 0 4 yes" in text
    for proven, words in ((True, "No plan exists."), (False, "No plan is listed.")):
        assert words in text_of(html_report(ward(), Front(("a", "b"), proven=proven)))


def test_a_repair_shows_what_has_moved():
    earlier = explorer.solve(ward(), assume=["Nurse A on Monday"]).solution
    repair = explorer.solve(ward(), assume=["Nurse A on Tuesday"], near=earlier, first=["changes"])
    text = text_of(html_report(ward(), [repair.solution]))
    for part in (
        "First comes: changes.",
        "Staying near: each",
        "Wishes not granted 2",
        "2 cells have moved from the earlier plan (before→now). Monday Tuesday A ✓→· ·→✓",
        "2 changes from the earlier plan, cost 2. Not granted: 2 of 4 wishes.",
    ):
        assert part in text
    assert "stays" not in text
