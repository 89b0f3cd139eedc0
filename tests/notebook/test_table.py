"""The widget's table. It blocks, so each press has its answer when it returns."""

import re

import ipywidgets
import pytest

from explorer.nb import explore
from explorer.nb.panel import Panel
from tests.exploration.support import use_worker
from tests.notebook.cases import MARKUP, two_days, with_markup
from tests.notebook.test_view import User
from tests.waiting import PATIENCE


@pytest.fixture
def view(monkeypatch):
    for limit in ("_BLOCKING_SECONDS", "_EXTRA_SECONDS"):
        monkeypatch.setattr(f"explorer.nb.view.{limit}", PATIENCE)
    use_worker(monkeypatch)
    model = two_days(MARKUP)
    with explore(model, blocking=True, jobs=1, draw=lambda each: f"mine: {each.cost}") as view:
        yield view


def click(user, row, column):
    (panel,) = [each for each in user.visible(Panel) if "mx-cells" in each.html]
    panel._handle_custom_msg({"action": "cell", "arguments": [row, column]}, [])


def marked(user, mark):
    """For each cell on show, row by row, whether it has the mark."""
    (html,) = [each.html for each in user.visible(Panel) if "mx-plan" in each.html]
    plan = re.search('mx-plan">(.*?)</table>', html)[1]
    return [int(mark in cell) for cell in re.findall("<td.*?>", plan)]


def test_it_opens_on_the_table_which_can_be_turned_and_compared(view):
    user = User(view.widget)
    assert f"Mon Tue {MARKUP} early Bob early" in user.text
    assert "mine: 3" in str(user.visible(ipywidgets.Output)[0].outputs)
    assert "<pre>mine: 5</pre>" in view.exploration.export_text("all", "html")
    click(user, 1, 0)
    assert not any(MARKUP in panel.html for panel in user.visible(Panel))
    user.press("swap")
    assert "Bob Mon early Tue early" in user.text
    assert "Bob, Mon: early" in user.text
    assert marked(user, "mx-chosen") == [0, 1, 0, 0]
    user.control("Within").value = "2"
    assert marked(user, "mx-shared") == [0, 0, 1, 1]
    assert "the same in all solutions within 2: 2 cells" in user.text
    user.open("Compare")
    assert marked(user, "mx-differs") == [1, 1, 0, 0]
    assert "2 of 4 cells differ" in user.text


def test_a_cell_is_questioned_pinned_and_forbidden(view):
    user = User(view.widget)
    click(user, 1, 0)
    user.press("why_cell")
    for part in ("costs 5, which is 2 more", "is off: granted → not", "Bob, Mon: early → empty"):
        assert part in user.text
    user.open("Table")
    click(user, 1, 1)
    user.control("Another value").value = "early"
    user.press("why_cell", 1)
    assert "Through this rule Bob is away" in user.text
    user.open("Table")
    click(user, 1, 0)
    user.press("forbid_cell")
    assert [each.cost for each in view.solutions] == [5]
    assert marked(user, "mx-pinned") == [0, 0, 1, 0]
    user.press("free_cell")
    user.control("Another value").value = "empty"
    user.press("forbid_cell", 1)
    assert [each.cost for each in view.solutions] == [3]
    user.press("undo")
    click(user, 0, 0)
    user.control("Another value").value = "early"
    user.press("pin_cell", 1)
    assert [each.cost for each in view.solutions] == [5]


def test_a_list_and_a_variable_can_be_questioned(view):
    user = User(view.widget)
    user.control("Family").value = 1
    assert "tea ✓" in user.text
    assert "cake" not in user.text
    click(user, 1, 0)  # as on a table that has just been replaced
    user.press("others")
    click(user, 1, 0)
    user.press("why_cell")
    assert "Through this rule Tea only" in user.text
    user.open("Inspect")
    user.visible(ipywidgets.ToggleButtons)[0].value = "Variables"
    user.press("why_value", 1)
    assert "early false in solution 1?" in user.text
    user.press("grant")
    assert view.selected.value(1)


def test_tables_are_exported_only_where_there_are_any(view, tmp_path):
    user = User(view.widget)
    user.open("Export")
    user.control("as").value = "table-csv"
    user.control("File name").value = str(path := tmp_path / "plans.csv")
    user.control("Write file").click()
    assert "Bob,early," in path.read_text()
    with explore(with_markup(), blocking=True, jobs=1) as plain:
        user = User(plain.widget)
        user.visible(ipywidgets.ToggleButtons)[0].value = "Variables"
        user.press("why_value", 1)
        assert "It takes 2 changes" in user.text
        user.open("Export")
        assert "table" not in dict(user.control("as").options).values()
