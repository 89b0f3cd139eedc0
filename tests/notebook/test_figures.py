import json
import re
from dataclasses import replace
from decimal import Decimal
from itertools import combinations

import numpy as np
import pytest

import explorer
from explorer import figures
from explorer.exploration import Exploration, Mode
from explorer.report import html_report
from explorer.text.display import size_text
from explorer.text.wishes import distance_text
from tests.brute_force import coverage, random_instance
from tests.notebook.cases import MARKUP, free_solutions, with_markup
from tests.ward import ward

OF_A_LIST = [figures.cost_ladder, figures.heat_map, figures.distance_map, figures.coverage_curves]


def test_the_ladder_has_ranks_and_costs_and_sets_the_unproven_apart():
    first, second = free_solutions([Decimal("0.1"), Decimal("0.2")], [[1, 0], [1, 1]])
    _, proven, unproven = figures.cost_ladder([first, replace(second, proven=False)], [3, 7]).data
    assert (proven.x, proven.y, unproven.x, unproven.y) == ((3,), (0.1,), (7,), (0.3,))
    assert unproven.marker.symbol == "circle-open"
    assert "(unproven)<br>cost 0.3," in unproven.hovertext[0]


def test_costs_that_floats_cannot_tell_apart_are_drawn_apart():
    solutions = free_solutions([2**63 - 2, 2**63 - 1], [[1, 0], [0, 1]])
    figure = figures.cost_ladder(solutions)
    assert figure.data[1].y == (0, 1)
    assert figure.layout.yaxis.title.text == "cost above 9223372036854775806"
    assert "9223372036854775807" in figure.data[1].hovertext[1]


def test_the_heat_map_shows_what_varies_heaviest_first():
    figure = figures.heat_map(free_solutions([1, 2, 3, 4], [[1, 1, 0, 0], [1, 0, 1, 0]]))
    assert [list(row) for row in figure.data[0].z] == [[0, 1], [1, 0]]
    assert [tick.split()[0] for tick in figure.layout.yaxis.ticktext] == ["#3", "#2"]
    left_out = "Left out: 1 clause always falsified, 1 clause never falsified."
    assert left_out in figure.layout.title.subtitle.text
    all_vary = figures.heat_map(free_solutions([1, 2], [[1, 0], [0, 1]]))
    assert "Left out" not in all_vary.layout.title.subtitle.text


def test_the_map_keeps_distances_that_fit_on_a_plane():
    solutions = free_solutions([1] * 6, [[0] * 6, [1, 1, 0, 0, 0, 0], [0, 1, 1, 1, 1, 0]])
    (trace,) = figures.distance_map(solutions).data
    points = np.column_stack([trace.x, trace.y])
    for a, b in combinations(range(3), 2):
        drawn = np.linalg.norm(points[a] - points[b])
        assert drawn == pytest.approx(solutions[a].distance(solutions[b]), abs=0.05)


def test_bounds_have_gaps_where_nothing_is_known():
    upper, lower = figures.bounds_over_time([(0.5, 0, None), (1, 2, 9), (3, 5, 5)]).data
    assert (upper.x, upper.y, lower.y) == ((0.5, 1, 3), (None, 9, 5), (0, 2, 5))
    assert not figures.bounds_over_time([]).data


@pytest.mark.parametrize("seed", range(18))
def test_every_kind_of_weight_and_any_number_of_solutions(seed):
    instance = random_instance(seed)
    solutions = list(explorer.top_k(instance, seed % 5))
    for draw in OF_A_LIST:
        assert solutions or not draw(solutions).data
    if solutions:
        sets = [set(solution.falsified) for solution in solutions]
        expected = [float(coverage(instance, sets[: n + 1])) for n in range(len(sets))]
        assert list(figures.coverage_curves(solutions).data[0].y) == expected
    report = html_report(instance, solutions)
    assert report.count('<section id="plan-') == len(solutions)
    assert all(f"<code>{solution.v_line()}</code>" in report for solution in solutions)


def test_a_large_list_of_a_large_instance_is_summarised():
    rows = np.random.default_rng(1).random((600, 20_000)) < 0.3
    solutions = free_solutions([1] * 20_000, rows)
    for draw in OF_A_LIST:
        assert len(draw(solutions).to_json()) < 300_000
    heat = figures.heat_map(solutions)
    assert np.shape(heat.data[0].z) == (25, 60)
    assert heat.layout.yaxis.ticktext[-1].strip() == "the other 19,976 clauses"
    assert heat.data[0].z[-1] == pytest.approx([0.3] * 60, abs=0.01)
    report = html_report(solutions[0].instance, solutions)
    assert "and 100 more" in report
    assert len(report) < 10_000_000


def test_an_exported_report_names_each_curve_for_what_it_is():
    with Exploration(explorer.load("packages")) as exploration:
        for mode, name in ((Mode(), "top-k"), (Mode("stepwise"), "diversified top-k")):
            exploration.switch(mode)
            exploration.wait()
            count = len(exploration.rows)
            report = exploration.export_text("all", "html")
            curve = re.search(f'"name":"{name}","x":(.*?]),', report)
            assert json.loads(curve[1]) == list(range(1, count + 1))


def test_notebook_representations_keep_text_as_text():
    instance = with_markup()
    solutions = tuple(explorer.top_k(instance))
    for value in (instance, solutions[1], explorer.DiverseSet(solutions, 3, 3, 3, proven=False)):
        page = value._repr_html_()
        assert "&lt;img src=x" in page
        assert MARKUP not in page
    assert "Unproven" in page


def test_something_else_than_solutions_is_refused():
    with pytest.raises(explorer.UsageError, match="takes solutions"):
        figures.cost_ladder([1, 2])
    with pytest.raises(explorer.UsageError, match="takes solutions"):
        figures.heat_map(with_markup())


@pytest.mark.parametrize(("source", "word"), [("timetable", "wishes"), (ward(), "ways")])
def test_the_author_of_a_model_reads_of_no_clauses(source, word):
    solutions = list(explorer.top_k(source, 4))
    texts = [str(draw(solutions).layout.title) for draw in OF_A_LIST]
    assert not re.search("clause|falsified|wishs", " ".join(texts), re.IGNORECASE)
    assert distance_text(solutions[0].instance, 2) == f"2 {word}"
    assert size_text(ward()).endswith(", 3 rules, 4 wishes and 1 objective")
