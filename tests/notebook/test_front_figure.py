from decimal import Decimal

import pytest

import explorer
from explorer.figures import front_figure
from explorer.text.front_display import sample_places
from explorer.values.front import Front
from tests.given_fronts import front_of

HUGE = 10**30


def test_two_groups_are_a_scatter_whose_marks_know_their_points():
    points = [(HUGE, Decimal("2.5")), (HUGE + 1, 1), (HUGE + 5, -3)]
    figure = front_figure(front_of(points, ["<b>$a$", "b"], unproven=[1]), chosen=2, marked=[0])
    marks = {each.name: (each.x, each.y, each.customdata) for each in figure.data[1:]}
    assert marks == {
        "proven": ((0, 5), (2.5, -3), (0, 2)),
        "unproven": ((1,), (1,), (1,)),
        "marked": ((0,), (2.5,), None),
    }
    assert f"&lt;b&gt;&#36;a&#36;: {HUGE + 1}" in figure.data[2].hovertext[0]
    assert figure.layout.xaxis.title.text.endswith(f"cost above {HUGE}")
    assert [(each.xanchor, each.yanchor) for each in figure.layout.shapes] == [(5, -3)]
    assert "complete" not in figure.to_json()


def test_more_groups_are_lines_that_know_their_points():
    figure = front_figure(front_of([(0, 8, 7), (1, 2, 7), (4, 0, 7)], unproven=[2]), chosen=1)
    lines = [(set(each.customdata), each.y[::36], each.line.dash) for each in figure.data]
    assert lines == [
        ({0}, (0, 1, 0.5), "solid"),
        ({1}, (0.25, 0.25, 0.5), "solid"),
        ({2}, (1, 0, 0.5), "dot"),
    ]
    assert [each.text for each in figure.layout.annotations] == ["0", "4", "0", "8", "7"]
    assert figure.layout.shapes[0].path.startswith("M0.0,0.25L")


def test_a_sample_has_the_best_point_of_each_group():
    front = front_of([(step, 99 - step, abs(step - 37)) for step in range(100)])
    for most in (3, 4, 10, 99):
        assert len(places := sample_places(front, most)) == most
        assert {0, 37, 99} <= set(places)


def test_what_cannot_be_drawn_is_said():
    assert "No solution has been found" in front_figure(Front(("a", "b"))).to_json()
    with pytest.raises(explorer.UsageError, match="takes a front"):
        front_figure([])
    with pytest.raises(explorer.UsageError, match="no index 1"):
        front_figure(front_of([(1, 2)]), chosen=1)


def test_a_front_shows_its_points_in_a_notebook():
    page = front_of([(0, 5), (2, 1)], ["<i>", "b"], unproven=[1])._repr_html_()
    assert "2 points, 1 proven. Others may exist." in page
    assert "Paying 2 more in &lt;i&gt; saves 4 in b." in page
    assert "<i>" not in page
