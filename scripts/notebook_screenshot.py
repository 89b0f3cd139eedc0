"""Take the pictures in docs/notebooks.md: `python -m scripts.notebook_screenshot`.

Needs the `test` extra, and Chromium on the PATH.
"""

import re
import tempfile
from pathlib import Path

from playwright.sync_api import expect

import explorer
from explorer.report import html_report
from tests.notebook.lab import chromium, jupyterlab, open_notebook, run_cell

IMAGES = Path(__file__).parents[1] / "docs" / "images"

CELL = """
from explorer.nb import explore

view = explore("timetable")
view.wait();
"""
FRONT = 'front = explore("ward", front=True)'


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyterlab(Path(folder), [CELL, FRONT]) as address,
        chromium() as browser,
    ):
        context = browser.new_context(viewport={"width": 1240, "height": 1400})
        lab = open_notebook(context, address)
        view = run_cell(lab, 0).locator(".mx-view")
        view.get_by_role("button", name="Next", exact=True).click()
        expect(view).to_contain_text("Solution 2 costs")
        view.locator(".mx-cells td").first.click()
        expect(view).to_contain_text("Logic, Mon:")
        expect(view).to_contain_text(re.compile(r"solutions: \d+ cells(?! so far)"))
        view.screenshot(path=IMAGES / "notebook.png")

        view = run_cell(lab, 1).locator(".mx-view")
        expect(view).to_contain_text("is complete")
        expect(view.locator(".scatterlayer .trace")).to_have_count(5)
        expect(view.locator(".legend")).to_have_count(0)
        view.screenshot(path=IMAGES / "notebook-front.png")

        page = browser.new_page(viewport={"width": 900, "height": 1400})
        page.set_content(html_report("ward", list(explorer.top_k("ward", 3))))
        second = page.locator("#plan-2 .mx-plan").bounding_box()
        assert second
        page.set_viewport_size({"width": 900, "height": int(second["y"] + second["height"])})
        page.screenshot(path=IMAGES / "report.png")


if __name__ == "__main__":
    main()
