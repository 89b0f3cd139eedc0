"""Fronts, caps, priorities and staying near, by what the screen says."""

from pathlib import Path

from explorer.exploration import Mode
from explorer.modelling import Model, at_least, at_most
from tests.tui.driver import exploring, journey


def weekend():
    """A day's cover is worth 10, and resting on it 1, 2 or 4 to Ann. Bob works one day."""
    model, days = Model("weekend"), ["Fri", "Sat", "Sun"]
    on = model.variables("{} {} {}", ["Ann", "Bob"], days, ["early", "late"])
    for day, weight in zip(days, (1, 2, 4), strict=True):
        model.require(~on["Ann", day, "late"] & ~on["Bob", day, "early"])
        works = [on["Ann", day, "early"], on["Bob", day, "late"]]
        model.wish(at_least(1, works), 10, f"{day} is covered", group="[b]cover")
        model.wish(~works[0], weight, f"Ann rests on {day}", group="rest")
    model.require(at_most(1, [on["Bob", day, "late"] for day in days]), "Bob works one day")
    return model.instance()


@journey
async def test_a_point_of_the_front_shows_its_plan_and_its_trade_and_becomes_caps():
    async with exploring(weekend) as user:
        await user.press("6")
        await user.sees("complete: 3 points", "▸ 1 0 3 3", "2 10 1 11", "3 20 0 20", "[●]")
        await user.sees('→ Point 2: Giving up "Sat is covered" ([b]cover +10)', "Ann ▸early early")
        await user.click("→ Point 2")
        await user.sees("▸ 2 10 1 11", "→ Point 3", "Ann ▸early ·* ·")
        await user.click("┤ ●")
        await user.sees("▸ 1 0 3 3")
        await user.press("6 space enter")
        await user.sees("needs at least two groups")
        await user.press("escape right K")
        await user.sees("Optimum 11 under the pins", "[b]cover at most 10", "rest at most 1")
        await user.press("u")
        await user.sees("complete: 3 points", "▸ 2 10 1 11", without="at most")


@journey
async def test_caps_that_clash_are_named_with_a_way_out_and_go_into_the_wcnf():
    async with exploring(weekend, mode=Mode("front")) as user:
        await user.sees("complete: 3 points")
        await user.press("C c enter C down c x enter")
        await user.sees("the cap on rest must be a number")
        await user.press("0 enter")
        await user.sees(
            "the least that [b]cover can cost is 20",
            "Raise the cap on [b]cover to 20",
            "Raise the cap on rest to 3",
            "in conflict rest at most 0",
        )
        await user.click("Raise the cap on rest")
        await user.press("enter")
        await user.sees("complete: 1 point", "▸ 1 0 3 3")
        await user.press("e down left enter")
        await user.sees("Wrote")
    assert "built in: rest at most 3" in Path("weekend-pinned.wcnf").read_text()


@journey
async def test_a_sick_call_is_repaired_near_the_old_plan():
    async with exploring(weekend) as user:
        await user.sees("Optimum 3, proven")
        await user.press("N p e")  # Ann cannot come on Friday, so Bob swaps with her
        await user.sees("Optimum 10 under the pins", "4 cells moved", "◆early→· early ·→early")
        await user.press("i")
        await user.sees("▹ changes: 4 wishes", without="stays")
        await user.press("]")
        await user.sees("Ann, Sun: early (empty in the earlier plan)")
        await user.press("N w 2 enter N f")
        await user.sees("Optimum 14 under the pins", "1 cell moved", "put changes first")


@journey
async def test_without_groups_a_front_waits_for_changes_and_goes_with_them():
    async with exploring() as user:
        await user.sees("4 in all")
        await user.press("6")
        await user.sees("needs")
        await user.press("end N 6")
        await user.sees("front of other and changes under the pins is complete")
        await user.press("d l u")
        await user.sees("Optimum 7, proven", without="changes")
