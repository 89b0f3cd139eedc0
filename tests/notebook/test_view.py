"""The widget without a browser: its controls are set, and its panels get a browser's messages."""

import html
import re

import ipywidgets
import plotly.graph_objects as go
import pytest
from IPython.display import HTML

import explorer
from explorer.nb import explore, step_through
from explorer.nb.drawing import Drawing
from explorer.nb.panel import Panel
from explorer.values.instance import Instance
from tests.exploration.test_rules import outing
from tests.notebook.cases import free_solutions, pigeons
from tests.waiting import PATIENCE, wait_for
from tests.ward import ward


class User:
    def __init__(self, widget):
        self.widget = widget

    def visible(self, kind, widget=None):
        widget = widget or self.widget
        found = [widget] if isinstance(widget, kind) else []
        children = getattr(widget, "children", ())
        if isinstance(widget, ipywidgets.Tab):
            children = [children[widget.selected_index]]
        return found + [each for child in children for each in self.visible(kind, child)]

    def control(self, description):
        controls = self.visible(ipywidgets.Widget)
        return next(each for each in controls if getattr(each, "description", "") == description)

    def open(self, title):
        (tabs,) = self.visible(ipywidgets.Tab)
        tabs.selected_index = [*map(tabs.get_title, range(len(tabs.children)))].index(title)

    def press(self, action, number=0, *typed):
        mark = f'data-action="{action}" data-number="{number}"'
        (panel,) = [panel for panel in self.visible(Panel) if mark in panel.html]
        panel._handle_custom_msg({"action": action, "arguments": [number, *typed]}, [])

    @property
    def text(self):
        page = " ".join(panel.html for panel in self.visible(Panel))
        return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())


@pytest.fixture
def view():
    with explore("timetable") as view:
        assert view.wait(PATIENCE)
        yield view


def test_why_then_pin_reweigh_and_undo(view):
    user = User(view.widget)
    assert not user.visible(ipywidgets.Output), "only a drawing needs one"
    user.open("Inspect")
    user.press("why", 2)
    view.wait(PATIENCE)
    assert "The cheapest solution that grants it costs 12, which is 3 more" in user.text
    user.press("grant")
    view.wait(PATIENCE)
    assert "Optimum 12 under the pins" in user.text
    user.press("undo")
    user.open("Inspect")
    user.press("weigh", 2, "lots")
    assert re.search("Error: .*lots", user.text)
    user.press("weigh", 2, "0.5")
    view.wait(PATIENCE)
    assert view.solutions[0].cost == 5.5
    assert "Error" not in user.text


def test_searching_variables_and_pins_in_conflict(view):
    user = User(view.widget)
    user.open("Inspect")
    user.visible(ipywidgets.ToggleButtons)[0].value = "Variables"
    user.visible(ipywidgets.Text)[-1].value = "logic mon"
    assert "Logic Mon 14:00" in user.text
    assert "Algebra" not in user.text
    user.press("true", 1)
    view.wait(PATIENCE)
    user.press("true", 2)
    view.wait(PATIENCE)
    assert "these 2 pins cannot hold together" in user.text
    for title in ("Compare", "Plots", "Trace"):
        user.open(title)
    user.press("unpin", 1)
    assert view.selected.value("Logic Mon 9:00")


def test_modes_and_every_plot(view):
    user = User(view.widget)
    user.open("Plots")
    for mode in ("distance", "stepwise", "diverse"):
        user.control("Mode").value = mode
        view.wait(PATIENCE)
        assert view.exploration.mode.kind == mode
        (choice,) = user.visible(ipywidgets.ToggleButtons)
        for plot in choice.options:
            choice.value = plot
    assert re.search(r"Coverage \d+ of 46, bound \d+, proven", user.text)
    choice.value = "Coverage"
    (plot,) = [each for each in user.visible(ipywidgets.Widget) if hasattr(each, "figure")]
    assert '"name": "top-k"' in plot.figure
    assert '"name": "diversified top-k"' in plot.figure


def test_an_export_asks_before_it_replaces_and_survives_a_failure(view, tmp_path):
    user, path = User(view.widget), tmp_path / "plans.csv"
    path.write_text("mine")
    user.press("star", 3)
    user.open("Export")
    user.control("Export").value = "starred"
    user.control("File name").value = str(tmp_path / "missing" / "plans.csv")
    user.control("Write file").click()
    assert "could not write" in user.text
    user.control("File name").value = str(path)
    user.control("Write file").click()
    assert path.read_text() == "mine"
    user.press("replace")
    assert path.read_text().splitlines()[1].startswith("3,10,")
    user.control("Save to").value = saved = str(tmp_path / "plans.exploration.json")
    user.control("Save exploration").click()
    with explore(saved) as again:
        assert [each.falsified for each in again.starred] == [view.solutions[2].falsified]


def test_a_hard_search_shows_its_candidate_unasked_and_stops():
    with explore(pigeons(), algorithm="core-guided", jobs=1) as view:
        user = User(view.widget)
        wait_for(lambda: "unproven" in user.text)
        user.control("Stop").click()
        assert not view.exploration.busy
        assert "stopped" in user.text
        assert not view.solutions[0].proven


def test_blocking_mode_has_its_answers_when_a_call_returns(monkeypatch):
    monkeypatch.setattr("explorer.nb.view._BLOCKING_SECONDS", PATIENCE)
    with explore("packages", 2, blocking=True) as view:
        assert [each.cost for each in view.solutions] == [15, 15]
        User(view.widget).control("One more").click()
        assert "1 of 3" in User(view.widget).text
    monkeypatch.setattr("explorer.nb.view._BLOCKING_SECONDS", 0.2)
    with explore(pigeons(), algorithm="core-guided", jobs=1, blocking=True) as view:
        assert "stopped" in User(view.widget).text


@pytest.mark.parametrize(
    ("draw", "kind", "content"),
    [
        (lambda solution: f"<b>{solution.cost}", "text/plain", "<b>0"),
        (lambda solution: HTML("<i>hello</i>"), "text/html", "<i>hello</i>"),
        (lambda solution: go.Figure(go.Bar(y=[4])), "application/vnd.plotly.v1+json", "'bar'"),
        (lambda solution: 1 / 0, "text/plain", "failed: ZeroDivisionError"),
        (lambda solution: None, "text/plain", "returned None"),
    ],
)
def test_what_a_draw_function_may_return(monkeypatch, draw, kind, content):
    monkeypatch.setattr("explorer.nb.drawing._HAS_OUTPUT", True)
    with explore(Instance.from_lists([[1]], [], []), draw=draw) as view:
        view.wait(PATIENCE)
        (output,) = User(view.widget).visible(ipywidgets.Output)
        assert content in str(output.outputs[0]["data"][kind])


def test_a_drawing_needs_no_output_widget_in_ipywidgets_7(monkeypatch):
    monkeypatch.setattr("explorer.nb.drawing._HAS_OUTPUT", False)
    first, second = free_solutions([4], [[False], [True]])
    drawing = Drawing(lambda each: go.Figure(go.Bar(y=[each.cost])) if each.cost else "<b>free")
    drawing.show(first)
    drawing.show(second)
    text, plot = drawing.widget.children
    assert "&lt;b&gt;free" in text.value
    assert '"y": [4]' in plot.figure
    assert (text.layout.display, plot.layout.display) == ("none", None)


def test_a_spread_of_too_few_offers_a_wider_limit():
    with explore(Instance.from_lists([], [[1], [2]], [2, 3]), 3, spread=True, jobs=1) as view:
        user = User(view.widget)
        assert view.wait(PATIENCE)
        assert "Widen the limit to 3" in user.text
        user.press("widen")
        assert view.wait(PATIENCE)
        assert [each.cost for each in view.solutions] == [0, 2, 3]
        assert "Widen" not in user.text


@pytest.mark.parametrize("options", [{"draw": "grid"}, {"algorithm": "magic"}, {"k": 0}])
def test_bad_options_are_refused(options):
    with pytest.raises(explorer.UsageError):
        explore("timetable", **options)


def test_stepping_through_a_trace():
    user = User(step_through("timetable"))
    assert "Step 1 of" in user.text
    for _ in range(100):
        user.press("move", 1)
    assert "Known now: solution 1 costs at least 9 and at most 9." in user.text


def test_from_a_conflict_to_a_spread_over_variables():
    with explore(outing()) as view:
        user = User(view.widget)
        view.wait(PATIENCE)
        assert "these 3 rules cannot hold together Set aside One place" in user.text
        user.press("aside", view.exploration.explanation.conflict[1].clauses[0])
        view.wait(PATIENCE)
        assert "With 1 rule set aside: Optimum 4" in user.text
        user.open("Inspect")
        user.press("scale", 1, "3")
        view.wait(PATIENCE)
        assert "weights times 3 for water" in user.text
        user.control("Differ in").value = "named"
        user.control("Mode").value = "spread"
        user.control("Within").value = "100%"
        view.wait(PATIENCE)
        assert "differ in at least 2 variables: proven best" in user.text
        assert "alone has forest; lacks beach" in user.text


def test_it_opens_on_a_spread_with_the_costs_of_the_groups():
    with explore(ward(), 3, spread=True, within="50%", over="named") as view:
        assert view.wait(PATIENCE)
        user = User(view.widget)
        assert len(view.solutions) == 3
        assert (user.control("Mode").value, user.control("Within").value) == ("spread", "50%")
        assert "Over named." in user.text
        assert "Gap cover requests other" in user.text
        assert " 1 387 0 350 0 37 " in user.text
        user.open("Export")
        assert user.control("as").value == "html"
    with pytest.raises(explorer.UsageError, match="spread=True"):
        explore(explorer.spread(ward(), 2))


def test_a_wish_that_is_given_up_does_not_read_as_true(view):
    label = view.selected.instance.labels[view.selected.falsified[0]]
    user = User(view.widget)
    user.open("Inspect")
    assert f"{label}: not granted" in user.text
