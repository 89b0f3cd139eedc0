"""The list's columns, the lines about it, and how a given-up wish reads."""

from pathlib import Path

from textual import events

from explorer.engine.events import InHand
from tests.exploration.support import picnic_solutions, scripted_worker, use_worker
from tests.tui.driver import exploring, journey
from tests.ward import ward


@journey
async def test_a_wish_is_marked_as_not_granted_and_the_report_is_offered_first():
    async with exploring() as user:
        await user.sees("4 in all", "Blue wants coffee: not granted", without="tea: not granted")
        await user.press("c")
        await user.sees("coffee: not granted → granted", "tea: granted → not granted")
        await user.press("e enter")
        await user.sees("Wrote")
    assert "Blue wants coffee: not granted" in Path("picnic-solutions.html").read_text("utf-8")


@journey
async def test_groups_have_columns_which_give_way_on_a_narrow_screen():
    async with exploring(ward) as user:
        await user.sees("gap cover requests other given up distance", "1 387 0 350 0 37 2")
        await user.pilot.resize_terminal(58, 24)
        await user.sees("gap cover 2 more distance", "1 387 0 350 37 -")


@journey
async def test_the_header_keeps_up_with_the_rows_behind_a_dialog(monkeypatch):
    use_worker(
        monkeypatch, scripted_worker(lambda ask: [InHand((picnic_solutions(ask.instance)[13],))])
    )
    async with exploring() as user:
        await user.sees("Best so far: cost 13")
        await user.press("l")
        listing = user.app.exploration.listing
        listing.answer.take(InHand((picnic_solutions(listing.instance)[8],)))
        listing.show_answer()
        await user.sees("esc cancel", "Best so far: cost 8")


@journey
async def test_a_path_in_one_burst_of_keys_opens_that_file():
    Path("tq.wcnf").write_text("5 1 0\n3 -1 0\n")
    async with exploring(None) as user:
        await user.sees("Samples")
        keys = [("full_stop" if each == "." else each, each) for each in "tq.wcnf"]
        for key in [("tab", "\t"), *keys, ("enter", "\r")]:
            user.app.post_message(events.Key(*key))
        await user.sees("Optimum 3, proven")
