"""Exporting, saving and opening, by what the screen says and what the files hold."""

import json
from pathlib import Path

from tests.tui.driver import exploring, journey


@journey
async def test_starred_solutions_go_to_a_file_that_is_replaced_only_after_asking():
    path = Path("picnic-solutions.json")
    path.write_text("mine")
    async with exploring() as user:
        await user.sees("4 in all")
        await user.press("down space e down right right right enter")
        await user.sees("already exists")
        await user.press("enter")
        await user.sees("Export", without="already exists")
        assert path.read_text() == "mine"
        await user.press("enter")
        await user.sees("already exists")
        await user.press("y")
        await user.sees("Wrote", "★ 2")
    assert [each["rank"] for each in json.loads(path.read_text())["solutions"]] == [2]


@journey
async def test_a_failed_write_keeps_the_dialog_and_the_name_chooses_the_format():
    async with exploring() as user:
        await user.sees("4 in all")
        await user.press("e down down")
        await user.type("no [such] folder/report.html")
        await user.press("enter")
        await user.sees("Could not write no [such] folder")
        await user.type("rapport d'été.html")
        await user.press("enter")
        await user.sees("Wrote", "4 in all")
    page = Path("rapport d'été.html").read_text(encoding="utf-8")
    assert "<html" in page
    assert "Blue wants coffee" in page


@journey
async def test_the_clipboard_gets_one_solution_or_an_export():
    async with exploring() as user:
        await user.sees("4 in all")
        await user.press("y")
        assert user.app.clipboard == "c rank 1 cost 7\nv 1 -2 -3 -4\n"
        await user.press("e down right right y")
        await user.until(lambda: user.app.clipboard.endswith("v 0000\nv\n"), "all as bits")
    assert not list(Path().iterdir())


@journey
async def test_a_sample_is_chosen_saved_and_opened_again():
    async with exploring(None) as user:
        await user.sees("Samples", "▸ timetable", "track-example-1")
        await user.press("enter")
        await user.sees("Solution 1", "Statistics")
        await user.press("i p s")
        await user.sees("under the pins", "10 solutions listed")
        await user.press("space S enter")
        await user.sees("Saved")
        first = user.app.exploration
        await user.press("o tab")
        await user.type("missing.wcnf")
        await user.press("enter")
        await user.sees("no such file")
        await user.type("timetable.exploration.json")
        await user.press("enter")
        await user.sees("under the pins", "◆ grant", "★ 1")
        assert first.closed
        assert user.app.exploration is not first
