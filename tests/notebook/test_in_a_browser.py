import json
import os
import re

import pytest
from playwright.sync_api import expect

import explorer
from explorer import figures
from explorer.nb.plot import Plot
from explorer.report import html_report
from tests.given_fronts import front_of
from tests.notebook.cases import MARKUP, a_roster, with_markup
from tests.notebook.lab import chromium, find_browser, jupyterlab, open_notebook, run_cell

A4_TEXT_WIDTH = 703  # pixels, between the margins
CELLS = [
    "from explorer.nb import explore\nview = explore('timetable', 3)\nview",
    "print('selected cost', view.selected.cost, 'of', len(view.solutions))",
    f"""import explorer
model = explorer.Model({MARKUP!r})
a = model.variable({MARKUP!r})
model.require(~a)
model.wish(a, 1, {MARKUP!r})
display(model)
explore(model)""",
    "ward = explore('ward', front='cover,requests')",
]


@pytest.fixture
def context():
    if find_browser() is None:
        if os.environ.get("MAXSAT_EXPLORER_REQUIRE_BROWSER") == "1":
            pytest.fail("a browser is required, and there is no Chromium on the PATH")
        pytest.skip("there is no Chromium on the PATH")
    with chromium() as browser:
        yield browser.new_context(viewport={"width": 1280, "height": 1400})


def point_at(page, element, across=0.5, down=0.5):
    """Plotly covers its marks with a layer of its own, so the mouse goes by position."""
    element.scroll_into_view_if_needed()
    box = element.bounding_box()
    page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"], steps=3)


def test_a_journey_in_jupyterlab(context, tmp_path):
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    with jupyterlab(tmp_path, CELLS) as address:
        page = open_notebook(context, address)
        view = run_cell(page, 0).locator(".mx-view")

        def press(name):
            view.get_by_role("button", name=name, exact=True).first.click()

        def click_plot(text):
            expect(view.locator(".hovertext")).to_contain_text(text)
            page.mouse.down()
            page.mouse.up()

        expect(view).to_contain_text("3 solutions listed")
        expect(view).to_have_count(1)
        expect(view).to_contain_text("Optimum 9, proven and unique.")
        press("One more")
        expect(view).to_contain_text("4 solutions listed")
        press("Next")
        expect(view).to_contain_text("Solution 2 costs 10")
        view.get_by_role("tab", name="Compare").click()
        expect(view).to_contain_text("B costs 1 more than A")

        view.get_by_role("tab", name="Plots").click()
        point_at(page, view.locator(".scatterlayer .point").nth(3))
        click_plot("Solution 4")
        expect(view).to_contain_text("4 of 4")
        expect(run_cell(page, 1)).to_contain_text("selected cost 11 of 4")
        press("Heat map")
        point_at(page, view.locator(".heatmaplayer image"), across=0.1, down=0.05)
        click_plot("in solution 1")
        expect(view).to_contain_text("1 of 4")

        view.get_by_role("tab", name="Table").click()
        view.locator(".mx-cells td").first.click()
        expect(view).to_contain_text("Logic, Mon: 9:00")
        for key in ("ArrowUp", "ArrowDown", "ArrowRight", "Enter"):
            page.keyboard.press(key)
        expect(view).to_contain_text("Algebra, Tue: 9:00")
        expect(view.locator(".mx-chosen")).to_be_focused()

        view.get_by_role("tab", name="Inspect").click()
        expect(view).to_contain_text("Solution 1 costs 9")
        press("granted")
        expect(view).to_contain_text("Optimum 12 under the pins")
        expect(view).to_contain_text("3 solutions listed")

        view.get_by_role("tab", name="Export").click()
        view.get_by_label("as", exact=True).select_option(label="JSON")
        expect(view.get_by_label("File name")).to_have_value("timetable-solutions.json")
        press("Write file")
        expect(view).to_contain_text("Wrote")
        written = (tmp_path / "timetable-solutions.json").read_text()
        assert [each["cost"] for each in json.loads(written)["solutions"]] == [12, 13, 13]
        assert "found under pin" in written
        with page.expect_download() as download:
            press("Download")
        assert download.value.path().read_text() == written
        press("Copy")
        expect(view).to_contain_text("Copied.")
        assert page.evaluate("navigator.clipboard.readText()") == written

        output = run_cell(page, 2)
        expect(output.locator(".jp-RenderedHTML")).to_contain_text(MARKUP)
        expect(output.locator(".mx-view")).to_contain_text("No more solutions exist")
        expect(output.locator(".mx-view td", has_text=MARKUP)).to_have_count(1)
        output.locator("input[data-action=weigh]").fill("2.5")
        page.keyboard.press("Enter")
        expect(output).to_contain_text("Optimum 2.5 under the pins")
        assert output.locator("img, mjx-container").count() == 0
        assert page.evaluate("window.ran") is None

        view = run_cell(page, 3).locator(".mx-view")
        expect(view).to_contain_text("is complete: 2 points")
        expect(view.locator(".scatterlayer .point")).to_have_count(2)
        expect(view.locator(".legend")).to_have_count(0)
        point_at(page, view.locator(".scatterlayer .point").last)
        click_plot("Point 2")
        expect(view).to_contain_text("Point 2: 10 in cover, 7 in requests.")
        view.evaluate("view => view.style.width = '920px'")
        picture, plan = (view.locator(".mx-body > *").nth(at).bounding_box() for at in (0, 1))
        assert plan["y"] == picture["y"], "on a laptop the plan stands beside its point"


def test_the_report_needs_no_network_and_keeps_text_as_text(context, tmp_path):
    instance = with_markup()
    solutions = list(explorer.top_k(instance))
    path = tmp_path / "report.html"
    report = html_report(instance, solutions, notes=[MARKUP], bounds=[(0, 0, 3), (1, 1, 1)])
    path.write_text(report, encoding="utf-8")
    context.set_offline(True)
    page, requests, problems = context.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.goto(path.as_uri())

    expect(page.locator(".gtitle")).to_have_count(5)
    expect(page.locator("h1")).to_have_text(MARKUP)
    expect(page.locator("#plan-2 td").first).to_have_text(f"{MARKUP}: not granted")
    expect(page.locator("#figure-2 .ytick").filter(has_text="</script><img")).to_have_count(1)
    point_at(page, page.locator("#figure-2 .heatmaplayer image"), down=0.2)
    expect(page.locator("#figure-2 .hovertext")).to_contain_text(MARKUP)
    point_at(page, page.locator("#figure-1 .point").nth(1))
    expect(page.locator("#figure-1 .hovertext")).to_contain_text(MARKUP[:59])
    assert page.evaluate("window.ran") is None
    assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [path.as_uri()]
    assert problems == []


def test_a_click_on_a_point_of_a_front_shows_its_plan(context):
    front = front_of([(0, 9), (3, 4), (8, 0)], [MARKUP, "b"])
    page, problems = context.new_page(), []
    page.on("pageerror", problems.append)
    page.set_content(html_report(front.solutions[0].instance, front))
    point_at(page, page.locator("#front-figure .point").nth(1))
    expect(page.locator(".hovertext")).to_contain_text("Plan 2")
    page.mouse.down()
    page.mouse.up()
    expect(page.locator(".mx-sheet:visible h2")).to_have_text(["Plan 2: cost 7"])
    page.locator("#plan-2").get_by_role("link", name="Plan 3").click()
    expect(page.locator(".mx-sheet:visible h2")).to_have_text(["Plan 3: cost 8"])
    page.emulate_media(media="print")
    expect(page.locator(".mx-sheet:visible")).to_have_count(3)
    assert not problems


def test_long_lines_of_the_report_keep_to_the_page(context):
    wide = explorer.Instance.from_lists([[-1]], [[1]], [1], 5000, labels={1: "long" * 200})
    page = context.new_page()
    page.set_content(html_report(wide, list(explorer.top_k(wide, 1))))
    page.locator("summary").click()
    expect(page.locator("code")).to_be_visible()
    assert page.locator("code").bounding_box()["width"] < page.viewport_size["width"]
    assert page.locator("#plan-1 table").bounding_box()["width"] < page.viewport_size["width"]

    # Without the plots' script, which takes a second to load.
    solution = a_roster(nurses=60, days=28, shifts=["early", "late"])
    page.set_content(
        re.sub("(?s)<script.*?</script>", "", html_report(solution.instance, [solution]))
    )
    page.emulate_media(media="print")
    page.set_viewport_size({"width": A4_TEXT_WIDTH, "height": 1000})
    expect(page.locator("#specialists")).to_be_hidden()
    expect(page.locator(".mx-plan td")).to_have_count(60 * 28)
    assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH
    heights = page.locator(".mx-plan tbody tr").evaluate_all("all => all.map(r => r.offsetHeight)")
    assert max(heights) < 20, "no value is broken over two lines"


def test_a_plot_draws_with_the_installed_plotly(context):
    """Without Jupyter, whose front end would have to fit the version of ipywidgets."""
    plot = Plot(print)
    plot.show(figures.cost_ladder(list(explorer.top_k("timetable", 3))), 0)
    page = context.new_page()
    page.evaluate(
        """async (state) => {
            const script = new Blob([state._esm], { type: "text/javascript" });
            const widget = await import(URL.createObjectURL(script));
            const model = { get: (key) => state[key], on() {} };
            widget.default.render({ model, el: document.body });
        }""",
        plot.get_state(["_esm", "figure", "selection"]),
    )
    expect(page.locator(".main-svg .point")).to_have_count(3)
