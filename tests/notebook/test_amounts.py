"""Wishes per unit and objectives in the widget, the figures, the report and the trace."""

import explorer
from explorer import figures
from explorer.nb import explore
from explorer.report import html_report
from explorer.trace import record
from tests.exploration.support import use_worker
from tests.notebook.test_view import User
from tests.waiting import PATIENCE
from tests.ward import MONDAY, PAY, TUESDAY, ward

SHORT = "Late shift, Tuesday: 2 short, costs 200"


def test_the_widget_shows_and_steers_whole_wishes(monkeypatch):
    use_worker(monkeypatch)
    with explore(ward(), 3) as view:
        user = User(view.widget)

        def shown():
            assert view.wait(PATIENCE)
            return user.text

        assert "it gives up 2 of 4 wishes" in shown()
        user.open("Inspect")
        assert user.text.count(SHORT) == 1
        user.press("hold", TUESDAY)
        assert "miss #4 Late shift, Tuesday by at most 2" in shown()
        user.press("weigh", PAY, "2")
        assert "Pay: 37, costs 74" in shown()
        user.press("why", MONDAY)
        assert "No solution can grant it under these pins: miss #4" in shown()


def test_figures_have_a_row_and_a_line_for_each_wish():
    top = list(explorer.top_k(ward(), 3))
    heat = figures.heat_map(top)
    rows = dict(
        zip(map(str.strip, heat.layout.yaxis.ticktext), map(list, heat.data[0].text), strict=True)
    )
    assert rows == {
        "#1 Late shift, Monday (150/unit)": ["1 short", "", "2 short"],
        "#4 Late shift, Tuesday (100/unit)": ["2 short", "3 short", "1 short"],
        "#7 Nurse A has Monday off (60)": ["", "given up", ""],
    }
    assert f"cost 387, 2 given up<br>· {SHORT}" in str(figures.cost_ladder(top).to_dict())


def test_the_report_and_a_cell_s_value_count_wishes():
    top = list(explorer.top_k(ward(), 3))
    assert SHORT in top[0]._repr_html_()
    for page in (html_report(top[0].instance, top), top[0]._repr_html_()):
        assert "Late shift, Tuesday: 2 short" in page
        assert "2 of 4 wishes" in page
    assert "4 wishes and 1 objective" in ward()._repr_html_()


def test_the_trace_names_a_wish_once_in_a_sentence():
    steps = list(record(ward(), k=1, algorithm="core-guided"))
    assert max(step.sentence.count("Late shift, Tuesday") for step in steps) == 1
    assert any(SHORT in step.sentence for step in steps if step.kind == "proven")
